"""Shows which control the Tab key has reached. The style's own marks are faint or missing."""

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLineEdit, QWidget

from shelfdesk.gui.widgets.appearance import current_theme

_ENDING_EVENTS = (QEvent.Type.FocusOut, QEvent.Type.MouseButtonPress)


def mark_keyboard_focus(_: QWidget | None, focused: QWidget | None) -> None:
    """Put a ring on a control that has got the focus by the keyboard. For `focusChanged`."""
    by_keyboard = Qt.WidgetAttribute.WA_KeyboardFocusChange
    if focused and focused.window().testAttribute(by_keyboard):
        focused.window().setAttribute(by_keyboard, False)  # Qt sets it again at the next Tab
        if not isinstance(focused, QLineEdit):  # that has a cursor and a coloured border
            FocusRing(focused).show()


class FocusRing(QWidget):
    """A line inside the edge of a control. It goes when the control loses the focus."""

    def __init__(self, control: QWidget) -> None:
        super().__init__(control)
        self._control = control
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.resize(control.size())
        control.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.resize(self._control.size())
        elif event.type() in _ENDING_EVENTS:
            self.hide()
            self.deleteLater()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        colour = theme.text if self._control.property("primary") else theme.accent
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colour), 2))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 4, 4)
