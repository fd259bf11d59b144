import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shelfdesk import Document
from tests.builders import block, document, product, rack
from tests.gui.driver import answer, press_in


def unassigned_products():
    products = [product(sku, max_facings=3, demand=6) for sku in "PQ"]
    racks = rack("A", zone="North"), rack("B", zone="South")
    return Document(products=(*products, product("Ladder", height=900)), racks=racks)


def show_overview(ui):
    ui.workspace.pages.setCurrentWidget(ui.window.overview)
    QApplication.processEvents()
    return ui.window.overview.page


def finish(qtbot, ui):
    solving = ui.workspace.solving
    qtbot.waitUntil(lambda: solving.solution is not None and not solving.job, timeout=30_000)


@pytest.mark.usefixtures("no_worker_processes")
def test_distribute_assigns_and_solves_in_one_undo_step_and_lists_the_rest(ui, qtbot):
    ui.open(before := unassigned_products())
    page = show_overview(ui)
    assert page.headline.text() == "0 products on 2 racks; 3 not assigned to a rack."
    ui.press(page.distribute)
    finish(qtbot, ui)
    assert sorted(ui.row(rack=name)[0][::2] for name in "AB") == [("P", 3), ("Q", 3)]
    assert page.unassigned_list.toPlainText() == (
        "Ladder is not assigned to a rack: Too tall for every shelf."
    )
    assert "the quietest has 0.0 % less work than the busiest" in page.details.text()
    assert ui.workspace.solving.summary[0] == "Refills per day: 12.00 → 1.00"
    ui.keys("Ctrl+Z")
    assert ui.document == before


@pytest.mark.usefixtures("no_worker_processes")
def test_an_edit_during_distributing_is_kept(ui, qtbot):
    ui.open(unassigned_products())
    ui.command("distribute")
    ui.command("duplicate_rack")
    qtbot.waitUntil(ui.workspace.banner.isVisible, timeout=30_000)
    assert (len(ui.document.racks), len(ui.document.unassigned)) == (3, 3)
    press_in(ui.workspace.banner, "Distribute again")
    finish(qtbot, ui)
    assert len(ui.document.unassigned) == 1


def test_distributing_all_products_again_asks_first(ui):
    ui.open(before := document([product()]))
    asked = answer("Cancel")
    ui.command("distribute")
    assert "Distribute them all again?" in asked[0]
    assert (ui.document, ui.workspace.jobs.running) == (before, {})


def test_a_click_on_a_card_opens_its_rack(ui):
    ui.open(unassigned_products())
    cards = show_overview(ui).cards
    ui.click(cards.cards["B"].center().toPoint(), widget=cards)
    assert ui.workspace.on_canvas
    assert ui.editor.selection.rack == "B"


def test_fewest_refills_is_proposed_for_demand_until_the_planner_chooses(ui):
    objective, solving = ui.page.solver.objective, ui.workspace.solving
    ui.open(document([product()]))
    assert solving.options.objective == "profit"
    ui.open(document([product(demand=3)], 1, [block()]))
    assert solving.options.objective == "restocks"
    ui.page.bottom.setCurrentWidget(ui.page.solver)
    objective.setFocus()
    ui.keys("Down")
    ui.click(ui.on("P"))
    ui.keys("+")
    assert solving.options.objective == "sales"
    assert "Holds 8: 2 facings × 1 high × 4 deep" in ui.page.inspector.calculation.text()
    ui.page.solver.method.setCurrentText("H1")
    assert solving.options.objective == "profit"


def test_a_letter_in_an_open_menu_does_not_trigger_a_canvas_shortcut(ui):
    ui.open(before := document([product(side_allowed=True)], 1, [block()]))
    ui.click(ui.on("P"))
    menu = ui.window.menuBar().actions()[-1].menu()
    menu.popup(ui.canvas.mapToGlobal(ui.on("P")))
    QTest.keyClick(menu, "t")
    menu.close()
    assert ui.document == before


@pytest.mark.usefixtures("no_worker_processes")
def test_solving_a_rack_without_products_offers_to_distribute(ui, qtbot):
    ui.open(unassigned_products())
    ui.command("solve")
    assert "Not assigned to a rack: 3 products" in ui.workspace.banner.text.text()
    press_in(ui.workspace.banner, "Distribute them")
    finish(qtbot, ui)
    assert [each.sku for each in ui.document.unassigned] == ["Ladder"]
