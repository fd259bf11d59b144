"""Export and print. Both run in the background, on the document as it was at the start."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu

from shelfdesk.export.encoders import plan_pages
from shelfdesk.export.formats import FORMATS, ExportFormat
from shelfdesk.export.request import ExportRequest
from shelfdesk.files.atomic import check_writable, write_atomically
from shelfdesk.files.file_types import DOCUMENT_EXTENSION, WORKBOOK_EXTENSION
from shelfdesk.files.overwriting import refuse_overwriting_input
from shelfdesk.gui.commands.base import Command, Submenu, has_rack
from shelfdesk.gui.commands.files import choose_target, report_file_error
from shelfdesk.gui.state.job_progress import job_progress
from shelfdesk.gui.state.jobs import Job
from shelfdesk.gui.widgets.message_boxes import ask, warn
from shelfdesk.gui.widgets.plain_text import sentence
from shelfdesk.gui.widgets.popup_menus import add_item
from shelfdesk.gui.workspace import Workspace
from shelfdesk.progress import CancelledError, Progress
from shelfdesk.render.paper.pdf_output import (
    PageFiller,
    PrintError,
    page_layout,
    pdf_bytes,
    print_pages,
)

_Encoder = Callable[[Progress], bytes]
_OnDone = Callable[[str], object] | None
"""Gets the outcome in words, once a file is written or its pages are sent to the printer."""
_UNNAMED_FILE = "FILE:"
"""The file name that the print dialog of Windows gives for “Print to file”. It asks for none."""


def _start_job(
    workspace: Workspace,
    title: str,
    work: Callable[[Progress], object],
    outcome: str,
    on_done: _OnDone = None,
) -> None:
    """Run `work` as a job that can be stopped, and show `outcome` in the status bar at its end."""

    def run(job: Job) -> str:
        try:
            work(job_progress(job))
        except CancelledError:
            return f"{title} was stopped."
        return outcome

    def failed(error: Exception) -> None:
        if isinstance(error, PrintError):
            warn(workspace.window, "Not printed", sentence(error))
        else:
            report_file_error(workspace, "Not exported", error)

    def ended(text: str) -> None:
        workspace.editor.hint_requested.emit(text)
        if on_done and text == outcome:
            on_done(text)

    workspace.jobs.start(title, run, ended, failed, keeps_result_when_stopped=True)


def start_writing(
    workspace: Workspace,
    path: Path,
    encode: _Encoder,
    inputs: Sequence[Path] = (),
    *,
    whole_document: bool = False,
    on_done: _OnDone = None,
) -> None:
    """Write the bytes from `encode` in the background. `inputs` are the files that it reads."""
    protected = [*inputs, *workspace.recent_files()]

    def work(progress: Progress) -> None:
        refuse_overwriting_input(path, protected, whole_document=whole_document)
        check_writable(path)
        content = encode(progress)
        progress(1)
        write_atomically(path, content)

    _start_job(workspace, f"Exporting {path.name}", work, f"Exported {path.name}.", on_done)


def _choose_racks(workspace: Workspace, verb: str) -> Sequence[str]:
    """Ask for this rack or all racks. Return their names, or none if the planner cancels."""
    editor = workspace.editor
    every, current = list(editor.document.rack_by_name), editor.selection.rack
    if len(every) == 1:
        return every
    choices = {"This rack": [current], "All racks": every, "Cancel": []}
    question = f"{verb} only rack “{current}”, or all {len(every):,} racks?"
    return choices[ask(workspace.window, verb, question, list(choices))]


def _choose_older_plan(workspace: Workspace) -> Path | None:
    """Ask which file has the plan that is on the racks. Return None if the planner cancels."""
    editor, title = workspace.editor, "Change list"
    # A workbook is opened without becoming the file that Save writes.
    opened = (path for path in workspace.recent_files()[:1] if path.stem == editor.title)
    saved = editor.path or next(opened, None)
    if saved and saved.exists():
        question = f"Which plan is on the racks now: “{saved.name}” as last saved, or another file?"
        answer = ask(
            workspace.window, title, question, ["As last saved", "Another file…", "Cancel"]
        )
        if answer != "Another file…":
            return None if answer == "Cancel" else saved
    name, _ = QFileDialog.getOpenFileName(
        workspace.window,
        f"{title}: choose the older plan",
        str(workspace.default_folder()),
        f"Plans (*{DOCUMENT_EXTENSION} *{WORKBOOK_EXTENSION} *.xlsm)",
    )
    return Path(name) if name else None


def _request(workspace: Workspace) -> ExportRequest:
    """Return a request for the whole document, in the colours that the window shows."""
    editor = workspace.editor
    return ExportRequest(
        document=editor.document,
        title=editor.title,
        colours=editor.colours,
        shows_pictures=workspace.pictures.is_shown,
        floor_colour_by=workspace.floor.chosen_colour_by,
    )


def _export(workspace: Workspace, export_format: ExportFormat) -> None:
    """Ask for what the format needs and for a file name, then start the export."""
    request = _request(workspace)
    if export_format.shows_racks:
        request = replace(request, racks=_choose_racks(workspace, "Export"))
        if not request.racks:
            return
    if export_format.compares_plans:
        request = replace(request, older_plan=_choose_older_plan(workspace))
        if not request.older_plan:
            return
    path = choose_target(
        workspace, "Export", export_format.name, export_format.ending, export_format.name_suffix
    )
    if path is None:
        return

    def encode(progress: Progress) -> bytes:
        return export_format.encode(replace(request, target=path, progress=progress)).content

    inputs = [request.older_plan] if request.older_plan else []
    start_writing(workspace, path, encode, inputs, whole_document=export_format.is_whole_document)


def _print(workspace: Workspace) -> None:
    def choose_pages() -> PageFiller | None:
        racks = _choose_racks(workspace, "Print")
        return partial(plan_pages, replace(_request(workspace), racks=racks)) if racks else None

    start_printing(workspace, workspace.editor.title, choose_pages)


def start_printing(
    workspace: Workspace,
    title: str,
    choose_pages: Callable[[], PageFiller | None],
    on_done: _OnDone = None,
) -> None:
    """Ask for a printer, and print in the background. Without a printer, offer to save a PDF."""

    def save_pdf(encode: _Encoder, path: Path | None = None) -> None:
        if path := path or choose_target(workspace, "Save as PDF", "PDF", ".pdf", stem=title):
            start_writing(workspace, path, encode, on_done=on_done)

    # Imported late, as it looks for printers.
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo

    has_printer = bool(QPrinterInfo.availablePrinterNames())  # without one, Windows shows no dialog
    if not (has_printer or _accepts_pdf_instead(workspace)):
        return
    if not (fill := choose_pages()):
        return
    if not has_printer:
        save_pdf(partial(pdf_bytes, title, fill, page_layout()))
        return
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageLayout(page_layout())
    printer.setDocName(title)
    dialog = QPrintDialog(printer, workspace.window)
    accepted = dialog.exec()
    dialog.deleteLater()
    if accepted and (name := printer.outputFileName()):
        # Qt would write straight into the file, and leave half of one after Stop.
        layout, pages = printer.pageLayout(), printer.pageRanges()
        encode = partial(pdf_bytes, title, fill, layout, pages=pages)
        save_pdf(encode, None if name == _UNNAMED_FILE else Path(name))
    elif accepted:
        work = partial(print_pages, printer, title, fill)
        _start_job(workspace, "Printing", work, "Sent to the printer.", on_done)


def _accepts_pdf_instead(workspace: Workspace) -> bool:
    question = "No printer was found. Save the pages as a PDF instead?"
    return ask(workspace.window, "Print", question, ["Save as PDF…", "Cancel"]) != "Cancel"


def _fill_export_menu(workspace: Workspace, menu: QMenu) -> None:
    workspace.finish_typing()
    menu.setToolTipsVisible(True)
    has_floor = workspace.editor.document.floor is not None
    offered = (each for each in FORMATS if each.in_menu and (has_floor or not each.needs_floor))
    for _, section in groupby(offered, lambda each: each.selected_by):
        if not menu.isEmpty():
            menu.addSeparator()
        for export_format in section:
            add_item(menu, f"{export_format.name}…", partial(_export, workspace, export_format))
            action = menu.actions()[-1]
            action.setToolTip(export_format.help)
            needs_no_rack = export_format.is_whole_document or export_format.needs_floor
            action.setEnabled(needs_no_rack or has_rack(workspace))


COMMANDS = (
    Submenu("export", "&Export", _fill_export_menu, icon="export"),
    Command("print", "&Print…", _print, ("Ctrl+P",), icon="print", enabled=has_rack),
)
