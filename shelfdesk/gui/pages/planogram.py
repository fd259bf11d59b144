"""The Planogram tab: the canvas with its panels, or the welcome page if there is no rack."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QToolButton,
    QWidget,
)

from shelfdesk.gui.canvas.gestures.tools import RackTool
from shelfdesk.gui.pages.welcome import Welcome
from shelfdesk.gui.panels.inspector import Inspector
from shelfdesk.gui.panels.product_list import ProductPanel
from shelfdesk.gui.panels.rack_list import RackList
from shelfdesk.gui.panels.solver import SolverPanel
from shelfdesk.gui.panels.violations import ViolationList
from shelfdesk.gui.state.folded_panels import SidePanel
from shelfdesk.gui.widgets.appearance import with_icon
from shelfdesk.gui.widgets.controls import ICON_SIZE, label, named, tool_button
from shelfdesk.gui.widgets.layouts import STRETCH, column, row, widget_with
from shelfdesk.gui.workspace import Workspace

_NO_LIMIT = 2**24 - 1
"""The greatest size that Qt allows a widget."""


class PlanogramPage(QStackedWidget):
    """Lays out the canvas and its panels, and switches between them and the welcome page."""

    def __init__(
        self, workspace: Workspace, actions: Mapping[str, QAction], add_rack: QWidget
    ) -> None:
        super().__init__()
        self._workspace = workspace
        editor, canvas = workspace.editor, workspace.canvas
        self.racks, self.products = RackList(editor), ProductPanel(editor, canvas)
        self.inspector, self.violations = Inspector(editor), ViolationList(editor)
        named(self.inspector, "Inspector")
        self.solver = SolverPanel(editor, workspace.solving)
        self.bottom = named(QTabWidget(), "Violations and solver")
        self.bottom.addTab(self.violations, "Violations")
        self.bottom.addTab(self.solver, "Solver")
        heading = row(
            label("Racks", "heading"), self.racks.search, STRETCH, named(add_rack, "Add a rack")
        )
        heading.setStretchFactor(self.racks.search, 1)
        heading.setContentsMargins(8, 2, 4, 2)
        racks = widget_with(column(heading, self.racks, spacing=0))
        left = _splitter("left", Qt.Orientation.Vertical, {racks: 130, self.products: 500}, 1)
        self._side_panels = {SidePanel.LISTS: left, SidePanel.INSPECTOR: self.inspector}
        self._results_height = 140
        self._middle = middle = _splitter(
            "middle", Qt.Orientation.Vertical, {canvas: 500, self.bottom: self._results_height}, 0
        )
        self._editing = _splitter(
            "across", Qt.Orientation.Horizontal, {left: 250, middle: 826, self.inspector: 290}, 1
        )
        self.welcome = Welcome(workspace, actions)
        # The canvas, which has this key, is hidden behind the welcome page.
        draw_rack = actions["draw_rack"]
        QShortcut(draw_rack.shortcut(), self.welcome).activated.connect(draw_rack.trigger)
        self.addWidget(self.welcome)
        self.addWidget(self._editing)
        editor.changed.connect(self._refresh)
        canvas.tool_changed.connect(self._refresh)
        workspace.solving.started.connect(lambda: self.bottom.setCurrentWidget(self.solver))
        self._add_fold_buttons(actions)

    def _add_fold_buttons(self, actions: Mapping[str, QAction]) -> None:
        workspace = self._workspace
        names = ("show_lists", "show_results", "show_inspector")
        self.panel_buttons = [_small(QToolButton()) for _ in names]
        for button, name in zip(self.panel_buttons, names, strict=True):
            button.setDefaultAction(actions[name])
        layout = row(*self.panel_buttons, spacing=2)
        layout.setContentsMargins(0, 1, 6, 2)
        self.fold_buttons = widget_with(layout)
        """Its owner puts these beside the tabs."""
        self.fold_arrow = _small(tool_button("", "down", actions["show_results"].trigger))
        self.bottom.setCornerWidget(self.fold_arrow)
        self.bottom.tabBarClicked.connect(self._unfold_results)
        workspace.folded.changed.connect(self.fold_panels)
        for signal in (workspace.pages.currentChanged, self.currentChanged):
            signal.connect(self._show_fold_buttons)

    def _show_fold_buttons(self) -> None:
        is_editing = self._workspace.on_canvas and self.currentWidget() is self._editing
        for button in self.panel_buttons:
            button.setVisible(is_editing)

    def _unfold_results(self) -> None:
        if SidePanel.RESULTS in self._workspace.folded:
            self._workspace.folded.toggle(SidePanel.RESULTS)

    def fold_panels(self) -> None:
        """Hide the panels that are folded, and show the others.

        The lower panel keeps its tabs, so that the number of violations stays in view.
        """
        folded, focus = self._workspace.folded, QApplication.focusWidget()
        results = self.solver.parentWidget()
        for panel, widget in {**self._side_panels, SidePanel.RESULTS: results}.items():
            assert widget is not None
            if panel in folded and focus and widget.isAncestorOf(focus):
                self._workspace.canvas.setFocus()
            widget.setHidden(panel in folded)
        is_folded = SidePanel.RESULTS in folded
        if is_folded == self._middle.handle(1).isEnabled():
            self._resize_results(is_folded)
        text = f"{'Show' if is_folded else 'Fold'} this panel"
        named(with_icon(self.fold_arrow, "up" if is_folded else "down"), text).setToolTip(text)

    def _resize_results(self, is_folded: bool) -> None:
        tabs_only = self.bottom.tabBar().sizeHint().height()
        if is_folded and self.bottom.isVisible():
            self._results_height = self.bottom.height()
        self.bottom.setMinimumHeight(tabs_only if is_folded else 0)
        self.bottom.setMaximumHeight(tabs_only if is_folded else _NO_LIMIT)
        self._middle.handle(1).setEnabled(not is_folded)
        height = tabs_only if is_folded else self._results_height
        self._middle.setSizes([max(1, sum(self._middle.sizes()) - height), height])

    def _refresh(self) -> None:
        editor = self._workspace.editor
        is_drawing = isinstance(self._workspace.canvas.tool, RackTool)
        self.setCurrentWidget(
            self._editing if editor.document.racks or is_drawing else self.welcome
        )
        count = len(editor.unassigned_violations)
        count += sum(len(rack.violations) for rack in editor.checked.values())
        self.bottom.setTabText(0, f"Violations ({count:,})" if count else "Violations")


def _small(button: QToolButton) -> QToolButton:
    button.setIconSize(ICON_SIZE)
    button.setStyleSheet("QToolButton { padding: 1px 2px; border-color: transparent; }")
    return button


def _splitter(
    name: str, orientation: Qt.Orientation, sizes: Mapping[QWidget, int], growing: int
) -> QSplitter:
    """Return a splitter. Its name is the settings key under which its sizes are stored."""
    splitter = QSplitter(orientation)
    splitter.setObjectName(name)
    splitter.setHandleWidth(1)
    splitter.setChildrenCollapsible(False)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setStretchFactor(growing, 1)
    splitter.setSizes(list(sizes.values()))
    return splitter
