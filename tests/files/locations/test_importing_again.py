"""Slotting lists, and what importing again keeps of the planner's work."""

from dataclasses import replace

import pytest

from shelfdesk.edit.merge_products import BOTH_CHANGED, DELETED, EDITED, LOCKED, NOT_LISTED
from shelfdesk.edit.merge_slotting import TAKEN, TAKEN_BY_LOCKED
from shelfdesk.edit.racks import delete_racks, rename_rack
from shelfdesk.edit.relocate import with_blocks_moved
from shelfdesk.files.storage import read_document, write_document
from shelfdesk.model.records import Block
from shelfdesk.model.units import MM
from tests import builders
from tests.floors import with_locations
from tests.location_lists import (
    applied,
    imported,
    pending_locations,
    pending_slotting,
    skipped,
    slotting,
)

LOCATIONS = (
    "Location,Width (mm),Blocked\nA-1-1-1,400,no\nA-1-1-2,400,no\nA-2-1-1,400,no\nA-2-1-2,200,no"
)
WEEK_1 = "Location,SKU\nA-1-1-1,P\nA-1-1-2,Q"


@pytest.fixture(scope="module")
def stocked():
    return applied(pending_slotting(WEEK_1, imported(LOCATIONS)))


def moved(document, sku, code, **fields):
    rack, level, location = document.location_by_code[code]
    return with_blocks_moved(
        document, [sku], {rack: [Block(sku=sku, level=level, x=location.x, **fields)]}
    )


def causes(pending):
    return [(each.place.row, str(each.error)) for each in pending.problems]


def shelf_row(document, level=1):
    return [(b.sku, b.x / MM, b.facings) for b in document.racks[0].blocks_at[level]]


def test_new_products_have_no_size_and_blank_facings_are_as_many_as_fit():
    empty = replace(imported(LOCATIONS), products=(builders.product("007", width=90),))
    document = applied(
        pending_slotting("Bin,Item,Description\na-01-1-1,7,\nA-2-1-1,N,Nails", empty)
    )
    assert [(b.sku, b.facings) for r in document.racks for b in r.blocks] == [("007", 4), ("N", 1)]
    assert (document.products[1].name, document.products[1].width) == ("Nails", None)


def test_contradictions_are_reported_and_no_product_is_dropped():
    pending = pending_slotting(
        "Location,SKU\nA-1-1-1,P\nA-1-1-2,P\nA-2-1-1,P\nA-1-1-1,Q\nB-9,R", imported(LOCATIONS)
    )
    assert [row for row, _ in causes(pending)] == [4, 5, 6]
    assert "only one rack" in causes(pending)[0][1]
    assert "already has “P”, in row 2" in causes(pending)[1][1]
    document = applied(pending)
    assert slotting(document) == {"A-1-1-1": "P", "A-1-1-2": "P"}
    assert [product.sku for product in document.unassigned] == ["Q"]


def test_a_divided_shelf_is_also_found_by_aisle_bay_level_and_position():
    pending = pending_slotting(
        "Aisle,Bay,Level,Position,SKU\nA,2,1,2,P\nA,2,1,3,Q", imported(LOCATIONS)
    )
    assert (slotting(applied(pending)), [row for row, _ in causes(pending)]) == (
        {"A-2-1-2": "P"},
        [3],
    )


def test_the_list_moves_and_swaps_what_the_planner_has_left(stocked):
    document = applied(pending_slotting("Location,SKU\nA-1-1-1,Q\nA-1-1-2,P", stocked))
    assert slotting(document) == {"A-1-1-1": "Q", "A-1-1-2": "P"}


@pytest.mark.parametrize("ending", [".shelfdesk", ".xlsx"])
def test_a_moved_product_stays_even_after_saving(stocked, tmp_path, ending):
    write_document(moved(stocked, "P", "A-2-1-1"), tmp_path / f"a{ending}")
    document = read_document(tmp_path / f"a{ending}")
    assert pending_locations(LOCATIONS, document).differences == []
    for _ in range(2):
        pending = pending_slotting(WEEK_1, document)
        assert skipped(pending) == {("P", "location"): EDITED}
        document = applied(pending)
    assert slotting(document)["A-2-1-1"] == "P"


def test_a_move_in_both_is_a_difference_to_tick(stocked):
    pending = pending_slotting("Location,SKU\nA-2-1-2,P\nA-1-1-2,Q", moved(stocked, "P", "A-2-1-1"))
    assert skipped(pending) == {("P", "location"): BOTH_CHANGED}
    assert slotting(applied(pending, everything=True)) == {"A-2-1-2": "P", "A-1-1-2": "Q"}


def test_a_list_that_has_caught_up_ends_the_edit(stocked):
    document = applied(pending_slotting("Location,SKU\nA-2-1-1,P", moved(stocked, "P", "A-2-1-1")))
    assert skipped(pending_slotting(WEEK_1, document)) == {}


def test_nothing_moves_into_a_location_whose_product_stays(stocked):
    chain = "Location,SKU\nA-2-1-2,P\nA-2-1-1,Q\nA-1-1-2,NEW"
    pending = pending_slotting(chain, moved(stocked, "P", "A-2-1-1"))
    assert skipped(pending) == {
        ("P", "location"): BOTH_CHANGED,
        ("Q", "location"): TAKEN,
        ("NEW", "location"): TAKEN,
    }
    document = applied(pending)
    assert (slotting(document), len(document.products)) == ({"A-2-1-1": "P", "A-1-1-2": "Q"}, 3)
    assert skipped(pending_slotting(chain, document))["Q", "location"] == TAKEN
    locked = pending_slotting(chain, moved(stocked, "P", "A-2-1-1", locked=True))
    assert list(skipped(locked).values()) == [LOCKED, TAKEN_BY_LOCKED, TAKEN_BY_LOCKED]


