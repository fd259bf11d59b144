import threading
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from shelfdesk.edit.products import set_product_values
from shelfdesk.files.storage import read_document
from shelfdesk.gui.commands.files import import_with_dialog, open_file
from shelfdesk.gui.importing import draft
from shelfdesk.gui.importing.run_dialog import ask_history
from shelfdesk.model.tables import PRODUCTS
from tests.builders import document, mm, product, workbook
from tests.gui.driver import LEFT, NO_KEYS, answer, choose_file, on_next_dialog, press_in
from tests.gui.import_planner import Planner


@pytest.fixture
def planner(ui, qtbot):
    return Planner(ui, qtbot)


def test_a_dropped_list_is_one_undo_step_with_the_proposed_maximum(ui, planner, tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("SKU;Width\nA;8.5\nB;12")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    drop = QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, NO_KEYS)

    def act(dialog):
        assert dialog.questions.pickers["unit"].currentText() == "centimetres"
        assert dialog.questions.limit.isVisible()
        dialog.questions.limit.setValue(6)
        return [dialog.tabs.preview.text(0, column) for column in range(3)]

    assert planner.run_dialog(lambda: ui.window.dropEvent(drop), act) == ["A", "8.5", "6"]
    assert [(p.width, p.max_facings) for p in ui.document.products] == [(mm(85), 6), (mm(120), 6)]
    assert ui.workspace.recent_files() == [path]
    assert ui.page.welcome.buttons["presets"].isVisible()
    ui.command("undo")
    assert not ui.document.products


def test_mapping_and_answers_are_remembered_for_the_layout(planner):
    def act(dialog):
        assert not dialog.import_button.isEnabled()
        assert "Width" in dialog.summary.text()
        planner.pick(dialog.columns.pickers["width"], "Across")
        planner.pick(dialog.questions.pickers["unit"], "inches")

    planner.import_text("SKU;Across\nA;2", act)
    planner.import_text("SKU;Across\nB;10")
    assert planner.widths() == {"A": 50.8, "B": 254}


def test_a_layout_that_the_release_saved_still_applies(ui, planner):
    saved = Path(__file__).parents[1] / "fixtures" / "released-import-layouts.json"
    ui.workspace.settings.setValue("import/layouts", saved.read_text("utf-8"))
    for sku in "AB":  # the second import uses the layout as the first saved it again
        planner.import_text(f"SKU;Across;May turn;Weight;Demand\n{sku};2;yes;50;14")
    assert [
        (each.width, each.side_allowed, each.weight, each.demand, each.max_facings)
        for each in ui.document.products
    ] == [(mm(50.8), True, 0.05, 2, 6)] * 2


def test_a_correction_is_not_applied_to_the_next_list_with_the_same_headers(planner):
    def correct(dialog):
        dialog.tabs.problems.cells.setData(dialog.tabs.problems.cells.index(0, 2), "40")
        planner.wait()

    planner.import_text("SKU;Width (mm)\nA;wide", correct)
    planner.import_text("SKU;Width (mm)\nB;85")
    assert planner.widths() == {"A": 40, "B": 85}


def test_a_problem_row_is_fixed_by_typing_over_its_cell(planner):
    def act(dialog):
        problems = dialog.tabs.problems
        dialog.tabs.setCurrentWidget(problems)
        assert problems.cells.text(0, 0) == "The width is missing."
        problems.view.setCurrentIndex(problems.cells.index(0, 2))
        problems.view.edit(problems.view.currentIndex())
        QTest.keyClicks(problems.view.focusWidget(), "40")
        QTest.keyClick(problems.view.focusWidget(), Qt.Key.Key_Return)
        planner.qtbot.waitUntil(lambda: problems.cells.text(0, 0) == "Fixed")
        press_in(dialog, "Clear invalid optional cells")
        planner.wait()

    planner.import_text("SKU;Width (mm);Height (mm)\nA;85;1\nB;;1\nC;30;tall\nD;#N/A;1", act)
    assert planner.widths() == {"A": 85, "B": 40, "C": 30}


