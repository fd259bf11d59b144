"""The rules about one shelf: its length, overlaps and load."""

from collections.abc import Iterator

from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Shelf
from shelfdesk.model.stock import LOAD_SLACK, shelf_load
from shelfdesk.rules.phrases import kilograms
from shelfdesk.rules.violation import Rule, Violation


def check_shelf(planogram: Planogram, shelf: Shelf) -> Iterator[Violation]:
    """The violations of one shelf's length and load, and the blocks that overlap on it."""
    show, level = planogram.unit.show, shelf.level

    def broken(rule: Rule, amount: float, text: str, *blocks: Block) -> Violation:
        skus = tuple(block.sku for block in blocks)
        return Violation(rule, amount, text, planogram.rack.name, level, skus, blocks)

    def label(block: Block) -> str:
        return planogram.products[block.sku].label

    outside: list[tuple[Block, int, str]] = []
    furthest, furthest_end = None, 0
    # A product without a width is checked only by the rule `location`.
    row = [b for b in planogram.rack.blocks_at[level] if planogram.products[b.sku].width]
    excess = -shelf.length
    for block in row:
        end = block.x + planogram.width(block)
        excess += end - block.x
        if block.x < 0:
            outside.append((block, -block.x, "left"))
        elif end > shelf.length:
            outside.append((block, end - shelf.length, "right"))
        if furthest is not None and block.x < furthest_end:
            shared = min(end, furthest_end) - block.x
            pair = f"{label(furthest)} and {label(block)}"
            text = f"{pair} overlap by {show(shared)} on shelf {level}"
            yield broken(Rule.OVERLAP, shared, text, furthest, block)
        if furthest is None or end > furthest_end:
            furthest, furthest_end = block, end

    if excess > 0:
        text = f"Shelf {level} is {show(excess)} too full"
        yield broken(Rule.SHELF_LENGTH, excess, text, *(block for block, _, _ in outside))
    else:
        for block, over, side in outside:
            text = f"{label(block)} hangs {show(over)} over the {side} end of shelf {level}"
            yield broken(Rule.SHELF_LENGTH, over, text, block)

    if shelf.max_load is not None:
        overload = shelf_load(planogram, shelf) - shelf.max_load
        if overload > LOAD_SLACK:
            text = f"Shelf {level} carries {kilograms(overload)} too much"
            yield broken(Rule.SHELF_LOAD, overload, text)
