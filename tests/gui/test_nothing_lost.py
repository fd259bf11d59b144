import contextlib
import errno
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QSplitter

from shelfdesk import read_document, write_document
from shelfdesk.gui.app import ErrorReporter
from shelfdesk.gui.commands.files import open_file
from tests.builders import block, document, product, workbook
from tests.effort import cases
from tests.gui.driver import answer, choose_file

KEYS = "+ - C Shift+C T L Left Right Ctrl+Left Up Down Del P Shift+P Ctrl+C Ctrl+X Ctrl+V"
COMMANDS = "duplicate_rack delete_rack duplicate_shelf delete_shelf uncluster"


@pytest.fixture
def edited(ui, tmp_path):
    """A saved document with one facing added since."""
    write_document(document([product()], 1, [block()]), tmp_path / "plan.shelfdesk")
    ui.editor.open(read_document(tmp_path / "plan.shelfdesk"), "plan", tmp_path / "plan.shelfdesk")
    ui.click(ui.on("P"))
    ui.keys("+")
    return ui


@pytest.mark.parametrize("seed", range(cases(1, 3)))
def test_random_edits_undo_to_the_start_and_redo_to_the_end(ui, sample, tmp_path, seed):
    rng, history = random.Random(seed), ui.editor.history

    def somewhere():
        box = ui.canvas.viewport.outline(rng.choice(list(ui.document.rack_by_name))).toRect()
        return QPoint(
            rng.randint(box.left() - 9, box.right() + 9), rng.randint(box.top(), box.bottom())
        )

    ui.open(sample)
    states = [sample]
    for _ in range(steps := cases(35, 70)):
        ui.canvas.fit_all()
        ui.click(somewhere())
        action = ui.window.menus.actions[rng.choice(COMMANDS.split())]
        match rng.choice(["drag", "drag", "key", "key", "key", "tool", "command"]):
            case "drag":
                ui.drag(somewhere(), somewhere())
            case "key":
                ui.keys(rng.choice(KEYS.split()))
            case "tool":
                ui.keys(rng.choice("RS"))
                start = somewhere()
                ui.drag(start, rng.choice([start, somewhere()]))
                ui.keys("V")
            case "command" if len(ui.document.racks) > 1:
                leaves_one = action.objectName() == "delete_rack" and len(ui.document.racks) == 2
                if leaves_one and ui.editor.planogram.products:
                    answer("Move the products")
                action.trigger()
        if ui.document != states[-1]:
            states.append(ui.document)
    assert history.count() == len(states) - 1 > steps * 2 / 7
    write_document(ui.document, tmp_path / "end.shelfdesk")
    assert read_document(tmp_path / "end.shelfdesk") == ui.document
    for keys, expected in (("Ctrl+Z", states[-2::-1]), ("Ctrl+Y", states[1:])):
        for state in expected:
            ui.keys(keys)
            assert ui.document == state


def test_the_modified_mark_follows_edits_undo_and_save(edited):
    assert edited.window.isWindowModified()
    edited.keys("Ctrl+Z")
    assert not edited.window.isWindowModified()
    edited.keys("Ctrl+Y", "Ctrl+S")
    assert not edited.window.isWindowModified()
    assert read_document(edited.editor.path) == edited.document


@pytest.mark.parametrize(
    ("choice", "closes", "facings"),
    [("Cancel", False, 1), ("Don't save", True, 1), ("Save", True, 2)],
)
def test_closing_asks_first(edited, choice, closes, facings):
    answer(choice)
    assert edited.window.close() == closes
    assert read_document(edited.editor.path).profit == facings


def test_a_failed_save_says_so_and_keeps_both_file_and_work(edited, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "")

    edited.window.recovery.flush()
    monkeypatch.setattr(os, "fsync", full)
    messages = answer("OK")
    edited.keys("Ctrl+S")
    assert "the disk is full" in messages[0]
    assert (read_document(edited.editor.path).profit, edited.window.isWindowModified()) == (1, True)


def test_a_workbook_is_opened_but_never_saved_over(ui, qtbot, tmp_path):
    source = workbook(tmp_path / "in.xlsx")
    content = source.read_bytes()
    choose_file(source)
    ui.keys("Ctrl+O")
    qtbot.waitUntil(lambda: bool(ui.document.products))
    choose_file(tmp_path / "Week 3.2")
    ui.command("save")
    assert read_document(tmp_path / "Week 3.2.shelfdesk") == ui.document
    assert source.read_bytes() == content


def test_a_bad_file_is_reported_and_the_document_stays(ui, qtbot, sample, tmp_path):
    ui.open(sample)
    messages = answer("OK")
    (tmp_path / "bad.shelfdesk").write_text('{"format": "shelfdesk", "version": 99}')
    open_file(ui.workspace, tmp_path / "bad.shelfdesk")
    qtbot.waitUntil(lambda: bool(messages))
    assert "newer version" in messages[0]
    assert ui.document is sample


def test_recent_files_and_layout_are_remembered(edited, new_window, qtbot):
    edited.keys("Ctrl+S")
    splitter = edited.window.findChild(QSplitter, "across")
    splitter.moveSplitter(330, 1)
    edited.window.close()
    again = new_window()
    again.pick("recent", "plan.shelfdesk")
    qtbot.waitUntil(lambda: again.document == edited.document)
    assert again.window.findChild(QSplitter, "across").sizes()[0] == 330


EDIT_THEN_WAIT = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from shelfdesk.gui.window import Window
from tests.builders import document, product

application = QApplication([])
window = Window(Path(sys.argv[1]))
window.workspace.editor.commit("Edit", document([product("Unsaved")]))
print(window.recovery.flush(), flush=True)
sys.stdin.read()
"""


def test_work_is_offered_back_after_the_process_is_killed(ui, tmp_path):
    command = [sys.executable, "-c", EDIT_THEN_WAIT, tmp_path / "home"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], text=True, **pipes) as child:
        assert child.stdout.readline().strip() == "True"
        assert not ui.window.recovery.offer_unsaved_work()  # a running window's work is not lost
        child.kill()
    answer("Restore")
    assert ui.window.recovery.offer_unsaved_work()
    assert (ui.document.products[0].sku, ui.window.isWindowModified()) == ("Unsaved", True)
    assert len(list((tmp_path / "home" / "recovery").glob("*.shelfdesk"))) == 1


def test_saving_removes_the_recovery_copy(edited):
    assert edited.window.recovery.flush()
    edited.keys("Ctrl+S")
    assert not edited.window.recovery.flush()


@pytest.mark.logs_error
def test_an_unexpected_error_shows_a_message_and_keeps_the_document(edited, qtbot, monkeypatch):
    before = edited.document
    monkeypatch.setattr("shelfdesk.edit.blocks.with_facings", lambda *_: 1 / 0)
    messages = answer("OK")
    with contextlib.ExitStack() as stack:
        stack.callback(setattr, sys, "excepthook", sys.excepthook)
        sys.excepthook = ErrorReporter(edited.window)
        edited.keys("+")
        qtbot.waitUntil(lambda: bool(messages))
    assert "ZeroDivisionError" in messages[0]
    assert "Help ▸ Open the log" in messages[0]
    assert edited.document is before
