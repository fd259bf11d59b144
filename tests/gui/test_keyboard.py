"""The window can be used without a mouse."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shelfdesk.gui.commands.files import open_sample
from shelfdesk.gui.state.selection import Selection
from shelfdesk.gui.tables.view import RecordView
from shelfdesk.gui.widgets.focus_ring import FocusRing, mark_keyboard_focus
from tests.builders import block, document, product
from tests.gui.driver import CTRL, NO_KEYS
from tests.gui.import_planner import Planner


def reached_by_tab():
    """The controls that Tab goes through, until it comes to one for the second time."""
    reached = []
    while (focus := QApplication.focusWidget()) not in reached:
        reached.append(focus)
        QTest.keyClick(focus, Qt.Key.Key_Tab, CTRL if isinstance(focus, RecordView) else NO_KEYS)
    return reached


@pytest.fixture
def rings(qapp):
    qapp.focusChanged.connect(mark_keyboard_focus)
    yield lambda window: [r.parent() for r in window.findChildren(FocusRing) if r.isVisible()]
    qapp.focusChanged.disconnect(mark_keyboard_focus)


def test_a_ring_follows_tab_but_not_the_mouse_and_enter_presses_a_start_button(ui, rings):
    buttons = ui.page.welcome.buttons
    buttons["products"].setFocus()
    assert rings(ui.window) == []
    ui.keys("Tab", "Tab")
    assert rings(ui.window) == [buttons["sample"]]
    ui.keys("Return")
    assert ui.document.floor
    ui.click(ui.canvas.rect().center())
    assert rings(ui.window) == []


def test_tab_goes_through_each_page_and_back_to_the_tabs(ui):
    open_sample(ui.workspace)
    window, pages = ui.window, ui.workspace.pages
    for tab, last in (
        (window.floor, lambda page: page.labour.form.inputs["payback_days"]),
        (window.products, lambda page: page.view),
        (window.tags, lambda page: page.categories),
    ):
        pages.setCurrentWidget(tab)
        QApplication.processEvents()
        pages.tabBar().setFocus()
        assert last(tab.page) in reached_by_tab()
        assert pages.tabBar().hasFocus()


def test_tab_reaches_the_import_button(ui, qtbot):
    def act(dialog):
        dialog.activateWindow()
        assert QTest.qWaitForWindowActive(dialog)
        return dialog.import_button in reached_by_tab()

    assert Planner(ui, qtbot).import_text("SKU;Width (mm)\nA;10", act)


def test_tab_goes_down_the_inspector_whichever_form_was_shown_first(ui):
    ui.open(document([product()], 1, [block()]))
    ui.editor.select(Selection("A", listed=("P",)))
    ui.click(ui.on("P"))
    QApplication.processEvents()
    inspector = ui.page.inspector
    inspector.block.inputs["facings"].setFocus()
    inside = filter(inspector.widget().isAncestorOf, reached_by_tab())
    tops = [each.mapTo(inspector.widget(), each.rect().topLeft()).y() for each in inside]
    assert len(tops) > 25
    assert tops == sorted(tops)


def test_n_selects_one_shelf_after_another(ui):
    ui.open(document([product()], 2))
    selected = []
    for _ in range(3):
        ui.keys("N")
        selected += ui.editor.selection.levels
    assert selected == [1, 2, 1]
