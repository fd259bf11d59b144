"""The quick check during a drag must say exactly what the whole check says."""

import random
from dataclasses import replace

import pytest

from shelfdesk.model.records import Block, Orientation
from shelfdesk.model.stock import Objective, refills_change
from shelfdesk.rules.checker import check_planogram, recheck_planogram
from tests.effort import cases
from tests.random_racks import random_planogram


def some_block(planogram, rng):
    return Block(
        sku=rng.choice(list(planogram.products)),
        level=rng.choice(planogram.rack.shelves).level,
        x=rng.randint(0, 300) * 1000,
        orientation=rng.choice([Orientation.FRONT] * 4 + [Orientation.SIDE]),
        facings=rng.randint(1, 3),
        caps=rng.choice([0, 0, 0, 2]),
    )


def changed(planogram, rng):
    rack, chance = planogram.rack, rng.random()
    if chance < 0.1:
        shelves = tuple(replace(s, height=rng.randint(50, 400) * 1000) for s in rack.shelves)
        return replace(planogram, rack=replace(rack, shelves=shelves))
    if chance < 0.2:
        item = replace(rng.choice(list(planogram.products.values())), min_facings=rng.randint(0, 2))
        return replace(planogram, products={**planogram.products, item.sku: item})
    if chance < 0.4 and rack.blocks:
        index = rng.randrange(len(rack.blocks))
        block = rack.blocks[index]
        new = rng.choice([[replace(block, x=block.x + 40_000)], [block, block], []])
        return planogram.with_blocks([*rack.blocks[:index], *new, *rack.blocks[index + 1 :]])
    kept = [block for block in rack.blocks if rng.random() < 0.85]
    return planogram.with_blocks([*kept, some_block(planogram, rng)])


@pytest.mark.parametrize("seed", range(cases(10, 30)))
def test_a_recheck_equals_a_whole_check(seed):
    rng, before = random.Random(seed), random_planogram(seed, products=6)
    for _ in range(40):
        after = changed(before, rng)
        assert recheck_planogram(after, before, check_planogram(before)) == check_planogram(after)
        before = after


@pytest.mark.parametrize("seed", range(cases(5, 30)))
def test_the_change_in_refills_equals_that_of_the_whole_rack(seed):
    rng, before = random.Random(seed), random_planogram(seed, products=6)
    wanted = {sku: replace(p, demand=rng.choice([0, 3, 20])) for sku, p in before.products.items()}
    before, measure = replace(before, products=wanted), Objective.RESTOCKS.measure
    for _ in range(40):
        after = changed(before, rng)
        assert refills_change(before, after) == pytest.approx(measure(after) - measure(before))
        before = after
