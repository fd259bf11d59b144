"""Dragging products over the floor, and the work that one step of a drag or a pan may do."""

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from shelfdesk.floor.labour import LabourModel
from shelfdesk.gui.floor import product_drop
from shelfdesk.render.floor.racks import ColouredRacks
from tests.benchmarks.large_warehouse import large_warehouse
from tests.edit.test_locations import where
from tests.floors import orders, warehouse
from tests.gui.driver import LEFT
from tests.gui.test_fixed_locations import labour_line, location
from tests.gui.test_floor import SLOTTING, OnFloor

pytestmark = pytest.mark.shares_window


@pytest.fixture
def floor(ui, qtbot):
    floor = OnFloor(ui, warehouse(SLOTTING, lines=orders(["P", "Q"], *[["Q"]] * 30)))
    qtbot.waitUntil(lambda: ui.editor.labour_model is not None)
    return floor


def pick_up_from_list(floor, sku):
    products = floor.page.products
    floor.page.lists.setCurrentWidget(products)
    row = [item.key for item in products.list.items].index(sku)
    start = products.list.visualRect(products.list.model().index(row, 0)).center()
    QTest.mousePress(products.list.viewport(), LEFT, pos=start)
    QTest.mouseMove(products.list.viewport(), start + QPoint(20, 0))


def note(view):
    return [line.text for line in view.gesture.callout(view.drawing.theme)]


def test_the_list_has_the_busiest_products_of_the_selected_racks_first(floor):
    products = floor.page.products
    floor.page.lists.setCurrentWidget(products)
    assert [item.key for item in products.list.items] == ["Q", "P", "R"]
    floor.click(floor.on("A2"))
    assert [item.key for item in products.list.items] == ["R"]
    assert products.title.text() == "1 product on A2"


def test_a_product_is_dropped_on_a_rack_with_the_labour_that_the_note_gave(ui, floor):
    before = ui.document
    pick_up_from_list(floor, "Q")
    QTest.mouseMove(floor.view, floor.on("A1"))
    lines = note(floor.view)
    QTest.mouseRelease(floor.view, LEFT, pos=floor.on("A1"))
    assert lines[:2] == ["Q to A1-2-2", labour_line(before, ui.document)]
    assert where(ui.document)["Q"] == "A1-2-2"
    assert (QWidget.mouseGrabber(), ui.editor.in_gesture) == (None, False)
    ui.command("undo")
    assert ui.document is before


@pytest.mark.parametrize("escapes", [True, False])
def test_escape_or_a_drop_beside_the_racks_changes_nothing(ui, floor, escapes):
    pick_up_from_list(floor, "Q")
    QTest.mouseMove(floor.view, floor.on("A1"))
    ui.keys("Esc") if escapes else QTest.mouseMove(floor.view, QPoint(3, 3))
    QTest.mouseRelease(floor.view, LEFT, pos=QPoint(3, 3))
    assert not ui.editor.history.canUndo()
    assert (QWidget.mouseGrabber(), ui.editor.in_gesture) == (None, False)


def test_a_block_goes_through_the_floor_to_a_chosen_location_of_another_rack(ui, floor):
    ui.workspace.open_rack("B1")
    QApplication.processEvents()
    tabs = ui.workspace.pages.tabBar()
    on_tab = ui.canvas.mapFromGlobal(tabs.mapToGlobal(tabs.tabRect(1).center()))
    ui.hold(ui.on("Q", "B1"), on_tab)
    assert ui.workspace.on_floor
    QTest.mouseMove(floor.view, floor.on("A1"))
    proposed, wait = note(floor.view)[:2], ui.workspace.product_drag.wait
    assert wait.isActive()
    wait.timeout.emit()
    assert ui.workspace.on_canvas
    assert ui.callout()[:2] == proposed
    QTest.mouseMove(ui.canvas, QPoint(300, ui.canvas.height() + 30))
    assert ui.canvas.gesture.proposal is ui.document  # and the block is not removed
    QTest.mouseMove(ui.canvas, location(ui, "A1-2-1"))
    QTest.mouseRelease(ui.canvas, LEFT, pos=location(ui, "A1-2-1"))
    assert (where(ui.document)["Q"], where(ui.document)["P"]) == ("A1-2-1", "B1-1-2")
    assert QWidget.mouseGrabber() is None


def test_the_floor_selects_the_rack_that_was_last_opened(ui, floor):
    floor.click(floor.on("A1"))
    ui.workspace.open_rack("B1")
    ui.workspace.show_floor()
    assert floor.view.selection.racks == {"B1"}


def test_a_step_draws_no_single_racks_and_costs_only_the_trips_it_changes(ui, qtbot, monkeypatch):
    floor = OnFloor(ui, large_warehouse(aisles=16, bays=20, lines=5000))
    qtbot.waitUntil(lambda: floor.page.labour.is_current, timeout=60_000)
    view, racks, trips, moves = floor.view, [], [], []

    def count(owner, name, counts, size):
        function = getattr(owner, name)

        def counting(*given, **named):
            counts.append(size(*given))
            return function(*given, **named)

        monkeypatch.setattr(owner, name, counting)

    view.repaint()
    count(ColouredRacks, "_fill", racks, lambda self, painter, camera, shown: len(shown))
    count(LabourModel, "lengths_of", trips, lambda self, chosen, *_: len(chosen))
    count(product_drop, "move_to_rack", moves, lambda *_: 1)
    view.pan(QPointF(3, 3))
    view.zoom(0.95)
    view.repaint()
    ui.workspace.product_drag.start_on_floor(ui.document.order_lines.skus[5], QPoint())
    point = floor.on("A08-010")
    for offset in (0, 1, 0):
        QTest.mouseMove(view, point + QPoint(0, offset))
        view.repaint()
    view.cancel()
    assert (racks, moves) == ([], [1])
    assert sum(trips) < len(ui.editor.labour_model.trips) / 10
