"""Slides blocks along a shelf. Locked blocks never move. What does not fit overhangs the right.

Blocks go around obstacles. On a divided shelf, a block slides only inside its own location.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from shelfdesk.edit.around_obstacles import Stretch, fit_around, insert_around, rows_by_stretch
from shelfdesk.edit.location_fit import inside, with_blocks_rehoused
from shelfdesk.layout.block_positions import fit_in_order
from shelfdesk.model.numbers import InvalidValueError
from shelfdesk.model.obstacles import clear_stretches
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block
from shelfdesk.model.tables import PLAN
from shelfdesk.model.units import MM

_Segment = tuple[int, int, list[Block]]
"""The start and end of the space between locked blocks, and the unlocked blocks in it."""


def insert(planogram: Planogram, run: Sequence[Block], pivot: float | None = None) -> Planogram:
    """Put a run of blocks side by side from the first one's `x`. Neighbours make room.

    Those whose middle is left of `pivot` go left. It defaults to the middle of the run. On a
    divided rack nothing makes room: each block fills the nearest free location.
    """
    if planogram.rack.is_divided:
        filled = with_blocks_rehoused(planogram, run, planogram.rack)
        if len(filled.rack.blocks) < len(planogram.rack.blocks) + len(run):
            raise InvalidValueError("the rack has no free location that fits")
        return filled
    level, width = run[0].level, sum(map(planogram.width, run))
    middle = run[0].x + width / 2 if pivot is None else pivot
    segments, locked = _segments_and_locked(planogram, level)
    at = sum(_middle(planogram, block) < middle for block in locked)
    start, end, row = segments[at]
    untouched = [block for index, each in enumerate(segments) if index != at for block in each[2]]
    if stretches := _stretches_beside_obstacles(planogram, level, start, end):
        moved = insert_around(planogram, row, run, middle, stretches)
        return _with_row(planogram, level, [*locked, *untouched, *moved])
    left, right = list[Block](), list[Block]()
    for block in row:
        (left if _middle(planogram, block) < middle else right).append(block)
    latest = end - width - sum(map(planogram.width, right))
    x = max(start + sum(map(planogram.width, left)), min(run[0].x, latest))
    targets, edge = [x] * len(run), x
    for block in reversed(left):
        edge = min(block.x, edge - planogram.width(block))
        targets.insert(0, edge)
    targets += [block.x for block in right]
    moved = fit_in_order(planogram, [*left, *run, *right], targets, start, end)
    return _with_row(planogram, level, [*locked, *untouched, *moved])


def past_obstacle(planogram: Planogram, block: Block, direction: int) -> Block | None:
    """The block on the far side of the obstacle that it touches on its left (−1) or right (+1).

    `None` if it touches none, or if it would also have to pass a block to find room.
    """
    rack, width = planogram.rack, planogram.width(block)
    stretches = clear_stretches(rack, block.level, 0, rack.shelf_at[block.level].length)
    if not any(block.x == (start if direction < 0 else end - width) for start, end in stretches):
        return None
    for start, end in stretches[::direction]:
        taken = sum(planogram.width(b) for b in rack.blocks_at[block.level] if start <= b.x < end)
        is_beyond = end <= block.x if direction < 0 else start >= block.x + width
        if is_beyond and end - start - taken >= width:
            return replace(block, x=end - width if direction < 0 else start)
        if is_beyond and taken:
            break
    return None


def slide_to_fit(planogram: Planogram, level: int) -> Planogram:
    """Remove a shelf's overlaps and overhangs by sliding its blocks, also off its obstacles."""
    return _rearranged(planogram, level, lambda start, end, row: [block.x for block in row])


def pack(planogram: Planogram, level: int) -> Planogram:
    """Slide a shelf's blocks to the left, so that there are no gaps."""
    return _rearranged(planogram, level, lambda start, end, row: [start] * len(row))


