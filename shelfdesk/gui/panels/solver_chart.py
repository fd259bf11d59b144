"""The chart of a rack's best plan and bound over time."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt

from shelfdesk.gui.widgets.appearance import current_theme
from shelfdesk.gui.widgets.charts import new_chart, restyle
from shelfdesk.gui.widgets.controls import named
from shelfdesk.gui.widgets.plain_text import tooltip
from shelfdesk.solve.results import RackResult

_EXPLANATION = (
    "The solid line is the best plan found so far.",
    "The dashed line is a limit: the solver has proved that no plan can be better.",
    "When the lines meet, the plan is the best possible.",
)


class SolverChart:
    """Plots the objective value of the best plan, and the bound on it, against time."""

    def __init__(self) -> None:
        self.widget = named(new_chart("", ""), "Chart of the best plan over time")
        self.widget.setToolTip(tooltip(*_EXPLANATION))
        self.bound = self.widget.plot(stepMode="right")
        self.best = self.widget.plot(stepMode="right")
        self._captions = [pg.TextItem("best found"), pg.TextItem("best possible")]
        for caption in self._captions:
            caption.textItem.document().setDocumentMargin(0)
            self.widget.addItem(caption, ignoreBounds=True)
        self.widget.getAxis("bottom").tickStrings = lambda values, *_: [f"{v:g} s" for v in values]

    def show(self, reports: Sequence[RackResult]) -> None:
        """Draw a rack's progress reports."""
        theme = current_theme()
        restyle(self.widget)
        best = [(each.seconds, each.value) for each in reports if each.value is not None]
        bound = [(each.seconds, each.bound) for each in reports if each.bound is not None]
        dashed = pg.mkPen(theme.faint_text, width=1.5, style=Qt.PenStyle.DashLine)
        for curve, points, pen in (
            (self.best, best, pg.mkPen(theme.accent, width=2)),
            (self.bound, bound, dashed),
        ):
            curve.setData([x for x, _ in points], [y for _, y in points], pen=pen)
        end = max([0.5, *(each.seconds for each in reports)])
        self.widget.setXRange(0, end)
        is_best_above = bool(reports) and reports[-1].objective in ("restocks", "labour")
        for caption, points, colour, is_above in zip(
            self._captions,
            (best, bound),
            (theme.accent, theme.faint_text),
            (is_best_above, not is_best_above),
            strict=True,
        ):
            caption.setVisible(bool(points))
            caption.setColor(colour)
            caption.fill = pg.mkBrush(theme.background)  # earlier steps of the line pass behind it
            caption.setAnchor((1, 1.1 if is_above else -0.1))
            caption.setPos(end, points[-1][1] if points else 0)
        ends = [points[-1][1] for points in (best, bound) if points]
        if ends:
            # Zoom in on the last values. A poor first plan would make the rest look flat.
            margin = max(2 * (max(ends) - min(ends)), 0.004 * abs(ends[0]), 1e-3)
            self.widget.setYRange(min(ends) - margin, max(ends) + margin)
