"""Pages that are filled from the top down, and painted once their number is known."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QLineF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPen

from shelfdesk.render.text import RIGHT, draw_line, text_width

UNITS_PER_INCH = 96
INK, FAINT_INK = "#000000", "#404040"
_HEADER, _FOOTER = 38, 22

Paint = Callable[[QPainter, QRectF], None]


@dataclass
class Page:
    heading: str
    facts: str
    parts: list[tuple[Paint, QRectF]] = field(default_factory=list)


class Booklet:
    def __init__(self, title: str, size: QSizeF) -> None:
        """`size` is that of the paper inside its margins, in drawing units."""
        self.title, self.width = title, size.width()
        self.body_height = size.height() - _HEADER - _FOOTER
        self.pages: list[Page] = []
        self.room = 0.0
        """The height that is still free on the last page."""
        self._date = datetime.date.today()

    def start_page(self, heading: str, facts: str = "") -> None:
        self.pages.append(Page(heading, facts))
        self.room = self.body_height

    def make_room(self, height: float) -> bool:
        """Go on to a page with the same heading if `height` does not fit. Says whether it did."""
        must_turn = height > self.room and bool(self.pages[-1].parts)
        if must_turn:
            self.start_page(self.pages[-1].heading, self.pages[-1].facts)
        return must_turn

    def add(self, height: float, paint: Paint) -> None:
        self.make_room(height)
        top = _HEADER + self.body_height - self.room
        self.pages[-1].parts.append((paint, QRectF(0, top, self.width, height)))
        self.room -= height

    def add_line(self, text: str, size: int = 11, *, bold: bool = False) -> None:
        self.add(2 * size, lambda painter, box: draw_line(painter, box, text, INK, size, bold=bold))

    def paint(self, painter: QPainter, index: int) -> None:
        page = self.pages[index]
        head = QRectF(0, 0, self.width, 26)
        heading_width = min(text_width(page.heading, 17, bold=True) + 1, 0.6 * self.width)
        draw_line(painter, QRectF(0, 0, heading_width, 26), page.heading, INK, 17, bold=True)
        draw_line(painter, head.adjusted(heading_width + 20, 0, 0, 0), page.facts, INK, 11, RIGHT)
        draw_rule(painter, head, 1.2)
        for paint, box in page.parts:
            painter.save()
            paint(painter, box)
            painter.restore()
        foot = QRectF(0, _HEADER + self.body_height + 8, self.width, _FOOTER - 8)
        draw_line(painter, foot.adjusted(0, 0, -240, 0), self.title, FAINT_INK, 10)
        place = f"{self._date}  ·  Page {index + 1} of {len(self.pages)}"
        draw_line(painter, foot, place, FAINT_INK, 10, RIGHT)


def draw_rule(painter: QPainter, box: QRectF, weight: float, colour: str = INK) -> None:
    """A line along the foot of a box."""
    painter.setPen(QPen(QColor(colour), weight))
    painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))