def test_an_unlisted_product_leaves_only_if_its_location_is_listed(stocked):
    pending = pending_slotting("Location,SKU\nA-1-1-1,NEW", stocked)
    assert skipped(pending) == {("Q", "location"): NOT_LISTED}
    assert slotting(applied(pending)) == {"A-1-1-1": "NEW", "A-1-1-2": "Q"}
    assert slotting(
        applied(pending_slotting("Location,SKU\nA-1-1-1,P\nA-1-1-2,empty", stocked))
    ) == {"A-1-1-1": "P"}


def test_a_product_without_a_width_fits_where_the_list_puts_it(stocked):
    document = applied(pending_slotting("Location,SKU\nA-2-1-2,P", stocked))
    assert document.product_by_sku["P"].smallest_location.width == 200 * MM
    document = applied(pending_slotting("Location,SKU\nA-2-1-1,P", document))
    assert document.product_by_sku["P"].smallest_location.width == 200 * MM


def test_open_shelves_are_filled_by_position_or_by_x():
    empty = builders.document([builders.product(sku) for sku in "PQR"], shelves=2)
    pending = pending_slotting("Level,Position,SKU,Facings\n1,10,Q,2\n1,2,P,3\n2,1,NEW,1", empty)
    document = applied(pending)
    assert shelf_row(document) == [("P", 0, 3), ("Q", 300, 2)]
    assert causes(pending) == [(4, "“NEW” has no width, so it cannot stand on an open shelf")]
    between = "Level,Position,SKU,Facings\n1,1,P,3\n1,2,R,1\n1,3,Q,2"
    pending = pending_slotting(between, document)
    assert [each.subject for each in pending.differences] == ["R"]
    document = applied(pending)
    assert shelf_row(document) == [("P", 0, 3), ("R", 300, 1), ("Q", 400, 2)]
    by_x = pending_slotting("Rack,Level,From left (cm),SKU\nA,2,25,Q\nA,1,0,P\nA,1,30,R", document)
    assert (skipped(by_x), shelf_row(applied(by_x), 2)) == ({}, [("Q", 250, 2)])


def test_a_location_list_keeps_the_planners_sizes_positions_names_and_blocks(stocked):
    rack = stocked.racks[0]
    rack = replace(rack, y=9000 * MM, shelves=(replace(rack.shelves[0], height=250 * MM),))
    document = with_locations(
        stocked.with_racks(rack), blocked={"A-2-1-2": True}, width={"A-1-1-2": 300 * MM}
    )
    document = rename_rack(document, "A-01", "Mine")
    pending = pending_locations(LOCATIONS, document)
    assert skipped(pending) == {
        ("Location A-1-1-2", "width"): EDITED,
        ("Location A-2-1-2", "blocked"): EDITED,
    }
    assert applied(pending) == document


def test_products_follow_their_locations_when_the_list_changes_them(stocked):
    listed = LOCATIONS.replace("A-1-1-1,400", "A-1-1-1,500") + "\nA-1-2-1,900,yes\nB-1-1-1,900,no"
    document = imported(listed, stocked)
    assert shelf_row(document) == [("P", 0, 1), ("Q", 500, 1)]
    assert [(aisle.name, aisle.x / MM) for aisle in document.floor.aisles] == [
        ("A", 0),
        ("B", 3000),
    ]
    assert document.location_by_code["A-1-2-1"].location.blocked


def test_a_new_location_shares_a_shelf_whose_widths_are_assumed():
    document = imported("Location,SKU\nA-1-1-1,P\nA-1-1-3,Q\nA-1-1-2,R")
    document = imported("Location\nA-1-1-1\nA-1-1-2\nA-1-1-3\nA-1-1-4", document)
    assert shelf_row(document) == [("P", 0, 1), ("R", 300, 1), ("Q", 600, 1)]


def test_deleted_racks_stay_deleted_and_unlisted_locations_stay(stocked):
    assert skipped(pending_locations(LOCATIONS, delete_racks(stocked, ["A-02"]))) == {
        ("Rack A-02", ""): DELETED
    }
    pending = pending_locations(LOCATIONS.replace("A-1-1-2,400,no\n", ""), stocked)
    assert skipped(pending)["Location A-1-1-2", ""] == NOT_LISTED
    assert slotting(applied(pending)) == slotting(stocked)
    assert slotting(applied(pending, everything=True)) == {"A-1-1-1": "P"}


def test_measured_values_replace_assumed_ones():
    document = imported("Location,SKU\nA-1-1,P\nA-2-1,Q")
    measured = (
        "Location,Width (m),Height (m),Depth (m),x (m),y (m)\nA-1-1,2,1,1,7,11\nA-2-1,2,1,1,7,13"
    )
    document = imported(measured, document)
    assert [(r.side, r.y / MM, r.length / MM) for r in document.racks] == [
        ("left", 10_000, 2000),
        ("left", 12_000, 2000),
    ]
    assert not any(rack.sizes_assumed or rack.position_assumed for rack in document.racks)
    assert (document.floor.aisles[0].x, document.floor.settings.depot_y) == (7000 * MM, 9250 * MM)
    assert slotting(document) == {"A-1-1": "P", "A-2-1": "Q"}
