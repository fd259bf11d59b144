from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from shelfdesk.gui.canvas.viewport import HitPart
from shelfdesk.model.records import Category
from shelfdesk.render.colouring import ColourBy
from tests.builders import block, document, product, rack, shelf
from tests.gui.driver import CTRL, SHIFT

pytestmark = pytest.mark.shares_window


def three_blocks(**fields):
    products = [
        product(sku, max_cap_layers=1, side_allowed=True, depth=50, min_facings=0) for sku in "PQRS"
    ]
    return document(
        products, 3, [block("P", facings=2), block("Q", x=200), block("R", x=300)], **fields
    )


@pytest.fixture
def ui(ui):
    ui.open(three_blocks())
    return ui


def test_a_block_slides_along_its_shelf_in_one_undo_step(ui):
    ui.drag(ui.on("R"), ui.on("R") + ui.by(400))
    assert ui.row()[2][:2] == ("R", pytest.approx(700, abs=4))
    assert ui.editor.history.count() == 1
    ui.keys("Ctrl+Z")
    assert ui.document == three_blocks()


def test_neighbours_make_room(ui):
    ui.drag(ui.on("R"), ui.at(20))
    assert ui.row() == [("R", 0, 1), ("P", 100, 2), ("Q", 300, 1)]


def test_a_block_goes_to_another_shelf_as_previewed(ui):
    ui.hold(ui.on("Q"), ui.at(500, 3))
    preview = ui.canvas.gesture.proposal
    assert ui.document == three_blocks()
    ui.release()
    assert ui.document == preview
    assert ui.row(3) == [("Q", pytest.approx(450, abs=4), 1)]


def test_a_block_dragged_off_the_rack_is_removed_and_the_loss_shows(ui):
    ui.hold(ui.on("P"), ui.at(1250))
    assert "Profit −2.00" in ui.callout()
    ui.release()
    assert [sku for sku, *_ in ui.row()] == ["Q", "R"]


def test_a_product_moves_to_another_rack_with_all_its_facings(ui):
    racks = (rack("A", 2, [block(facings=2), block(level=2)]), rack("B"))
    ui.open(replace(document([product(rack="A")]), racks=racks))
    ui.drag(ui.on("P"), ui.at(0, rack="B"))
    assert (ui.rack().blocks, ui.row(1, "B"), ui.document.products[0].rack) == (
        (),
        [("P", 0, 3)],
        "B",
    )


def test_a_product_is_dragged_from_the_list(ui):
    ui.hold_product("S", ui.at(990, 2))
    assert ui.callout() == ["S to shelf 2", "Profit +1.00"]
    ui.release()
    assert ui.row(2) == [("S", 900, 1)]


def test_a_product_dropped_on_its_own_shelf_joins_its_block(ui):
    ui.hold_product("Q", ui.at(990))
    ui.release()
    assert ui.row()[-1] == ("Q", 800, 2)


def test_the_side_handles_change_facings(ui):
    ui.click(ui.on("Q"))
    ui.drag(ui.handle("Q", HitPart.RIGHT_HANDLE), ui.at(510))
    assert ui.row() == [("P", 0, 2), ("Q", 200, 3), ("R", 500, 1)]
    ui.drag(ui.handle("Q", HitPart.LEFT_HANDLE), ui.at(310))
    assert ui.row()[1] == ("Q", 300, 2)


def test_the_top_handle_changes_caps_and_warns_before_the_drop(ui):
    ui.click(ui.on("P"))
    ui.hold(ui.handle("P", HitPart.TOP_HANDLE), ui.at(100, up=300))
    assert "P has 4 caps on shelf 1; the block holds 2" in ui.callout()
    ui.release()
    assert ui.block("P").caps == 4


def test_an_overhang_is_marked_during_the_drag_and_may_be_dropped(ui):
    def red_beyond_the_end():
        image, spot = ui.canvas.grab().toImage(), ui.at(1070, up=70)
        return any(image.pixelColor(spot + QPoint(n, 0)).green() < 60 for n in range(12))

    ui.click(ui.on("R"))
    assert not red_beyond_the_end()
    ui.hold(ui.handle("R", HitPart.RIGHT_HANDLE), ui.at(1100))
    assert "Shelf 1 is 100 mm too full" in ui.callout()
    assert red_beyond_the_end()
    assert ui.editor.violations == []
    ui.release()
    assert [each.rule for each in ui.editor.violations] == ["shelf-length"]


