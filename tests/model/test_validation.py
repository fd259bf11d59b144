"""A document that a script builds is either usable, or refused with the cause."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shelfdesk
from shelfdesk import MM, Category, Document, Product, Rack, Shelf, Tag
from shelfdesk.model.pick_area import DayDemand, PickArea
from shelfdesk.model.tables import PRODUCTS
from shelfdesk.model.validation import validate_document
from tests.builders import block, document, product, rack, shelf
from tests.effort import cases

TWO_RACKS = (rack("A"), rack("B"))
BROKEN = [
    (document([product("P"), product("P")]), "the SKU “P” is repeated"),
    (document([product("P"), product("P ")]), "the SKU “P” is repeated"),
    (document([product("")]), "the sku is missing"),
    (document([product(rack="Z")]), "product “P”: there is no rack “Z”"),
    (document([product(width=0)]), "product “P”: the width must be more than 0"),
    (document([product(profit=float("nan"))]), "product “P”: nan is not a number"),
    (document([product(min_facings=1.5)]), "min_facings must be a whole number"),
    (document([product(min_facings=3, max_facings=2)]), r"min_facings \(3\) is above"),
    (document([Product(sku="P", width="wide")]), "the width cannot be 'wide'"),
    (Document(products=(product(tags=("a,b",)),)), "each tag must be text without a comma"),
    (document([product(extras={"note": None})]), "the extra column 'note' cannot hold None"),
    (Document(products=("P",)), "is not a Product"),
    (Document(racks=(rack("A"), rack("A"))), "the rack name “A” is repeated"),
    (document(shelves=[]), "rack “A”: it must have from 1 to 100 shelves"),
    (document(shelves=[shelf(1), shelf(1)]), "rack “A”: the level “1” is repeated"),
    (document(shelves=[shelf(length=0)]), "rack “A”, shelf 1: the length must be more than 0"),
    (document(blocks=[block("Q")]), "block of “Q”: there is no product with this SKU"),
    (document([product()], blocks=[block(level=7)]), "the rack has no shelf 7"),
    (document([product()], blocks=[block(facings=-1)]), "the facings must be at least 0"),
    (
        Document(products=(product(rack="B"),), racks=(rack("A", blocks=[block()]), rack("B"))),
        "rack “A”, block of “P”: the product is assigned to rack “B”",
    ),
    (document(categories=[Category(name="C", min_width=120)]), "must be at most 100"),
    (document(tags=[Tag(name="T"), Tag(name="T")]), "the tag “T” is repeated"),
    (Document(unit="yard"), "the unit must be one of mm, cm, m, in"),
]


@pytest.mark.parametrize(("broken", "cause"), BROKEN, ids=[cause for _, cause in BROKEN])
def test_a_broken_document_is_refused_and_nothing_is_written(tmp_path, broken, cause):
    for use in (
        shelfdesk.check_document,
        shelfdesk.solve_document,
        shelfdesk.distribute,
        lambda each: shelfdesk.write_document(each, tmp_path / "plan.shelfdesk"),
        lambda each: shelfdesk.write_document(each, tmp_path / "plan.xlsx"),
    ):
        with pytest.raises(ValueError, match=cause):
            use(broken)
    assert list(tmp_path.iterdir()) == []


def test_a_study_that_would_not_open_again_is_not_written(tmp_path):
    monday = DayDemand(sku="P", cases_per_pallet=10, day="Mon", mean=1, sd=0)
    with pytest.raises(ValueError, match="Demand, row 2"):
        shelfdesk.write_document(
            Document(pick_area=PickArea(demand=(monday, monday))), tmp_path / "study.shelfdesk"
        )
    assert list(tmp_path.iterdir()) == []


def test_a_sound_document_is_passed_through_as_it_is(sample):
    assert validate_document(sample) is sample


def test_values_as_scripts_give_them_are_converted():
    sizes = {"length": 1000.0 * MM, "height": np.int64(300 * MM), "depth": 400 * MM}
    built = Document(
        products=[Product(sku="P", width=112.5 * MM, tags=["cool"], max_facings=np.int32(8))],
        racks=[
            Rack(
                name="A", shelves=[Shelf(level=2, **sizes), Shelf(level=1, tags=["cool"], **sizes)]
            )
        ],
        tags=[Tag(name="cool", kind="H")],
    )
    solution = shelfdesk.solve_document(built, shelfdesk.SolveOptions(stop_at_first_plan=True))
    (made,) = solution.document.racks
    assert [each.level for each in made.shelves] == [1, 2]
    assert [each.level for each in made.blocks] == [1]
    assert repr(solution.document.products[0].width) == "112500"
    assert solution.document.tags[0].kind is shelfdesk.TagKind.EXCLUSIVE


def test_a_block_gives_its_product_a_rack_as_in_a_file():
    built = Document(products=(product(),), racks=(rack("A"), rack("B", blocks=[block()])))
    assert validate_document(built).products[0].rack == "B"
    assert shelfdesk.check_document(built) == []


ANY_VALUE = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-2, 2 * 10**9),
    st.floats(),
    st.text(" aB,1", max_size=3),
    st.lists(st.text(" a,", max_size=2), max_size=2),
)


@settings(max_examples=cases(100, 300))
@given(st.dictionaries(st.sampled_from(list(PRODUCTS.by_name)), ANY_VALUE, max_size=2))
def test_whatever_is_written_opens_again(tmp_path_factory, values):
    path = tmp_path_factory.getbasetemp() / "any.shelfdesk"
    path.unlink(missing_ok=True)
    built = Document(products=(replace(product(), **values), product("B")), racks=TWO_RACKS)
    try:
        shelfdesk.write_document(built, path)
    except ValueError:
        assert not path.exists()
    else:
        assert len(shelfdesk.read_document(path).products) == 2


@pytest.mark.parametrize(
    ("name", "sound", "broken"),
    [
        ("profit", [-5.0, 1.0, 9.5], float("nan")),
        ("profit", [-5.0, 1.0, 9.5], float("inf")),
        ("weight", [None, 0.5, 2.0], -1.0),
        ("supply", [1.0, 5.0, 9.0], 2.5),
        ("supply", [None, 1, 9], True),
        ("name", ["a", "bb", ""], "x" * 40_000),
    ],
    ids=lambda value: str(value)[:12],
)
def test_one_broken_value_is_found_among_sound_ones(name, sound, broken):
    values = [*sound, broken, *sound]
    products = [replace(product(f"P{n}"), **{name: value}) for n, value in enumerate(values)]
    with pytest.raises(ValueError, match="product “P3”"):
        validate_document(Document(products=tuple(products)))
