import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTextBrowser

from shelfdesk.gui.shell.menus import COMMANDS
from shelfdesk.model.records import Tag, TagKind
from shelfdesk.model.units import MM
from tests.builders import block, document, product
from tests.gui.driver import on_next_dialog, press_in

pytestmark = pytest.mark.shares_window


def heights(ui):
    return [shelf.height / MM for shelf in ui.rack().shelves]


@pytest.fixture
def stocked(ui):
    ui.open(document([product(height=200)], 2, [block(x=800, facings=2)]))
    return ui


def test_the_key_for_drawing_works_on_the_welcome_and_the_floor_is_in_view(ui):
    QTest.keyClick(ui.window.windowHandle(), "r")
    assert ui.canvas.isVisible()
    assert ui.window.menus.actions["draw_rack"].isChecked()
    assert 0 < ui.canvas.viewport.area.bottom() - ui.canvas.viewport.camera.y(0) < 50


def test_a_rack_is_drawn_with_live_snapped_sizes_and_stays_where_it_was_drawn(ui):
    ui.press(ui.page.welcome.buttons["draw_rack"])
    corner = QPoint(150, 400)
    ui.hold(corner, corner + ui.by(2010, 1600))
    assert ui.callout() == ["2,000 mm long", "4 shelves, clear height 350 mm"]
    ui.release()
    assert (ui.rack().length, heights(ui)) == (2000 * MM, [350] * 4)
    assert abs(ui.at(0).x() - corner.x()) <= 1
    assert ui.window.menus.actions["select"].isChecked()


def test_presets_are_added_renamed_duplicated_and_deleted(ui):
    ui.pick("presets", "Long-span")
    ui.type_in(ui.page.inspector.rack.inputs["rack"], "D-09")
    ui.command("duplicate_rack")
    assert [(rack.name, rack.length) for rack in ui.document.racks] == [
        ("D-09", 2400 * MM),
        ("D-10", 2400 * MM),
    ]
    ui.type_in(ui.page.inspector.rack.inputs["rack"], "D-09")
    assert "already a rack" in ui.page.inspector.rack.error.text()
    ui.command("delete_rack")
    assert list(ui.document.rack_by_name) == ["D-09"]


def test_a_click_adds_a_shelf_and_what_no_longer_fits_is_flagged(stocked):
    stocked.command("add_shelf")
    stocked.click(stocked.at(300, up=167))
    assert heights(stocked) == [150, 120, 300]
    assert [each.message for each in stocked.editor.violations] == [
        "P is 50 mm too tall for shelf 1"
    ]


def test_a_board_is_dragged_between_its_neighbours(stocked):
    board = stocked.at(300, 2, up=-17)
    stocked.drag(board, board + stocked.by(up=80))
    assert heights(stocked) == [380, 220]


def test_an_upright_resizes_the_rack_and_keeps_the_blocks(stocked):
    stocked.drag(stocked.at(1020), stocked.at(930))
    assert (stocked.rack().length, stocked.row()) == (900 * MM, [("P", 800, 2)])
    assert [each.rule for each in stocked.editor.violations] == ["shelf-length"]
    where = stocked.on("P")
    stocked.drag(stocked.at(-20), stocked.at(-220))
    assert (stocked.rack().length, stocked.row()) == (1100 * MM, [("P", 1000, 2)])
    assert (stocked.on("P") - where).manhattanLength() <= 1


def test_shelves_are_named_duplicated_and_deleted_without_losing_blocks(stocked):
    stocked.click(stocked.at(300))
    stocked.type_in(stocked.page.inspector.shelf.inputs["name"], "A-01")
    stocked.command("duplicate_shelf")
    assert [shelf.name for shelf in stocked.rack().shelves] == ["A-01", "", ""]
    stocked.click(stocked.at(300))
    stocked.keys("Del")
    assert (heights(stocked), stocked.row()) == ([630, 300], [("P", 800, 2)])


def test_the_inspector_takes_any_unit_and_shows_the_documents(stocked):
    stocked.click(stocked.at(300))
    form = stocked.page.inspector.shelf
    stocked.type_in(form.inputs["height"], "12 in")
    stocked.type_in(form.inputs["depth"], "30,5 cm")
    stocked.pick("units", "Inches")
    assert (form.inputs["height"].text(), stocked.rack().shelves[0].depth) == ("12", 305 * MM)
    before = stocked.document
    stocked.type_in(form.inputs["height"], "-3")
    assert "more than 0" in form.error.text()
    assert stocked.document is before


def test_the_inspector_edits_a_block_and_its_product(stocked):
    stocked.click(stocked.on("P"))
    inspector = stocked.page.inspector
    stocked.type_in(inspector.block.inputs["x"], "10 cm")
    stocked.type_in(inspector.block.inputs["facings"], "5")
    stocked.type_in(inspector.product.inputs["sku"], "0017")
    assert stocked.row() == [("0017", 100, 5)]
    stocked.type_in(inspector.limits.inputs["max_facings"], "0")
    assert "min_facings (1) is above max_facings (0)" in inspector.limits.error.text()


def test_a_new_tag_is_put_on_shelves_by_clicking_them(stocked):
    def make_exclusive(dialog):
        QTest.keyClicks(dialog.name, "bulky")
        dialog.kinds[TagKind.EXCLUSIVE].click()
        press_in(dialog, "OK")

    on_next_dialog(make_exclusive)
    stocked.pick("tag_shelves", "New tag")
    for level in (1, 2, 1):
        stocked.click(stocked.at(300, level))
    assert stocked.document.tags == (Tag(name="bulky", kind=TagKind.EXCLUSIVE),)
    assert [shelf.tags for shelf in stocked.rack().shelves] == [(), ("bulky",)]


def test_help_lists_every_key(ui):
    ui.keys("F1")
    text = ui.window.findChild(QTextBrowser).toPlainText()
    for command in COMMANDS.values():
        assert all(keys in text for keys in getattr(command, "keys", ()))


def test_no_two_commands_share_a_key():
    keys = [keys for command in COMMANDS.values() for keys in getattr(command, "keys", ())]
    assert len(keys) == len(set(keys))
