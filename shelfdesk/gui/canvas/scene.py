"""Paints the racks, with the selection on them."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from shelfdesk.edit.blocks import find
from shelfdesk.gui.canvas.distant_racks import DistantRacks, paint_row_titles
from shelfdesk.gui.canvas.shelf_cache import ShelfCache
from shelfdesk.gui.canvas.viewport import Viewport, handle_points, has_handles, obstacle_handles
from shelfdesk.gui.state.checked_rack import CheckedRack
from shelfdesk.gui.state.selection import Selection
from shelfdesk.gui.widgets.pixmap_cache import PixmapCache
from shelfdesk.render.blocks import appearance_of, draw_block
from shelfdesk.render.frame import UPRIGHT, RackTransform, shelf_floors
from shelfdesk.render.locations import CODE_HEIGHT
from shelfdesk.render.marks import draw_halo, draw_marks
from shelfdesk.render.rack import LEFT_MARGIN, RIGHT_MARGIN, TOP_MARGIN, RackDrawing
from shelfdesk.render.rack_notes import (
    RackNote,
    draw_bands,
    draw_notes,
    plates_on_blocks,
    shelf_notes,
    title_notes,
)

SMOOTH = QPainter.RenderHint.Antialiasing
_THUMBNAIL_WIDTH = 120
_LARGEST_CACHED = 2400, 1600
"""The width and height of a rack, in pixels."""


def translucent(colour: str, alpha: int) -> QColor:
    """Return the colour with this opacity, from 0 to 255."""
    result = QColor(colour)
    result.setAlpha(alpha)
    return result


def _reach(checked: CheckedRack) -> tuple[int, int, int, int]:
    """Return the left, bottom, width and height that a rack's faulty blocks take."""
    floors, left, right, top = shelf_floors(checked.planogram.rack), 0, 0, 0
    for block in checked.faulty_blocks:
        appearance = appearance_of(checked.planogram, block)
        left, right = min(left, block.x), max(right, block.x + appearance.width)
        top = max(top, floors[block.level] + appearance.height)
    return left, 0, right - left, top


