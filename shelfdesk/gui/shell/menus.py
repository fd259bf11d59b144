"""Lays the commands out in menus, the toolbar and context menus."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QMenu, QToolBar, QToolButton

from shelfdesk.gui.canvas.gestures.tools import TagTool
from shelfdesk.gui.canvas.viewport import Hit
from shelfdesk.gui.commands import (
    blocks,
    distributing,
    editing,
    exports,
    files,
    fixing,
    floor,
    imports,
    obstacles,
    pictures,
    racks,
    reslotting,
    solving,
    views,
)
from shelfdesk.gui.commands.base import Command, Submenu
from shelfdesk.gui.shell.help import open_log, show_about, show_keys
from shelfdesk.gui.widgets.appearance import with_icon
from shelfdesk.gui.widgets.controls import ICON_SIZE
from shelfdesk.gui.widgets.plain_text import menu_text
from shelfdesk.gui.widgets.popup_menus import Menu, refilled_menu
from shelfdesk.gui.workspace import Workspace

_MODULES = (
    files, imports, exports, editing, racks, blocks, solving, distributing, reslotting, views,
    pictures, fixing, floor, obstacles,
)  # fmt: skip
COMMANDS: dict[str, Command | Submenu] = {
    command.name: floor.aware_of_floor(obstacles.aware_of_obstacle(command))
    for module in _MODULES
    for command in module.COMMANDS
}
COMMANDS["keys"] = Command(
    "keys", "&Keys and mouse", lambda w: show_keys(w.window, COMMANDS.values()), ("F1",)
)
COMMANDS["log"] = Command("log", "Open the &log", open_log)
COMMANDS["about"] = Command("about", "&About Shelfdesk", lambda w: show_about(w.window))

# A bar stands for a separator.
_BLOCK_EDITS = "more_facings fewer_facings more_caps fewer_caps turn turn_caps lock"
_EXPORTS = " ".join(command.name for command in exports.COMMANDS)
_IMPORTS = " ".join(command.name for command in imports.COMMANDS)
_SOLVE_MENU = (
    "solve solve_all solve_shelves | fix_violations keep_and_fix improve compare | "
    "distribute reslot"
)
_ON_OBSTACLE = "rename_obstacle delete_obstacle divide_into_bays"
_MENUS = {
    "&File": f"new open recent sample | save save_as | {_IMPORTS} | {_EXPORTS} | quit",
    "&Edit": "undo redo | cut copy paste delete select_all fill_down | "
    "tag_products categorise cluster uncluster orientations",
    "&Rack": "select draw_rack add_shelf draw_obstacle tag_shelves | presets rename_rack "
    "duplicate_rack delete_rack | next_shelf rename_shelf duplicate_shelf delete_shelf | "
    "O&bstacles | divide_rack remove_locations",
    "&Block": f"{_BLOCK_EDITS} | nudge_left nudge_right swap_left swap_right shelf_up shelf_down | "
    "pack spread",
    "&Plan": f"{_SOLVE_MENU} | stop",
    "F&loor": "create_floor find_on_floor | add_floor_rack add_aisle add_cross_aisle | open_rack "
    "rack_sizes renumber_aisles renumber_racks | place_racks take_off_floor | remove_floor",
    "&View": "zoom_in zoom_out fit fit_all | show_lists show_results show_inspector fold_all | "
    "colour_by show_pictures picture_folder | units scheme",
    "&Help": "keys log | about",
}
_SUBMENUS = {
    "O&bstacles": "add_pillar add_pipe divide_into_bays | next_obstacle rename_obstacle "
    "delete_obstacle"
}
_TOOLBAR = (
    "open save | import_list export | undo redo | select draw_rack add_shelf draw_obstacle "
    "tag_shelves | solve stop | fit colour_by"
)
_ICON_ONLY = {"open", "save", "undo", "redo", "fit"}
_ON_BLOCK = f"{_BLOCK_EDITS} | cut copy paste delete | tag_products categorise cluster orientations"
_ON_SHELF = "solve_shelves | paste pack spread | rename_shelf duplicate_shelf delete_shelf add_pipe"
_ON_FLOOR_RACKS = "open_rack | rack_sizes renumber_racks | place_racks take_off_floor delete"
_ON_AISLE = "add_floor_rack | rack_sizes renumber_racks renumber_aisles | delete"
_ON_EMPTY_FLOOR = "add_floor_rack add_aisle add_cross_aisle | select_all renumber_aisles"
FLOOR_TOOLS = {"add_floor_rack": "Rack", "add_aisle": "Aisle", "add_cross_aisle": "Cross aisle"}
ON_RACK = "solve fit | rename_rack duplicate_rack delete_rack | draw_rack presets"
ON_PRODUCTS = "tag_products categorise cluster uncluster orientations"
ON_PRODUCT_CELLS = f"cut copy paste fill_down | {ON_PRODUCTS}"


class Menus:
    """Makes an action for each command, and builds the menu bar and the toolbar from them."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.actions = {name: self._action(command) for name, command in COMMANDS.items()}
        for title, names in _MENUS.items():
            menu = Menu(title, workspace.window)
            workspace.window.menuBar().addMenu(menu)
            self._fill(menu, names)
        self.toolbar = self._toolbar()
        obstacles.add_width_keys(
            workspace, self.actions["more_facings"], self.actions["fewer_facings"]
        )
        workspace.canvas.menu_requested.connect(self._pop_up_on_canvas)
        workspace.floor.menu_requested.connect(self._pop_up_on_floor)
        editor, solving = workspace.editor, workspace.solving
        for signal in (
            editor.changed, editor.selected, editor.history_changed, workspace.canvas.tool_changed,
            solving.started, solving.ended, workspace.jobs.changed, workspace.pages.currentChanged,
            workspace.floor.selected,
        ):  # fmt: skip
            signal.connect(lambda *_: self.refresh())

    def refresh(self) -> None:
        """Update which actions are enabled and checked, and the texts of Undo and Redo."""
        workspace, history = self._workspace, self._workspace.editor.history
        for name, command in COMMANDS.items():
            self.actions[name].setEnabled(bool(command.enabled(workspace)))
            if isinstance(command, Command) and command.checked:
                self.actions[name].setChecked(bool(command.checked(workspace)))
        self.actions["tag_shelves"].setChecked(isinstance(workspace.canvas.tool, TagTool))
        for name, step in (("undo", history.undoText()), ("redo", history.redoText())):
            self.actions[name].setText(
                COMMANDS[name].text + (f": {menu_text(step)}" if step else "")
            )
            self.actions[name].setToolTip(name.capitalize())

    def button(self, name: str, text: str) -> QToolButton:
        """Return a new tool button for the named command."""
        button = QToolButton()
        self.actions[name].setIconText(text)
        button.setDefaultAction(self.actions[name])
        return _style_button(button, name)

    def add_context_menu(self, view: QAbstractItemView, names: str) -> None:
        """Show the named commands when the view is right-clicked."""
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(
            lambda at: self._pop_up(names, view.viewport().mapToGlobal(at))
        )

    def _action(self, command: Command | Submenu) -> QAction:
        workspace = self._workspace
        if isinstance(command, Submenu):
            action = refilled_menu(
                command.text, partial(command.fill, workspace), workspace.window
            ).menuAction()
        else:
            action = QAction(command.text, workspace.window)
            action.setObjectName(command.name)
            action.setShortcuts([QKeySequence(keys) for keys in command.keys])
            action.setCheckable(command.checked is not None)
            action.triggered.connect(lambda: self._run(command))
            if command.keys:
                keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
                action.setToolTip(f"{action.iconText().rstrip('…')} ({keys})")
            if command.canvas_only:
                action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
                workspace.canvas.addAction(action)
        return with_icon(action, command.icon) if command.icon else action

    def _run(self, command: Command) -> None:
        if command.canvas_only and QApplication.activePopupWidget():
            return  # an open menu has passed on an arrow key that it had no use for
        self._workspace.finish_typing()
        command.run(self._workspace)
        self.refresh()

    def _fill(self, menu: QMenu | QToolBar, names: str) -> None:
        for name in names.split():
            if name == "|":
                menu.addSeparator()
            elif name in _SUBMENUS:
                submenu = Menu(name, menu)
                self._fill(submenu, _SUBMENUS[name])
                menu.addAction(submenu.menuAction())
            else:
                menu.addAction(self.actions[name])

    def _toolbar(self) -> QToolBar:
        toolbar = self._workspace.window.addToolBar("Tools")
        toolbar.setMovable(False)
        toolbar.setIconSize(ICON_SIZE)
        # Or a right-click on the window would offer to hide the toolbar.
        self._workspace.window.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.actions["solve"].setIconText("Solve")
        self.actions["import_list"].setIconText("Import")
        self.actions["draw_obstacle"].setIconText("Obstacle")
        self.actions["tag_shelves"].setCheckable(True)
        self._fill(toolbar, _TOOLBAR)
        for name, button in self._buttons(toolbar, _TOOLBAR.split()):
            _style_button(button, name)
            if name == "solve":
                solve_menu = Menu(button)
                self._fill(solve_menu, _SOLVE_MENU)
                button.setMenu(solve_menu)
                button.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
                button.setProperty("arrow", True)
        return toolbar

    def _buttons(
        self, toolbar: QToolBar, names: Iterable[str]
    ) -> Iterable[tuple[str, QToolButton]]:
        for name in names:
            if name != "|" and isinstance(
                button := toolbar.widgetForAction(self.actions[name]), QToolButton
            ):
                yield name, button

    def _pop_up_on_canvas(self, hit: Hit, where: QPoint) -> None:
        names = _ON_BLOCK if hit.block else ON_RACK if hit.level is None else _ON_SHELF
        self._pop_up(_ON_OBSTACLE if hit.obstacle else names, where)

    def _pop_up_on_floor(self, where: QPoint) -> None:
        selection = self._workspace.floor.selection
        others = _ON_EMPTY_FLOOR + " | delete" * (selection.cross_y is not None)
        self._pop_up(
            _ON_FLOOR_RACKS if selection.racks else _ON_AISLE if selection.aisle else others, where
        )

    def _pop_up(self, names: str, where: QPoint) -> None:
        self.refresh()
        menu = Menu(self._workspace.window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._fill(menu, names)
        menu.popup(where)


def _style_button(button: QToolButton, name: str) -> QToolButton:
    if name not in _ICON_ONLY:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    if isinstance(COMMANDS[name], Submenu):
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setProperty("arrow", True)
    return button