def test_shelves_that_cannot_take_the_product_dim_and_say_why(ui):
    shelves = [shelf(1, tags=("eye",)), shelf(2), shelf(3, height=90, tags=("eye",))]
    ui.open(document([product(tags=("eye",))], shelves, [block()]))
    before = ui.canvas.grab().toImage()
    ui.hold(ui.on("P"), ui.at(400))
    assert ui.canvas.gesture.dimming.shelf_reasons("A") == {
        2: "P needs “eye”, which shelf 2 does not have",
        3: "P is 10 mm too tall for shelf 3",
    }
    after = ui.canvas.grab().toImage()
    spots = [ui.at(950, level, up=280) for level in (1, 2)]
    assert [before.pixel(spot) != after.pixel(spot) for spot in spots] == [False, True]
    ui.release()


def test_a_split_cluster_and_a_narrow_band_are_marked_during_the_drag(ui):
    products = [product(sku, cluster="kit", category="C") for sku in "PQ"]
    ui.open(
        document(products, 2, [block(), block("Q", x=100)], [Category(name="C", min_width=20.0)])
    )
    ui.hold(ui.on("P"), ui.at(50, 2))
    assert {each.rule for each in ui.canvas.gesture.new_violations} == {"cluster", "band-width"}
    assert ui.block("Q") in ui.canvas.gesture.changed_racks["A"].faulty_blocks
    ui.release()


@pytest.mark.parametrize(
    "what", ["block", "list", "side", "top", "board", "upright", "rack", "band"]
)
def test_escape_cancels_any_gesture(ui, what):
    ui.click(ui.on("R"))
    if what == "rack":
        ui.keys("R")
    starts = {
        "block": ui.on("R"),
        "side": ui.handle("R", HitPart.RIGHT_HANDLE),
        "top": ui.handle("R", HitPart.TOP_HANDLE),
        "board": ui.at(500, 2, up=-17),
        "upright": ui.at(1020),
    }
    if what == "list":
        ui.hold_product("S", ui.at(700, 3))
    else:
        ui.hold(starts.get(what, ui.at(-150, up=-60)), ui.at(700, 3))
    assert ui.canvas.gesture is not None
    selection = ui.editor.selection
    ui.keys("Esc")
    ui.release()
    assert (ui.document, ui.editor.history.count(), ui.editor.selection) == (
        three_blocks(),
        0,
        selection,
    )


def test_selection_by_click_ctrl_shift_and_rubber_band(ui):
    ui.click(ui.on("P"))
    ui.click(ui.on("R"), CTRL)
    assert ui.editor.selection.skus == ("P", "R")
    ui.click(ui.on("R"), CTRL)
    assert ui.editor.selection.skus == ("P",)
    ui.click(ui.on("R"), SHIFT)
    assert ui.editor.selection.skus == ("P", "Q", "R")
    ui.drag(ui.at(600, up=200), ui.at(250))
    assert ui.editor.selection.skus == ("Q", "R")
    ui.drag(ui.on("Q"), ui.at(0, 2))
    assert ui.row(2) == [("Q", 0, 1), ("R", 100, 1)]
    ui.click(ui.at(600, 3))
    assert (ui.editor.selection.skus, ui.editor.selection.levels) == ((), {3})


@pytest.mark.parametrize(
    ("keys", "changes"),
    [
        ("+ + -", {"facings": 2}),
        ("C C Shift+C", {"caps": 1}),
        ("T", {"orientation": "side"}),
        ("Right Right Shift+Left", {"x": 319_000}),
        ("Ctrl+Left", {"x": 200_000}),
        ("Up Up Up Down", {"level": 2}),
        ("L + Del Up", {"locked": True}),
    ],
)
def test_keys_edit_the_selected_block(ui, keys, changes):
    ui.click(ui.on("R"))
    ui.keys(*keys.split())
    assert ui.block("R") == replace(block("R", x=300), **changes)


