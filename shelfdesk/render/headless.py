"""Starts Qt for drawing without a window."""

import os
import sys
from functools import cache

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QGuiApplication


@cache  # which also keeps the application alive
def ensure_qt() -> QCoreApplication:
    if application := QCoreApplication.instance():
        return application
    # Elsewhere the native platform needs no display, and only it finds the system's fonts.
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return QGuiApplication(["shelfdesk"])