def test_importing_again_keeps_edits_unless_they_are_ticked(ui, planner):
    planner.import_text("SKU;Width (mm)\nA;10\nB;20\nC;30\nD;40")
    ui.editor.commit("Edit", set_product_values(ui.document, "AB", width=mm(15)))

    def act(dialog):
        changes = dialog.tabs.changes
        assert changes.isVisible()
        assert dialog.summary.text() == "Products: 1 will be added, 1 will be changed."
        changes.cells.setData(changes.cells.index(1, 0), Qt.CheckState.Checked.value)
        (remove,) = changes.groups.findItems("Remove (1)", Qt.MatchFlag.MatchExactly)
        remove.setCheckState(Qt.CheckState.Checked)

    planner.import_text("SKU;Width (mm)\nA;10\nB;20\nC;33\nE;50", act)
    assert planner.widths() == {"A": 15, "B": 20, "C": 33, "E": 50}


def test_an_edit_made_while_the_dialog_is_open_is_not_lost(ui, planner):
    def act(dialog):
        ui.editor.commit("Solve", document([product("old")]))
        planner.wait()

    planner.import_text("SKU;Width (mm)\nA;10", act)
    assert planner.widths() == {"old": 100, "A": 10}


def test_a_list_can_start_a_new_document(ui, planner):
    ui.open(document([product("old")]))
    planner.import_text(
        "SKU;Width (mm)\nA;10", lambda d: planner.pick(d.source_bar.into, "A new document")
    )
    assert (planner.widths(), ui.document.racks) == ({"A": 10}, ())


def test_cancel_stops_the_read_and_changes_nothing(ui, monkeypatch):
    stopped = threading.Event()

    def endless(origin, encoding, progress):
        try:
            while not stopped.wait(0.005):
                progress(0.5)
        finally:
            stopped.set()

    monkeypatch.setattr(draft, "open_orders", endless)
    on_next_dialog(lambda dialog: press_in(dialog, "Cancel"))
    import_with_dialog(ui.workspace, "SKU;Width (mm)\nA;10")
    assert stopped.wait(10)
    assert not ui.editor.history.canUndo()


def test_pasted_cells_with_a_header_go_to_the_dialog_and_stay_text(ui, planner):
    ui.workspace.pages.setCurrentWidget(ui.window.products)
    QApplication.clipboard().setText("Width (mm)\tSKU\t<b>Note\n85\t0017\tx\n")

    def formats(dialog):
        return {each.textFormat() for each in dialog.findChildren(QLabel) if "<b>" in each.text()}

    assert planner.run_dialog(lambda: ui.command("paste"), formats) == {Qt.TextFormat.PlainText}
    assert planner.widths() == {"0017": 85}


@pytest.mark.usefixtures("no_worker_processes")
def test_shelves_of_several_racks_offer_to_distribute_the_products(ui, planner, qtbot):
    planner.import_text("SKU;Width (mm)\nA;10\nB;10")
    planner.import_text("Rack;Level;Length (mm);Height;Depth\nK;1;900;300;400\nL;1;900;300;400")
    ui.press(ui.workspace.banner.buttons["Distribute"])
    qtbot.waitUntil(lambda: not ui.workspace.jobs.running, timeout=60_000)
    assert {block.sku for rack in ui.document.racks for block in rack.blocks} == {"A", "B"}


def test_an_order_history_gives_demand_and_says_what_matched(ui, planner):
    ui.open(document([product("A"), product("B")]))
    planner.import_text("Date;SKU;Qty\n2026-03-02;A;9\n2026-03-03;X;1")
    assert [each.demand for each in ui.document.products] == [4.5, 0]
    assert ui.workspace.banner.text.text() == (
        "Demand for 1 product, from 2 working days. Demand 0 for 1 product with no order line. "
        "1 unknown SKU: “X”."
    )
    assert ui.editor.history.count() == 1


