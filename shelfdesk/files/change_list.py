"""The change list in words and columns, for the workbook and the page alike."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from shelfdesk.files.listing import Column, Listing
from shelfdesk.files.locations import stance
from shelfdesk.model.changes import Action, Change
from shelfdesk.model.document import Document
from shelfdesk.model.field import Kind
from shelfdesk.model.locations import Location
from shelfdesk.model.numbers import counted
from shelfdesk.model.records import Orientation, Shelf
from shelfdesk.model.reset import BlockStep, ShelfStep, Slide, SlideStep, Stage, Step, plan_reset
from shelfdesk.model.units import LengthUnit
from shelfdesk.rules.phrases import listed

NO_CHANGES = "There is nothing to do on the racks."


class Line(NamedTuple):
    number: int
    step: Step
    action: str
    details: str
    at: Location | None = None
    change: Change = Change(None, None)


LINE_COLUMNS: tuple[Column[Line], ...] = (
    Column("Step", lambda line: line.number, Kind.COUNT),
    Column("Rack", lambda line: line.step.rack),
    Column("Stage", lambda line: line.step.stage.value),
    Column("Shelf", lambda line: line.step.level, Kind.COUNT),
    Column("From left", lambda line: line.at.block.x if line.at else None, Kind.LENGTH),
    Column("Change", lambda line: line.action),
    Column("SKU", lambda line: line.at.product.sku if line.at else None),
    Column("Name", lambda line: line.at.product.name if line.at else None),
    Column("What to do", lambda line: line.details),
    Column("New no.", lambda line: line.change.new.number if line.change.new else None, Kind.COUNT),
)
_COUNT_COLUMNS: tuple[Column[Line], ...] = (
    Column("Facings before", lambda line: _count(line, line.change.old, "facings"), Kind.COUNT),
    Column("Facings after", lambda line: _count(line, line.change.new, "facings"), Kind.COUNT),
    Column("Caps before", lambda line: _count(line, line.change.old, "caps"), Kind.COUNT),
    Column("Caps after", lambda line: _count(line, line.change.new, "caps"), Kind.COUNT),
)
_SLIDE_COLUMNS: tuple[Column[Slide], ...] = (
    Column("Rack", lambda each: each.new.rack),
    Column("Shelf", lambda each: each.new.shelf.level, Kind.COUNT),
    Column("New no.", lambda each: each.new.number, Kind.COUNT),
    Column("SKU", lambda each: each.new.product.sku),
    Column("Name", lambda each: each.new.product.name),
    Column("From left before", lambda each: each.old.block.x, Kind.LENGTH),
    Column("From left after", lambda each: each.new.block.x, Kind.LENGTH),
)


class ChangeList:
    def __init__(self, old: Document, new: Document, racks: Sequence[str] | None = None) -> None:
        """With `racks`, only the work at those racks."""
        self.document = new
        reset = plan_reset(old, new)
        wanted = {*old.rack_by_name, *new.rack_by_name} if racks is None else set(racks)
        steps = [step for step in reset.steps if step.rack in wanted]
        self.lines = [_line(number, step, new.unit) for number, step in enumerate(steps, 1)]
        self.slides = [each for each in reset.slides if each.new.rack in wanted]

    @property
    def overview(self) -> str:
        """Such as `7 steps. Add: 2, Move: 1`, where a block that moves counts once."""
        changes = {line.change for line in self.lines if line.at}
        counts = Counter(action for change in changes for action in change.actions)
        parts = ", ".join(f"{action}: {counts[action]:,}" for action in Action if counts[action])
        return f"{counted(len(self.lines), 'step')}. {parts}".strip()

    def workbook(self, title: str) -> bytes:
        from shelfdesk.files.xlsx_out import Book  # late, as the window starts sooner without it

        book, unit = Book(), self.document.unit
        steps = Listing("Changes", (*LINE_COLUMNS, *_COUNT_COLUMNS), self.lines, unit, NO_CHANGES)
        book.report(steps, f"{title}. {self.overview}")
        slides = Listing("Slides", _SLIDE_COLUMNS, self.slides, unit, "No block slides.")
        book.report(slides, "Blocks that keep their shelf and their order, and shift along it.")
        return book.finish()


def _count(line: Line, side: Location | None, what: str) -> int | None:
    return None if line.at is None else getattr(side.block, what) if side else 0


def _line(number: int, step: Step, unit: LengthUnit) -> Line:
    match step:
        case BlockStep():
            action = ", ".join(step.change.actions).capitalize()
            return Line(number, step, action, _block_details(step, unit), step.at, step.change)
        case SlideStep():
            return Line(number, step, "Slide", _slide_details(step, unit))
        case ShelfStep(old=Shelf() as old, new=Shelf() as new):
            details = f"Make it {_size(new, unit)}; it was {_size(old, unit)}"
            return Line(number, step, "Change shelf", details)
        case ShelfStep(new=Shelf() as new):
            return Line(number, step, "Add shelf", f"Fit it: {_size(new, unit)}")
    return Line(number, step, "Remove shelf", "Take the empty shelf out")


def _size(shelf: Shelf, unit: LengthUnit) -> str:
    show = unit.show
    return f"{show(shelf.length)} long, {show(shelf.height)} clear, {show(shelf.depth)} deep"


def _slide_details(step: SlideStep, unit: LengthUnit) -> str:
    shifts = [slide.shift for slide in step.slides]
    way = "left" if max(shifts) < 0 else "right" if min(shifts) > 0 else "along"
    distances = set(map(abs, shifts))
    far = ("up to " if len(distances) > 1 else "") + unit.show(max(distances))
    numbers = [slide.new.number for slide in step.slides]
    if len(numbers) == 1:
        return f"Slide no. {numbers[0]} {way} by {far}"
    return f"Slide nos. {_runs(numbers)} {way} by {far}"


def _runs(numbers: Sequence[int]) -> str:
    """Such as `3–6 and 9`."""
    runs = [list(run) for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    spans = [f"{run[0][1]}–{run[-1][1]}" if len(run) > 1 else run[0][1] for run in runs]
    return listed(spans, most=12)


def _block_details(step: BlockStep, unit: LengthUnit) -> str:
    def place(other: Location) -> str:
        rack = f"rack {other.rack}, " if other.rack != step.rack else ""
        return f"{rack}shelf {other.shelf.level} at {unit.show(other.block.x)}"

    old, new = step.change.old, step.change.new
    if new is None:
        return f"Take away {_contents(step.at)}"
    if old is None:
        return f"Put on {_contents(new)}"
    if not step.change.moved:
        return _differences(old, new)
    if step.stage is Stage.PUT_ON:
        return f"Put on {_contents(new)}, from {place(old)}"
    return f"Keep it for {place(new)}"


def _contents(location: Location) -> str:
    block = location.block
    caps = f" and {counted(block.caps, 'cap')}" if block.caps else ""
    turned = " side-on" if block.orientation is Orientation.SIDE else ""
    return f"{counted(block.facings, 'facing')}{turned}{caps}"


def _differences(old: Location, new: Location) -> str:
    before, after = old.block, new.block
    parts = []
    if after.orientation is not before.orientation:
        parts.append(f"turn to stand {stance(after.orientation)}")
    for noun, was, now in (
        ("facing", before.facings, after.facings),
        ("cap", before.caps, after.caps),
    ):
        if was != now:
            verb, outcome = ("add", "making") if now > was else ("take off", "leaving")
            parts.append(f"{verb} {counted(abs(now - was), noun)}, {outcome} {now:,}")
    return "; ".join(parts).capitalize()
