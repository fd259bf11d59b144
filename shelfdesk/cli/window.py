"""Opens the window, if this machine can show one."""

import gc
import os
import sys
from pathlib import Path

from shelfdesk.cli.console import UsageError, needing_qt
from shelfdesk.files.file_types import read_content
from shelfdesk.files.storage import read_document

_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
_NO_DISPLAY = (
    "there is no display to open the window on. The command line works without one: "
    "try “shelfdesk solve FILE -o OUT.xlsx”, “shelfdesk check FILE” or “shelfdesk --help”"
)


def run(file: Path | None) -> int:
    """Open the window, with `file` if one is given. Return the exit status when it closes."""
    if sys.platform == "linux" and not any(map(os.environ.get, _DISPLAY_VARIABLES)):
        if file is not None:
            read_document(file)  # if the file is bad too, report that first
        raise UsageError(_NO_DISPLAY)
    if file is not None and not file.exists():
        read_content(file)  # raises: a mistyped command should not open a window
    gc.disable()  # loading is quicker without it, and the window collects at times of its own
    with needing_qt():
        from shelfdesk.gui.app import run_app
    return run_app(file, _NO_DISPLAY)
