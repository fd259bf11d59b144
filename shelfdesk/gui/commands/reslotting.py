"""Re-slot: opens its dialog, and saves or prints the move list."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from shelfdesk.files.file_types import WORKBOOK_EXTENSION
from shelfdesk.gui.commands.base import Command
from shelfdesk.gui.commands.exports import start_printing, start_writing
from shelfdesk.gui.commands.files import choose_target
from shelfdesk.gui.widgets.command_by_name import run_command
from shelfdesk.gui.widgets.message_boxes import ask
from shelfdesk.gui.workspace import Workspace

if TYPE_CHECKING:
    from shelfdesk.reslot.results import Reslotting

_NO_FLOOR = (
    "Re-slot needs a floor, to know how far the pickers walk. Import a list of your locations, or "
    "of pick lines with location codes. Or create a floor for the racks that you have."
)
_NO_ORDERS = (
    "Re-slot needs order lines, to know which products are picked often and together. Import a "
    "list with a date, an order number, a SKU and a quantity."
)


def _reslot(workspace: Workspace) -> None:
    from shelfdesk.gui.reslot.dialog import ReslotDialog  # late, as it loads pyqtgraph

    dialog = workspace.window.findChild(ReslotDialog)
    has_list = dialog and dialog.choice and dialog.choice.is_accepted
    if not (has_list or _has_floor_and_orders(workspace)):
        return
    outputs = {
        "Save for Excel…": partial(_save_list, workspace, "Excel workbook", WORKBOOK_EXTENSION),
        "Save as PDF…": partial(_save_list, workspace, "PDF", ".pdf"),
        "Print…": partial(_print_list, workspace),
    }
    (dialog or ReslotDialog(workspace, outputs)).bring_up()


def _has_floor_and_orders(workspace: Workspace) -> bool:
    """If one is missing, say so, and offer the command that brings it."""
    document = workspace.editor.document
    if document.floor is None:
        text, commands = (
            _NO_FLOOR,
            {"Import a list…": "import_list", "Create a floor…": "create_floor"},
        )
    elif document.order_lines is None:
        text, commands = _NO_ORDERS, {"Import order lines…": "import_demand"}
    else:
        return True
    if name := commands.get(ask(workspace.window, "Re-slot", text, [*commands, "Cancel"])):
        run_command(workspace.window, name)
    return False


def _title(workspace: Workspace) -> str:
    return f"{workspace.editor.title} move list"


def _save_list(
    workspace: Workspace, kind: str, ending: str, result: "Reslotting", done: Callable[[str], None]
) -> None:
    from shelfdesk.export.move_list import encode_move_list

    title = _title(workspace)
    if path := choose_target(workspace, "Save the move list", kind, ending, stem=title):
        start_writing(workspace, path, partial(encode_move_list, result, path, title), on_done=done)


def _print_list(workspace: Workspace, result: "Reslotting", done: Callable[[str], None]) -> None:
    from shelfdesk.render.move_pages import fill_moves

    start_printing(workspace, _title(workspace), lambda: partial(fill_moves, result), done)


COMMANDS = (Command("reslot", "&Re-slot…", _reslot, ("F9",)),)
