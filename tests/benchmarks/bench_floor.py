"""The Floor tab's speed: pan and zoom, and edits with a short and a long order history.

A step is a mouse or wheel event and a finished repaint.
It uses the display if there is one, and otherwise draws offscreen.
"""

import os
import random
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial

from tests.benchmarks.bench_editor import drag_steps, start, timed, wait_until
from tests.benchmarks.measuring import in_fresh_process, percentile

FLOORS = {5_000: (50, 50), 20_000: (100, 100)}
"""By the number of racks: the aisles, and the racks per side."""
ZOOM_STEPS, PAN_STEPS = 20, 8
HISTORIES = (25_000, 2_500_000)
"""In order lines, on the same floor of 5,000 racks and 50,000 products."""
DRAGS, DRAG_STEPS = 10, 40


def run(arguments):
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SHELFDESK_HOME"] = folder
        return {
            "floors": [in_fresh_process(one_floor, racks) for racks in FLOORS],
            "histories": [in_fresh_process(one_history, lines) for lines in HISTORIES],
        }


def generated_floor(aisles, racks_per_side):
    """Racks of four locations, three of them filled, and 20,000 orders of five lines."""
    from shelfdesk.edit.floor_layout import FloorLayout, with_new_floor
    from shelfdesk.model.document import Document
    from tests.floors import orders, warehouse

    layout = FloorLayout(
        aisles=aisles, racks_per_side=racks_per_side, cross_aisles=4, locations_per_shelf=1
    )
    empty, chance = with_new_floor(Document(), layout), random.Random(0)
    codes = chance.sample(list(empty.location_by_code), 3 * len(empty.racks))
    slotting = {f"P{number}": code for number, code in enumerate(codes)}
    skus = chance.choices(list(slotting), [1 / (n + 20) for n in range(len(codes))], k=100_000)
    lines = orders(*(skus[first : first + 5] for first in range(0, len(skus), 5)))
    racks = [replace(rack, zone=rack.aisle[0]) for rack in empty.racks]
    return warehouse(slotting, racks, plan=empty.floor, lines=lines)


def view_steps(view, clock):
    """Milliseconds per step, while zooming in from the whole floor and panning at each scale."""
    from PySide6.QtCore import QPoint, QPointF, Qt
    from PySide6.QtGui import QWheelEvent
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    def step_time(act, *arguments):
        before, began = view.drawing.camera, clock()
        act(*arguments)
        QApplication.processEvents()  # this paints
        if view.drawing.camera == before:
            sys.exit("A step did not move the view.")
        return 1000 * (clock() - began)

    centre, middle, pans, zooms = view.rect().center(), Qt.MouseButton.MiddleButton, [], []
    no_keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    view.fit()
    for _ in range(ZOOM_STEPS):
        QTest.mousePress(view, middle, pos=centre)
        for step in range(1, PAN_STEPS + 1):
            offset = min(step, PAN_STEPS - step)
            pans.append(step_time(QTest.mouseMove, view, centre + QPoint(7, 5) * offset))
        QTest.mouseRelease(view, middle, pos=centre)
        notch = QWheelEvent(QPointF(centre), QPointF(), QPoint(), QPoint(0, 120), *no_keys, False)
        zooms.append(step_time(QApplication.sendEvent, view, notch))
    return pans, zooms


def one_floor(racks, clock=time.perf_counter):
    from shelfdesk.render.floor.colouring import FloorColourBy

    document, window = generated_floor(*FLOORS[racks]), start()
    view, began = window.workspace.floor, clock()
    window.workspace.editor.open(document, "Floor")
    window.repaint()
    figures = {"racks": racks, "show_s": round(clock() - began, 2)}
    wait_until(lambda: window.floor.page.labour.is_current and not window.workspace.jobs.running)
    for mode in (FloorColourBy.PICKS, FloorColourBy.ABC, FloorColourBy.ZONE):
        view.set_colour_by(mode)
        for name, steps in zip(("pan", "zoom"), view_steps(view, clock), strict=True):
            figures[f"{mode.name.lower()}_{name}_p95_ms"] = round(percentile(steps, 0.95), 1)
    window.recovery.close()
    return figures


def product_drags(window):
    """Milliseconds for dragging the busiest products over the floor, each step to another rack."""
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest

    workspace, chance = window.workspace, random.Random(0)
    editor, view, activity = workspace.editor, workspace.floor, workspace.editor.activity
    times = {"step": [], "drop": [], "recovery": [], "undo": []}
    for sku in sorted(activity, key=lambda sku: -activity[sku].lines_per_day)[:DRAGS]:
        workspace.product_drag.start_on_floor(sku, view.mapToGlobal(view.rect().topLeft()))
        for rack in chance.sample(editor.document.racks, DRAG_STEPS):
            point = view.rack_point(rack.name).toPoint()
            times["step"].append(timed(partial(QTest.mouseMove, view, point)))
        if not any("Labour" in line.text for line in view.gesture.callout(view.drawing.theme)):
            sys.exit("A drag had no note about the labour.")
        release = partial(QTest.mouseRelease, view, Qt.MouseButton.LeftButton, pos=point)
        began = time.perf_counter()
        times["drop"].append(timed(release))
        if not window.recovery.flush():
            sys.exit("A drop left no recovery copy.")
        times["recovery"].append(1000 * (time.perf_counter() - began))
        times["undo"].append(timed(editor.history.undo))
        wait_until(lambda: window.floor.page.labour.is_current and not workspace.jobs.running)
    return times


def one_history(lines, **sizes):
    """`recovery_ms` runs from a drop until its copy is on disk. The window does not wait for it."""
    from tests.benchmarks.large_warehouse import large_warehouse

    document, window = large_warehouse(lines=lines, **sizes), start()
    workspace = window.workspace
    workspace.editor.open(document, "Floor", unsaved=True)
    wait_until(lambda: window.floor.page.labour.is_current and not workspace.jobs.running)
    window.recovery.flush()  # the order lines are written once
    times = product_drags(window)
    workspace.open_rack(document.racks[len(document.racks) // 2].name)
    workspace.canvas.zoom(0.25)
    rack_steps = drag_steps(window, workspace.canvas.viewport.area)
    window.recovery.close()
    return {
        "lines": lines,
        "floor_drag_p95_ms": round(percentile(times["step"], 0.95), 1),
        "rack_drag_p95_ms": round(percentile(rack_steps, 0.95), 1),
        **{f"{name}_ms": round(percentile(times[name], 0.5)) for name in times if name != "step"},
    }
