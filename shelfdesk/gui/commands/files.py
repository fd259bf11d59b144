"""New, open and save."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMenu

from shelfdesk.bundled import resource
from shelfdesk.files.errors import FileError
from shelfdesk.files.file_types import DOCUMENT_EXTENSION, LIST_EXTENSIONS
from shelfdesk.files.storage import read_document, write_document
from shelfdesk.gui.commands.base import Command, Submenu
from shelfdesk.gui.state.job_progress import job_progress
from shelfdesk.gui.state.jobs import Job
from shelfdesk.gui.widgets.command_by_name import run_command
from shelfdesk.gui.widgets.guarded_dialog import GuardedDialog
from shelfdesk.gui.widgets.message_boxes import ask, warn
from shelfdesk.gui.widgets.popup_menus import add_item
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.document import Document
from shelfdesk.model.history import ORDERS
from shelfdesk.model.numbers import counted
from shelfdesk.model.tables import PRODUCTS, SHELVES, Table

if TYPE_CHECKING:
    from shelfdesk.files.formats.sources import Source
    from shelfdesk.files.opening import OpenedFile

_OPEN, _IMPORT = "Open", "Import…"
_MAX_PROBLEMS_SHOWN = 5


def confirm_discard(workspace: Workspace) -> bool:
    """Offer to save any unsaved changes. Return whether the document may be closed."""
    editor = workspace.editor
    workspace.finish_typing()
    if not all(dialog.may_discard() for dialog in workspace.window.findChildren(GuardedDialog)):
        return False
    if editor.history.isClean():
        return True
    question = f"Save the changes to “{editor.title}”?"
    answer = ask(workspace.window, "Unsaved changes", question, ["Save", "Don't save", "Cancel"])
    return save(workspace) if answer == "Save" else answer != "Cancel"


def new(workspace: Workspace) -> None:
    """Start an empty document in the same unit."""
    if confirm_discard(workspace):
        workspace.editor.open(Document(unit=workspace.editor.document.unit), "Untitled")


def open_sample(workspace: Workspace) -> None:
    """Open the sample warehouse on its first rack."""
    if confirm_discard(workspace):
        sample = read_document(resource("sample.shelfdesk"))
        workspace.editor.open(sample, "Sample warehouse", starts_on_rack=True)
        workspace.open_rack(sample.racks[0].name)


def choose_and_open(workspace: Workspace) -> None:
    """Ask for a file and open it."""
    patterns = " ".join(f"*{ending}" for ending in (DOCUMENT_EXTENSION, *LIST_EXTENSIONS))
    kinds = f"Documents, workbooks and lists ({patterns});;All files (*)"
    name, _ = QFileDialog.getOpenFileName(
        workspace.window, "Open", str(workspace.default_folder()), kinds
    )
    if name:
        open_file(workspace, Path(name))


def open_file(workspace: Workspace, path: Path, *, may_update: bool = False) -> None:
    """Open a file in the background, offering to save any unsaved changes first.

    A document or a workbook without problems is opened. Any other file is imported as a list. With
    `may_update`, the planner may also import a sheet of such a workbook into the open document.
    """

    def read(job: Job) -> "OpenedFile":
        # Imported late, as they load openpyxl.
        from shelfdesk.files.opening import OpenedFile, open_document
        from shelfdesk.files.orders.source import open_if_long_history

        if open_if_long_history(path, None):  # the dialog reads it block by block
            return OpenedFile(None, None, [])
        return open_document(path, job_progress(job))

    def opened(found: "OpenedFile") -> None:
        choice = _ask_open_or_import(workspace, path, found, may_update)
        if choice == _IMPORT:
            import_with_dialog(workspace, path, found.source)
        elif choice == _OPEN and found.document and confirm_discard(workspace):
            is_native = path.suffix.lower() == DOCUMENT_EXTENSION
            workspace.editor.open(found.document, path.stem, path if is_native else None)
            workspace.remember_file(path)
            if found.notes:
                more = f" There are {len(found.notes)} such names in all." * bool(found.notes[1:])
                workspace.banner.show_message(found.notes[0] + more)

    failed = partial(report_file_error, workspace, "Cannot open the file")
    workspace.jobs.start(f"Opening {path.name}", read, opened, failed, waits_for_dialogs=True)


def _ask_open_or_import(
    workspace: Workspace, path: Path, found: "OpenedFile", may_update: bool
) -> str:
    if found.faults:
        faults = "\n".join(f"{fault}." for fault in found.faults[:_MAX_PROBLEMS_SHOWN])
        if found.document:
            rows = {(fault.place.sheet, fault.place.row) for fault in found.faults}
            advice = f"Open leaves out {counted(len(rows), 'row')}. "
        else:
            advice = "The workbook cannot be opened as it is. "
        advice += "Import reads one sheet as a list, and lets you fix its rows."
        answers = [_OPEN, _IMPORT, "Cancel"] if found.document else [_IMPORT, "Cancel"]
        return ask(workspace.window, "Problems in the workbook", f"{faults}\n\n{advice}", answers)
    if may_update and found.document and found.source and workspace.editor.document.products:
        question = (
            f"{path.name} is a whole workbook, with its own racks. Open it instead of this "
            "document, or import one of its sheets to update this one?"
        )
        return ask(workspace.window, "Import", question, [_OPEN, _IMPORT, "Cancel"])
    return _OPEN if found.document else _IMPORT


def import_with_dialog(
    workspace: Workspace,
    origin: Path | str,
    source: "Source | None" = None,
    tables: Sequence[Table] = (PRODUCTS, SHELVES, ORDERS),
) -> None:
    """Import a file, or pasted text, through the dialog. It is one undo step."""
    from shelfdesk.gui.importing.run_dialog import ask_import

    editor = workspace.editor
    imported = ask_import(workspace, origin, source, tables)
    if imported is None or (imported.is_new and not confirm_discard(workspace)):
        return
    if imported.is_new:
        editor.open(Document(), "Untitled")
    had_racks = bool(editor.document.racks)
    editor.commit(f"Import {imported.table.title.lower()}", imported.document, by_hand=False)
    if imported.document.racks and not had_racks:
        editor.reveal_requested.emit(editor.selection.rack)
    advice, commands = _next_step(imported.document)
    workspace.banner.show_message(
        f"{imported.summary} {advice}".rstrip(),
        {text: partial(run_command, workspace.window, name) for text, name in commands.items()},
    )
    editor.changed.connect(workspace.banner.hide, Qt.ConnectionType.SingleShotConnection)
    if not imported.document.racks:  # where the welcome page says what to do next
        workspace.show_canvas()


def _next_step(document: Document) -> tuple[str, dict[str, str]]:
    """Return what to do after an import, and the commands for it by their buttons' texts."""
    if document.racks and document.unassigned:
        count = counted(len(document.unassigned), "product")
        return f"Not assigned to a rack: {count}.", {"Distribute": "distribute"}
    if document.floor is None:
        return "", {}
    if not any(rack.blocks for rack in document.racks):
        advice = "Next, import today's slotting: a list with the location of each SKU."
        return advice, {"Import a list…": "import_list"}
    if document.order_lines is None:
        advice = "Next, import some weeks of order lines, to see the picks and the labour."
        return advice, {"Import order lines…": "import_demand"}
    return "Next, Re-slot can find the moves that save most labour.", {"Re-slot…": "reslot"}


