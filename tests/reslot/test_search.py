import subprocess
import sys
import threading
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from shelfdesk import check_document
from shelfdesk.floor.labour import cost_labour
from shelfdesk.model.order_lines import OrderLine, OrderLines
from shelfdesk.model.records import Side
from shelfdesk.reslot.method import reslot_document
from shelfdesk.reslot.options import ReslotOptions
from shelfdesk.reslot.summary import TOO_LITTLE_HISTORY, summary_lines
from tests.builders import block, mm, product, rack, shelf
from tests.floors import (
    FIRST_DAY,
    divided_rack,
    floor,
    orders,
    random_warehouse,
    unmeasured,
    warehouse,
    with_locations,
)
from tests.reslot.random_floors import with_rules


def quick(document, **options):
    return reslot_document(document, options=ReslotOptions(**{"work_limit": 20} | options))


def place(document, sku):
    rack = document.rack_by_name[document.product_by_sku[sku].rack]
    return rack, rack.blocks_of[sku][0]


@pytest.fixture(scope="module")
def larger():
    return random_warehouse(1, aisles=4, bays=5, products=70, baskets=400)


def test_products_that_are_ordered_together_end_up_together():
    racks = [divided_rack(name, 8000, elevations=[1000]) for name in ("A1", "C1")]
    lines = orders(*[["TEA", "CUP"], ["PEN", "INK"]] * 20)
    places = {"TEA": "A1-1-1", "PEN": "A1-1-2", "CUP": "C1-1-1", "INK": "C1-1-2"}
    plan = floor((0, 6000, 12_000), depot=(6000, 0))
    after = quick(warehouse(places, racks, plan=plan, lines=lines), max_moves=2).document
    assert place(after, "TEA")[0] is place(after, "CUP")[0]
    assert place(after, "PEN")[0] is place(after, "INK")[0]


def test_a_work_limit_repeats_and_another_seed_differs(larger):
    first, again, other = (quick(larger, max_moves=40, seed=seed) for seed in (1, 1, 2))
    assert first.moves == again.moves != other.moves


def test_two_threads_keep_every_rule_and_repeat():
    document = with_rules(7, racks=170, products=300, baskets=1500, places=(2, 3))
    first, again = (quick(document, max_moves=200, work_limit=4) for _ in range(2))
    assert first.moves == again.moves
    assert 100 < len(first.moves) <= 200
    assert check_document(first.document) == []
    assert first.after.hours.total < first.before.hours.total


@pytest.mark.parametrize(("option", "names"), [("zones", ["Z1"]), ("aisles", ["A", "B"])])
def test_moves_stay_within_the_chosen_zones_or_aisles(larger, option, names):
    result = quick(larger, max_moves=40, **{option: names})
    codes = [code for move in result.moves for code in (move.source, move.target)]
    racks = [larger.rack_by_name[larger.location_by_code[code].rack] for code in codes]
    assert {getattr(rack, option[:-1]) for rack in racks} == set(names)


def test_zones_are_kept_as_even_as_asked(larger):
    racks = (replace(each, zone="front" if each.y < mm(4000) else "back") for each in larger.racks)
    larger = replace(larger, racks=tuple(racks))
    free, even = quick(larger, max_moves=70), quick(larger, max_moves=70, max_zone_spread=0.05)
    lines = [zone.lines for zone in cost_labour(even.document).zones.values()]
    assert 1 - min(lines) / max(lines) == pytest.approx(even.zone_spread)
    assert even.zone_spread <= 0.05 < free.zone_spread
    assert not even.zones_are_uneven
    assert even.after.hours.total < even.before.hours.total


def test_it_says_so_if_the_zones_cannot_be_made_even():
    racks = [divided_rack("A1", zone="near"), divided_rack("B1", zone="far")]
    document = warehouse({"P": "B1-1-1"}, racks, lines=orders(*[["P"]] * 5))
    assert "could not be made as even" in summary_lines(quick(document, max_zone_spread=0.1))[-1]


def test_new_products_are_placed_first_and_those_without_room_are_named():
    new = [unmeasured("NEW"), product("HUGE", width=900), unmeasured("SPARE", min_facings=0)]
    lines = orders(*[["OLD"]] * 50, ["NEW"])
    result = quick(warehouse({"OLD": "B1-1-1"}, products=new, lines=lines), max_moves=1)
    assert [(move.sku, move.source) for move in result.moves] == [("NEW", None)]
    assert result.not_placed == ("HUGE",)
    assert (result.before.unplaced_lines, result.after.unplaced_lines) == (1, 0)


def test_a_violation_that_was_there_may_stay_and_none_is_added():
    document = warehouse(
        {"BAD": "A1-2-1", "TWO": "A1-2-1", "FAST": "B1-1-1"}, lines=orders(*[["FAST"]] * 20)
    )
    document = with_locations(document, blocked={"A1-2-2": True})
    result = quick(document, max_moves=1)
    assert result.moves[0].target not in ("A1-2-1", "A1-2-2")
    assert check_document(result.document) == check_document(document) != []


