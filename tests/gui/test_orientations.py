"""Choosing orientations in the window, and how they are drawn."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from shelfdesk.gui.canvas.fix_marks import change_text
from shelfdesk.gui.canvas.viewport import handle_points
from shelfdesk.gui.state.selection import Selection
from shelfdesk.model.changes import compare
from shelfdesk.model.orientations import orientations
from shelfdesk.model.records import Orientation
from shelfdesk.render.blocks import appearance_of
from tests.builders import block, document, mm, planogram, product
from tests.gui.driver import on_next_dialog

pytestmark = pytest.mark.shares_window

FRONT, SIDE, FRONT_TURNED, SIDE_TURNED, TOP, TOP_TURNED = Orientation


def test_facings_and_caps_are_drawn_at_their_true_sizes():
    own = replace(block(facings=3, caps=3, cap_orientation=TOP), orientation=SIDE_TURNED)
    drawn = appearance_of(planogram([product("P", 80, 60, 90)], 1, [own]), own)
    assert (drawn.width, drawn.stack_height) == (mm(180), mm(90))
    assert (drawn.per_layer, drawn.cap_width, drawn.height) == (2, mm(80), mm(270))


def test_the_cap_handle_adds_a_layer_for_each_height_of_a_cap(ui):
    flat = product("P", 100, 100, 30, max_cap_layers=4, cap_orientations=(TOP,))
    ui.open(document([flat], 1, [block(facings=2, caps=2, cap_orientation=TOP)]))
    ui.click(ui.on("P"))
    top = min((point.toPoint() for point in handle_points(ui.box("P")).values()), key=QPoint.y)
    ui.drag(top, top + ui.by(up=60))
    assert ui.block("P").caps == 6


def test_the_mark_of_a_fix_says_that_caps_are_turned():
    old, new = (
        document([product()], 1, [block(caps=1, cap_orientation=way)]) for way in (TOP, FRONT)
    )
    assert list(map(change_text, compare(old, new))) == ["caps turned"]


def test_many_products_get_an_orientation_by_keyboard_as_one_undo_step(ui):
    ui.open(before := document([product(side_allowed=True), product("Q")]))
    ui.workspace.editor.select(Selection("A", listed=("P", "Q")))

    def act(dialog):
        tiles = dialog.form.facings.tiles
        assert tiles[SIDE].checkState() == Qt.CheckState.PartiallyChecked
        for tile in (tiles[SIDE], tiles[FRONT], dialog.form.caps.tiles[FRONT]):
            QTest.keyClick(tile, Qt.Key.Key_Space)
        dialog.accept()

    on_next_dialog(act)
    ui.command("orientations")
    assert {(orientations(p), p.cap_orientations) for p in ui.document.products} == {
        ((SIDE,), (FRONT, SIDE_TURNED))
    }
    ui.command("undo")
    assert ui.document == before


def test_the_inspector_says_which_size_an_orientation_lacks(ui):
    ui.open(document([product(depth=None)], 1, [block()]))
    ui.click(ui.on("P"))
    tiles = ui.page.inspector.orientations.facings.tiles
    assert {way for way, tile in tiles.items() if tile.isEnabled()} == {FRONT, FRONT_TURNED}
    assert "the depth is unknown" in tiles[TOP].accessibleDescription()


def test_the_table_has_one_column_that_also_takes_yes_or_no(ui):
    ui.open(document([product(side_allowed=True), product("Q")]))
    view = ui.window.products.page.view
    view.refresh()
    names = [getattr(each, "name", "") for each in view.records.columns]
    column = names.index("orientations")
    assert "side_allowed" not in names
    assert view.table.text(0, column) == "front, side"
    assert view.type_in("Edit", {(0, column): "top", (1, column): "yes"})
    assert list(map(orientations, ui.document.products)) == [(TOP,), (FRONT, SIDE)]
    view.table.set_filter("top")
    assert view.table.rowCount() == 0
