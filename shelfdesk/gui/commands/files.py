"""New, open and save."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu

from shelfdesk.bundled import resource
from shelfdesk.files.errors import FileError
from shelfdesk.files.storage import DOCUMENT_ENDING, WORKBOOK_ENDING, read_document, write_document
from shelfdesk.gui.commands.base import Command, Submenu
from shelfdesk.gui.widgets import add_item, ask, warn
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.document import Document


def may_discard(workspace: Workspace) -> bool:
    """Whether the open document may go: it is saved, or the planner lets it."""
    editor = workspace.editor
    workspace.finish_typing()
    if editor.history.isClean():
        return True
    question = f"Save the changes to “{editor.title}”?"
    answer = ask(workspace.window, "Unsaved changes", question, ["Save", "Don't save", "Cancel"])
    return save(workspace) if answer == "Save" else answer != "Cancel"


def new(workspace: Workspace) -> None:
    if may_discard(workspace):
        workspace.editor.open(Document(unit=workspace.editor.document.unit), "Untitled")


def open_sample(workspace: Workspace) -> None:
    if may_discard(workspace):
        workspace.editor.open(read_document(resource("sample.shelfdesk")), "Sample data")


def choose_and_open(workspace: Workspace) -> None:
    kinds = f"Documents and workbooks (*{DOCUMENT_ENDING} *{WORKBOOK_ENDING} *.xlsm);;All files (*)"
    name, _ = QFileDialog.getOpenFileName(
        workspace.window, "Open", str(workspace.usual_folder()), kinds
    )
    if name:
        open_if_saved(workspace, Path(name))


def open_if_saved(workspace: Workspace, path: Path) -> None:
    editor = workspace.editor
    if not may_discard(workspace):
        return
    let_go = editor.document

    def opened(document: Document) -> None:
        if editor.document is let_go or may_discard(
            workspace
        ):  # edits may be made during a long read
            editor.open(
                document, path.stem, path if path.suffix.lower() == DOCUMENT_ENDING else None
            )
            workspace.remember_file(path)

    failed = partial(report_file_error, workspace, "Cannot open the file")
    workspace.jobs.start(f"Opening {path.name}", lambda job: read_document(path), opened, failed)


def report_file_error(workspace: Workspace, title: str, error: Exception) -> None:
    if not isinstance(error, FileError):
        raise error
    warn(workspace.window, title, f"{error}.")


def choose_target(
    workspace: Workspace, title: str, kind: str, ending: str, suffix: str = ""
) -> Path | None:
    """Ask where to write a file of one kind. `suffix` goes after the document's name."""
    dialog = QFileDialog(
        workspace.window, title, str(workspace.usual_folder()), f"{kind} (*{ending})"
    )
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(ending)
    dialog.selectFile(workspace.editor.title + suffix + ending)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is None or path.suffix.lower() == ending:
        return path
    path = path.with_name(path.name + ending)  # the dot in “Week 3.2” starts no ending
    question = f"{path.name} already exists. Replace it?"
    is_free = (
        not path.exists()
        or ask(workspace.window, title, question, ["Replace", "Cancel"]) == "Replace"
    )
    return path if is_free else None


def save(workspace: Workspace) -> bool:
    path = workspace.editor.path
    return _save_to(workspace, path) if path else save_as(workspace)


def save_as(workspace: Workspace) -> bool:
    path = choose_target(workspace, "Save as", "Shelfdesk document", DOCUMENT_ENDING)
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
    editor.hinted.emit(f"Saved {path.name}.")
    return True


def _fill_recent(workspace: Workspace, menu: QMenu) -> None:
    for path in workspace.recent_files():
        add_item(menu, f"{path.name}  ({path.parent})", partial(open_if_saved, workspace, path))


COMMANDS = (
    Command("new", "&New", new, ("Ctrl+N",), icon="new"),
    Command("open", "&Open…", choose_and_open, ("Ctrl+O",), icon="open"),
    Submenu("recent", "Open &recent", _fill_recent, enabled=Workspace.recent_files),
    Command("sample", "Open the sample &data", open_sample),
    Command("save", "&Save", save, ("Ctrl+S",), icon="save"),
    Command("save_as", "Save &as…", save_as, ("Ctrl+Shift+S",)),
    Command("quit", "&Quit", lambda workspace: workspace.window.close(), ("Ctrl+Q",)),
)
