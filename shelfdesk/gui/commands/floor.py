"""The commands of the Floor menu, and what general commands do while the floor is shown."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from typing import TypeVar

from PySide6.QtWidgets import QMenu

from shelfdesk.edit import floor_layout, floor_numbering
from shelfdesk.edit.floor_aisles import floor_of, remove_floor
from shelfdesk.edit.floor_layout import FloorLayout, NewRacks
from shelfdesk.edit.floor_racks import take_off_floor
from shelfdesk.edit.floor_sizes import common_sizes, set_rack_sizes
from shelfdesk.gui.commands.base import Command, Submenu
from shelfdesk.gui.floor import gestures
from shelfdesk.gui.floor.preview_dialog import FloorPreviewDialog
from shelfdesk.gui.floor.selection import FloorEdit, FloorSelection, deleted
from shelfdesk.gui.floor.view import FloorTool
from shelfdesk.gui.widgets.popup_menus import add_radio_items
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.document import Document
from shelfdesk.model.numbers import InvalidValueError, counted
from shelfdesk.render.floor.colouring import FloorColourBy

_Values = TypeVar("_Values")
_NEW_RACK_FIELDS = ("rack_length", "rack_depth", "shelves", "shelf_height", "locations_per_shelf")


def _edit_with_preview(
    workspace: Workspace,
    title: str,
    advice: str,
    values: _Values,
    edit: Callable[[Document, _Values], Document],
    unused: Callable[[_Values], Collection[str]] = lambda values: (),
) -> bool:
    """Ask for the values of an edit, and commit it. Return whether it was made."""
    editor, document = workspace.editor, workspace.editor.document
    dialog = FloorPreviewDialog(
        workspace.window, title, advice, values, document.unit, partial(edit, document), unused
    )
    proposal = dialog.proposal if dialog.exec() else None
    dialog.deleteLater()

    def result() -> Document:
        if editor.document is not document:  # a solve can end while the dialog is open
            raise InvalidValueError("the document has changed meanwhile; please try again")
        return proposal or document

    if is_made := proposal is not None and editor.attempt(title, result):
        workspace.show_floor()
    return is_made


def _create_floor(workspace: Workspace) -> None:
    def unused(layout: FloorLayout) -> Collection[str]:
        kinds = {NewRacks.NONE: _NEW_RACK_FIELDS, NewRacks.OPEN: _NEW_RACK_FIELDS[-1:]}
        return kinds.get(layout.new_racks, ())

    document = workspace.editor.document
    advice = "You can move, add and delete aisles and racks afterwards."
    if document.floor:
        advice = "This replaces the present floor, and moves every rack. You can undo it."
    layout, edit = floor_layout.proposed_layout(document), floor_layout.with_new_floor
    if _edit_with_preview(workspace, "Create a floor", advice, layout, edit, unused):
        workspace.floor.fit()


def _set_sizes(workspace: Workspace) -> None:
    document, names = workspace.editor.document, _target_racks(workspace)
    advice = (
        f"For {counted(len(names), 'rack')}. An empty field leaves that size as it is. After OK, "
        "nothing about these racks is marked as assumed."
    )
    _edit_with_preview(
        workspace,
        "Sizes and spacing",
        advice,
        common_sizes(document, names),
        lambda document, sizes: set_rack_sizes(document, names, sizes),
    )


def _renumber_aisles(workspace: Workspace) -> None:
    floor = floor_of(workspace.editor.document)
    directions = floor_numbering.AisleDirection
    is_rising = floor.aisles[0].x <= floor.aisles[-1].x
    numbering = floor_numbering.AisleNumbering(
        first_aisle="A", direction=directions.FROM_LEFT if is_rising else directions.FROM_RIGHT
    )
    advice = "The racks keep their names. To change those too, choose Renumber racks afterwards."
    _edit_with_preview(
        workspace, "Renumber aisles", advice, numbering, floor_numbering.renumber_aisles
    )


def _renumber_racks(workspace: Workspace) -> None:
    names = set(_target_racks(workspace))
    _edit_with_preview(
        workspace,
        "Renumber racks",
        f"For {counted(len(names), 'rack')}. Each is named by its aisle and a number, which rises "
        "from the front. Zoom in to read the names.",
        floor_numbering.RackNumbering(),
        lambda document, how: floor_numbering.renumber_racks(document, names, how),
    )


def _target_racks(workspace: Workspace) -> list[str]:
    selection = workspace.floor.selection if workspace.on_floor else FloorSelection()
    return selection.placed_racks(workspace.editor.document)


def _selected_racks(workspace: Workspace, *, placed: bool) -> list[str]:
    names, racks = workspace.floor.selection.racks, workspace.editor.document.racks
    if not (workspace.on_floor and names):
        return []
    return [rack.name for rack in racks if rack.name in names and bool(rack.aisle) == placed]


def _use_tool(tool: FloorTool, workspace: Workspace) -> None:
    workspace.show_floor()
    workspace.floor.use_tool(tool)


def _place_racks(workspace: Workspace) -> None:
    names = _selected_racks(workspace, placed=False)
    _use_tool(lambda geometry: gestures.RackPlacement(geometry, names), workspace)


def _take_off(workspace: Workspace) -> None:
    names = _selected_racks(workspace, placed=True)
    workspace.floor.attempt(FloorEdit("Take off the floor", lambda d: take_off_floor(d, names)))


def _delete(workspace: Workspace) -> None:
    view, selection = workspace.floor, workspace.floor.selection
    if selection and view.attempt(deleted(selection)) and selection.cross_y is None:
        kept = "Its racks are kept" if selection.aisle else "The products are kept"
        workspace.editor.hint_requested.emit(f"Deleted. {kept}. Undo brings everything back.")


def _find(workspace: Workspace) -> None:
    workspace.show_floor()
    workspace.floor.search_requested.emit()


def _select_all(workspace: Workspace) -> None:
    names = FloorSelection().placed_racks(workspace.editor.document)
    workspace.floor.select(FloorSelection.of_racks(names))


def _fill_colours(workspace: Workspace, menu: QMenu) -> None:
    modes = {mode: mode.value for mode in FloorColourBy}
    add_radio_items(menu, modes, workspace.floor.colour_by, workspace.floor.set_colour_by)


def _has_floor(workspace: Workspace) -> bool:
    return workspace.editor.document.floor is not None


def _has_target_racks(workspace: Workspace) -> bool:
    return _has_floor(workspace) and bool(_target_racks(workspace))


_ON_FLOOR: dict[str, Callable[[Workspace], object]] = {
    "delete": _delete,
    "delete_rack": lambda w: _delete(w) if w.floor.selection.racks else None,
    "select_all": _select_all,
    "select": lambda w: w.floor.cancel(),
    "zoom_in": lambda w: w.floor.zoom(1.25),
    "zoom_out": lambda w: w.floor.zoom(0.8),
    "fit": lambda w: w.floor.fit(),
    "fit_all": lambda w: w.floor.fit(),
}


def aware_of_floor(command: Command | Submenu) -> Command | Submenu:
    """Return a command, such as Delete or Zoom in, that acts on the floor while that is shown."""
    if isinstance(command, Submenu):
        fill = command.fill
        if command.name != "colour_by":
            return command
        return replace(command, fill=lambda w, m: (_fill_colours if w.on_floor else fill)(w, m))
    if not (on_floor := _ON_FLOOR.get(command.name)):
        return command
    run, enabled = command.run, command.enabled
    return replace(
        command,
        run=lambda w: (on_floor if w.on_floor else run)(w),
        enabled=lambda w: (
            (command.name != "delete_rack" or w.floor.selection.racks) if w.on_floor else enabled(w)
        ),
    )


COMMANDS = (
    Command("create_floor", "&Create a floor…", _create_floor),
    Command("find_on_floor", "&Find on the floor", _find, ("Ctrl+Shift+F",), enabled=_has_floor),
    Command(
        "add_floor_rack", "Add &rack", partial(_use_tool, gestures.RackPlacement),
        icon="add", enabled=_has_floor,
    ),
    Command(
        "add_aisle", "Add &aisle", partial(_use_tool, gestures.AisleDrag),
        icon="add", enabled=_has_floor,
    ),
    Command(
        "add_cross_aisle", "Add cr&oss aisle", partial(_use_tool, gestures.CrossAisleDrag),
        icon="add", enabled=_has_floor,
    ),
    Command(
        "open_rack", "Op&en the rack", lambda w: w.open_rack(*w.floor.selection.racks),
        enabled=lambda w: w.on_floor and len(w.floor.selection.racks) == 1,
    ),
    Command("rack_sizes", "&Sizes and spacing…", _set_sizes, enabled=_has_target_racks),
    Command("renumber_aisles", "Re&number aisles…", _renumber_aisles, enabled=_has_floor),
    Command("renumber_racks", "Ren&umber racks…", _renumber_racks, enabled=_has_target_racks),
    Command(
        "place_racks", "&Place on the floor", _place_racks,
        enabled=lambda w: _selected_racks(w, placed=False),
    ),
    Command(
        "take_off_floor", "&Take off the floor", _take_off,
        enabled=lambda w: _selected_racks(w, placed=True),
    ),
    Command(
        "remove_floor", "Re&move the floor",
        lambda w: w.editor.commit("Remove the floor", remove_floor(w.editor.document)),
        enabled=_has_floor,
    ),
)  # fmt: skip
