"""The Floor tab, with mouse and key events."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shelfdesk.floor.labour import LabourModel
from shelfdesk.gui.shell import menus
from shelfdesk.model.document import Document
from shelfdesk.model.units import MM
from tests.floors import divided_rack, orders, warehouse
from tests.gui.driver import CTRL, LEFT, on_next_dialog, press_in

SLOTTING = {"P": "A1-2-1", "Q": "B1-1-2", "R": "A2-2-2"}


class OnFloor:
    """Operates the floor at places given in millimetres."""

    def __init__(self, ui, document):
        self.ui, self.page, self.view = ui, ui.window.floor.page, ui.workspace.floor
        ui.open(document)
        self.view.setFocus()

    def at(self, x, y):
        return self.view.drawing.camera.point(x * MM, y * MM).toPoint()

    def on(self, rack):
        return self.view.rack_point(rack).toPoint()

    def click(self, point, **how):
        self.ui.click(point, widget=self.view, **how)

    def drag(self, start, end):
        self.ui.drag(start, end, widget=self.view)

    def place(self, name):
        rack = self.ui.rack(name)
        return rack.aisle, rack.side, rack.y and rack.y / MM


@pytest.fixture
def floor(ui):
    return OnFloor(ui, warehouse(SLOTTING, lines=orders(["P", "Q", "X"], *[["P"]] * 99)))


def test_every_command_has_a_menu_item_or_a_key():
    without_keys = {name for name, each in menus.COMMANDS.items() if not getattr(each, "keys", ())}
    assert without_keys <= set(" ".join((menus._MENUS | menus._SUBMENUS).values()).split())


def test_the_overview_creates_a_floor_with_a_tab_of_its_own(ui):
    pages, overview = ui.workspace.pages, ui.window.overview

    def fill_in(dialog):
        QTest.keyClicks(dialog.form.inputs["aisles"], "x")
        press_in(dialog, "OK")
        was_refused = dialog.isVisible()
        dialog.form.inputs["aisles"].selectAll()
        QTest.keyClicks(dialog.form.inputs["aisles"], "2")
        dialog.accept()
        return was_refused, dialog.summary.text()

    pages.setCurrentWidget(overview)
    seen = on_next_dialog(fill_in)
    ui.press(overview.page.create_floor)
    assert seen[0][0]
    assert seen[0][1].startswith("2 aisles  ·  32 racks  ·  384 locations")
    assert pages.currentWidget() is ui.window.floor
    ui.command("undo")
    assert (ui.document, pages.currentWidget()) == (Document(), overview)
    assert not pages.isTabVisible(pages.indexOf(ui.window.floor))


def test_a_dragged_rack_snaps_and_is_not_dropped_on_another(ui, floor):
    assert ui.workspace.on_floor
    floor.drag(floor.on("A1"), floor.on("A2"))
    assert not ui.editor.history.canUndo()
    assert "A2 is in the way" in ui.window.status.hint.text()
    floor.drag(floor.on("A1"), floor.on("B1") + floor.at(0, 1120) - floor.at(0, 0))
    assert floor.place("A1") == ("B", "left", 8000)
    ui.command("undo")
    assert floor.place("A1") == ("A", "left", 1000)


def test_aisles_cross_aisles_and_the_depot_are_dragged(ui, floor):
    floor.drag(floor.at(0, 0), floor.at(2950, 8000))
    settings = ui.document.floor.settings
    assert (settings.depot_x, settings.depot_y) == (3000 * MM, 10_000 * MM)
    floor.click(floor.at(1500, 10_000))
    floor.drag(floor.at(1500, 10_000), floor.at(1500, 9000))
    assert ui.document.floor.cross_ys[1] == ui.document.floor.settings.depot_y == 9000 * MM
    name = [box.center().toPoint() for _, box in floor.view.drawing.aisle_labels()][1]
    floor.drag(name, name + floor.at(1000, 0) - floor.at(0, 0))
    assert ui.document.floor.aisles[1].x == 4000 * MM


def test_racks_are_added_and_those_of_a_deleted_aisle_are_listed_and_placed_again(ui, floor):
    ui.command("add_floor_rack")
    floor.click(floor.at(-1000, 2600))
    ui.keys("Esc")
    assert floor.place("A01") == ("A", "left", 2000)
    floor.click(floor.at(3000, 4000))
    ui.command("delete")
    assert floor.page.missing.text.text().startswith("1 rack is not on the floor")
    assert floor.page.finder.list.describe(floor.page.finder.list.items[0])[0] == "Rack B1"
    ui.press(floor.page.missing.button)
    ui.press(floor.page.inspector.buttons["place_racks"])
    floor.click(floor.at(1000, 5500))
    assert floor.place("B1") == ("A", "right", 5000)
    assert "Q" in ui.rack("B1").blocks_of
    assert not floor.page.missing.isVisible()


def test_many_racks_get_their_sizes_at_once(ui):
    racks = [
        divided_rack(name, y, sizes_assumed=True)
        for name, y in (("A1", 2000), ("A2", 5000), ("B1", 2000))
    ]
    floor = OnFloor(ui, warehouse(SLOTTING, racks))
    floor.drag(floor.at(-2000, 3500), floor.at(3000, 2500))
    assert floor.view.selection.racks == {"A1", "B1"}
    floor.click(floor.on("A2"), keys=CTRL)
    assert floor.page.assumed.isVisible()

    def fill_in(dialog):
        dialog.form.inputs["aisle spacing"].selectAll()
        QTest.keyClicks(dialog.form.inputs["aisle spacing"], "4 m")
        press_in(dialog, "OK")

    on_next_dialog(fill_in)
    ui.command("rack_sizes")
    assert ui.document.floor.aisles[1].x == 4000 * MM
    assert not floor.page.assumed.isVisible()


def test_the_keyboard_selects_moves_and_opens_racks(ui, floor):
    ui.keys("Up", "Up", "Right", "Ctrl+Up", "Ctrl+Right")
    assert floor.place("B1") == ("B", "right", 7100)
    assert floor.view.accessibleDescription().startswith("Rack B1. Aisle B, right")
    ui.keys("Return")
    assert (ui.workspace.on_canvas, ui.editor.selection.rack) == (True, "B1")


def test_search_pins_a_product_and_a_double_click_opens_its_rack(ui, floor):
    for text in ("q", "b1-1-2"):
        ui.type_in(floor.page.finder.box, text)
        assert (floor.view.selection.racks, floor.view.pins[0][1]) == ({"B1"}, 7750 * MM)
    QTest.mouseDClick(floor.view, LEFT, pos=floor.on("A2"))
    assert (ui.workspace.on_canvas, ui.editor.selection.rack) == (True, "A2")


def test_an_order_draws_its_route_which_follows_an_edit(ui, floor, qtbot):
    panel = floor.page.orders
    floor.page.lists.setCurrentWidget(panel)
    qtbot.waitUntil(lambda: panel.title.text() == "100 trips")
    ui.type_in(panel.box, "O1")
    qtbot.waitUntil(lambda: panel.route is not None)
    assert panel.details.text() == "24 m, 2 stops\n1 product not on the floor"
    assert floor.view.tooltip_lines(QPointF(floor.at(3000, 7750))) == ["Stop 2: Q"]
    floor.click(floor.on("B1"))
    ui.keys("Ctrl+Down")
    qtbot.waitUntil(lambda: panel.details.text().startswith("23.8 m"))
    ui.type_in(panel.box, "<nothing>")
    assert (panel.route, floor.view.stressed) == (None, None)


def test_a_chosen_trip_is_not_looked_up_in_the_orders_of_the_last_document(ui, floor, qtbot):
    panel, first = floor.page.orders, ui.document
    floor.page.lists.setCurrentWidget(panel)
    qtbot.waitUntil(lambda: panel.title.text() == "100 trips")
    panel.table.selectRow(50)
    ui.workspace.show_canvas()
    ui.editor.commit("Import", replace(first, order_lines=orders(["P"])))
    qtbot.waitUntil(lambda: ui.editor.labour_model is not None)
    ui.open(first)
    qtbot.waitUntil(lambda: not ui.workspace.jobs.running)
    assert panel.route.title == "Order O51"


def test_the_first_selection_does_not_make_the_window_taller(ui, floor):
    ui.window.resize(1366, 560)
    floor.page.finder.list.setCurrentIndex(floor.page.finder.list.model().index(2, 0))
    QApplication.processEvents()
    assert (floor.page.inspector.isVisible(), ui.window.height()) == (True, 560)


def test_labour_follows_its_assumptions_and_is_costed_only_while_seen(
    ui, floor, qtbot, monkeypatch
):
    panel, calls, cost = floor.page.labour, [], LabourModel.labour
    qtbot.waitUntil(lambda: panel.is_current)
    assert (panel.hours.texts()["Picking"], panel.facts.texts()["Unplaced lines"]) == (
        "0.28 h",
        "1",
    )
    monkeypatch.setattr(LabourModel, "labour", lambda *a, **k: calls.append(1) or cost(*a, **k))
    for seconds in ("18", "36"):
        ui.type_in(panel.form.inputs["pick_seconds"], seconds)
    qtbot.waitUntil(lambda: panel.is_current)
    assert panel.hours.texts()["Picking"] == "1.01 h"
    ui.workspace.show_canvas()
    calls.clear()
    ui.command("undo")
    qtbot.waitUntil(lambda: not (ui.workspace.jobs.running or panel._pause.isActive()))
    assert calls == []
    ui.workspace.show_floor()
    qtbot.waitUntil(lambda: panel.hours.texts()["Picking"] == "0.51 h")
    ui.editor.commit("Remove the orders", replace(ui.document, order_lines=None))
    assert not panel.headline.isVisible()


def test_zooming_keeps_the_point_under_the_pointer(ui, floor):
    point = floor.on("A2")
    floor.view.zoom(3, QPointF(point))
    QApplication.processEvents()
    assert (floor.on("A2") - point).manhattanLength() <= 3
    floor.view.pan(QPointF(40, 0))
    assert floor.view.hit(QPointF(point + QPoint(40, 0))).rack == "A2"
    ui.command("fit")
    assert floor.on("A2") == point
