"""A divided rack in the window: dragging, keys, the inspector and what is drawn."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shelfdesk.floor.labour import cost_labour
from shelfdesk.gui.canvas.rack_arrangement import RackArrangement
from shelfdesk.gui.state.selection import Selection
from shelfdesk.model.records import Side
from shelfdesk.render.pictures import svg_bytes
from shelfdesk.render.racks_picture import RacksPicture
from tests.builders import mm
from tests.edit.test_locations import mixed, only_block, where
from tests.floors import divided_rack, floor, orders, warehouse
from tests.gui.driver import on_next_dialog

pytestmark = pytest.mark.shares_window


@pytest.fixture
def ui(ui, qtbot):
    document = mixed()
    on_floor = replace(document.rack_by_name["C"], aisle="B", side=Side.LEFT, y=mm(2000))
    lines = orders(*[["M"]] * 30, ["BIG", "SMALL"], ["OPEN"], ["OPEN", "M"])
    ui.open(replace(document.with_racks(on_floor), order_lines=lines))
    ui.workspace.show_canvas()
    qtbot.waitUntil(lambda: ui.editor.labour_model is not None)
    ui.canvas.fit_all()
    ui.canvas.setFocus()
    return ui


def location(ui, code):
    name, level, found = ui.document.location_by_code[code]
    drawing = ui.canvas.viewport.drawing_of(name)
    return drawing.location_box(drawing.rack.shelf_at[level], found).center().toPoint()


def labour_line(before, after):
    minutes = 60 * (cost_labour(after).hours.total - cost_labour(before).hours.total)
    return f"Labour {minutes:+.{2 if abs(minutes) < 1 else 1}f} minutes per day".replace("-", "−")


def test_a_drag_onto_a_taken_location_swaps_and_tells_the_labour(ui):
    before, colours = ui.document, ui.editor.colours
    ui.hold(ui.on("M", "A1"), location(ui, "A2-1-1"))
    callout = ui.callout()
    ui.release()
    assert callout[:3] == [
        "M to A2-1-1, 2 facings",
        "Swaps with SMALL",
        labour_line(before, ui.document),
    ]
    assert (where(ui.document)["M"], where(ui.document)["SMALL"]) == ("A2-1-1", "A1-1-2")
    assert ui.editor.colours is colours
    ui.command("undo")
    assert ui.document is before


def test_a_drag_to_an_open_shelf_tells_the_labour_too(ui):
    before = ui.document
    ui.hold(ui.on("M", "A1"), ui.at(600, 2, rack="C"))
    callout = ui.callout()
    ui.release()
    assert ui.document.product_by_sku["M"].rack == "C"
    assert labour_line(before, ui.document) in callout


@pytest.mark.parametrize("target", ["location", "open shelf"])
def test_a_drop_that_is_refused_changes_nothing(ui, target):
    before = ui.document
    end = location(ui, "A2-2-1") if target == "location" else ui.at(600, 2, rack="C")
    ui.hold(ui.on("BIG", "A1"), end)
    reasons = ui.canvas.gesture.dimming.location_reasons("A2")
    assert (reasons["A2-1-2"], reasons["A2-2-1"]) == ("Blocked", "May be too small")
    assert ui.callout()[0].startswith(
        "BIG may not fit" if target == "location" else "BIG has no width"
    )
    ui.release()
    assert ui.document is before


def test_a_product_from_the_list_gets_a_location(ui):
    ui.hold_product("NEW", location(ui, "A2-2-2"))
    ui.release()
    assert where(ui.document)["NEW"] == "A2-2-2"


def test_typing_during_a_drag_brings_a_location_under_the_pointer(ui):
    ui.canvas.fit_rack()
    ui.hold(ui.on("M", "A1"), location(ui, "A1-2-2"))
    QTest.keyClicks(ui.canvas, "a2-2-3")  # “-” is otherwise the key that removes a facing
    ui.release()
    assert where(ui.document)["M"] == "A2-2-3"
    assert ui.editor.history.count() == 1


def test_keys_move_from_location_to_location(ui):
    ui.click(ui.on("SMALL", "A2"))
    visited = []
    for key in ("Right", "Up", "Left", "Ctrl+Left", "Left", "+", "Down"):
        ui.keys(key)
        visited.append(where(ui.document)["SMALL"][3:])
    assert visited == ["1-3", "2-3", "2-2", "2-1", "2-1", "2-1", "1-1"]
    assert only_block(ui.document, "SMALL").facings == 1


def test_facings_stop_at_the_width_of_the_location(ui):
    ui.click(ui.on("M", "A1"))
    ui.keys(*"+++++")
    assert only_block(ui.document, "M").facings == 4
    assert ui.window.status.hint.text() == "Location A1-1-2 has room for only 4 facings."


def test_cut_and_paste_remembers_the_smallest_location(ui):
    ui.click(ui.on("SMALL", "A2"))
    ui.command("cut")
    ui.click(location(ui, "A1-2-2"))
    ui.command("paste")
    assert where(ui.document)["SMALL"] == "A1-2-2"
    assert ui.document.product_by_sku["SMALL"].smallest_location.width == mm(250)


def test_the_inspector_edits_a_location(ui):
    ui.click(location(ui, "A2-2-2"))
    inputs = ui.page.inspector.location.inputs
    ui.type_in(inputs["code"], "A1-1-1")
    assert "already a location" in ui.page.inspector.location.error.text()
    for name, text in (("code", "X9"), ("width", "200"), ("sequence", "7")):
        ui.type_in(inputs[name], text)
    inputs["blocked"].click()
    found = ui.document.location_by_code["X9"].location
    assert (found.width, found.sequence, found.blocked) == (mm(200), 7, True)


def test_the_inspector_moves_a_block_and_takes_a_blank_width(ui):
    inspector = ui.page.inspector
    ui.click(ui.on("M", "A1"))
    assert "Lines per day: 31, ABC class A" in inspector.calculation.text()
    ui.type_in(inspector.block.inputs["location"], "A2-2-4")
    assert only_block(ui.document, "M").facings == 2
    ui.type_in(inspector.product.inputs["width"], " ")
    assert (ui.document.product_by_sku["M"].width, only_block(ui.document, "M").facings) == (
        None,
        1,
    )
    assert where(ui.document)["M"] == "A2-2-4"


def test_floor_fields_are_shown_only_with_a_floor(ui):
    inspector = ui.page.inspector
    inspector.position.form.inputs["aisle"].activated.emit(2)
    assert inspector.position.isVisible()
    assert ui.rack("A1").aisle == "B"
    racks = tuple(replace(r, aisle="", side=None, y=None) for r in ui.document.racks)
    ui.open(replace(ui.document, floor=None, racks=racks))
    assert not inspector.position.isVisible()
    ui.editor.select(Selection("C", levels=frozenset([1])))
    assert inspector.shelf.isVisible()
    assert not inspector.shelf.inputs["elevation"].isVisible()


def test_commands_divide_a_rack_and_open_it_again(ui):
    ui.editor.select(Selection("C"))
    on_next_dialog(lambda dialog: (dialog.setIntValue(4), dialog.accept()))
    ui.command("divide_rack")
    assert [len(shelf.locations) for shelf in ui.rack("C").shelves] == [4, 4]
    ui.command("remove_locations")
    assert not ui.rack("C").is_divided


def test_only_the_golden_shelf_is_tinted(ui):
    QApplication.processEvents()
    image, theme = ui.canvas.grab().toImage(), ui.canvas.viewport.theme
    colours = [image.pixelColor(location(ui, code)) for code in ("A2-1-4", "A2-2-4")]
    assert colours == [QColor(theme.compartment), QColor(theme.golden_tint)]


def test_a_picture_has_codes_and_says_size_unknown(qapp):
    svg = svg_bytes(RacksPicture(mixed(), ["A1"])).decode()
    assert [svg.count(text) for text in ("A1-2-2", "size unknown", "golden zone")] == [1, 1, 1]


def test_racks_are_arranged_by_aisle_and_found_by_position(ui):
    places = [("B1", 0, "left"), ("A2", 3000, "left"), ("A3", 0, "right"), ("A1", 1000, "left")]
    document = warehouse({}, [divided_rack(*each) for each in places], plan=floor())
    rows = RackArrangement(document.racks, document.floor).rows
    assert [row.names for row in rows] == [["A1", "A2"], ["A3"], ["B1"]]
    ui.open(document)
    viewport = ui.canvas.viewport
    for name in viewport.positions:
        assert viewport.rack_near(viewport.outline(name).topLeft() - QPointF(9, 9), 10) == name
