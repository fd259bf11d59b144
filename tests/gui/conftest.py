import gc
from contextlib import contextmanager

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from shelfdesk.gui.window import Window
from shelfdesk.model.document import Document
from shelfdesk.render.colouring import ColourBy
from tests.gui.driver import Driver


@contextmanager
def windows_in(home):
    """Gives a function that opens a window, and closes all such windows at the end."""
    windows = []
    gc.disable()  # as in the application: no widget may be collected on a worker thread

    def open_one():
        windows.append(window := Window(home))
        bring_up(window)
        return Driver(window)

    yield open_one
    for window in windows:
        window.workspace.editor.history.setClean()
        window.close()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.clipboard().clear()  # or the next test's Paste would find these cells
    gc.enable()


def bring_up(window):
    window.resize(1366, 740)
    window.show()
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)


@pytest.fixture
def new_window(qtbot, tmp_path):
    """Opens windows that share one folder of settings."""
    with windows_in(tmp_path / "home") as open_one:
        yield open_one


@pytest.fixture(scope="module")
def shared_window(qapp, tmp_path_factory):
    with windows_in(tmp_path_factory.mktemp("home")) as open_one:
        yield open_one().window


@pytest.fixture
def ui(request, qtbot):
    """An empty window. Building one is slow, so tests marked `shares_window` use the same one."""
    if not request.node.get_closest_marker("shares_window"):
        return request.getfixturevalue("new_window")()
    window = request.getfixturevalue("shared_window")
    workspace = window.workspace
    workspace.editor.open(Document(), "Untitled")
    workspace.editor.set_colour_by(ColourBy.CATEGORY)
    workspace.copied_blocks.clear()
    QApplication.clipboard().clear()
    for line in window.findChildren(QLineEdit):
        if line.isClearButtonEnabled():  # a search box
            line.clear()
    qtbot.waitUntil(lambda: not workspace.jobs.running)
    bring_up(window)
    return Driver(window)
