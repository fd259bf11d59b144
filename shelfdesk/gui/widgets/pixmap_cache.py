"""Pictures that are drawn once and copied many times. This is what keeps a drag fast."""

import math
from collections import OrderedDict
from collections.abc import Callable, Hashable

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPixmap

from shelfdesk.render.blocks import BlockAppearance, draw_block

_MAX_PIXELS = 24_000_000
_MAX_BLOCK_PIXELS = 900


class PixmapCache:
    """A cache of pictures, limited by total pixels. The oldest pictures are dropped first."""

    def __init__(self) -> None:
        self._pictures: OrderedDict[Hashable, tuple[QPixmap, int, int]] = OrderedDict()
        self._pixels = 0
        self._conditions: object = None
        self._pixel_ratio = 1.0

    def prepare(self, pixel_ratio: float, *conditions: object) -> None:
        """Clear the cache if the pixel ratio or any of the drawing conditions has changed."""
        if (pixel_ratio, conditions) != self._conditions:
            self._pictures.clear()
            self._pixels, self._conditions, self._pixel_ratio = (
                0,
                (pixel_ratio, conditions),
                pixel_ratio,
            )

    def draw(
        self,
        painter: QPainter,
        key: Hashable,
        at: QPointF,
        extent: Callable[[], QRectF],
        paint: Callable[[QPainter], None],
    ) -> None:
        """Draw the picture for `key` with its origin at `at`.

        If it is not cached, `paint` draws it first, inside the box that `extent` returns.
        """
        found = self._pictures.get(key)
        if found is None:
            found = self._pictures[key] = self._render(extent(), paint)
        else:
            self._pictures.move_to_end(key)
        painter.drawPixmap(round(at.x()) + found[1], round(at.y()) + found[2], found[0])

    def forget(self, key: Hashable) -> None:
        """Drop the picture for `key`, if there is one."""
        if found := self._pictures.pop(key, None):
            self._pixels -= found[0].width() * found[0].height()

    def draw_block(
        self, painter: QPainter, appearance: BlockAppearance, bottom_left: QPointF, scale: float
    ) -> None:
        """Draw a block from the cache, or directly if it is very large."""
        if found := self._pictures.get(appearance):
            painter.drawPixmap(
                round(bottom_left.x()) + found[1], round(bottom_left.y()) + found[2], found[0]
            )
            return
        width, height = appearance.width * scale, appearance.height * scale
        if max(width, height) > _MAX_BLOCK_PIXELS:
            draw_block(painter, appearance, bottom_left, scale)
        else:
            box = QRectF(0, -height - 1, width + 1, height + 1)
            self.draw(
                painter,
                appearance,
                bottom_left,
                lambda: box,
                lambda p: draw_block(p, appearance, QPointF(), scale),
            )

    def _render(
        self, extent: QRectF, paint: Callable[[QPainter], None]
    ) -> tuple[QPixmap, int, int]:
        box = extent.toAlignedRect()
        box.setSize(box.size().expandedTo(QSize(1, 1)))  # Qt cannot paint on an empty picture
        pixmap = QPixmap(
            math.ceil(box.width() * self._pixel_ratio), math.ceil(box.height() * self._pixel_ratio)
        )
        pixmap.setDevicePixelRatio(self._pixel_ratio)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.translate(-box.left(), -box.top())
            paint(painter)
        self._pixels += pixmap.width() * pixmap.height()
        while self._pixels > _MAX_PIXELS and self._pictures:
            self.forget(next(iter(self._pictures)))
        return pixmap, box.left(), box.top()
