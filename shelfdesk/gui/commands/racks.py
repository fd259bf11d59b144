"""The tools, and the commands on racks and shelves."""

from collections.abc import Callable, Collection
from functools import partial
from itertools import islice

from PySide6.QtWidgets import QInputDialog, QMenu

from shelfdesk.edit import racks, shelves
from shelfdesk.edit.names import unused_name
from shelfdesk.gui.canvas.gestures.tools import (
    ObstacleTool,
    RackTool,
    SelectTool,
    ShelfTool,
    TagTool,
    Tool,
)
from shelfdesk.gui.commands.base import Command, Condition, Submenu, always, has_rack
from shelfdesk.gui.panels import tagging
from shelfdesk.gui.state.selection import Selection
from shelfdesk.gui.widgets.message_boxes import ask
from shelfdesk.gui.widgets.popup_menus import add_item
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.document import Document
from shelfdesk.model.fixed_locations import locations_of
from shelfdesk.model.geometry import BOARD
from shelfdesk.model.numbers import counted, quoted
from shelfdesk.model.records import Rack
from shelfdesk.model.units import LengthUnit

_MOVE_PRODUCTS, _DELETE_PRODUCTS, _CANCEL = "Move the products", "Delete the products", "Cancel"


def _use_tool(workspace: Workspace, tool: Tool) -> None:
    workspace.show_canvas()
    workspace.canvas.use_tool(tool)


def _tool_command(
    name: str, text: str, kind: type[Tool], key: str, icon: str, enabled: Condition = always
) -> Command:
    return Command(
        name,
        text,
        lambda workspace: _use_tool(workspace, kind(workspace.canvas.viewport)),
        (key,),
        icon=icon,
        enabled=enabled,
        checked=lambda workspace: isinstance(workspace.canvas.tool, kind),
        canvas_only=True,
    )


def _fill_tags(workspace: Workspace, menu: QMenu) -> None:
    tool = workspace.canvas.tool

    def start_tagging(name: str) -> None:
        if name:
            _use_tool(workspace, TagTool(workspace.canvas.viewport, name))

    for tag in workspace.editor.document.tags:
        is_active = isinstance(tool, TagTool) and tool.tag == tag.name
        add_item(
            menu, tagging.tag_caption(tag), partial(start_tagging, tag.name), checked=is_active
        )
    menu.addSeparator()
    add_item(
        menu, "New tag…", lambda: start_tagging(tagging.new_tag(workspace.window, workspace.editor))
    )


def _add_and_show(
    workspace: Workspace, label: str, name: str, edit: Callable[[], Document]
) -> None:
    if workspace.editor.attempt(label, edit, Selection(name)):
        _use_tool(workspace, SelectTool(workspace.canvas.viewport))
        workspace.editor.reveal_requested.emit(name)


def _fill_presets(workspace: Workspace, menu: QMenu) -> None:
    document = workspace.editor.document
    name = racks.next_rack_name(document)
    for preset in racks.PRESETS:
        sizes = f"{document.unit.number(preset.length)} × {document.unit.show(preset.depth)}"
        add = partial(racks.add_rack, document, preset.rack(name))
        text = f"{preset.title}: {sizes}, {len(preset.heights)} shelves"
        add_item(menu, text, partial(_add_and_show, workspace, "Add rack", name, add))


def _rename_rack(workspace: Workspace) -> None:
    editor, old = workspace.editor, workspace.editor.selection.rack
    text, accepted = QInputDialog.getText(workspace.window, "Rename rack", "Name", text=old)
    if accepted:
        new = text.strip()
        editor.attempt(
            "Rename rack", lambda: racks.rename_rack(editor.document, old, new), Selection(new)
        )


def _duplicate_rack(workspace: Workspace) -> None:
    document, old = workspace.editor.document, workspace.editor.selection.rack
    new = unused_name(old, document.rack_by_name)
    _add_and_show(
        workspace, "Duplicate rack", new, lambda: racks.duplicate_rack(document, old, new)
    )
    if copy := workspace.editor.document.rack_by_name.get(new):
        workspace.editor.hint_requested.emit(_copy_summary(copy, document.unit))


def _copy_summary(copy: Rack, unit: LengthUnit) -> str:
    parts = [f"Rack {copy.name} is added."]
    if copy.aisle and copy.y is not None:
        parts.append(f"It is in aisle {copy.aisle}, at y = {unit.show(copy.y)}.")
    for _, first in islice(locations_of(copy), 1):
        is_last = "" if first.sequence is None else ", and it is last in the pick sequence"
        parts.append(f"Its first location is {first.code}{is_last}.")
    return " ".join(parts)


