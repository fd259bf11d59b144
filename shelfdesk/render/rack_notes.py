"""The text around a rack: its title, its categories, and the notes beside each shelf.

A note is never cut by the edge of the drawing's window. It moves into view, or is left out.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from shelfdesk.model.numbers import percent
from shelfdesk.model.obstacles import is_usable
from shelfdesk.model.records import Shelf
from shelfdesk.model.stock import LOAD_SLACK, shelf_load
from shelfdesk.render.locations import golden_levels
from shelfdesk.render.rack import LEFT_MARGIN, RIGHT_MARGIN, TOP_MARGIN, RackDrawing
from shelfdesk.render.text import CENTRE, draw_line, elided, moved_inside, one_line, text_width
from shelfdesk.rules.phrases import kilograms

_LINE, _PLATE_PADDING = 14, 3
_WIDTH_FOR_PINNING = 260
"""With less of a rack in view, its notes would hide it, so they do not move into view."""


class RackNote(NamedTuple):
    """One line of text, in a box that is as wide as the text needs."""

    box: QRectF
    text: str
    colour: str
    size: int = 10
    bold: bool = False
    plate: str = ""
    """The colour behind a tag, or behind a note that lies on the rack or its blocks."""


def title_notes(
    drawing: RackDrawing, room: float, *, current: bool = False, raised: bool = True
) -> list[RackNote]:
    """Return the rack's name, and its zone, length and fill if they fit in the width `room`.

    `raised` leaves space under the title for the names of the categories.
    """
    rack, theme, outline = drawing.rack, drawing.theme, drawing.outline
    has_bands = rack.blocks and drawing.colours.category_colours and not rack.is_divided
    left, middle = outline.left(), outline.top() - (TOP_MARGIN if has_bands and raised else 24) + 10
    if drawing.window is not None:
        room = min(room, drawing.window.width() - 2 * _PLATE_PADDING)
    title = f"Rack {rack.name}" if len(rack.name) <= 4 and room > 70 else rack.name
    colour = theme.accent if current else theme.text
    notes = [_note(left, middle, elided(title, room, 13, bold=True), colour, 13, bold=True)]
    taken = notes[0].box.width() + 12
    facts = [f"zone {rack.zone}" if rack.zone else ""]
    facts.append(f"{drawing.planogram.unit.show(drawing.length)} long")
    facts.append(f"{percent(drawing.planogram.fill)} full")
    choices = [facts]
    if rack.aisle:
        place = f"aisle {rack.aisle}, {rack.side}"
        choices = [[place, *facts], [place, facts[-1]], [place]]
    for details in ("  ·  ".join(filter(None, each)) for each in choices):
        if text_width(details, 11) <= room - taken:
            notes.append(_note(left + taken, middle, details, theme.faint_text, 11))
            break
    return _kept_in_view(drawing, notes, None, ())


def shelf_notes(drawing: RackDrawing, title: Sequence[RackNote] = ()) -> list[RackNote]:
    """Return levels and tags on the left, free lengths on the right, and categories on top."""
    golden = golden_levels(drawing.rack, drawing.floor_settings)
    notes: list[RackNote] = []
    for shelf in drawing.rack.shelves:
        opening = drawing.opening(shelf)
        if opening.height() < 11:
            continue
        left = _shelf_names(drawing, shelf, opening)
        notes += _kept_in_view(drawing, left, opening, title)
        right = _shelf_figures(drawing, shelf, opening, shelf.level in golden)
        notes += _kept_in_view(drawing, right, opening, title)
    covered = [note.box for note in title]
    return notes + [n for n in _band_names(drawing) if not any(map(n.box.intersects, covered))]


def plates_on_blocks(drawing: RackDrawing, notes: Sequence[RackNote]) -> list[QRectF]:
    """Return the boxes of the notes that may hide a part of a block."""
    left = drawing.view.x(0)
    return [note.box for note in notes if note.plate and note.box.right() > left]


def draw_notes(painter: QPainter, notes: Sequence[RackNote]) -> None:
    """Draw the notes, each on its plate if it has one."""
    painter.setPen(Qt.PenStyle.NoPen)
    for note in notes:
        if note.plate:
            painter.setBrush(QColor(note.plate))
            painter.drawRoundedRect(note.box, 7, 7)
    for note in notes:
        draw_line(painter, note.box, note.text, note.colour, note.size, CENTRE, bold=note.bold)


def draw_bands(painter: QPainter, drawing: RackDrawing) -> None:
    """Draw a line in each category's colour above its part of the rack."""
    y = drawing.outline.top() - 5
    for name, left, right in _band_spans(drawing):
        if right - left >= 3:
            colour = QColor(drawing.colours.category_colours[name])
            painter.setPen(QPen(colour, 4, c=Qt.PenCapStyle.FlatCap))
            painter.drawLine(QLineF(left, y, right, y))


def _note(
    left: float, middle: float, text: str, colour: str, size: int = 10, *, bold: bool = False
) -> RackNote:
    box = QRectF(left, middle - _LINE / 2, text_width(one_line(text), size, bold=bold), _LINE)
    return RackNote(box, text, colour, size, bold)


def _on_plate(note: RackNote, colour: str) -> RackNote:
    if note.plate:
        return note
    box = note.box.adjusted(-_PLATE_PADDING, -1, _PLATE_PADDING, 1)
    return note._replace(box=box, plate=colour)


def _bounds(notes: Sequence[RackNote]) -> QRectF:
    box = QRectF()
    for note in notes:
        box |= note.box
    return box


