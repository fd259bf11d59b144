"""The window's speed. A drag step is a mouse move, the check and a finished repaint.

It uses the display if there is one, and otherwise draws offscreen.
"""

import gc
import os
import random
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from shelfdesk import Document, SolveOptions, solve_document, write_document
from tests.benchmarks.measuring import in_fresh_process, peak_megabytes, percentile

DRAGS, STEPS = 10, 40


def run(arguments):
    from tests.benchmarks.generated import mixed_rack, repeated
    from tests.benchmarks.large_warehouse import large_warehouse

    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SHELFDESK_HOME"] = folder
        one, many = Path(folder, "one.shelfdesk"), Path(folder, "many.shelfdesk")
        write_document(solved(mixed_rack(300)), one)
        write_document(repeated(solved(mixed_rack(50, shelves=5, categories=3)), 200), many)
        warehouse = Path(folder, "warehouse.shelfdesk")
        write_document(large_warehouse(), warehouse)
        launches = [in_fresh_process(launch, time.time()) for _ in range(5)]
        figures = {"launch_s": percentile(launches, 0.5)}
        figures |= in_fresh_process(one_rack, one) | in_fresh_process(many_racks, many)
        figures |= in_fresh_process(with_pictures, one) | in_fresh_process(sample)
        figures |= in_fresh_process(fixes_on_large_rack, one)
        return figures | in_fresh_process(whole_warehouse, warehouse)


def solved(document):
    solution = solve_document(document)
    if solution.value is None:
        sys.exit("The benchmark's rack got no plan.")
    return solution.document


def start():
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from shelfdesk.gui.app import open_window

    application = QApplication([])
    window = open_window(application, None)
    sys.excepthook = sys.__excepthook__
    window.resize(1600, 900)
    QTest.qWaitForWindowExposed(window)
    application.processEvents()
    window.repaint()
    return window


def launch(began):
    import shelfdesk.cli  # noqa: F401  (as the real command does)

    gc.disable()  # that too
    window = start()
    seconds = time.time() - began
    window.close()
    return round(seconds, 2)


def wait_until(condition):
    from PySide6.QtWidgets import QApplication

    while not condition():
        QApplication.processEvents()
        time.sleep(0.002)


def open_file(window, path):
    from shelfdesk.gui.commands.files import open_file

    began = time.perf_counter()
    open_file(window.workspace, Path(path))
    wait_until(lambda: window.workspace.editor.document.racks)
    window.repaint()
    return time.perf_counter() - began


def drag_steps(window, box=None, edits=None):
    """Milliseconds for each step of some drags that end in `box`, or else in the current rack.

    `edits` gets the milliseconds of each release that changes the document, and of its undo.
    """
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    editor, canvas, rng, steps = (
        window.workspace.editor,
        window.workspace.canvas,
        random.Random(0),
        [],
    )
    for _ in range(DRAGS):
        drawing = canvas.viewport.drawing(editor.planogram)
        start = drawing.block_box(rng.choice(drawing.rack.blocks)).center().toPoint()
        area = (box or drawing.outline).toRect()
        end = QPoint(rng.randint(area.left(), area.right()), rng.randint(area.top(), area.bottom()))
        QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=start)
        for step in range(1, STEPS + 1):
            began = time.perf_counter()
            QTest.mouseMove(canvas, start + (end - start) * (step / STEPS))
            canvas.repaint()
            QApplication.processEvents()
            if canvas.gesture:
                steps.append(1000 * (time.perf_counter() - began))
        if not (canvas.gesture and (canvas.gesture.caption or canvas.gesture.refusal)):
            sys.exit("A drag did not start.")
        before = editor.document
        release = timed(partial(QTest.mouseRelease, canvas, Qt.MouseButton.LeftButton, pos=end))
        if editor.document is not before:
            undo = timed(editor.history.undo)
            if edits is not None:
                edits.append((release, undo))
    return steps


def timed(act):
    """Milliseconds until the window has done something and drawn the result."""
    from PySide6.QtWidgets import QApplication

    began = time.perf_counter()
    act()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - began)


def one_rack(path):
    window = start()
    open_file(window, path)
    solving, steps = window.workspace.solving, drag_steps(window)
    solving.start(None, replace(SolveOptions(), time_limit=600))
    wait_until(lambda: solving.reports and window.planogram.solver.chart)
    busy_steps = drag_steps(window)
    if solving.job is None:
        sys.exit("The solve ended before the drags did.")
    began = time.perf_counter()
    solving.stop()
    wait_until(lambda: solving.job is None)
    stopped = time.perf_counter() - began
    window.recovery.close()
    return {
        "blocks": len(window.workspace.editor.planogram.rack.blocks),
        "drag_median_ms": round(percentile(steps, 0.5), 1),
        "drag_p95_ms": round(percentile(steps, 0.95), 1),
        "drag_while_solving_p95_ms": round(percentile(busy_steps, 0.95), 1),
        "stop_ms": round(1000 * stopped),
    }


