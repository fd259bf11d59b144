import gc

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtWidgets import QApplication

from shelfdesk.gui.window import Window
from tests.gui.driver import Driver


@pytest.fixture
def new_window(qtbot, tmp_path):
    """Opens windows that share one folder of settings."""
    windows = []
    gc.disable()  # as in the application: no widget may be collected on a worker thread

    def open_one():
        window = Window(tmp_path / "home")
        windows.append(window)
        window.resize(1366, 740)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        return Driver(window)

    yield open_one
    for window in windows:
        window.workspace.editor.history.setClean()
        window.close()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.clipboard().clear()  # or the next test's Paste would find these cells
    gc.enable()


@pytest.fixture
def ui(new_window):
    return new_window()