def test_a_history_can_be_asked_for_alone(ui, planner, tmp_path):
    (tmp_path / "orders.csv").write_text("Date;SKU;Qty\n03/04/2026;A;9")
    found = []
    planner.run_dialog(
        lambda: found.append(ask_history(ui.workspace, tmp_path / "orders.csv")),
        lambda dialog: planner.pick(dialog.questions.pickers["date_order"], "month, day, year"),
    )
    assert found[0].ordered == {"A": {date(2026, 3, 4): 9}}
    assert not ui.editor.history.canUndo()


def test_a_clean_workbook_with_a_bad_row_opens_without_it_when_told(ui, qtbot, tmp_path):
    path = workbook(tmp_path / "book.xlsx", Products=[["sku", "width (mm)"], ["A", 8], ["B", "?"]])
    messages = answer("Open")
    open_file(ui.workspace, path)
    qtbot.waitUntil(lambda: bool(ui.document.products))
    assert "row 3, column width (mm)" in messages[0]
    assert list(ui.document.product_by_sku) == ["A"]


def test_the_empty_products_tab_has_the_import_button(ui):
    ui.workspace.pages.setCurrentWidget(ui.window.products)
    titles = on_next_dialog(lambda chooser: (chooser.windowTitle(), chooser.reject())[0])
    ui.press(ui.window.products.page.empty_prompt.button)
    assert titles == ["Import a list"]


def test_the_template_has_help_on_each_column_and_opens_once_filled(ui, tmp_path):
    path = tmp_path / "template.xlsx"
    choose_file(path)
    ui.command("template")
    excel_file = openpyxl.load_workbook(path)
    prompts = [rule.prompt for rule in excel_file["Products"].data_validations.dataValidation]
    assert all(f.help in prompt for f, prompt in zip(PRODUCTS, prompts, strict=True))
    excel_file["Products"].append(["0017", "Tape", 85])
    excel_file["Shelves"].append([None, 1, 1000, 300, 400])
    excel_file.save(path)
    assert read_document(path) == document([product("0017", 85, None, None, name="Tape")])


def test_a_missing_height_and_depth_are_typed_once_and_remembered(ui, planner):
    def act(dialog):
        assert not dialog.import_button.isEnabled()
        for topic, text in (("shelf_height", "35"), ("shelf_depth", "400 mm")):
            dialog.questions.sizes[topic].setFocus()
            QTest.keyClicks(dialog.questions.sizes[topic], text)
            planner.wait()
        planner.pick(dialog.columns.pickers["zone"], "Hall")
        controls = filter(QWidget.isVisible, dialog.findChildren(QWidget))
        takes_tab = (c for c in controls if c.focusPolicy() & Qt.FocusPolicy.TabFocus)
        return [c for c in takes_tab if not (c.accessibleName() or c.focusProxy())]

    assert planner.import_text("Hall;Rack;Level;Length (cm)\nNorth;K;A;95", act) == []
    planner.import_text("Hall;Rack;Level;Length (cm)\nSouth;L;A;95")
    assert [(r.zone, r.shelves[0].height, r.shelves[0].depth) for r in ui.document.racks] == [
        ("North", mm(350), mm(400)),
        ("South", mm(350), mm(400)),
    ]


def test_a_weight_can_be_said_to_be_a_cases_and_a_lost_value_is_shown(ui, planner):
    def act(dialog):
        assert dialog.summary.text() == "Products: 2 will be added. 1 value will be left out."
        assert dialog.tabs.problems.cells.text(0, 0).startswith("Only this value is left out.")
        planner.pick(dialog.questions.pickers["weight_per"], "case")

    planner.import_text("SKU;Case pack;Case width (cm);Weight (kg)\nA;6;30;2\nB;6;30;heavy", act)
    assert [(p.stored_as, p.weight) for p in ui.document.products] == [("case", 2), ("case", None)]