def delete_racks(workspace: Workspace, names: Collection[str]) -> None:
    """Delete racks in one undo step. If their products would go to the last rack, ask first."""
    editor, document = workspace.editor, workspace.editor.document
    left = racks.only_rack_left(document, names)
    count = sum(len(document.planograms[name].products) for name in names)
    answer = _ask_about_products(workspace, count, left) if left and count else ""
    if answer == _CANCEL:
        return
    deletes, products = answer == _DELETE_PRODUCTS, counted(count, "product")
    # A solve may have changed the document while the question was open.
    rest = racks.delete_racks(editor.document, names, with_products=deletes)
    what = f"Rack {min(names)} is" if len(names) == 1 else f"{len(names):,} racks are"
    parts = [f"{what} deleted, with {products}." if deletes else f"{what} deleted."]
    if left and (moved := len(document.unassigned) + (0 if deletes else count)):
        parts.append(f"Assigned to rack {left}: {counted(moved, 'more product')}.")
    elif count and not deletes:
        parts.append(f"Not assigned to a rack: {products}.")
    index = min([*document.rack_by_name].index(min(names)), len(rest.racks) - 1)
    editor.commit("Delete rack", rest, Selection(rest.racks[index].name if rest.racks else ""))
    if rest.racks and workspace.on_canvas:
        editor.reveal_requested.emit(editor.selection.rack)
    editor.hint_requested.emit(" ".join([*parts, "Undo brings it back."]))


def _delete_rack(workspace: Workspace) -> None:
    delete_racks(workspace, [workspace.editor.selection.rack])


def _ask_about_products(workspace: Workspace, count: int, left: str) -> str:
    rack, unassigned = f"rack {quoted(left)}", len(workspace.editor.document.unassigned)
    question = (
        f"Only {rack} will be left, and with one rack, all products belong to it.\n\n"
        f"Move {counted(count, 'product')} to {rack}, or delete the products too? "
        "Moved products are not placed on a shelf until you drag them or press Solve."
    )
    if unassigned:
        also = counted(unassigned, "product")
        question += f"\n\nIn both cases, {rack} also gets {also} without a rack."
    answers = [_MOVE_PRODUCTS, _DELETE_PRODUCTS, _CANCEL]
    return ask(workspace.window, "Delete rack", question, answers)


def _rename_shelf(workspace: Workspace) -> None:
    editor, rack = workspace.editor, workspace.editor.planogram.rack
    level = min(editor.selection.levels)
    prompt = f"Name of shelf {level}"
    text, accepted = QInputDialog.getText(
        workspace.window, "Rename shelf", prompt, text=rack.shelf_at[level].name
    )
    if accepted:
        renamed = shelves.set_shelf_values(editor.planogram.rack, [level], {"name": text.strip()})
        editor.commit("Rename shelf", editor.document.with_racks(renamed))


def _duplicate_shelf(workspace: Workspace) -> None:
    editor, level = workspace.editor, max(workspace.editor.selection.levels)
    editor.attempt(
        "Duplicate shelf",
        lambda: editor.document.with_racks(shelves.duplicate_shelf(editor.planogram.rack, level)),
        Selection(editor.selection.rack, levels=frozenset({level + 1})),
    )


def delete_shelves(workspace: Workspace) -> None:
    """Delete the selected shelves in one undo step."""
    editor, name = workspace.editor, workspace.editor.selection.rack

    def without_them() -> Document:
        document = editor.document
        for level in sorted(editor.selection.levels, reverse=True):
            document = document.with_racks(
                shelves.delete_shelf(document.planograms[name], level, BOARD)
            )
        return document

    editor.attempt("Delete shelf", without_them, Selection(name))


def _select_next_shelf(workspace: Workspace) -> None:
    """Select the shelf above the selected one, or else the lowest. This needs no mouse."""
    editor, selected = workspace.editor, workspace.editor.selection.levels
    levels = list(editor.planogram.rack.shelf_at)
    level = next((each for each in levels if selected and each > max(selected)), levels[0])
    workspace.show_canvas()
    editor.select(Selection(editor.selection.rack, levels=frozenset({level})))


def _has_shelves(workspace: Workspace) -> bool:
    return workspace.on_canvas and bool(workspace.editor.selection.levels)


COMMANDS = (
    _tool_command("select", "Select", SelectTool, "V", "select"),
    _tool_command("draw_rack", "Draw rack", RackTool, "R", "rack"),
    _tool_command("add_shelf", "Add shelf", ShelfTool, "S", "shelf", has_rack),
    _tool_command("draw_obstacle", "Draw obstacle", ObstacleTool, "O", "obstacle", has_rack),
    Submenu("tag_shelves", "Tag shelves", _fill_tags, icon="tag", enabled=has_rack),
    Submenu("presets", "Add a &standard rack", _fill_presets, icon="add"),
    Command("rename_rack", "&Rename rack…", _rename_rack, enabled=has_rack),
    Command("duplicate_rack", "D&uplicate rack", _duplicate_rack, enabled=has_rack),
    Command("delete_rack", "&Delete rack", _delete_rack, enabled=has_rack),
    Command(
        "next_shelf",
        "Select the ne&xt shelf",
        _select_next_shelf,
        ("N",),
        enabled=has_rack,
        canvas_only=True,
    ),
    Command("rename_shelf", "Re&name shelf…", _rename_shelf, enabled=_has_shelves),
    Command("duplicate_shelf", "Dup&licate shelf", _duplicate_shelf, enabled=_has_shelves),
    Command("delete_shelf", "D&elete shelf", delete_shelves, enabled=_has_shelves),
)
