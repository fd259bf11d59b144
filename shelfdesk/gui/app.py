"""Starts the application, with its log and its handling of unexpected errors."""

import gc
import logging
import os
import platform
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, QTimer, QtMsgType, qInstallMessageHandler, qVersion
from PySide6.QtWidgets import QApplication

from shelfdesk import __version__
from shelfdesk.gui.commands import files, views
from shelfdesk.gui.widgets.focus_ring import mark_keyboard_focus
from shelfdesk.gui.widgets.message_boxes import warn
from shelfdesk.gui.window import Window
from shelfdesk.log import data_folder, start_logging
from shelfdesk.solve.parallel.worker_process import WorkerProcess

_log = logging.getLogger(__name__)
_QT_LOG_LEVELS = {
    QtMsgType.QtWarningMsg: logging.WARNING,
    QtMsgType.QtCriticalMsg: logging.ERROR,
    QtMsgType.QtFatalMsg: logging.CRITICAL,
}


def run_app(file: Path | None, if_no_display: str) -> int:
    """Run the window until it closes, and return the exit status.

    If Qt cannot reach a display, print `if_no_display` and exit with status 2.
    """

    def exit_if_fatal(kind: QtMsgType, context: object, message: str) -> None:
        log_qt_message(kind, context, message)
        is_fatal = kind == QtMsgType.QtFatalMsg
        if sys.stderr:
            text = f"shelfdesk: {if_no_display}" if is_fatal else message
            print(text, file=sys.stderr, flush=True)
        if is_fatal:  # Qt would abort the process
            os._exit(2)

    start_logging()
    _log.info(
        "Shelfdesk %s started on %s %s (%s), Python %s, Qt %s",
        __version__,
        platform.system(),
        platform.release(),
        platform.machine(),
        platform.python_version(),
        qVersion(),
    )
    qInstallMessageHandler(exit_if_fatal)
    application = QApplication(["shelfdesk"])
    qInstallMessageHandler(log_qt_message)
    window = open_window(application, file)
    status = application.exec()
    qInstallMessageHandler(None)  # Qt must not call into Python while Python shuts down
    window.deleteLater()
    return status


def log_qt_message(kind: QtMsgType, context: object, message: str) -> None:
    """Write one of Qt's own messages to the log, at the matching level."""
    _log.log(_QT_LOG_LEVELS.get(kind, logging.DEBUG), "Qt: %s", message)


def open_window(application: QApplication, file: Path | None) -> Window:
    """Show the main window. Once the event loop runs, offer unsaved work, or else open `file`."""
    application.setApplicationName("Shelfdesk")
    application.setDesktopFileName("shelfdesk")
    WorkerProcess.has_low_priority = True
    window = Window(data_folder())
    workspace = window.workspace
    sys.excepthook = ErrorReporter(window)
    GarbageCollector(window)
    application.focusChanged.connect(mark_keyboard_focus)
    application.styleHints().colorSchemeChanged.connect(
        lambda: views.use_scheme(workspace, views.current_scheme(workspace))
    )

    def begin() -> None:
        if not window.recovery.offer_unsaved_work() and file:
            files.open_file(workspace, file)

    window.show()
    QTimer.singleShot(0, window, begin)
    return window


class ErrorReporter:
    """An exception hook that logs an unexpected error and shows it in a message box.

    Documents are immutable, so an edit that fails leaves the open document as it was.
    """

    def __init__(self, window: Window) -> None:
        self._window = window
        self._showing = False

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        details = "".join(traceback.format_exception(kind, error, trace))
        if sys.stderr:
            sys.stderr.write(details)
        if not self._showing:  # an error in painting would otherwise open boxes without end
            self._showing = True
            QTimer.singleShot(0, self._window, lambda: self._show(error, details))

    def _show(self, error: BaseException, details: str) -> None:
        self._window.workspace.canvas.cancel()
        text = (
            "Something went wrong, and the last step may not have been done. Your document is "
            f"still open, and you can save it.\n\n{type(error).__name__}: {str(error)[:300]}\n\n"
            "The details are in the log. To see it, choose Help ▸ Open the log."
        )
        warn(self._window, "Unexpected error", text, details)
        self._showing = False


class GarbageCollector(QObject):
    """Runs Python's cycle collector on the window's thread, between gestures.

    Otherwise Python may collect on a worker thread, and destroying a widget there crashes Qt.
    """

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._editor = window.workspace.editor
        gc.disable()
        gc.freeze()  # what has been loaded so far lives as long as the program
        timer = QTimer(self, interval=1000)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        due = [n for n, limit in enumerate(gc.get_threshold()) if gc.get_count()[n] > limit]
        if due and not self._editor.in_gesture:
            gc.collect(max(due))
