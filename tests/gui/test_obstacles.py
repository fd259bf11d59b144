"""Drawing and changing obstacles with the mouse and the keys, and dividing a rack into bays."""

import pytest
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from shelfdesk.gui.canvas.gestures import dimming
from shelfdesk.gui.panels.obstacle_form import ObstacleForm
from shelfdesk.model.records import Obstacle
from shelfdesk.model.units import MM
from tests.builders import block, document, product
from tests.floors import divided_rack, warehouse, with_locations
from tests.gui.driver import on_next_dialog

pytestmark = pytest.mark.shares_window

PILLAR = Obstacle(x=400 * MM, width=100 * MM, name="Pillar")


def spans(ui):
    return [(e.name, e.level, e.x / MM, e.width / MM) for e in ui.rack().obstacles]


def test_an_obstacle_is_drawn_moved_resized_and_undone_with_the_mouse(ui):
    ui.open(document([product()], 2, [block(x=150)]))
    ui.command("draw_obstacle")
    ui.hold(ui.at(100), ui.at(200, level=2))
    assert "P overlaps “Pillar” by 50 mm on shelf 1" in ui.callout()
    ui.release()
    ui.command("draw_obstacle")
    ui.drag(ui.at(700), ui.at(600))
    ui.drag(ui.at(650), ui.at(750, level=2))
    ui.drag(ui.at(800, level=2, up=150), ui.at(1100, level=2))
    assert spans(ui) == [("Pillar", None, 100, 100), ("Pipe", 2, 700, 300)]
    ui.keys("Ctrl+Z", "Ctrl+Z")
    assert spans(ui)[1] == ("Pipe", 1, 600, 100)
    assert ui.editor.selection.obstacle == ui.rack().obstacles[1]


def test_the_keys_and_the_inspector_change_the_selected_obstacle(ui):
    ui.open(document([product()], 2, [block()]))
    ui.command("add_pipe")
    ui.keys("Down", "Right", "Shift+Left", "+", "Esc", "Shift+O")
    assert spans(ui) == [("Pipe", 1, 459, 110)]
    assert not ui.window.menus.actions["more_facings"].isEnabled()
    form = ui.page.inspector.findChild(ObstacleForm)
    ui.type_in(form.inputs["level"], "7")
    assert form.error.text() == "The rack has no shelf 7."
    ui.type_in(form.inputs["level"], " ")
    ui.type_in(form.inputs["name"], "Post")
    assert spans(ui) == [("Post", None, 459, 110)]
    ui.command("delete")
    assert (spans(ui), form.isVisible(), len(ui.rack().blocks)) == ([], False, 1)
    ui.click(ui.on("P"))
    ui.keys("+")
    assert ui.row() == [("P", 0, 2)]


def test_a_dragged_block_lands_beside_a_pillar(ui):
    ui.open(document([product()], 1, [block()], obstacles=(PILLAR,)))
    ui.drag(ui.on("P"), ui.at(470))
    assert ui.row() == [("P", 500, 1)]
    shown = ui.canvas.grab().toImage().pixelColor(ui.at(450, up=270))
    assert shown.lightness() < QColor(ui.canvas.viewport.theme.panel).lightness() - 50


def test_a_rack_is_divided_into_bays_and_its_blocks_slide_off_the_uprights(ui, qtbot):
    ui.open(document([product()], 1, [block(x=260)]))

    def fill_in(dialog):
        dialog.count.selectAll()
        QTest.keyClicks(dialog.count, "30")
        assert (dialog.ok.isEnabled(), "too short" in dialog.problem.text()) == (False, True)
        dialog.count.setText("")
        QTest.keyClicks(dialog.count, "3")
        summary = dialog.summary.text()
        dialog.accept()
        return summary

    seen = on_next_dialog(fill_in)
    ui.command("divide_into_bays")
    assert seen == ["3 bays of 300 mm, with 2 uprights."]
    assert spans(ui) == [("Upright", None, 300, 50), ("Upright", None, 650, 50)]
    ui.command("keep_and_fix")
    qtbot.waitUntil(lambda: not ui.editor.violations)
    assert ui.row() == [("P", 200, 1)]


def test_the_reason_on_a_dimmed_location_stays_whole_at_the_edge(ui, monkeypatch):
    plan = warehouse({"P": "A1-1-2"}, [divided_rack("A1")])
    ui.open(with_locations(plan, blocked={"A1-1-1": True}))
    ui.workspace.show_canvas()
    ui.canvas.fit_rack()
    viewport, centres = ui.canvas.viewport, []
    viewport.pan(viewport.area.topLeft() - ui.at(270, rack="A1").toPointF())
    viewport.pan(ui.by(up=-400).toPointF())
    monkeypatch.setattr(dimming, "draw_label", lambda _, label, at, *rest: centres.append(at.x()))
    ui.hold(ui.at(700, rack="A1"), ui.at(800, rack="A1"))
    ui.canvas.repaint()
    assert centres
    assert all(abs(x / viewport.camera.scale / MM - 385) < 10 for x in centres)
