"""Folding panels, labels that stay in view, and the figures of a solve."""

import random
from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtWidgets import QApplication

from shelfdesk.gui.panels.solver_figures import result_figures
from shelfdesk.gui.widgets.pixmap_cache import PixmapCache
from shelfdesk.model.stock import Objective
from shelfdesk.render import blocks, locations, rack_notes
from shelfdesk.render.text import text_width
from shelfdesk.solve.results import RackResult, Status
from shelfdesk.solve.summary import before_and_after
from tests.builders import block, document, product, rack
from tests.floors import random_warehouse


def canvas_share(ui):
    QApplication.processEvents()
    return ui.canvas.width() * ui.canvas.height() / (ui.window.width() * ui.window.height())


def test_panels_fold_by_key_and_mouse_and_are_remembered(new_window, sample):
    ui = new_window()
    ui.open(sample)
    usual = canvas_share(ui)
    ui.page.products.search.setFocus()
    ui.keys("F4")
    assert canvas_share(ui) > 0.75 > 0.45 > usual
    assert ui.canvas.hasFocus()
    ui.keys("F4")
    assert canvas_share(ui) == usual
    ui.press(ui.page.panel_buttons[2])
    ui.press(ui.page.fold_arrow)
    folded = canvas_share(ui)
    ui.window.close()
    ui = new_window()
    ui.open(sample)
    panels = ui.page.racks, ui.page.violations, ui.page.inspector
    assert [each.isVisible() for each in panels] == [True, False, False]
    assert canvas_share(ui) == pytest.approx(folded, abs=0.03)
    tabs = ui.page.bottom.tabBar()
    ui.click(tabs.tabRect(0).center(), widget=tabs)
    assert canvas_share(ui) < folded - 0.05
    assert ui.page.violations.isVisible()


@pytest.fixture
def labels(ui, monkeypatch):
    """Paints the canvas without its cache, and returns each label's text and box."""
    drawn = []

    def uncached(self, painter, key, at, extent, paint):
        painter.save()
        painter.translate(round(at.x()), round(at.y()))
        paint(painter)
        painter.restore()

    def line(painter, box, text, *_, **__):
        drawn.append((text, painter.transform().mapRect(box)))

    def name(painter, label, centre, *_):
        size = max(text_width(e, label.size) for e in label.lines), label.size * len(label.lines)
        box = QRectF(0, 0, *(size[::-1] if label.vertical else size))
        box.moveCenter(centre)
        line(painter, box, " ".join(label.lines))

    monkeypatch.setattr(PixmapCache, "draw", uncached)
    monkeypatch.setattr(blocks, "draw_label", name)
    for module in (blocks, locations, rack_notes):
        monkeypatch.setattr(module, "draw_line", line)

    def paint():
        drawn.clear()
        ui.canvas.repaint()
        return drawn

    return paint


@pytest.mark.parametrize("has_floor", [False, True])
def test_no_label_is_cut_at_any_pan_or_zoom(ui, labels, sample, has_floor):
    ui.open(random_warehouse(1) if has_floor else sample)
    ui.workspace.show_canvas()
    QApplication.processEvents()
    rng, viewport, count = random.Random(0), ui.canvas.viewport, 0
    area = viewport.area.adjusted(-2, -2, 2, 2)
    for _ in range(25):
        ui.canvas.fit_rack()
        ui.canvas.zoom(2 ** rng.uniform(-3, 3))
        viewport.pan(QPointF(rng.uniform(-500, 500), rng.uniform(-300, 300)))
        count += len(drawn := labels())
        assert [text for text, box in drawn if not area.contains(box)] == []
    assert count > 100


def test_an_overflow_is_named_wherever_its_shelf_is_seen(ui, labels):
    ui.open(document([product()], 1, [block(facings=25)]))
    for _ in range(3):
        assert {"1,500 mm over", "Rack A", "P"} <= {text for text, _ in labels()}
        ui.canvas.zoom(1.8)


def test_the_status_bar_agrees_with_the_violations_tab(ui):
    products = [product("P", rack="B"), product("Q", rack="B")]
    ui.open(replace(document(products), racks=(rack("A"), rack("B"))))
    assert ui.page.bottom.tabText(0) == "Violations (2)"
    assert ui.window.status.figures.text().endswith("2 violations in all, none here")


def test_a_solve_for_labour_shows_the_minutes_before_and_after(sample):
    rack = sample.rack_by_name["A1"]
    emptied = sample.with_racks(replace(rack, blocks=()))
    old, new = (Objective.LABOUR.measure(each.planograms["A1"]) for each in (emptied, sample))
    found = RackResult(rack="A1", status=Status.FEASIBLE, value=new, objective="labour")
    first = result_figures([found], before_and_after(emptied, sample, ["A1"], "labour"))[0]
    assert first[:2] == (f"{old:,.2f} → {new:,.2f}", "Minutes per day")
    assert old > new


def test_a_result_is_a_few_figures(sample):
    refills = Objective.RESTOCKS.measure(sample.planograms["A1"])
    found = RackResult(rack="A1", status=Status.FEASIBLE, value=100, bound=99, objective="restocks")
    figures = result_figures([found], before_and_after(sample, sample, ["A1"]))
    assert [each[:2] for each in figures[:2]] == [
        (f"{refills:.2f} → {refills:.2f}", "Refills per day"),
        ("Within 1.00 %", "of the best possible"),
    ]
    assert [each.caption for each in figures[2:]] == ["Shortest cover", "Fill"]
    proven = replace(found, status=Status.OPTIMAL, bound=100)
    assert [each.value for each in result_figures([found, proven], [])] == [
        "200.00",
        "Within 0.50 %",
    ]
    assert result_figures([replace(found, bound=None)], [])[1].value == "Valid plan"
    assert result_figures([RackResult(rack="A1")], []) == []
