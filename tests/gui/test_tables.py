import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shelfdesk.model.records import Category, Tag
from shelfdesk.model.tables import PRODUCTS
from shelfdesk.model.units import MM
from tests.builders import block, document, product
from tests.gui.driver import NO_KEYS, SHIFT, on_next_dialog, press_in

COLUMN = {field.name: index for index, field in enumerate(PRODUCTS)}


@pytest.fixture
def ui(ui):
    products = [
        product("0017", 30, name="Item 10", tags=("eye",), category="Left"),
        product("B", 200, name="Item 2"),
        product("C", 100, name="=2+3 <b>"),
    ]
    bands = [Category(name="Left"), Category(name="Right")]
    ui.open(document(products, 1, [block("B")], bands))
    ui.workspace.pages.setCurrentWidget(ui.window.products)
    return ui


def click_cell(ui, row, column, keys=NO_KEYS, view=None):
    view = view or ui.window.products.page.view
    index = view.model().index(row, COLUMN.get(column, column))
    view.scrollTo(index)
    ui.click(view.visualRect(index).center(), keys, view.viewport())


def type_over(text):
    for letter in text:
        QTest.keyClicks(QApplication.focusWidget(), letter)
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    QApplication.processEvents()


def shown(ui, column):
    table = ui.window.products.page.view.table
    return [table.text(row, COLUMN[column]) for row in range(table.rowCount())]


def test_rows_sort_by_number_or_naturally_and_filter(ui):
    header = ui.window.products.page.view.horizontalHeader()
    for column, skus in (("width", ["0017", "C", "B"]), ("name", ["C", "B", "0017"])):
        ui.click(
            QPoint(header.sectionViewportPosition(COLUMN[column]) + 20, 8), widget=header.viewport()
        )
        assert shown(ui, "sku") == skus
    QTest.keyClicks(ui.window.products.page.search, "item")
    assert shown(ui, "sku") == ["B", "0017"]
    click_cell(ui, 0, "sku")
    type_over("B2")
    assert (ui.document.products[1].sku, ui.row()) == ("B2", [("B2", 0, 1)])


def test_a_bad_value_keeps_its_cell_open_and_says_why(ui):
    click_cell(ui, 1, "width")
    type_over("wide")
    assert ui.window.products.page.error.text() == "Row 2, Width: “wide” is not a number."
    QApplication.focusWidget().selectAll()
    type_over("2 in")
    assert (ui.document.products[1].width, ui.window.products.page.error.isVisible()) == (
        50_800,
        False,
    )


def test_a_duplicate_sku_is_refused(ui):
    click_cell(ui, 1, "sku")
    type_over("C")
    assert "Another product has the SKU “C”" in ui.window.products.page.error.text()
    assert ui.editor.history.count() == 0


def test_rows_are_added_and_deleted_with_their_blocks(ui):
    page = ui.window.products.page
    ui.press(page.add_button)
    type_over("D")
    click_cell(ui, 1, "name")
    ui.press(page.for_selection["delete"])
    assert (shown(ui, "sku"), ui.row()) == (["0017", "C", "D"], [])


def test_fill_down_is_one_step(ui):
    click_cell(ui, 0, "width")
    click_cell(ui, 2, "width", SHIFT)
    ui.keys("Ctrl+D")
    assert (shown(ui, "width"), ui.editor.history.count()) == (["30"] * 3, 1)


def test_copied_cells_stay_text_for_excel(ui):
    click_cell(ui, 0, "sku")
    click_cell(ui, 2, "width", SHIFT)
    ui.keys("Ctrl+C")
    data = QApplication.clipboard().mimeData()
    assert data.text() == "0017\tItem 10\t30\nB\tItem 2\t200\nC\t=2+3 <b>\t100\n"
    assert "sdnum='1033;0;@'>=2+3 &lt;b&gt;</td>" in data.html()


def test_pasted_cells_overwrite_and_run_on_into_new_rows(ui):
    click_cell(ui, 2, "sku")
    QApplication.clipboard().setText('C\tGlue\t8,5 cm\r\n007\t"Two\nlines"\t40\r\n')
    ui.keys("Ctrl+V")
    pasted = [(p.sku, p.name, p.width / MM) for p in ui.document.products[2:]]
    assert pasted == [("C", "Glue", 85), ("007", "Two\nlines", 40)]


def test_one_bad_pasted_cell_changes_nothing(ui):
    click_cell(ui, 0, "width")
    QApplication.clipboard().setText("50\n-1\n")
    ui.keys("Ctrl+V")
    assert ui.window.products.page.error.text().startswith("Row 2, Width")
    assert ui.editor.history.count() == 0


def test_many_products_are_tagged_categorised_and_clustered_at_once(ui):
    buttons = ui.window.products.page.for_selection
    click_cell(ui, 0, "name")
    click_cell(ui, 1, "name", SHIFT)
    ui.pick(buttons["tag"].menu(), "eye")
    ui.pick(buttons["category"].menu(), "Right")
    on_next_dialog(lambda dialog: press_in(dialog, "OK"))
    ui.press(buttons["cluster"])
    got = [(p.tags, p.category, p.cluster) for p in ui.document.products]
    assert got == [(("eye",), "Right", "Cluster 1")] * 2 + [((), "", "")]


def test_tags_and_categories_are_renamed_everywhere_and_reordered(ui):
    page = ui.window.tags.page
    ui.workspace.pages.setCurrentWidget(ui.window.tags)
    click_cell(ui, 0, 0, view=page.tags)
    type_over("top")
    click_cell(ui, 0, 0, view=page.categories)
    type_over("Tools")
    click_cell(ui, 0, 1, view=page.categories)
    type_over("15")
    ui.press(page.buttons["down"])
    assert ui.document.tags == (Tag(name="top"),)
    assert ui.document.categories == (Category(name="Right"), Category(name="Tools", min_width=15))
    assert (ui.document.products[0].tags, ui.document.products[0].category) == (("top",), "Tools")


def test_an_open_cell_writes_nothing_into_the_next_document(ui):
    click_cell(ui, 0, "name")
    ui.keys("F2")
    other = document([product("Z", name="Another")])
    ui.open(other)
    assert ui.document is other


def test_a_suggestion_in_an_open_cell_does_not_reach_the_next_document(ui):
    click_cell(ui, 0, "category")
    ui.keys("F2")
    QApplication.focusWidget().setText("Right")  # as choosing a suggestion does
    other = document([product("Z")])
    ui.open(other)
    assert ui.document is other
