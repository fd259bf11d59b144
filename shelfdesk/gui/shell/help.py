"""The Help menu: the list of keys, the log and the About box."""

import html
from collections.abc import Iterable

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence
from PySide6.QtWidgets import QDialog, QMessageBox, QTextBrowser, QWidget

from shelfdesk import __version__
from shelfdesk.gui.commands.base import Command, Submenu
from shelfdesk.gui.widgets.controls import named, push_button
from shelfdesk.gui.widgets.layouts import STRETCH, column, row
from shelfdesk.gui.widgets.message_boxes import warn
from shelfdesk.gui.workspace import Workspace
from shelfdesk.log import log_file

_MOUSE = {
    "Click": "Select a block, a shelf or a rack",
    "Ctrl + click": "Add to the selection, or remove from it",
    "Shift + click": "Select all blocks up to this one",
    "Drag on empty space": "Select the blocks inside a rectangle",
    "Drag a block": "Move it, also to another rack or off the rack",
    "Shift during a drag": "Swap the block with the one under the pointer",
    "Drag a side handle": "Change the facings",
    "Drag the top handle": "Change the caps",
    "Drag a shelf board": "Move the shelf up or down",
    "Drag an outer upright": "Change the rack's length",
    "Drag an obstacle": "Move it. Its handles change its width.",
    "Wheel": "Zoom at the pointer",
    "Middle drag, Space + drag": "Move the view",
    "Esc": "Cancel a drag, leave a tool, or clear the selection",
}


def show_keys(parent: QWidget, commands: Iterable[Command | Submenu]) -> None:
    """Open a window that lists the mouse actions and every command's keys."""
    sections: dict[str, dict[str, str]] = {
        "Mouse": _MOUSE,
        "Keys in the rack view": {},
        "Keys anywhere": {"Ctrl+Tab": "Leave a table, or go to the next tab"},
    }
    for command in commands:
        if isinstance(command, Command) and command.keys:
            native = QKeySequence.SequenceFormat.NativeText
            keys = "  or  ".join(QKeySequence(each).toString(native) for each in command.keys)
            section = "Keys in the rack view" if command.canvas_only else "Keys anywhere"
            sections[section][keys] = command.text.replace("&", "").rstrip("…")
    page = named(QTextBrowser(), "Keys and mouse")
    page.setHtml("".join(_section(title, lines) for title, lines in sections.items()))
    dialog = QDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle("Keys and mouse")
    dialog.setLayout(column(page, row(STRETCH, push_button("Close", dialog.close)), margin=12))
    dialog.resize(600, 620)
    dialog.show()


def _section(title: str, lines: dict[str, str]) -> str:
    rows = "".join(
        f"<tr><td width='220'><b>{html.escape(keys)}</b></td><td>{html.escape(meaning)}</td></tr>"
        for keys, meaning in lines.items()
    )
    return f"<h3>{title}</h3><table cellspacing='3'>{rows}</table>"


def open_log(workspace: Workspace) -> None:
    """Open the log in the system's viewer. If that fails, say where the file is."""
    path = log_file().absolute()
    if not path.is_file():
        problem = "There is no log yet. Shelfdesk writes it to this file:"
    elif not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
        problem = "No program was found to show the log. Open this file in a text editor:"
    else:
        # Qt reports success once it has started the viewer, which may still fail.
        workspace.banner.show_message(
            f"If the log does not appear, open this file yourself: {path}"
        )
        return
    warn(workspace.window, "Open the log", f"{problem}\n\n{path}")


def show_about(parent: QWidget) -> None:
    """Show the About box."""
    text = (
        f"Shelfdesk {__version__}\n\nPlanograms for distribution centres.\nBuilt on Qt and HiGHS."
    )
    QMessageBox.about(parent, "About Shelfdesk", text)
