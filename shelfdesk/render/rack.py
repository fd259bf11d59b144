"""Draws a rack: its uprights and boards, and its blocks."""

from collections.abc import Callable, Collection, Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from shelfdesk.model.floor import Floor
from shelfdesk.model.geometry import BOARD
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block
from shelfdesk.render.blocks import BlockAppearance, appearance_of, draw_block
from shelfdesk.render.colouring import Colouring
from shelfdesk.render.frame import UPRIGHT, RackFrame, RackTransform
from shelfdesk.render.locations import (
    code_labels,
    draw_codes,
    draw_golden_range,
    draw_locations,
    golden_levels,
)
from shelfdesk.render.obstacles import draw_obstacles
from shelfdesk.render.product_pictures.drawing import PictureSource
from shelfdesk.render.theme import Theme

LEFT_MARGIN, RIGHT_MARGIN, TOP_MARGIN = 104, 96, 46
"""The room that the notes need around a rack, in drawing units."""
_SMALLEST_PICTURE = 4
"""A unit that is narrower or lower than this on the drawing stays a plain box."""

BlockDrawer = Callable[[QPainter, BlockAppearance, QPointF, float], None]


class RackDrawing(RackFrame):
    """Draws one planogram at a given position and scale. With a floor, it marks the golden zone."""

    def __init__(
        self,
        planogram: Planogram,
        view: RackTransform,
        theme: Theme,
        colours: Colouring,
        floor: Floor | None = None,
        *,
        pictures: PictureSource | None = None,
        window: QRectF | None = None,
    ) -> None:
        super().__init__(planogram.rack, view, window)
        self.pictures = pictures
        self.planogram, self.theme, self.colours = planogram, theme, colours
        self.floor_settings = floor.settings if floor else None

    def block_box(self, block: Block) -> QRectF:
        """Return a block's rectangle on the drawing, with its caps."""
        appearance = appearance_of(self.planogram, block)
        return self.view.box(block.x, self.floors[block.level], appearance.width, appearance.height)

    def draw_empty_rack(self, painter: QPainter) -> None:
        """Draw the empty rack: the back panel, the locations, the boards and the uprights."""
        view, theme = self.view, self.theme
        painter.fillRect(view.box(0, 0, self.length, self.height), QColor(theme.panel))
        board, golden = QColor(theme.board), golden_levels(self.rack, self.floor_settings)
        if self.rack.is_divided:
            draw_locations(painter, self, theme, golden)
        else:
            for level in golden:
                painter.fillRect(self.opening(self.rack.shelf_at[level]), QColor(theme.golden_tint))
        for shelf in self.rack.shelves:
            floor = self.floors[shelf.level]
            painter.fillRect(
                view.box(0, max(0, floor - BOARD), self.length, min(floor, BOARD)), board
            )
            if shelf.length < self.length:
                unused = view.box(shelf.length, floor, self.length - shelf.length, shelf.height)
                painter.fillRect(unused, QBrush(board, Qt.BrushStyle.BDiagPattern))
                stop = view.box(shelf.length, floor, UPRIGHT / 3, shelf.height)
                painter.fillRect(stop, QColor(theme.upright))
        painter.fillRect(view.box(0, self.height - BOARD, self.length, BOARD), board)
        for x in (-UPRIGHT, self.length):
            self._draw_upright(painter, x)
        if self.floor_settings:
            draw_golden_range(painter, self, self.floor_settings, theme)

    def _draw_upright(self, painter: QPainter, x: int) -> None:
        view, steel = self.view, QColor(self.theme.upright)
        painter.fillRect(view.box(x, 0, UPRIGHT, self.height), steel)
        painter.fillRect(view.box(x - UPRIGHT / 2, 0, 2 * UPRIGHT, UPRIGHT / 4), steel)
        if UPRIGHT * view.scale >= 5:
            heights = range(2 * UPRIGHT, self.height - UPRIGHT, 2 * UPRIGHT)[:400]
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(steel.lighter(150))
            slot = UPRIGHT / 4
            painter.drawRects([view.box(x + 1.5 * slot, y, slot, 2 * slot) for y in heights])

    def draw_blocks(
        self,
        painter: QPainter,
        faulty: Collection[Block] = (),
        within: QRectF | None = None,
        draw: BlockDrawer = draw_block,
        covered: Sequence[QRectF] = (),
        levels: Iterable[int] | None = None,
    ) -> None:
        """Draw the blocks, except those that are completely left of, right of or above `within`.

        Their labels keep inside the window, and clear of the `covered` boxes. With `levels`, only
        those shelves are drawn.
        """
        left, ground, scale = self.view
        first, last = (within.left(), within.right()) if within else (-1e18, 1e18)
        planogram, fill, pictures = self.planogram, self.colours.fill, self.pictures
        pixels_per_unit = painter.deviceTransform().m11()
        may_be_hidden = bool(covered) or (
            self.window is not None and (bool(faulty) or not self.window.contains(self.outline))
        )
        for level in self.rack.shelf_at if levels is None else levels:
            row, y = self.rack.blocks_at[level], ground - self.floors[level] * scale
            for block in () if within and y < within.top() else row:
                x = left + block.x * scale
                if x > last:
                    break
                is_faulty = bool(faulty) and block in faulty
                appearance = appearance_of(planogram, block, fill(planogram, block, is_faulty))
                width = appearance.width * scale
                if x + width < first or (
                    within and y - appearance.height * scale > within.bottom()
                ):
                    continue
                if pictures:
                    sides = appearance.face * scale, appearance.unit_height * scale
                    if min(sides) >= _SMALLEST_PICTURE:
                        picture = pictures(block.sku, max(sides) * pixels_per_unit)
                        appearance = appearance._replace(picture=picture)
                if may_be_hidden:
                    height = appearance.stack_height * scale
                    body = QRectF(x, y - height, width, height)
                    if (seen := self._part_in_view(body, covered)) is not body:
                        draw_block(painter, appearance, QPointF(round(x), round(y)), scale, seen)
                        continue
                draw(painter, appearance, QPointF(x, y), scale)

    def _part_in_view(self, body: QRectF, covered: Sequence[QRectF]) -> QRectF:
        """Return the largest part of a block that nothing hides: `body` itself if it is all."""
        if self.window is not None and not self.window.contains(body):
            body = body & self.window
        for box in covered:
            if box.intersects(body):
                parts = (
                    body.adjusted(0, box.bottom() - body.top(), 0, 0),
                    body.adjusted(box.right() - body.left(), 0, 0, 0),
                    body.adjusted(0, 0, box.left() - body.right(), 0),
                )
                body = max(parts, key=lambda part: max(0, part.width()) * max(0, part.height()))
                if body.isEmpty():
                    return QRectF()
        return body

    def draw_obstacles(self, painter: QPainter, faulty: Collection[Block] = ()) -> None:
        """Draw the obstacles in front of the blocks. Where one covers a faulty block, it is red."""
        draw_obstacles(painter, self, self.theme)
        tint = QColor(self.theme.alarm)
        tint.setAlpha(150)
        for block in faulty if self.rack.obstacles else ():
            for obstacle in self.rack.obstacles_at[block.level]:
                if obstacle.x < block.x + self.planogram.width(block) and block.x < obstacle.end:
                    painter.fillRect(self.block_box(block) & self.obstacle_box(obstacle), tint)

    def draw_codes(self, painter: QPainter) -> None:
        """Draw the codes of the fixed locations, where they fit."""
        if self.rack.is_divided:
            draw_codes(painter, code_labels(self, self.rack.shelves), self.theme)
