import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from shelfdesk import read_document, write_document
from shelfdesk.edit.products import set_product_values
from tests.builders import block, document, mm, product, workbook
from tests.lists import xlsx


def saved(text, name="list.csv"):
    Path(name).write_text(text, "utf-8")
    return name


def test_products_and_problems_as_json(shelfdesk):
    done = shelfdesk("import", saved("SKU,Width (in),Height\n0017,3 1/2,\nB,,2"), "--json")
    assert done.status == 0
    (first,), (problem,) = done.json["products"], done.json["problems"]
    assert (first["sku"], first["width"], first["height"], first["profit"]) == (
        "0017",
        88.9,
        None,
        1,
    )
    assert (problem["row"], problem["column"]) == (3, "Width (in)")
    assert problem["message"] == "the width is missing"


@pytest.mark.parametrize(
    ("text", "option", "answer", "field", "value"),
    [
        ("SKU;Width\nA;8", "--units", "cm", "width", 80),
        ("SKU;Across (mm)\nA;8", "--map", "width=across", "width", 8),
        ("SKU;Width (mm)\nA;1.250", "--decimal", "comma", "width", 1250),
        ("SKU;Width (mm);Weight\nA;8;500", "--weight-unit", "g", "weight", 0.5),
    ],
)
def test_a_question_names_the_option_that_answers_it(shelfdesk, text, option, answer, field, value):
    refused = shelfdesk("import", saved(text), "-o", "out.xlsx")
    assert refused.status == 2
    assert option in refused.err
    assert not Path("out.xlsx").exists()
    assert (
        shelfdesk("import", "list.csv", option, answer, "--json").json["products"][0][field]
        == value
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--map", "girth=Width"], "the fields are"),
        (["--map", "width=Girth"], "no column “Girth”"),
        (["--sheet", "May"], "no sheet “May”"),
        (["--encoding", "runes"], "no text encoding"),
        (["--rack", "Z"], "no rack “Z”"),
        (["--remove-missing"], "--into"),
        (["-o", "out.pdf"], "must end in"),
    ],
)
def test_bad_options(shelfdesk, words, cause):
    done = shelfdesk("import", saved("SKU;Width (mm)\nA;8"), *words)
    assert done.status == 2
    assert cause in done.err


def test_the_input_is_never_written_over(shelfdesk):
    path = xlsx(Path("list.xlsx"), [["SKU", "Width (mm)"], ["A", 8]])
    before = path.read_bytes()
    assert shelfdesk("import", path, "-o", path.absolute()).status == 2
    assert path.read_bytes() == before


def test_the_sheet_can_be_chosen(shelfdesk):
    path = xlsx(
        Path("list.xlsx"), [["SKU", "Width (mm)"], ["B", 8]], May=[["SKU", "Width (mm)"], ["A", 8]]
    )
    assert "Give --sheet to read another" in shelfdesk("import", path).out
    assert shelfdesk("import", path, "--sheet", "list", "--json").json["products"][0]["sku"] == "B"


def test_a_clean_workbook_is_imported_completely(shelfdesk, sample):
    write_document(sample, "sample.xlsx")
    assert shelfdesk("import", "sample.xlsx", "-o", "out.shelfdesk").status == 0
    assert read_document("out.shelfdesk") == sample


def test_a_clean_workbook_may_have_problem_rows_and_lack_units(shelfdesk):
    shelves = [["level", "length", "height", "depth"], [1, 100, 30, 40]]
    workbook("book.xlsx", Products=[["sku", "width"], ["A", 8], ["B", None]], Shelves=shelves)
    assert "--units" in shelfdesk("import", "book.xlsx").err
    found = shelfdesk("import", "book.xlsx", "--units", "cm", "--json").json
    assert (found["products"][0]["width"], found["problems"][0]["row"]) == (80, 3)


@pytest.mark.usefixtures("no_worker_processes")
def test_raw_products_shelves_and_orders_go_on_to_a_solved_plan(shelfdesk):
    saved("product_id,width,unit_margin\n1,100,2\n2,200,1")
    saved(
        "module,level,total_width,total_height,total_length\nK,1,900,300,400\nK,2,900,300,400",
        "shelves.csv",
    )
    saved("DATE,SKU,PCS\n03/04/2026,1,6\n03/05/2026,9,1", "orders.csv")
    words = "import list.csv --units mm --shelves shelves.csv --orders orders.csv"
    words = [*words.split(), "--max-facings", 3, "-o", "store.xlsx"]
    assert "--date-order" in shelfdesk(*words).err
    done = shelfdesk(*words, "--date-order", "mdy", "--json")
    assert [p["demand"] for p in done.json["products"]] == [3, 0]
    assert done.json["orders"] == {"matched": 1, "unknown": ["9"]}
    assert shelfdesk("solve", "store.xlsx", "-o", "plan.xlsx", "--json").json["value"] == 9