class Scene:
    """Paints the visible racks, and caches the pictures of those that are not changing."""

    def __init__(self, viewport: Viewport) -> None:
        self._viewport = viewport
        self.pixmaps = PixmapCache()
        self._shelves = ShelfCache(self.pixmaps)
        self._reach = lru_cache(maxsize=1200)(_reach)
        self._distant_racks = DistantRacks(viewport)

    def paint_racks(
        self, painter: QPainter, changed_racks: Mapping[str, CheckedRack], shift: int = 0
    ) -> None:
        """Draw the visible racks.

        Those in `changed_racks` are a gesture's preview, and are drawn `shift` micrometres to the
        right.
        """
        viewport, editor = self._viewport, self._viewport.editor
        pixel_ratio = painter.device().devicePixelRatioF()
        conditions = viewport.camera.scale, viewport.theme, editor.colours, editor.document.floor
        self.pixmaps.prepare(pixel_ratio, *conditions, viewport.pictures.version)
        viewport.pictures.set_view(viewport.camera.scale, viewport.camera)
        paint_row_titles(painter, viewport)
        if not (shows_details := viewport.shows_details):
            self._distant_racks.paint(painter)
        largest_width, largest_height = (each / viewport.camera.scale for each in _LARGEST_CACHED)
        for name in viewport.visible_racks() if shows_details else changed_racks:
            position, preview = viewport.positions[name], changed_racks.get(name)
            checked = preview or editor.checked[name]
            # An open rack's preview changes at every step, and a divided one's only now and then.
            is_changing = preview is not None and (shift or not checked.planogram.rack.is_divided)
            if is_changing or position.length > largest_width or position.height > largest_height:
                drawing = viewport.drawing(checked.planogram, shift if preview else 0)
                self._paint_rack(painter, drawing, checked, viewport.area, by_shelf=True)
            else:
                self._paint_cached_rack(painter, name, checked)

    def _paint_cached_rack(self, painter: QPainter, name: str, checked: CheckedRack) -> None:
        """A rack at the canvas's edge is cached for that position, as its labels depend on it."""
        viewport, position, camera = (
            self._viewport,
            self._viewport.positions[name],
            self._viewport.camera,
        )
        origin = QPointF(round(camera.x(position.x)), round(camera.y(position.ground)))
        extent = self._extent(name, checked)
        window = extent & viewport.area.translated(-origin)
        if window.isEmpty():
            return
        has_labels = viewport.has_room_for_labels(name)
        # Many thumbnails touch the edge at once. Cached without text, they keep panning quick.
        is_bare = window != extent and not has_labels and self._is_thumbnail(name)
        box, window = (extent, QRectF()) if is_bare else (window, window)

        def paint(pixmap_painter: QPainter) -> None:
            view = RackTransform(0, 0, camera.scale)
            drawing = viewport.drawing_at(checked.planogram, view, window)
            self._paint_rack(pixmap_painter, drawing, checked, box)

        key = checked, name == viewport.editor.selection.rack, has_labels, window.getRect()
        self.pixmaps.draw(painter, key, origin, lambda: box, paint)
        if is_bare and self._has_title(name):
            draw_notes(painter, self._title(viewport.drawing(checked.planogram)))

    def _extent(self, name: str, checked: CheckedRack) -> QRectF:
        """Return all that is drawn for a rack, in pixels from its bottom left corner."""
        viewport, position = self._viewport, self._viewport.positions[name]
        view = RackTransform(0, 0, viewport.camera.scale)
        outline = view.box(-UPRIGHT, 0, position.length + 2 * UPRIGHT, position.height)
        if viewport.has_room_for_labels(name):
            box = outline.adjusted(-LEFT_MARGIN - 4, -TOP_MARGIN, RIGHT_MARGIN + 12, CODE_HEIGHT)
        else:
            box = outline.adjusted(
                -8, -26, self._title_width(name) - outline.width() + 8, CODE_HEIGHT
            )
        if checked.faulty_blocks:  # only these can reach outside the rack
            box |= view.box(*self._reach(checked)).adjusted(-8, -8, 8, 0) & outline.adjusted(
                -2400, -400, 2400, 0
            )
        return QRectF(box.toAlignedRect())

    def _is_thumbnail(self, name: str) -> bool:
        return self._viewport.outline(name).width() < _THUMBNAIL_WIDTH

    def _has_title(self, name: str) -> bool:
        return self._viewport.positions[name].gap * self._viewport.camera.scale > 24

    def _title_width(self, name: str) -> float:
        position = self._viewport.positions[name]
        room = (position.length + 0.8 * position.gap) * self._viewport.camera.scale
        return min(room, self._viewport.outline(name).width() + RIGHT_MARGIN)

    def _title(self, drawing: RackDrawing) -> list[RackNote]:
        viewport, name = self._viewport, drawing.rack.name
        is_current = name == viewport.editor.selection.rack and len(viewport.positions) > 1
        has_labels = viewport.has_room_for_labels(name)
        return title_notes(drawing, self._title_width(name), current=is_current, raised=has_labels)

    def _paint_rack(
        self,
        painter: QPainter,
        drawing: RackDrawing,
        checked: CheckedRack,
        within: QRectF,
        *,
        by_shelf: bool = False,
    ) -> None:
        """`by_shelf` is for a rack that is not cached whole."""
        name = drawing.rack.name
        is_thumbnail = self._is_thumbnail(name)
        has_labels = self._viewport.has_room_for_labels(name)
        notes = self._title(drawing) if self._has_title(name) else []
        if has_labels:
            notes += shelf_notes(drawing, notes)
        painter.setRenderHint(SMOOTH, is_thumbnail)
        drawing.draw_empty_rack(painter)
        draw = draw_block if is_thumbnail else self.pixmaps.draw_block
        covered = plates_on_blocks(drawing, notes)
        if by_shelf and not is_thumbnail:
            self._shelves.draw_blocks(painter, drawing, checked.faulty_blocks, within, covered)
        else:
            drawing.draw_blocks(painter, checked.faulty_blocks, within, draw, covered)
        painter.setRenderHint(SMOOTH)
        drawing.draw_obstacles(painter, checked.faulty_blocks)
        drawing.draw_codes(painter)
        if has_labels:
            draw_bands(painter, drawing)
        draw_marks(painter, drawing, checked.violations)
        draw_notes(painter, notes)

    def paint_selection(
        self, painter: QPainter, drawing: RackDrawing, selection: Selection
    ) -> None:
        """Outline the selected shelves, location, obstacle or blocks, and draw their handles."""
        theme = self._viewport.theme
        painter.setRenderHint(SMOOTH)
        painter.setPen(QPen(QColor(theme.accent), 2))
        painter.setBrush(translucent(theme.accent, 26))
        for level in selection.levels & drawing.rack.shelf_at.keys():
            shelf = drawing.rack.shelf_at[level]
            chosen = next((e for e in shelf.locations if e.code == selection.location), None)
            painter.drawRect(
                drawing.location_box(shelf, chosen) if chosen else drawing.opening(shelf)
            )
        if selection.obstacle:
            box = drawing.obstacle_box(selection.obstacle)
            painter.drawRect(box.adjusted(-1, -1, 1, 1))
            self._paint_handles(painter, obstacle_handles(box, self._viewport.area).values())
            return
        blocks = find(drawing.planogram, selection.blocks) if selection.blocks else []
        boxes = [drawing.block_box(block).adjusted(-2, -2, 2, 1) for block in blocks]
        draw_halo(painter, drawing, boxes)
        painter.drawRects(boxes)
        # A selected product's other blocks, so that the planner sees all of it.
        painter.setPen(QPen(QColor(theme.accent), 1.5, Qt.PenStyle.DotLine))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for sku in selection.skus[:50]:
            for block in drawing.rack.blocks_of.get(sku, ()):
                if block not in blocks:
                    painter.drawRect(drawing.block_box(block).adjusted(-1, -1, 1, 0))
        if len(blocks) == 1 and has_handles(drawing.planogram, blocks[0]):
            self._paint_handles(painter, handle_points(drawing.block_box(blocks[0])).values())

    def _paint_handles(self, painter: QPainter, centres: Iterable[QPointF]) -> None:
        painter.setPen(QPen(QColor(self._viewport.theme.accent), 1.5))
        painter.setBrush(QColor("#ffffff"))
        for centre in centres:
            painter.drawRoundedRect(QRectF(centre.x() - 4, centre.y() - 4, 8, 8), 2, 2)
