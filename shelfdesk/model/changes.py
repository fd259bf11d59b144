"""What becomes of each block between two plans."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from operator import add

from shelfdesk.model.document import Document
from shelfdesk.model.placed_blocks import PlacedBlock, placed_blocks
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Obstacle, Rack
from shelfdesk.model.units import MM

SLIDE_TOLERANCE = 50 * MM
"""A block that keeps its place in the row's order may slide this far and not count as moved."""


class Action(StrEnum):
    """What a worker does to a block."""

    ADD = "Add"
    REMOVE = "Remove"
    MOVE = "Move"
    TURN = "Turn"
    TURN_CAPS = "Turn caps"
    MORE_FACINGS = "More facings"
    FEWER_FACINGS = "Fewer facings"
    MORE_CAPS = "More caps"
    FEWER_CAPS = "Fewer caps"


@dataclass(frozen=True, slots=True)
class Change:
    """One block before and after. An added block has no `old`, and a removed one no `new`."""

    old: PlacedBlock | None
    new: PlacedBlock | None
    moved: bool = False
    """Whether the block is lifted off and put elsewhere, rather than slid along."""

    @property
    def actions(self) -> tuple[Action, ...]:
        """Empty for a block that only slides."""
        if self.old is None or self.new is None:
            return (Action.ADD if self.old is None else Action.REMOVE,)
        old, new = self.old.block, self.new.block
        applies = {
            Action.MOVE: self.moved,
            Action.TURN: new.orientation is not old.orientation,
            Action.TURN_CAPS: caps_are_turned(self.old, self.new),
            Action.MORE_FACINGS: new.facings > old.facings,
            Action.FEWER_FACINGS: new.facings < old.facings,
            Action.MORE_CAPS: new.caps > old.caps,
            Action.FEWER_CAPS: new.caps < old.caps,
        }
        return tuple(action for action, does in applies.items() if does)


_Pair = tuple[PlacedBlock, PlacedBlock]
_Key = Callable[[PlacedBlock], Hashable]


def caps_are_turned(old: PlacedBlock, new: PlacedBlock) -> bool:
    """Whether caps that stay lie another way. Usual caps that turn with their facings do not."""
    has_own_way = old.own_way_of_caps or new.own_way_of_caps
    stay = old.block.caps and new.block.caps
    return bool(stay and has_own_way) and old.way_of_caps is not new.way_of_caps


def compare(old: Document, new: Document) -> list[Change]:
    """Every block that differs. Racks are matched by name, shelves by level, products by SKU.

    A block in a fixed location never slides: it stays in that location, or it moves.
    """
    kept = old.location_by_code.keys() & new.location_by_code.keys()
    divided = {rack.name for each in (old, new) for rack in each.racks if rack.is_divided}

    def relabelled_spot(placed: PlacedBlock) -> Hashable:
        """A key for blocks that stand still while their location is renamed, added or removed."""
        applies = placed.rack in divided and _location_code(placed) not in kept
        return (placed.shelf_key, placed.block.x) if applies else placed

    places: list[_Key] = [_location_code, relabelled_spot]
    return _compare_blocks(_all_blocks(old), _all_blocks(new), places, new.rack_by_name)


def count_moves(before: Planogram, after: Planogram) -> int:
    """Count the blocks of one rack that are added, removed, moved or changed. A slide is no move.

    These are the blocks that the change list has a step for, and the moves that a solve counts.
    """

    def location_or_spot(placed: PlacedBlock) -> Hashable:
        is_outside = before.rack.is_divided and not placed.location
        return (placed.shelf_key, placed.block.x) if is_outside else _location_code(placed)

    racks = {after.rack.name: after.rack}
    changes = _compare_blocks(
        placed_blocks(before), placed_blocks(after), [location_or_spot], racks
    )
    return sum(bool(change.actions) for change in changes)


def obstacles_before(obstacles: Iterable[Obstacle], x: int, width: int) -> int:
    """Count the obstacles whose middle is left of a block's middle. A slide keeps this count."""
    return sum(2 * each.x + each.width <= 2 * x + width for each in obstacles)


