"""Finding the list in a sheet, and what each column gives."""

import pytest

from shelfdesk.model.tables import PRODUCTS, SHELVES
from tests.lists import asked, problems, read, values, xlsx

SIZES = ("width", "height", "depth")


@pytest.mark.parametrize(
    "header",
    [
        "Item No.;Description;W [cm];H [cm];D [cm];Unit margin;Product group",
        "productId;productName;widthCm;heightCm;depthCm;unitProfit;categoryName",
        "ITEM_CODE;ITEM_DESC;UNIT_WIDTH_CM;UNIT_HEIGHT_CM;UNIT_DEPTH_CM;MARGIN;CATEGORY",
        "Art.-Nr.;Bezeichnung;Breite in cm;HOEHE (cm);Tiefe (cm);Deckungsbeitrag;Warengruppe",
        "Indeks;Nazwa towaru;Szerokość [cm];Wysokość [cm];Głębokość [cm];Marża;Kategoria",
        "Артикул;Наименование;Ширина, см;Высота, см;Глубина, см;Прибыль;Категория",
        "Código;Descripción;Ancho (cm);Alto (cm);Fondo (cm);Margen;Familia",
        "Référence;Libellé;Largeur (cm);Hauteur (cm);Profondeur (cm);Marge;Famille",
        "SKU;Name;Widht (cm);Heigth (cm);Depth（cm）;Profit (€);Category",
    ],
)
def test_usual_names(header):
    reading = read(f"{header}\nA1;Tape;8.5;24;4;1.5;Fixings")
    assert values(reading, "sku", "name", *SIZES, "profit", "category") == [
        ("A1", "Tape", 85, 240, 40, 1.5, "Fixings")
    ]
    assert not reading.questions


@pytest.mark.parametrize(
    "near",
    [
        "Pallet width (mm)",
        "Shelf height (mm)",
        "Bandwidth",
        "Price",
        "Margin (%)",
        "Supplier",
        "Profit a year",
        "Supplier name",
        "Order no",
        "Sales",
        "Cases per week",
        "Units returned per week",
        "Weekly sales (€)",
    ],
)
def test_a_near_name_gives_no_field_and_is_kept(near):
    reading = read(f"{near};SKU;Width (mm)\n1200;A;85")
    assert list(reading.columns) == ["sku", "width"]
    assert values(reading, "width") == [85]
    assert list(reading.rows[0].values["extras"].values()) == ["1200"]


@pytest.mark.parametrize(
    ("header", "sizes"),
    [("Length;Width;Height", (20, 30, 10)), ("Length;Depth;Height", (10, 30, 20))],
)
def test_length_is_whichever_of_width_and_depth_is_lacking_and_that_is_said(header, sizes):
    reading = read(f"SKU;{header}\nA;10 mm;20 mm;30 mm")
    assert values(reading, *SIZES) == [sizes]
    assert "“Length” is read as the" in reading.notes[0]


@pytest.mark.parametrize("header", ["Length (mm);Height (mm)", "Pallet width (mm);Price"])
def test_a_width_in_doubt_is_asked_about(header):
    (question,) = read(f"SKU;{header}\nA;10;20").questions
    assert question.columns["width"] == header.split(";")[0]


def test_chosen_columns_overrule_the_names():
    reading = read(
        "SKU;Width (mm);Length (mm);Profit\nA;10;20;3", columns={"width": "length", "profit": None}
    )
    assert values(reading, "width", "depth", "profit") == [(20, 10, None)]


def test_sheet_and_header_are_found_and_totals_and_repeats_skipped(tmp_path):
    header = [None, "SKU", "Name", "Width (mm)", "Profit"]
    rows = [
        ["Range review"], ["Printed 03/12/2026"], [], header,
        [None, "A", "Total", 85, 1], [None, "Subtotal", None, 85, 1], [], header,
        [None, "TOTAL-5", "Total care", 40, 2], [None, None, "Grand total", 125, 3],
    ]  # fmt: skip
    reading = read(xlsx(tmp_path / "list.xlsx", rows, Notes=[["Sizes are of the unit"]]))
    assert values(reading, "sku", "width") == [("A", 85), ("TOTAL-5", 40)]
    assert [row.place.row for row in reading.rows] == [5, 9]
    assert not reading.problems


def test_a_total_of_shelves_is_no_rack_but_a_rack_may_be_called_total():
    rows = ["Total oils,1,900,300,400", "Total oils,2,900,300,400", "Total,3,1800,600,800"]
    reading = read("\n".join(["Rack,Level,Length (mm),Height,Depth", *rows]))
    assert values(reading, "rack", "level") == [("Total oils", 1), ("Total oils", 2)]


def test_a_merged_header_of_two_rows_and_a_merged_category(tmp_path):
    rows = [
        ["SKU", "Category", "Pallet (cm)", None, "Size (cm)", None],
        [None, None, "Width", "Height", "Width", "Height"],
        ["A", "Tools", 80, 120, 8.5, 24],
        ["B", None, 80, 120, 4, 6],
    ]
    path = xlsx(tmp_path / "list.xlsx", rows, merged=["A1:A2", "B1:B2", "C1:D1", "E1:F1", "B3:B4"])
    assert values(read(path), "sku", "category", "width", "height") == [
        ("A", "Tools", 85, 240),
        ("B", "Tools", 40, 60),
    ]


def test_units_in_a_row_under_the_header():
    reading = read("SKU;Width;Weight\n;cm;g\nA;8.5;250")
    assert values(reading, "width", "weight") == [(85, 0.25)]
    assert not reading.problems


def test_a_list_without_a_header_keeps_its_first_row():
    text = "A-1\tTape\t85 mm\nA-2\tGlue\t40 mm"
    assert asked(read(text)) == [("columns", "")]
    reading = read(text, columns={"sku": "A", "width": "C"})
    assert values(reading, "sku", "width") == [("A-1", 85), ("A-2", 40)]


@pytest.mark.parametrize(
    "text",
    [
        "module,id,level,total_width,total_height,total_length\nK,7,1,3600,300,800",
        "Rack,Shelf,Length,Clear height,Width\nK,Shelf 1,3600,300,800",
        "Regal;Ebene;Breite;Höhe;Tiefe\nK;1;3600;300;800",
        "Rack;Level;Width;Height;Length\nK;1;3.600;300;800",
        "Rack;Level;Width;Height;Length\nK;1;3 600;300;800",
        "Rack;Level;Length;Height;Width\nK;1;3\xa0600;300;800",
        "Rack;Level;Length;Height;Width\nK;1;3’600;300;800",
        "Rack;Level;Width (m);Height (m);Length (m)\nK;1;3,600;0,300;0,800",
    ],
)
def test_a_shelf_is_longer_than_it_is_deep(text):
    reading = read(text)
    assert reading.grid.table is SHELVES
    assert values(reading, "rack", "level", "length", "height", "depth") == [
        ("K", 1, 3600, 300, 800)
    ]


def test_products_with_their_places_are_not_taken_for_shelves():
    text = "SKU,Rack,Shelf,Location,Width,Height,Depth\nP,A,1,A-01,10,20,30"
    assert read(text).grid.table is PRODUCTS


def test_a_shelf_without_its_rack_or_given_twice_is_a_problem():
    rows = "".join(f"{start},900,300,400\n" for start in ("A,1", ",2", "A,1"))
    assert problems(read(f"Rack,Level,Length (mm),Height,Depth\n{rows}")) == [
        (3, "Rack", "the rack is missing"),
        (4, "Level", "level “1” is already in row 2"),
    ]