def report_file_error(workspace: Workspace, title: str, error: Exception) -> None:
    """Show a `FileError` in a message box. Raise any other error again."""
    if not isinstance(error, FileError):
        raise error
    warn(workspace.window, title, f"{error}.")


def choose_target(
    workspace: Workspace, title: str, kind: str, ending: str, suffix: str = "", *, stem: str = ""
) -> Path | None:
    """Ask where to write a file, and return its path, or None if the planner cancels.

    The suggested name is `stem` (or the document's title), then `suffix`, then `ending`.
    """
    saved = workspace.editor.path
    folder = saved.parent if saved else workspace.default_folder()
    dialog = QFileDialog(workspace.window, title, str(folder), f"{kind} (*{ending})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(ending)
    dialog.selectFile((stem or workspace.editor.title) + suffix + ending)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is None or path.suffix.lower() == ending:
        return path
    path = path.with_name(path.name + ending)  # “.2” in “Week 3.2” is not a file ending
    question = f"{path.name} already exists. Replace it?"
    may_write = (
        not path.exists()
        or ask(workspace.window, title, question, ["Replace", "Cancel"]) == "Replace"
    )
    return path if may_write else None


def save(workspace: Workspace) -> bool:
    """Save the document, asking for a name if it has none. Return whether it was saved."""
    path = workspace.editor.path
    return _save_to(workspace, path) if path else save_as(workspace)


def save_as(workspace: Workspace) -> bool:
    """Ask for a name and save the document. Return whether it was saved."""
    path = choose_target(workspace, "Save as", "Shelfdesk document", DOCUMENT_EXTENSION)
    return path is not None and _save_to(workspace, path)


def _save_to(workspace: Workspace, path: Path) -> bool:
    editor = workspace.editor
    try:
        write_document(editor.document, path)
    except FileError as error:
        advice = "Any older file there is unchanged, and your work is still open. Try Save as."
        warn(workspace.window, "Not saved", f"{error}.\n\n{advice}")
        return False
    editor.mark_saved(path)
    workspace.remember_file(path)
    editor.hint_requested.emit(f"Saved {path.name}.")
    return True


def _fill_recent(workspace: Workspace, menu: QMenu) -> None:
    for path in workspace.recent_files():
        add_item(menu, f"{path.name}  ({path.parent})", partial(open_file, workspace, path))


COMMANDS = (
    Command("new", "&New", new, ("Ctrl+N",), icon="new"),
    Command("open", "&Open…", choose_and_open, ("Ctrl+O",), icon="open"),
    Submenu("recent", "Open &recent", _fill_recent, enabled=Workspace.recent_files),
    Command("sample", "Open the sample &warehouse", open_sample),
    Command("save", "&Save", save, ("Ctrl+S",), icon="save"),
    Command("save_as", "Save &as…", save_as, ("Ctrl+Shift+S",)),
    Command("quit", "&Quit", lambda workspace: workspace.window.close(), ("Ctrl+Q",)),
)