def _compare_blocks(
    only_old: list[PlacedBlock],
    only_new: list[PlacedBlock],
    places: list[_Key],
    racks: Mapping[str, Rack],
) -> list[Change]:
    """Two blocks that agree in one of the keys `places` stand in the same fixed place."""

    def obstacles(placed: PlacedBlock) -> list[Obstacle]:
        rack = racks.get(placed.rack)
        return rack.obstacles_at.get(placed.block.level, []) if rack else []

    def stretch(placed: PlacedBlock) -> Hashable:
        """A key for the part of an open shelf along which a block can slide."""
        return _open_shelf(placed), obstacles_before(
            obstacles(placed), placed.block.x, placed.width
        )

    overlaps = _overlaps(only_old)
    for each in only_old:
        start, end = each.block.x, each.block.x + each.width
        for obstacle in obstacles(each):
            overlaps[each.shelf_key] += max(0, min(end - obstacle.x, obstacle.end - start))
    in_place = [pair for key in places for pair in _take_alike_first(only_old, only_new, key)]
    staying = _take_pairs(only_old, only_new, lambda e: (_open_shelf(e), e.block.x, _contents(e)))
    staying += _take_pairs(only_old, only_new, lambda each: (stretch(each), _contents(each)))
    staying += _take_pairs(only_old, only_new, lambda each: (_open_shelf(each), each.block.x))
    staying += _take_pairs(only_old, only_new, stretch)
    # A product is on one rack, so what is left pairs up within a rack or between the same two.
    moving = _take_pairs(only_old, only_new, lambda each: each.block.level)
    moving += _take_pairs(only_old, only_new, lambda each: None)
    changes = [Change(*pair, moved=True) for pair in moving]
    changes += [Change(each, None) for each in only_old] + [Change(None, each) for each in only_new]

    exchanged_width: dict[tuple[str, int], int] = defaultdict(int)
    for change in changes:
        for side in filter(None, (change.old, change.new)):
            exchanged_width[side.shelf_key] += side.width
    rows = defaultdict(list)
    for pair in sorted(staying, key=lambda pair: pair[1].number):
        rows[pair[1].shelf_key].append(pair)
    for shelf, row in rows.items():
        changes += _along_shelf(row, exchanged_width[shelf] + overlaps[shelf])
    return changes + [change for pair in in_place if (change := Change(*pair)).actions]


def _all_blocks(document: Document) -> list[PlacedBlock]:
    return [each for planogram in document.planograms.values() for each in placed_blocks(planogram)]


# Each of these keys is the block itself where it does not apply, which pairs with no other.


def _open_shelf(placed: PlacedBlock) -> Hashable:
    return placed if placed.location else placed.shelf_key


def _location_code(placed: PlacedBlock) -> Hashable:
    return location.code if (location := placed.location) else placed


def _contents(placed: PlacedBlock) -> Hashable:
    return placed.block.orientation, placed.block.facings, placed.block.caps, placed.way_of_caps


def _overlaps(blocks: list[PlacedBlock]) -> dict[tuple[str, int], int]:
    """By shelf, how far its blocks overlap each other and its ends. Sliding can fix that much."""
    total: dict[tuple[str, int], int] = defaultdict(int)
    reached: dict[tuple[str, int], int] = defaultdict(int)
    for each in blocks:
        shelf, start, end = each.shelf_key, each.block.x, each.block.x + each.width
        total[shelf] += max(0, reached[shelf] - start) + max(0, end - each.shelf.length)
        reached[shelf] = max(reached[shelf], end)
    return total


def _take_alike_first(
    only_old: list[PlacedBlock], only_new: list[PlacedBlock], key: _Key
) -> list[_Pair]:
    """Like `_take_pairs`, but where there is a choice, pair the blocks that have not changed."""
    alike = _take_pairs(only_old, only_new, lambda each: (key(each), _contents(each)))
    return alike + _take_pairs(only_old, only_new, key)


def _take_pairs(only_old: list[PlacedBlock], only_new: list[PlacedBlock], key: _Key) -> list[_Pair]:
    """Pair off blocks of one product that agree in `key`, and take them out of both lists."""
    waiting = defaultdict(list)
    for each in reversed(only_old):
        waiting[each.block.sku, key(each)].append(each)
    pairs = [
        (olds.pop(), each) for each in only_new if (olds := waiting[each.block.sku, key(each)])
    ]
    paired = {each for pair in pairs for each in pair}
    for side in (only_old, only_new):
        side[:] = [each for each in side if each not in paired]
    return pairs


def _along_shelf(row: list[_Pair], displaced: int) -> Iterator[Change]:
    """`displaced` is the width of all that comes to the shelf, leaves it or overlapped on it."""
    in_order = _longest_in_order(row)
    explained = displaced + sum(
        abs(new.width - old.width) if old in in_order else max(old.width, new.width)
        for old, new in row
    )
    for old, new in row:
        distance = abs(new.block.x - old.block.x)
        change = Change(
            old, new, moved=distance > explained + SLIDE_TOLERANCE or old not in in_order
        )
        if change.actions or distance:
            yield change


def _longest_in_order(row: list[_Pair]) -> set[PlacedBlock]:
    """Blocks that are in the same order before and after, chosen to leave the fewest moves.

    Locked blocks count first, then unchanged ones, then all, and last how little they shift.
    """
    # A heaviest increasing subsequence. `ends` and `scores` rise together, one entry a best run.
    ends: list[int] = []
    scores: list[tuple[int, ...]] = []
    lasts: list[PlacedBlock] = []
    before: dict[PlacedBlock, PlacedBlock | None] = {}
    for old, new in row:
        at = bisect_left(ends, old.position)
        is_locked, shift = old.block.locked and old.block == new.block, new.block.x - old.block.x
        gain = (is_locked, _contents(old) == _contents(new), 1, -abs(shift))
        score = tuple(map(add, scores[at - 1] if at else (0, 0, 0, 0), gain))
        before[old] = lasts[at - 1] if at else None
        beaten = bisect_left(scores, score, at)
        ends[at:beaten], scores[at:beaten], lasts[at:beaten] = [old.position], [score], [old]
    kept = set()
    last: PlacedBlock | None = lasts[-1]
    while last:
        kept.add(last)
        last = before[last]
    return kept
