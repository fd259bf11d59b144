import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shelfdesk.gui.canvas.tooltips import describe
from shelfdesk.gui.widgets.appearance import current_theme
from shelfdesk.gui.widgets.plain_text import tooltip
from shelfdesk.model.records import Tag
from tests.builders import block, document, product, shelf


def test_a_violation_is_zoomed_to_and_fixed_from_its_row(ui):
    ui.open(document([product(max_cap_layers=1)], [shelf(length=9000)], [block(x=8000, caps=3)]))
    view, width = ui.page.violations, ui.box("P").width()
    assert ui.page.bottom.tabText(0) == "Violations (1)"
    row = view.visualRect(view.model().index(0, 0))
    ui.click(row.topLeft() + QPoint(80, 10), widget=view.viewport())
    assert ui.box("P").width() > 3 * width
    assert ui.canvas.viewport.area.contains(ui.box("P"))
    ui.click(row.topRight() + QPoint(-30, 10), widget=view.viewport())
    assert (ui.block("P").caps, view.items, ui.editor.history.undoText()) == (
        1,
        [],
        "Remove 2 caps",
    )


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"height": 400}, "Too tall for every shelf"),
        ({"width": 1001}, "Too wide for every shelf"),
        ({"tags": ("cold",)}, "No shelf suits its tags: “cold”"),
        ({"width": 140}, "No room: 40 mm short on shelf 1"),
        ({}, "Not placed yet; shelf 1 has room"),
    ],
)
def test_an_unplaced_product_says_why(ui, fields, reason):
    ui.open(document([product("Full"), product(**fields)], 1, [block("Full", facings=9)]))
    ui.page.products.scope.setCurrentText("Not placed")
    view = ui.page.products.list
    assert [view.status(item) for item in view.items] == [reason]


def test_each_colouring_repaints_the_canvas(ui, sample):
    ui.open(sample)
    pictures = set()
    for mode in ("Category", "Tag", "Profit", "Violation"):
        ui.pick("colour_by", mode)
        pictures.add(bytes(ui.canvas.grab().toImage().copy(0, 0, 800, 400).constBits()))
    assert len(pictures) == 4


def test_the_dark_theme_reaches_the_canvas(ui, sample):
    ui.open(sample)
    ui.pick("scheme", "Dark")
    QApplication.processEvents()
    assert current_theme().dark
    assert ui.canvas.grab().toImage().pixelColor(25, 25).lightness() < 60


def test_a_tooltip_shows_markup_as_text(ui):
    ui.open(document([product(name="<b>Bold</b> & co")], 1, [block()]))
    shown = tooltip(*describe(ui.editor, ui.canvas.viewport.hit(ui.box("P").center())))
    assert QTextDocumentFragment.fromHtml(shown).toPlainText().startswith("<b>Bold</b> & co (P)")


@pytest.mark.parametrize("where", ["list", "table"])
def test_a_right_click_on_a_product_tags_that_product(ui, where):
    ui.open(document([product("P"), product("Q")], tags=[Tag(name="cold")]))
    view = ui.page.products.list
    if where == "table":
        ui.workspace.pages.setCurrentWidget(ui.window.products)
        view = ui.window.products.page.view
    QApplication.processEvents()
    at, reason = view.visualRect(view.model().index(1, 0)).center(), QContextMenuEvent.Reason.Mouse
    QTest.mouseClick(view.viewport(), Qt.MouseButton.RightButton, pos=at)
    QApplication.sendEvent(view.viewport(), QContextMenuEvent(reason, at, at))
    menu, tagging = QApplication.activePopupWidget(), ui.window.menus.actions["tag_products"]
    assert tagging in menu.actions()
    menu.close()
    ui.pick(tagging.menu(), "cold")
    assert [each.tags for each in ui.document.products] == [(), ("cold",)]