def spread(planogram: Planogram, level: int) -> Planogram:
    """Spread a shelf's blocks from end to end, with equal gaps between them."""

    def targets(start: int, end: int, row: list[Block]) -> list[int]:
        free = max(0, end - start - sum(map(planogram.width, row)))
        positions, edge = [], start
        for index, block in enumerate(row):
            share = free * index // (len(row) - 1) if len(row) > 1 else free // 2
            positions.append(edge + (share if share == free else share // MM * MM))
            edge += planogram.width(block)
        return positions

    return _rearranged(planogram, level, targets)


def sort_by_band(planogram: Planogram, level: int) -> Planogram:
    """Put a shelf's blocks in the order of their categories, side by side from the first one."""
    last = len(planogram.band_rank)

    def targets(start: int, end: int, row: list[Block]) -> list[int]:
        first = row[0].x if row else start
        row.sort(key=lambda b: planogram.band_rank.get(planogram.products[b.sku].category, last))
        return [first] * len(row)

    return _rearranged(planogram, level, targets, past_obstacles=True)


def _rearranged(
    planogram: Planogram,
    level: int,
    targets: Callable[[int, int, list[Block]], list[int]],
    *,
    past_obstacles: bool = False,
) -> Planogram:
    """Move the unlocked blocks of each segment as near as possible to the given targets.

    Each stretch between obstacles is a segment of its own, unless blocks go `past_obstacles`.
    """
    if planogram.rack.is_divided:
        row = planogram.rack.blocks_at[level]
        return _with_row(planogram, level, (_slid_inside(planogram, b, targets) for b in row))
    segments, blocks = _segments_and_locked(planogram, level)
    for start, end, row in segments:
        stretches = _stretches_beside_obstacles(planogram, level, start, end)
        if stretches and past_obstacles:
            ordered = list(row)  # `targets` may sort it
            positions = targets(start, end, ordered)
            blocks += fit_around(planogram, ordered, positions, stretches) or row
            continue
        rows = rows_by_stretch(planogram, row, stretches) if stretches else {(start, end): row}
        for stretch, own in rows.items():
            positions = targets(*stretch, own)
            blocks += fit_in_order(planogram, own, positions, *stretch)
    return _with_row(planogram, level, blocks)


def _stretches_beside_obstacles(
    planogram: Planogram, level: int, start: int, end: int
) -> list[Stretch]:
    """The clear stretches of a segment. Empty if it has no obstacle, or nothing else."""
    stretches = clear_stretches(planogram.rack, level, start, end)
    return [] if stretches == [(start, end)] else stretches


def _slid_inside(
    planogram: Planogram, block: Block, targets: Callable[[int, int, list[Block]], list[int]]
) -> Block:
    location = planogram.rack.location_of(block)
    if block.locked or location is None:
        return block
    return inside(
        planogram, replace(block, x=targets(location.x, location.end, [block])[0]), location
    )


def _middle(planogram: Planogram, block: Block) -> float:
    return block.x + planogram.width(block) / 2


def _segments_and_locked(planogram: Planogram, level: int) -> tuple[list[_Segment], list[Block]]:
    segments: list[_Segment] = []
    locked: list[Block] = []
    row: list[Block] = []
    start = 0
    for block in planogram.rack.blocks_at[level]:
        if block.locked:
            segments.append((start, block.x, row))
            locked.append(block)
            start, row = max(start, block.x + planogram.width(block)), []
        else:
            row.append(block)
    return [*segments, (start, planogram.rack.shelf_at[level].length, row)], locked


def _with_row(planogram: Planogram, level: int, row: Iterable[Block]) -> Planogram:
    rows = {**planogram.rack.blocks_at, level: sorted(row, key=lambda block: block.x)}
    if rows[level] and rows[level][-1].x > PLAN["x"].highest:
        raise InvalidValueError("that is far more than any shelf could hold")
    if rows[level] == planogram.rack.blocks_at[level]:
        return planogram
    return planogram.with_blocks(block for each in rows.values() for block in each)
