import cProfile
from dataclasses import replace

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shelfdesk.edit.products import set_product_values
from shelfdesk.edit.relocate import with_blocks_moved
from shelfdesk.gui.panels.product_list import EVERY_RACK, THIS_RACK
from shelfdesk.gui.state.selection import Selection
from shelfdesk.model.document import Document
from tests.builders import block, product, rack
from tests.floors import divided_rack, orders, unmeasured, warehouse
from tests.gui.driver import answer


def show_racks(ui, plan):
    ui.open(plan)
    ui.workspace.show_canvas()


@pytest.fixture
def stocked(ui, qtbot):
    lines = orders(*["P"] * 8, "PQ", "Q", per_day=5)
    show_racks(ui, warehouse({"P": "A1-1-1", "Q": "B1-2-2", "R": "B1-1-1"}, lines=lines))
    qtbot.waitUntil(lambda: ui.editor.labour_model is not None, timeout=30_000)
    return ui


def cells(ui, *headers):
    table = ui.window.products.page.view.table
    labels = [column.label for column in table.records.columns]
    return [[table.text(row, labels.index(h)) for h in headers] for row in range(table.rowCount())]


def test_the_products_tab_shows_locations_and_picks_only_if_there_are_any(stocked):
    stocked.workspace.pages.setCurrentWidget(stocked.window.products)
    assert cells(stocked, "SKU", "Location", "Lines per day", "ABC class") == [
        ["P", "A1-1-1", "4.5", "A"],
        ["Q", "B1-2-2", "1", "B"],
        ["R", "B1-1-1", "0", "C"],
    ]
    stocked.editor.commit("Other", Document(products=(product(),)))
    labels = {column.label for column in stocked.window.products.page.view.records.columns}
    assert labels.isdisjoint({"Location", "Lines per day", "ABC class"})


def test_a_width_is_typed_and_cleared_and_a_sku_keeps_its_picks(stocked):
    stocked.workspace.pages.setCurrentWidget(stocked.window.products)
    view = stocked.window.products.page.view
    width = [column.label for column in view.records.columns].index("Width")
    for text in ("120", ""):
        assert view.type_in("Edit", {(0, width): text, (0, 0): "New"})
        assert cells(stocked, "SKU", "Width", "Lines per day")[0] == ["New", text, "4.5"]


def test_search_finds_a_location_on_any_rack_and_follows_a_move(stocked):
    panel = stocked.page.products
    QTest.keyClicks(panel.search, "b1-2")
    assert [panel.list.describe(each) for each in panel.list.items] == [["Q", "", "In B1-2-2"]]
    moved = with_blocks_moved(stocked.document, "QR", {"B1": [block("Q", 1), block("R", 2)]})
    stocked.editor.commit("Swap", moved)
    assert [each.sku for each in panel.list.items] == ["R"]


def test_the_status_bar_counts_lines_and_locations(stocked):
    assert stocked.window.status.figures.text().split("  ·  ") == [
        "Rack A1",
        "4.5 lines per day",
        "1 of 4 locations in use",
        "no violations",
    ]


def test_a_long_list_of_racks_can_be_searched(ui):
    show_racks(ui, warehouse({}))
    assert not ui.page.racks.search.isVisible()
    show_racks(ui, warehouse({}, [divided_rack(f"A{number}") for number in range(20)]))
    assert ui.page.racks.search.isVisible()
    QTest.keyClicks(ui.page.racks.search, "9")
    assert ui.page.racks.items == ["A9", "A19"]


@pytest.mark.parametrize(
    ("choice", "expected", "hint"),
    [
        ("Move the products", {"B": ["P", "Q", "R"]}, "Assigned to rack B: 2 more products."),
        ("Delete the products", {"B": ["Q", "R"]}, "Rack A is deleted, with 1 product."),
        ("Cancel", {"A": ["P"], "B": ["Q"]}, ""),
    ],
)
def test_deleting_one_of_two_racks_asks_about_its_products(ui, choice, expected, hint):
    products = product("P", rack="A"), product("Q", rack="B"), product("R")
    ui.open(Document(products=products, racks=(rack("A", blocks=[block("P")]), rack("B"))))
    messages = answer(choice)
    ui.command("delete_rack")
    assert "rack “B” also gets 1 product without a rack" in messages[0]
    assert {name: [*each.products] for name, each in ui.document.planograms.items()} == expected
    assert hint in ui.window.status.hint.text()


@pytest.mark.parametrize("scope", [THIS_RACK, EVERY_RACK])
@pytest.mark.parametrize("search", ["", "p"])
def test_moving_a_block_makes_no_call_per_product_in_the_panels(ui, scope, search):
    waiting = tuple(unmeasured(f"P{number}") for number in range(1500))
    plan = warehouse({"P": "A1-1-1"})
    show_racks(
        ui, set_product_values(replace(plan, products=plan.products + waiting), "P", name="Pens")
    )
    ui.page.products.scope.setCurrentText(scope)
    ui.page.products.search.setText(search)
    ui.editor.select(Selection("A1", listed=("P",)))
    QApplication.processEvents()
    with cProfile.Profile() as profile:
        ui.editor.commit("Move", with_blocks_moved(ui.document, "P", {"A1": [block("P", 2)]}))
        QApplication.processEvents()
    in_panels = {
        entry.code.co_qualname: entry.callcount
        for entry in profile.getstats()
        if any(f in getattr(entry.code, "co_filename", "") for f in ("panels", "widgets", "stock"))
    }
    assert "ProductPanel._refresh" in in_panels
    assert [name for name, calls in in_panels.items() if calls >= len(waiting)] == []