def test_a_locked_block_is_neither_dragged_nor_pushed(ui):
    ui.click(ui.on("Q"))
    ui.keys("L")
    ui.drag(ui.on("Q"), ui.at(500, 2))
    assert "locked" in ui.window.status.hint.text()
    ui.click(ui.on("P"))
    ui.keys("+")
    assert ("Q", 200, 1) in ui.row()
    assert [each.rule for each in ui.editor.violations] == ["overlap"]


def test_copy_cut_paste_and_delete(ui):
    ui.click(ui.on("P"))
    ui.keys("Ctrl+C")
    ui.click(ui.at(500, 2))
    ui.keys("Ctrl+V")
    ui.click(ui.on("Q"))
    ui.keys("Ctrl+X")
    ui.click(ui.at(500, 2))
    ui.keys("Ctrl+V")
    ui.click(ui.on("R"))
    ui.keys("Del")
    assert (ui.row(1), ui.row(2)) == ([("P", 0, 2)], [("P", 0, 2), ("Q", 200, 1)])


def test_a_shelf_is_spread_and_packed(ui):
    ui.click(ui.at(700))
    ui.keys("Shift+P")
    assert [x for _, x, _ in ui.row()] == [0, 500, 900]
    ui.keys("P")
    assert ui.document == three_blocks()


def test_zoom_keeps_the_point_under_the_pointer_and_fit_comes_back(ui):
    point, width = ui.on("Q"), ui.box("Q").width()
    place = QPointF(point)
    no_button, no_keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    wheel = QWheelEvent(
        place,
        place,
        QPoint(),
        QPoint(0, 240),
        no_button,
        no_keys,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(ui.canvas, wheel)
    assert ui.box("Q").width() == pytest.approx(1.44 * width)
    assert (ui.on("Q") - point).manhattanLength() <= 2
    ui.drag(point, point + QPoint(60, -40), button=Qt.MouseButton.MiddleButton)
    assert (ui.on("Q") - point - QPoint(60, -40)).manhattanLength() <= 2
    ui.keys("Ctrl+0")
    assert ui.on("Q") == point


@pytest.mark.parametrize("mode", [ColourBy.CATEGORY, ColourBy.COVER, ColourBy.VIOLATION])
def test_cached_shelves_look_the_same_as_drawn_ones_during_a_drag(ui, mode):
    products = [product("P", demand=2), product("Tall", height=900), product("R")]
    blocks = [block("P"), block("P", level=2), block("Tall", x=900), block("R", level=3)]
    ui.open(document(products, 3, blocks))
    ui.editor.set_colour_by(mode)
    ui.click(ui.on("P"))
    ui.hold(ui.handle("P", HitPart.RIGHT_HANDLE), ui.at(250))
    for x in (250, 650):
        ui.canvas.drag_to(QPointF(ui.at(x)))
        cached = [ui.canvas.grab().toImage() for _ in range(2)]
        ui.canvas._scene._shelves._last.clear()
        drawn = ui.canvas.grab().toImage()
        assert [greatest_difference(each, drawn) <= 3 for each in cached] == [True, True]
    ui.release()


def test_a_faulty_shelf_may_be_out_of_view(ui, qtlog):
    ui.open(document([product(), product("Q")], 5, [block(x=990), block("Q", level=5)]))
    ui.canvas.zoom(6, QPointF(ui.on("Q")))
    ui.click(ui.on("Q"))
    ui.hold(ui.on("Q"), ui.on("Q") + QPoint(9, 0))
    pictures = [ui.canvas.grab().toImage() for _ in range(3)]
    ui.release()
    assert pictures[1] == pictures[2]
    assert [each.message for each in qtlog.records if "QPainter" in each.message] == []


def greatest_difference(one, other):
    """Between two images' colour values. Blending through a picture may round differently."""
    first, second = (np.frombuffer(each.constBits(), np.uint8) for each in (one, other))
    return np.abs(first.astype(int) - second).max()