def _kept_in_view(
    drawing: RackDrawing, notes: list[RackNote], opening: QRectF | None, title: Sequence[RackNote]
) -> list[RackNote]:
    """Move notes that belong together into the window. Those of a shelf stay at its height."""
    window, outline = drawing.window, drawing.outline
    if window is None or window.contains(_bounds(notes)):
        return notes
    whole = [note for note in notes if window.contains(note.box)]
    seen = outline & window
    if seen.height() < _LINE or seen.width() < min(_WIDTH_FOR_PINNING, 0.75 * outline.width()):
        return whole
    plated = [_on_plate(note, drawing.theme.background) for note in notes]
    box, room = _bounds(plated), QRectF(window)
    if opening is not None:
        room.setTop(max(window.top(), opening.top() - 3))
        room.setBottom(min(window.bottom(), opening.bottom() + 3))
    place = moved_inside(box, room)
    if place and opening is not None and place.intersects(opening):
        place.moveTop(room.top())  # where a shelf is most often empty
        if place.intersects(taken := _bounds(title)):
            room.setTop(taken.bottom() + 1)
            place = moved_inside(place, room)
    if place is None:
        return whole
    shift = place.topLeft() - box.topLeft()
    return [note._replace(box=note.box.translated(shift)) for note in plated]


def _shelf_names(drawing: RackDrawing, shelf: Shelf, opening: QRectF) -> list[RackNote]:
    """The level, the name and the tags. The last tag counts any that do not fit."""
    theme, edge, middle = drawing.theme, drawing.outline.left(), opening.center().y()
    level = _note(0, middle, str(shelf.level), theme.faint_text, 11, bold=True)
    level.box.moveRight(edge - 5)
    room, tags, widest = max(1, int(opening.height() // 18)), list(shelf.tags), LEFT_MARGIN - 26
    is_named = bool(shelf.name) and room > min(1, len(tags))
    room -= is_named
    if len(tags) > room:
        tags = [*tags[: room - 1], f"{tags[room - 1]} +{len(tags) - room}"]
    notes = [_note(0, 0, elided(shelf.name, widest, 10), theme.text)] if is_named else []
    for tag in tags:
        text, is_exclusive = elided(tag, widest - 10, 10), tag in drawing.planogram.exclusive_tags
        ink, plate = ("#ffffff", theme.upright) if is_exclusive else (theme.text, theme.chip)
        notes.append(RackNote(QRectF(0, 0, text_width(text, 10) + 12, 16), text, ink, plate=plate))
    for index, note in enumerate(notes):
        note.box.moveRight(edge - 22)
        note.box.moveTop(middle + 18 * index - 9 * (len(notes) - 1) - note.box.height() / 2)
    return [level, *notes]


def _shelf_figures(
    drawing: RackDrawing, shelf: Shelf, opening: QRectF, is_golden: bool
) -> list[RackNote]:
    theme, left, middle = drawing.theme, drawing.outline.right() + 7, opening.center().y()
    row = drawing.rack.blocks_at[shelf.level]
    end = max((block.x + drawing.planogram.width(block) for block in row[-2:]), default=0)
    is_covered = drawing.view.x(end) > left - 2  # by blocks that hang over the end
    if is_covered:
        middle = min(middle, opening.top() + _LINE)
    text, is_over = _length_or_load(drawing, shelf)
    notes = [_note(left, middle, text, theme.alarm if is_over else theme.faint_text, bold=is_over)]
    if is_golden and opening.height() >= 26:
        notes[0].box.translate(0, -6)
        notes.append(_note(left, middle + 7, "golden zone", theme.golden_text))
    if (excess := notes[0].box.width() - RIGHT_MARGIN) > 0:
        notes[0].box.translate(-excess, 0)
        is_covered = True
    return [_on_plate(note, theme.background) for note in notes] if is_covered else notes


def _length_or_load(drawing: RackDrawing, shelf: Shelf) -> tuple[str, bool]:
    """What is left of a shelf, and whether its limit is passed."""
    planogram = drawing.planogram
    if drawing.colours.shows_load:
        load, limit = shelf_load(planogram, shelf), shelf.max_load
        if limit is None:
            return f"{load:,.0f} kg", False
        return f"{load:,.0f} of {kilograms(limit)}", load > limit + LOAD_SLACK
    if drawing.rack.is_divided:
        taken = {shelf.location_at(block.x) for block in drawing.rack.blocks_at[shelf.level]}
        empty = (each for each in shelf.locations if each not in taken)
        if free := sum(is_usable(drawing.rack, shelf, each) for each in empty):
            return f"{free} of {len(shelf.locations)} free", False
        return "full" if shelf.locations else "no locations", False
    free = planogram.free_length(shelf.level)
    if free < 0:
        return f"{planogram.unit.show(-free)} over", True
    return f"{planogram.unit.show(free)} free" if free else "full", False


def _band_names(drawing: RackDrawing) -> Iterator[RackNote]:
    window, middle = drawing.window, drawing.outline.top() - 15.5
    for name, left, right in _band_spans(drawing):
        text = elided(name, right - left, 11) if right - left >= 24 else ""
        if window is not None:
            left, right = max(left, window.left()), min(right, window.right())
        width = text_width(text, 11)
        note = _note((left + right - width) / 2, middle, text, drawing.theme.text, 11)
        if text and width <= right - left + 1 and (window is None or window.contains(note.box)):
            yield note


def _band_spans(drawing: RackDrawing) -> Iterator[tuple[str, float, float]]:
    """Yield each category with its left and right end on the drawing. No two overlap."""
    spans = drawing.planogram.band_spans
    for index, (start, end, name) in enumerate(spans):
        end = min(end, spans[index + 1][0]) if index + 1 < len(spans) else end
        yield name, drawing.view.x(start) + 1, drawing.view.x(end) - 1