def test_on_open_shelves_a_move_chooses_facings_and_refills_count():
    fast, slow = product("FAST", 100, rack="A1"), product("SLOW", 100, rack="A1")
    shelves = [shelf(1, elevation=mm(800))]
    blocks = [block("FAST", facings=1), block("SLOW", x=100, facings=9)]
    stocked = rack("A1", shelves, blocks, aisle="A", side=Side.LEFT, y=mm(1000))
    result = quick(warehouse({}, [stocked], [fast, slow], lines=orders(*[["FAST"]] * 60, ["SLOW"])))
    assert place(result.document, "FAST")[1].facings == 9
    assert result.after.hours.walk > result.before.hours.walk
    assert result.after.hours.refill < result.before.hours.refill / 5


def history(earlier, latest):
    """Ten days with 20 orders each. The last two have another product."""
    return OrderLines.from_lines(
        OrderLine(FIRST_DAY + timedelta(day), earlier if day < 8 else latest, 1, f"{day}-{number}")
        for day in range(10)
        for number in range(20)
    )


def test_the_saving_is_tested_on_days_that_the_search_has_not_seen():
    places = {"SUMMER": "B1-1-1", "WINTER": "B1-1-2"}
    steady = quick(warehouse(places, lines=history("SUMMER", "SUMMER")), max_moves=2)
    assert steady.held_out.first_day == FIRST_DAY + timedelta(8)
    assert (steady.held_out.before.days, steady.held_out.before.lines) == (2, 40)
    assert steady.held_out.minutes_per_day == pytest.approx(steady.minutes_per_day)
    assert steady.held_out.abc_share == pytest.approx(steady.held_out.share)

    changed = quick(warehouse(places, lines=history("SUMMER", "WINTER")), max_moves=2)
    assert changed.held_out.share == 0
    assert "Do not rely on this saving" in summary_lines(changed)[1]
    assert {move.sku for move in changed.moves} == {"SUMMER", "WINTER"}  # it finishes on all days


def test_with_too_little_history_it_says_so():
    result = quick(warehouse({"P": "B1-1-1"}, lines=orders(*[["P"]] * 200, per_day=50)))
    assert result.held_out is None
    assert TOO_LITTLE_HISTORY in summary_lines(result)


def test_stop_keeps_the_best_moves_so_far(larger):
    stop, shares = threading.Event(), []

    def stop_soon(share):
        shares.append(share)
        if len(shares) == 3:
            stop.set()

    options = ReslotOptions(max_moves=30, time_limit=3600)
    result = reslot_document(larger, options=options, on_progress=stop_soon, stop=stop)
    assert len(shares) == 4
    assert (result.was_stopped, result.held_out) == (True, None)
    assert result.after.hours.total < result.before.hours.total
    assert check_document(result.document) == []


def test_progress_under_a_work_limit_rises_to_the_end(larger):
    shares = []
    options = ReslotOptions(max_moves=30, work_limit=5)
    reslot_document(larger, options=options, on_progress=shares.append)
    assert shares == sorted(shares)
    assert any(0.25 < share < 0.75 for share in shares)
    assert shares[-1] == 1


def test_no_moves_leave_the_document_as_it_is(larger):
    result = quick(larger, max_moves=0)
    assert (result.moves, result.document, result.payback_days) == ((), larger, 0)


@pytest.mark.parametrize(
    ("change", "options", "cause"),
    [
        ({"order_lines": None}, {}, "no order lines"),
        ({}, {"zones": ["Cold"]}, "there is no zone “Cold”"),
        ({}, {"aisles": ["A"], "zones": ["Z1"]}, "no rack stands in an aisle of those zones"),
        ({}, {"max_moves": -1}, "at least 0"),
        ({}, {"zones": "Z1"}, "lists of names"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_cause(larger, change, options, cause):
    with pytest.raises(ValueError, match=cause):
        quick(replace(larger, **change), **options)


def test_precompiling_leaves_nothing_for_a_search_to_compile():
    script = (
        "from shelfdesk.reslot import compiled, method, options, precompile\n"
        "from tests.floors import random_warehouse\n"
        "floor = random_warehouse(3, aisles=4, bays=8, products=128, baskets=600)\n"
        "loops = [each for each in vars(compiled).values() if hasattr(each, 'signatures')]\n"
        "precompile.precompile(floor.floor.settings.routing)\n"
        "before = [len(each.signatures) for each in loops]\n"
        "method.reslot_document(floor, options=options.ReslotOptions(max_moves=99, work_limit=2))\n"
        "assert before == [len(each.signatures) for each in loops], before\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[2])
