"""Pasting into the tables, widths that are unknown, and the names of the tables' controls."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtWidgets import QAbstractButton, QApplication, QHeaderView

from shelfdesk.gui.tables.clipboard import from_clipboard, to_clipboard
from shelfdesk.model.records import Category
from shelfdesk.model.units import MM
from tests.builders import document, product
from tests.effort import cases
from tests.floors import warehouse
from tests.gui.driver import SHIFT, answer

COMMA, POINT = "Decimal comma: 1.000 is a thousand", "Decimal point: 1.000 is one"


@pytest.fixture
def view(ui):
    ui.open(document([product("A"), product("B"), product("C")]))
    ui.workspace.pages.setCurrentWidget(ui.window.products)
    return ui.window.products.page.view


def index_of(view, name, row=0):
    names = [getattr(column, "name", "") for column in view.records.columns]
    return view.table.index(row, names.index(name))


def click(ui, view, name, row=0, **keys):
    view.scrollTo(index := index_of(view, name, row))
    ui.click(view.visualRect(index).center(), widget=view.viewport(), **keys)


def paste(ui, view, name, text, row=0):
    click(ui, view, name, row)
    QApplication.clipboard().setText(text)
    ui.keys("Ctrl+V")


def column(ui, name):
    return [getattr(each, name) for each in ui.document.products]


@pytest.mark.parametrize(
    ("choice", "supply"), [(COMMA, [1000, 2000, 0]), (POINT, [1, 2, 0]), ("Cancel", [None] * 3)]
)
def test_numbers_that_read_either_way_are_asked_about(ui, view, choice, supply):
    questions = answer(choice)
    paste(ui, view, "supply", "1.000\r\n2.000\r\n0\r\n")
    assert questions[0].startswith("“1.000” in “Supply” may have")
    assert column(ui, "supply") == supply


def test_the_pasted_numbers_settle_each_column(ui, view):
    for name, text, expected in [
        ("supply", "1.000\r\n2.000\r\n500\r\n", [1000, 2000, 500]),
        ("supply", "1.000\n1.250.000\n500", [1000, 1_250_000, 500]),
        ("supply", "1,250\n3\n1 000", [1250, 3, 1000]),
        ("profit", "1.000\n2,5\n3 €", [1000, 2.5, 3]),
        ("profit", "1,000\n2.5\n1.125", [1000, 2.5, 1.125]),
        ("width", "1.200\t8,5\n90\t1\n7\t1", [1200 * MM, 90 * MM, 7 * MM]),
        ("width", "1.200\t8,5\n9.5\t1,250\n7\t1", [1200, 9500, 7000]),
    ]:
        paste(ui, view, name, text)
        assert column(ui, name) == expected


def test_another_table_reads_numbers_in_the_same_way(ui):
    ui.open(document([product()], 1, [], [Category(name="L"), Category(name="R")]))
    ui.workspace.pages.setCurrentWidget(ui.window.tags)
    paste(ui, ui.window.tags.page.categories, "min_width", "12,125\n7,5 %\n")
    assert [each.min_width for each in ui.document.categories] == [12.125, 7.5]


def test_cells_copied_in_the_table_need_no_question(ui, view):
    products = [product("A", name='"Two\nlines"', profit=1.125), product("B")]
    ui.open(document(products))
    ui.workspace.pages.setCurrentWidget(ui.window.products)
    click(ui, view, "name")
    click(ui, view, "profit", keys=SHIFT)
    ui.keys("Ctrl+C")
    click(ui, view, "name", row=1)
    ui.keys("Ctrl+V")
    assert ui.document.products[1] == replace(products[0], sku="B")


def test_a_typed_count_that_reads_either_way_is_refused(ui, view):
    assert not view.type_in("Edit", {(0, index_of(view, "supply").column()): "1.000"})
    assert "“1.000” may mean 1000 or 1" in ui.window.products.page.error.text()


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ('"Jumbo" towels\n"Glue"\n12" ruler\n', ['"Jumbo" towels', '"Glue"', '12" ruler']),
        ('"Jumbo\nGlue\nTape\n', ['"Jumbo', "Glue", "Tape"]),
        ('"Jumbo\t10\nGlue\t20\nRuler 12"\t30\n', ['"Jumbo', "Glue", 'Ruler 12"']),
        ('"A\n""b"""\t10\nGlue\t20\nTape\t30\n', ['A\n"b"', "Glue", "Tape"]),
    ],
)
def test_quotation_marks_are_read_as_excel_writes_them(text, names):
    assert [row[0] for row in from_clipboard(text)] == names


@pytest.mark.parametrize(
    ("choice", "names"),
    [("Separate cells", ['"Jumbo', "Glue", '12"']), ("One cell", ["Jumbo\nGlue\n12", "", ""])],
)
def test_lines_that_may_be_one_cell_are_asked_about(ui, view, choice, names):
    answer(choice)
    paste(ui, view, "name", '"Jumbo\nGlue\n12"\n')
    assert column(ui, "name") == names


CELL = st.text('a1" ,', max_size=5)


@settings(max_examples=cases(25, 60))
@given(st.lists(st.tuples(CELL, CELL), min_size=1, max_size=4))
def test_cells_without_line_breaks_are_split_as_they_were_written(qapp, rows):
    text = to_clipboard(rows, [False, False]).text()
    assert from_clipboard(text, joins=False) == [list(row) for row in rows]


def test_a_short_new_row_is_refused(ui, view):
    paste(ui, view, "sku", "C\tGlue\t10\nD\tTape\t20\nE\n", row=2)
    assert ui.window.products.page.error.text() == "New rows need a Width."


def test_a_width_may_be_blank_only_with_fixed_locations(ui, view):
    click(ui, view, "width")
    ui.keys("Del")
    assert column(ui, "width") == [100 * MM] * 3
    ui.open(warehouse({"P": "A1-1-1"}, products=[product("P")]))
    ui.workspace.pages.setCurrentWidget(ui.window.products)
    click(ui, view, "width")
    ui.keys("Del")
    assert (column(ui, "width"), index_of(view, "width").data()) == ([None], "unknown")
    ui.keys("F2")
    assert QApplication.focusWidget().text() == ""


def test_every_control_of_a_table_has_a_name(ui, view):
    click(ui, view, "name", row=1)
    ui.keys("F2")
    assert QApplication.focusWidget().accessibleName() == "Name, row 2"
    buttons = [button for button in view.findChildren(QAbstractButton) if not button.text()]
    controls = [view, *view.findChildren(QHeaderView), *buttons]
    assert all(control.accessibleName() for control in controls)
