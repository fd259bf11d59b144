"""The open document's floor, with selecting and editing by mouse and keyboard."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QShowEvent,
)
from PySide6.QtWidgets import QToolTip

from shelfdesk.gui.canvas.callout import paint_callout
from shelfdesk.gui.floor import gestures
from shelfdesk.gui.floor.floor_map import FloorMap
from shelfdesk.gui.floor.gestures import FloorGesture
from shelfdesk.gui.floor.hits import FloorHit, describe_hit
from shelfdesk.gui.floor.selection import FloorEdit, FloorSelection, nudged
from shelfdesk.gui.state.editor import Editor
from shelfdesk.gui.state.selection import Selection
from shelfdesk.gui.widgets.plain_text import sentence
from shelfdesk.gui.widgets.refresh import RefreshWhenVisible
from shelfdesk.model.numbers import InvalidValueError, counted
from shelfdesk.render.floor.colouring import FloorColourBy
from shelfdesk.render.floor.drawing import SMOOTH, FloorDrawing, RackFrames
from shelfdesk.render.floor.geometry import FloorGeometry, FloorPoint
from shelfdesk.render.floor.route import draw_pins

FloorTool = Callable[[FloorGeometry], FloorGesture]
"""Makes a gesture that follows the pointer without a button, and acts on a click."""

_DRAG_DISTANCE = 4
_KEYS, _MODIFIERS = Qt.Key, Qt.KeyboardModifier
_ADDING = _MODIFIERS.ControlModifier | _MODIFIERS.ShiftModifier
_ARROWS: dict[int, tuple[int, int]] = {
    _KEYS.Key_Left: (-1, 0),
    _KEYS.Key_Right: (1, 0),
    _KEYS.Key_Up: (0, 1),
    _KEYS.Key_Down: (0, -1),
}


class FloorView(FloorMap):
    """Shows the editor's document, and commits each change to it."""

    selected = Signal()
    recoloured = Signal()
    rack_opened = Signal(str)
    menu_requested = Signal(QPoint)
    search_requested = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor, self.selection = editor, FloorSelection()
        self.gesture: FloorGesture | None = None
        self.pins: Sequence[FloorPoint] = ()
        """What a search has found. The pins go when the selection or the document changes."""
        self.note_at: Callable[[QPointF], list[str]] = lambda point: []
        """Gives the tooltip of an overlay, which comes before that of the floor under it."""
        self._tool: FloorTool | None = None
        self._press: tuple[FloorHit, QPointF] | None = None
        self._pointer: QPointF | None = None
        self._selected_parts: list[QRectF] = []
        self._current_rack = ""
        self.overlays += [self._paint_selection, self._paint_gesture]
        self.setMouseTracking(True)
        editor.opened.connect(self._reset)
        editor.changed.connect(self._on_document_changed)
        RefreshWhenVisible(self, self.refresh, editor.changed, editor.activity_changed)

    def refresh(self) -> None:
        """Show the editor's document as it is."""
        faulty = {name for name, each in self.editor.checked.items() if each.violations}
        self.show_document(self.editor.document, self.editor.activity, faulty)
        self._show_selection()
        self.recoloured.emit()

    def set_colour_by(self, mode: FloorColourBy | None) -> None:
        super().set_colour_by(mode)
        self.recoloured.emit()

    def select(self, selection: FloorSelection, *, reveal: bool = False) -> None:
        """Change the selection. One selected rack becomes the current rack of the whole window."""
        self.selection, self.pins = selection.within(self.editor.document), ()
        if len(self.selection.racks) == 1:
            (self._current_rack,) = self.selection.racks
            if self.editor.selection.rack != self._current_rack:
                self.editor.select(Selection(self._current_rack))
        self._show_selection()
        if reveal and self._selected_parts:
            self.reveal(self._selected_parts[0], close_up=True)
        self.selected.emit()

    def apply(self, edit: FloorEdit) -> None:
        """Commit an edit. Raises `InvalidValueError` if it cannot be made."""
        self._is_fitted = False  # or the floor would jump under the pointer
        self.editor.commit(edit.label, edit.apply(self.editor.document), edit.blocks)
        if edit.message:
            self.editor.hint_requested.emit(edit.message)
        if edit.selection is not None:
            self.select(edit.selection)

    def attempt(self, edit: FloorEdit) -> bool:
        """Commit an edit, or show why it cannot be made. Return whether it was made."""
        try:
            self.apply(edit)
        except InvalidValueError as error:
            self.editor.hint_requested.emit(sentence(error))
            return False
        return True

    def use_tool(self, tool: FloorTool) -> None:
        """Start a tool. It ends with a click, unless it repeats, or with Escape."""
        if self.drawing:
            self.setFocus()
            self._tool, self.gesture = tool, tool(self.drawing.geometry)
            self.setCursor(Qt.CursorShape.CrossCursor)
            self.editor.hint_requested.emit(self.gesture.advice)
            self._follow(self._pointer or self.drawing.area.center(), _MODIFIERS.NoModifier)

    def take_over_drag(self, gesture: FloorGesture, on_screen: QPoint) -> None:
        """Go on with a drag that began in another widget, and whose button is still down."""
        self.setFocus()
        self.gesture, self._tool, self.editor.in_gesture = gesture, None, True
        self.grabMouse(Qt.CursorShape.ClosedHandCursor)
        self._follow(QPointF(self.mapFromGlobal(on_screen)), _MODIFIERS.NoModifier)

    def cancel(self) -> None:
        """Drop the drag or the tool without changing the document."""
        if self.mouseGrabber() is self:
            self.releaseMouse()
            self.editor.in_gesture = False
        if self._tool:
            self.editor.hint_requested.emit("")  # its advice
        self.gesture = self._tool = self._press = None
        self.unsetCursor()
        self.update()

    def starts_pan(self, event: QMouseEvent) -> bool:
        return event.button() == Qt.MouseButton.MiddleButton or self._space_held

    def tooltip_lines(self, point: QPointF) -> list[str]:
        return [] if self.gesture else self.note_at(point) or super().tooltip_lines(point)

    def _reset(self) -> None:
        self.drawing, self._is_fitted, self.selection = None, True, FloorSelection()
        self.set_colour_by(None)

    def _on_document_changed(self) -> None:
        self.cancel()
        self.selection, self.pins = self.selection.within(self.editor.document), ()
        self.selected.emit()

    def _show_selection(self) -> None:
        drawing, selection = self.drawing, self.selection
        is_current = drawing and drawing.geometry.document is self.editor.document
        self._selected_parts, lines = [], [f"{counted(len(selection.racks), 'rack')} selected"]
        if drawing and is_current:
            self._selected_parts = selection.parts(drawing.geometry)
            if selection and len(selection.racks) <= 1:
                rack = next(iter(selection.racks), "")
                hit = FloorHit(rack, selection.aisle, selection.cross_y, selection.depot)
                lines = describe_hit(drawing.geometry, hit, self.editor.activity)
        self.framed = RackFrames(selection.racks, self._selected_parts) if selection.racks else None
        self.setAccessibleDescription(". ".join(lines))
        self.update()

    def _drag_from(self, hit: FloorHit, start: QPointF, adds: bool) -> FloorGesture:
        assert self.drawing is not None
        geometry, selection = self.drawing.geometry, self.selection
        start = self.drawing.camera.floor_point(start)
        if adds or not self._is_draggable(hit):
            return gestures.FloorRubberBand(
                geometry, start, selection.racks if adds else frozenset()
            )
        if hit.rack not in selection.racks:
            self.select(FloorSelection.of_hit(hit))
        if hit.rack:
            return gestures.RackDrag(geometry, start, hit.rack, self.selection.racks)
        if hit.aisle:
            return gestures.AisleDrag(geometry, hit.aisle, start)
        if hit.depot:
            return gestures.DepotDrag(geometry)
        return gestures.CrossAisleDrag(geometry, hit.cross_y, start)

    def _is_draggable(self, hit: FloorHit) -> bool:
        """A walkway moves only once it is selected, so that a rubber band can start on one."""
        is_selected = bool(self.selection) and FloorSelection.of_hit(hit) == self.selection
        return bool(hit.rack or hit.depot or hit.is_handle or is_selected)

    def _follow(self, point: QPointF, keys: Qt.KeyboardModifier) -> None:
        self._pointer = point
        if self.gesture and self.drawing:
            camera, snaps = self.drawing.camera, not keys & _MODIFIERS.AltModifier
            self.gesture.move(camera.floor_point(point), camera.scale, snaps=snaps)
            self.update()

    def _finish(self) -> None:
        gesture, tool = self.gesture, self._tool
        if gesture and gesture.problem:
            self.editor.hint_requested.emit(sentence(gesture.problem))
            if tool:
                return
        self.cancel()
        if gesture and gesture.edit and not gesture.problem:
            self.attempt(gesture.edit)
            if tool and gesture.repeats:
                self.use_tool(tool)

    def _step_selection(self, right: int, up: int, *, adds: bool) -> None:
        """Select the next rack in a direction."""
        geometry = self.drawing.geometry if self.drawing else None
        if not (geometry and geometry.footprints):
            return
        target = held = geometry.footprints.get(self._current_rack if self.selection.racks else "")
        if held is None:
            target = next(iter(geometry.footprints.values()))
        elif up:
            row = geometry.rows[held.row].footprints
            target = row[max(0, min(row.index(held) + up, len(row) - 1))]
        else:
            further = geometry.rows[held.row :: right][1:]
            row = next((each.footprints for each in further if each.footprints), [held])
            target = min(row, key=lambda each: abs(each.y - held.y))
        assert target is not None
        self.select(FloorSelection.of_racks({target.name, *(self.selection.racks if adds else ())}))
        self._current_rack = target.name
        self.reveal(target.box)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if self.starts_pan(event):
            return
        if event.button() != Qt.MouseButton.LeftButton:
            self.cancel()
        elif self._tool:
            self._follow(event.position(), event.modifiers())
            self._finish()
        elif self.drawing:
            self._press = self.hit(event.position()), event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        point, press = event.position(), self._press
        if press and (point - press[1]).manhattanLength() >= _DRAG_DISTANCE:
            self.gesture = self._drag_from(*press, bool(event.modifiers() & _ADDING))
            self._press = None
            QToolTip.hideText()
        self._follow(point, event.modifiers())
        if not (self.gesture or self._space_held or event.buttons()):
            self.setCursor(self._cursor_on(self.hit(point)))

    def _cursor_on(self, hit: FloorHit) -> Qt.CursorShape:
        shapes = Qt.CursorShape
        if hit.rack or not self._is_draggable(hit):
            return shapes.ArrowCursor
        if hit.depot:
            return shapes.SizeAllCursor
        return shapes.SizeHorCursor if hit.aisle else shapes.SizeVerCursor

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._panning_from is not None:
            super().mouseReleaseEvent(event)
        elif self._press:
            hit, self._press = self._press[0], None
            if event.modifiers() & _ADDING:
                self.select(FloorSelection(self.selection.racks ^ ({hit.rack} - {""})))
            else:
                self.select(FloorSelection.of_hit(hit))
        elif not self._tool:
            self._finish()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        rack, is_left = self.hit(event.position()).rack, event.button() == Qt.MouseButton.LeftButton
        if rack and is_left and not (self._tool or event.modifiers() & _ADDING):
            self.rack_opened.emit(rack)
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        hit = self.hit(QPointF(event.pos()))
        if (
            event.reason() == QContextMenuEvent.Reason.Mouse
            and hit.rack not in self.selection.racks
        ):
            self.select(FloorSelection.of_hit(hit))
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, keys = event.key(), event.modifiers()
        is_enter = key in (_KEYS.Key_Return, _KEYS.Key_Enter)
        if key == _KEYS.Key_Escape:
            self.cancel() if self.gesture or self._press else self.select(FloorSelection())
        elif is_enter and self._tool:
            self._finish()
        elif is_enter and len(self.selection.racks) == 1:
            self.rack_opened.emit(*self.selection.racks)
        elif key not in _ARROWS or not self.drawing:
            super().keyPressEvent(event)
        elif self._tool:
            right, up = _ARROWS[key]
            pointer = self._pointer or self.drawing.area.center()
            self._follow(pointer + QPointF(right, -up) * 8, keys)
        elif not keys & _MODIFIERS.ControlModifier:
            self._step_selection(*_ARROWS[key], adds=bool(keys & _MODIFIERS.ShiftModifier))
        elif self.selection:
            self.attempt(nudged(self.drawing.geometry, self.selection, *_ARROWS[key]))

    def showEvent(self, event: QShowEvent) -> None:
        current = {self.editor.selection.rack}
        if len(self.selection.racks) == 1 and self.selection.racks != current:
            self.select(FloorSelection.of_racks(current))  # another tab has changed the rack

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.cancel()

    def leaveEvent(self, event: QEvent) -> None:
        if not self.gesture:
            self._pointer = None

    def _paint_selection(self, painter: QPainter, drawing: FloorDrawing) -> None:
        theme, selection, parts = drawing.theme, self.selection, self._selected_parts
        painter.setRenderHint(SMOOTH, False)
        if selection.aisle or selection.cross_y is not None:
            tint = QColor(theme.accent)
            tint.setAlphaF(0.2)
            for box in drawing.visible_boxes(parts):
                painter.fillRect(box, tint)
        painter.setRenderHint(SMOOTH)
        for aisle, box in drawing.aisle_labels() if selection.aisle else ():
            if aisle.name == selection.aisle:
                drawing.draw_chip(painter, box.center(), aisle.name, chosen=True)
        if selection and not selection.racks:
            depot = drawing.camera.point(*drawing.geometry.depot)
            drawing.draw_depot(painter, depot, chosen=selection.depot)
        draw_pins(painter, drawing, self.pins)

    def _paint_gesture(self, painter: QPainter, drawing: FloorDrawing) -> None:
        if (gesture := self.gesture) and self._pointer is not None:
            theme = drawing.theme
            painter.setRenderHint(SMOOTH, isinstance(gesture, gestures.DepotDrag))
            gesture.paint(painter, drawing)
            painter.setRenderHint(SMOOTH)
            paint_callout(painter, self._pointer, gesture.callout(theme), drawing.area, theme)
