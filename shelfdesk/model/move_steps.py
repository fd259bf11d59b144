"""Puts groups of moves in a workable order, in which each product is carried to its new place.

A change list takes everything off a rack before it puts anything on. That suits one rack, but not
moves across a floor. Here a product is carried as soon as its new place is free. In a cycle no
place is free at first, so one product waits in a staging place.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from shelfdesk.model.changes import Change, compare
from shelfdesk.model.document import Document
from shelfdesk.model.placed_blocks import PlacedBlock
from shelfdesk.model.stock import LOAD_SLACK, block_load, shelf_load
from shelfdesk.model.work_steps import BlockStep, WorkStage


def plan_moves(
    old: Document, new: Document, groups: Iterable[Sequence[str]]
) -> list[tuple[BlockStep, ...]]:
    """The steps of each group of SKUs, if the groups are done in this order.

    Each of these products has one block in `new`.
    """
    changes: dict[str, list[Change]] = defaultdict(list)
    for change in compare(old, new):
        if placed := change.old or change.new:
            changes[placed.block.sku].append(change)
    loads = _ShelfLoads(old)
    return [
        tuple(_in_order([move for sku in group for move in _moves(changes[sku])], loads))
        for group in groups
    ]


def _moves(changes: Sequence[Change]) -> list[Change]:
    """One move for each of a product's old blocks, as all its stock goes to the new block."""
    target = next(change.new for change in changes if change.new)
    return [Change(change.old, target, moved=change.old is not None) for change in changes]


def _in_order(moves: Sequence[Change], loads: "_ShelfLoads") -> Iterator[BlockStep]:
    standing: dict[tuple[str, int], list[PlacedBlock]] = defaultdict(list)
    for old in filter(None, (move.old for move in moves)):
        standing[old.shelf_key].append(old)
    staged: set[Change] = set()
    filled: set[PlacedBlock] = set()

    def is_ready(move: Change) -> bool:
        assert move.new
        sku, others = move.new.block.sku, standing[move.new.shelf_key]
        if any(each.block.sku != sku and _overlap(each, move.new) for each in others):
            return False
        leaving = [each for each in others if each is move.old]
        return move.new in filled or loads.takes(move.new, leaving)

    def take_off(old: PlacedBlock) -> None:
        standing[old.shelf_key].remove(old)
        loads.add(old, -1)

    waiting = list(moves)
    while waiting:
        move = next(filter(is_ready, waiting), None)
        if move is None and (move := _to_stage(waiting, staged)):
            assert move.old
            take_off(move.old)
            staged.add(move)
            yield BlockStep(WorkStage.TAKE_OFF, *move.old.shelf_key, move, move.old)
            continue
        move = move or waiting[0]  # all is off, so the plan itself overloads the shelf
        assert move.new
        if move.old and move not in staged:
            take_off(move.old)
        if move.new not in filled:
            loads.add(move.new, 1)
            filled.add(move.new)
        waiting.remove(move)
        stage = WorkStage.CARRY if move.old and move not in staged else WorkStage.PUT_ON
        yield BlockStep(stage, *move.new.shelf_key, move, move.new)


def _to_stage(waiting: Sequence[Change], staged: set[Change]) -> Change | None:
    """Of the blocks that still stand, the one with the least stock, as it is handled twice."""
    standing = (move for move in waiting if move.old and move not in staged)
    return min(standing, key=lambda move: move.old.capacity if move.old else 0, default=None)


def _overlap(one: PlacedBlock, other: PlacedBlock) -> bool:
    if one.location or other.location:
        return one.location == other.location
    return one.block.x < other.block.x + other.width and other.block.x < one.block.x + one.width


class _ShelfLoads:
    """The weight that each shelf can still take, while the moves are done."""

    def __init__(self, document: Document) -> None:
        self._free: dict[tuple[str, int], float] = defaultdict(lambda: math.inf)
        for rack in document.racks:
            for shelf in (shelf for shelf in rack.shelves if shelf.max_load is not None):
                load = shelf_load(document.planograms[rack.name], shelf)
                self._free[rack.name, shelf.level] = max(0.0, (shelf.max_load or 0) - load)

    def takes(self, arriving: PlacedBlock, leaving: Iterable[PlacedBlock]) -> bool:
        free = self._free[arriving.shelf_key] + sum(map(_weight, leaving))
        return _weight(arriving) <= free + LOAD_SLACK

    def add(self, placed: PlacedBlock, sign: int) -> None:
        self._free[placed.shelf_key] -= sign * _weight(placed)


def _weight(placed: PlacedBlock) -> float:
    return block_load(placed.product, placed.shelf, placed.block)
