"""Export."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from shelfdesk.files.errors import FileError
from shelfdesk.files.storage import WORKBOOK_ENDING, write_document
from shelfdesk.gui.commands.base import Submenu
from shelfdesk.gui.commands.files import choose_target, report_file_error
from shelfdesk.gui.widgets import add_item
from shelfdesk.gui.workspace import Workspace
from shelfdesk.render.pictures import write_png


def _export(workspace: Workspace, kind: str, ending: str, write: Callable[[Path], None]) -> None:
    if path := choose_target(workspace, "Export", kind, ending, " plan"):
        try:
            write(path)
        except FileError as error:
            report_file_error(workspace, "Not exported", error)
        else:
            workspace.editor.hinted.emit(f"Exported {path.name}.")


def _fill_export(workspace: Workspace, menu: QMenu) -> None:
    document, rack = workspace.editor.document, workspace.editor.selection.rack
    book = partial(write_document, document)
    add_item(
        menu, "Workbook…", partial(_export, workspace, "Excel workbook", WORKBOOK_ENDING, book)
    )
    for text, racks in (
        (("this rack", [rack]), ("all racks", list(document.rack_by_name))) if rack else ()
    ):
        picture = partial(write_png, document, racks)
        add_item(
            menu, f"Picture of {text}…", partial(_export, workspace, "PNG picture", ".png", picture)
        )


COMMANDS = (Submenu("export", "&Export", _fill_export, icon="export"),)