def test_importing_again(shelfdesk):
    start = document([product("locked"), product("gone")], blocks=[block("locked", locked=True)])
    write_document(start, "0.shelfdesk")
    shelfdesk("import", saved("SKU;Width (mm)\nA;80"), "--into", "0.shelfdesk", "-o", "1.shelfdesk")
    write_document(
        set_product_values(read_document("1.shelfdesk"), "A", width=mm(85)), "1.shelfdesk"
    )

    def widths(*options):
        done = shelfdesk("import", "list.csv", "--into", "1.shelfdesk", "--json", *options)
        return {each["sku"]: each["width"] for each in done.json["products"]}

    assert widths() == {"locked": 100, "gone": 100, "A": 85}
    assert widths("--remove-missing", "--replace-edits") == {"locked": 100, "A": 80}


def test_import_never_loads_qt(tmp_path):
    path = saved("SKU;Width (mm)\nA;8", tmp_path / "list.csv")
    script = (
        "import sys; from shelfdesk.cli import main; "
        "sys.exit(main(sys.argv[1:]) or 'PySide6' in sys.modules)"
    )
    command = [sys.executable, "-c", script, "import", path, "-o", tmp_path / "out.xlsx"]
    assert subprocess.run(command, cwd=Path(__file__).parents[2]).returncode == 0


def test_an_unreadable_optional_cell_is_reported_and_its_product_kept(shelfdesk):
    saved("SKU;Width (mm);Height (mm)\nA;8;tall\nB;;9")
    found = shelfdesk("import", "list.csv", "--json").json
    assert [(p["sku"], p["height"]) for p in found["products"]] == [("A", None)]
    assert [(p["row"], p["row_is_kept"]) for p in found["problems"]] == [(3, False), (2, True)]
    assert "1 added; 1 row and 1 value left out" in shelfdesk("import", "list.csv").out


@pytest.mark.parametrize(
    ("rows", "cause"), [("", "no rows under the header"), ("\nA;wide", "row 2, column Width (mm)")]
)
def test_an_import_that_reads_no_row_is_an_error(shelfdesk, rows, cause):
    done = shelfdesk("import", saved(f"SKU;Width (mm){rows}"), "-o", "out.xlsx")
    assert (done.status, Path("out.xlsx").exists()) == (2, False)
    assert cause in done.err


def test_a_height_and_a_depth_for_all_shelves(shelfdesk):
    saved("Area;Shelf no;Shelf width (cm)\nFast;1;95", "shelves.csv")
    assert "--shelf-height SIZE --shelf-depth SIZE" in shelfdesk("import", "shelves.csv").err
    assert "400mm" in shelfdesk("import", "shelves.csv", "--shelf-height", "35").err
    sizes = ("--shelf-height", "35 cm", "--shelf-depth", "16in", "--json")
    for files in (["shelves.csv"], [saved("SKU;Width (mm)\nA;8"), "--shelves", "shelves.csv"]):
        found = shelfdesk("import", *files, *sizes).json
        assert [(s["length"], s["height"], s["depth"]) for s in found["shelves"]] == [
            (950, 350, 406.4)
        ]
        assert found["racks"][0]["zone"] == "Fast"


def test_an_unclear_weight_names_its_option(shelfdesk):
    saved("SKU;Case pack;Case width (cm);Weight (kg)\nA;6;30;2")
    assert "--weight-per unit|case" in shelfdesk("import", "list.csv").err
    (found,) = shelfdesk("import", "list.csv", "--weight-per", "unit", "--json").json["products"]
    assert (found["weight"], found["stored_as"]) == (12, "case")


@pytest.mark.parametrize(
    ("rows", "sheet"),
    [
        ([["SKU", "Cost price", "Width (mm)"], ["A", 4, 100]], "Products"),
        ([["Location", "Cost price"], ["A-01-1-1", 4], ["A-01-1-2", 5]], "Locations"),
    ],
)
def test_a_hidden_column_of_a_list_is_hidden_in_the_export(shelfdesk, rows, sheet):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active.column_dimensions["B"].hidden = True
    book.save("list.xlsx")
    assert shelfdesk("import", "list.xlsx", "-o", "out.xlsx").status == 0
    exported = openpyxl.load_workbook("out.xlsx")[sheet]
    hidden = [each.min for each in exported.column_dimensions.values() if each.hidden]
    assert [exported.cell(1, number).value for number in hidden] == ["Cost price"]
