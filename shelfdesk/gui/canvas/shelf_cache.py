"""Keeps a drag fast on a full rack: shelves that the drag does not change are drawn only once."""

from collections.abc import Collection, Sequence
from functools import partial, reduce

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from shelfdesk.gui.widgets.pixmap_cache import PixmapCache
from shelfdesk.model.records import Block
from shelfdesk.render.rack import RackDrawing

_MAX_SHELVES = 200


class ShelfCache:
    """Draws each shelf's blocks from a picture, once they have been the same in two paints."""

    def __init__(self, pixmaps: PixmapCache) -> None:
        self._pixmaps = pixmaps
        self._last: dict[tuple[str, int], tuple[object, object]] = {}
        """By rack and level, what was last drawn, and the key of its picture."""

    def draw_blocks(
        self,
        painter: QPainter,
        drawing: RackDrawing,
        faulty: Collection[Block],
        within: QRectF,
        covered: Sequence[QRectF],
    ) -> None:
        """The same as `RackDrawing.draw_blocks`."""
        if len(self._last) > _MAX_SHELVES:
            self._last.clear()
        for level, shelf in drawing.rack.shelf_at.items():
            own = {block for block in faulty if block.level == level}
            # Only a faulty block can reach out of its shelf.
            extent = drawing.view.box(0, drawing.floors[level], shelf.length, shelf.height)
            if not own and not extent.intersects(within):
                continue
            near = [box for box in covered if own or box.intersects(extent)]
            paint = partial(
                drawing.draw_blocks, faulty=own, within=within, draw=self._pixmaps.draw_block,
                covered=near, levels=[level],
            )  # fmt: skip
            place = drawing.rack.name, level
            contents = _contents(drawing, level, own), within, near
            last_contents, key = self._last.get(place, (None, None))
            if contents == last_contents:
                box = partial(_with_blocks, extent, drawing, own, within)
                self._pixmaps.draw(painter, key, QPointF(), box, paint)
            else:
                self._pixmaps.forget(key)
                self._last[place] = contents, object()
                paint(painter)


def _contents(drawing: RackDrawing, level: int, faulty: Collection[Block]) -> object:
    """Everything that decides how a shelf's blocks look. It is quick to compare, not to hash."""
    planogram, rack, fill = drawing.planogram, drawing.rack, drawing.colours.fill
    row = rack.blocks_at[level]
    return (
        row,
        [planogram.products[block.sku] for block in row],
        [fill(planogram, block, bool(faulty) and block in faulty) for block in row],
        (rack.shelf_at[level], rack.gap, drawing.floors[level], drawing.view, drawing.window),
    )


def _with_blocks(
    box: QRectF, drawing: RackDrawing, blocks: Collection[Block], within: QRectF
) -> QRectF:
    """The part of `within` that holds the box and the blocks."""
    box = reduce(QRectF.united, map(drawing.block_box, blocks), box)
    return box.adjusted(-2, -2, 2, 2) & within