def sample():
    from shelfdesk.gui.commands.files import open_sample

    window = start()
    opening = timed(lambda: (open_sample(window.workspace), window.repaint()))
    return {"sample_open_s": round(opening / 1000, 2), "sample_fixes": fixes(window)}


def fixes_on_large_rack(path):
    window = start()
    open_file(window, path)
    return {"large_rack_fixes": fixes(window)}


def fixes(window, count=7):
    """“Keep this and fix the rest” after some moves to another shelf that could be kept."""
    from shelfdesk.edit import blocks
    from shelfdesk.edit.keeping import why_not_kept

    workspace, editor, rng = window.workspace, window.workspace.editor, random.Random(0)
    document, planogram, seconds, failures = editor.document, editor.planogram, [], []
    while len(seconds) < count:
        block = rng.choice(planogram.rack.blocks)
        moved = replace(block, level=rng.choice(list(planogram.rack.shelf_at)))
        edited = blocks.drop(blocks.lift(planogram, [block]), [moved])
        editor.commit("Move", document.with_racks(edited.rack))
        edit = editor.last_edit.racks.get(planogram.rack.name)
        if edit and not why_not_kept(edited, edit):
            began = time.perf_counter()
            workspace.fixing.start(workspace.solving.options, failures.append)
            wait_until(lambda: not workspace.fixing.is_running)
            seconds.append(time.perf_counter() - began)
        editor.history.setIndex(0)
    window.recovery.close()
    return {
        "median_s": round(percentile(seconds, 0.5), 1),
        "longest_s": round(max(seconds), 1),
        "fixed": f"{count - len(failures)} of {count}",
    }


def with_pictures(path):
    """The drags of `one_rack`, with a photo for each product in a folder of 50,000 files."""
    from PySide6.QtGui import QImage

    window = start()
    open_file(window, path)
    editor, pictures = window.workspace.editor, window.workspace.pictures
    folder, rng = Path(path).with_name("pictures"), random.Random(0)
    folder.mkdir()
    for sku in editor.document.product_by_sku:
        noise = QImage(rng.randbytes(4 * 30 * 40), 30, 40, QImage.Format.Format_RGB32)
        noise.scaled(1200, 1600).save(str(folder / f"{sku}.jpg"))
    for number in range(50_000 - len(editor.document.products)):
        (folder / f"other {number}.jpg").touch()
    began = time.perf_counter()
    editor.commit("Pictures", replace(editor.document, picture_folder=str(folder)))
    wait_until(lambda: pictures.is_in_use)
    window.workspace.canvas.repaint()
    wait_until(lambda: not pictures.is_loading)
    seconds = time.perf_counter() - began
    shown = sum(bool(pictures.picture(block.sku, 1)) for block in editor.planogram.rack.blocks)
    if not shown:
        sys.exit("No block shows a picture.")
    wait_until(lambda: not pictures.is_loading)
    steps = drag_steps(window)
    window.recovery.close()
    return {
        "blocks_with_pictures": shown,
        "pictures_load_s": round(seconds, 2),
        "drag_with_pictures_p95_ms": round(percentile(steps, 0.95), 1),
    }


def many_racks(path):
    window = start()
    seconds, steps = open_file(window, path), drag_steps(window)
    began = time.perf_counter()
    window.workspace.canvas.fit_all()
    window.repaint()
    overview = time.perf_counter() - began
    window.recovery.close()
    return {
        "large_open_s": round(seconds, 2),
        "large_drag_p95_ms": round(percentile(steps, 0.95), 1),
        "large_fit_all_ms": round(1000 * overview),
        "large_peak_mb": peak_megabytes(),
    }


def whole_warehouse(path):
    """Drags between the divided racks of a floor, with the labour worked out at each step."""
    from shelfdesk.gui.state.selection import Selection

    window = start()
    editor, canvas, edits = window.workspace.editor, window.workspace.canvas, []
    seconds = open_file(window, path)
    wait_until(lambda: editor.labour_model)
    document = replace(editor.document)
    editor.open(Document(), "Empty")
    freeze = timed(lambda: editor.open(document, "Again"))
    wait_until(lambda: editor.labour_model and not window.workspace.jobs.running)
    window.workspace.show_canvas()
    editor.select(Selection(editor.document.racks[len(editor.document.racks) // 2 + 20].name))
    canvas.fit_rack()
    canvas.zoom(0.25)
    steps = drag_steps(window, canvas.viewport.area, edits)
    overview = timed(canvas.fit_all)
    window.recovery.close()
    return {
        "warehouse_open_s": round(seconds, 2),
        "warehouse_open_freeze_ms": round(freeze),
        "warehouse_drag_median_ms": round(percentile(steps, 0.5), 1),
        "warehouse_drag_p95_ms": round(percentile(steps, 0.95), 1),
        "warehouse_commit_ms": round(percentile([commit for commit, _ in edits], 0.5)),
        "warehouse_undo_ms": round(percentile([undo for _, undo in edits], 0.5)),
        "warehouse_fit_all_ms": round(overview),
        "warehouse_peak_mb": peak_megabytes(),
    }
