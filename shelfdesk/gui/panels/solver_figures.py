"""The result of a solve as a few figures, each with a caption."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QGridLayout, QWidget

from shelfdesk.gui.widgets.controls import label
from shelfdesk.gui.widgets.layouts import column
from shelfdesk.gui.widgets.plain_text import tooltip
from shelfdesk.model.numbers import counted, percent
from shelfdesk.solve.results import RackResult, Status, relative_gap
from shelfdesk.solve.summary import gain_text, shelf_count

_OBJECTIVE_NAMES = {
    "profit": "Profit",
    "restocks": "Refills per day",
    "sales": "Sales",
    "labour": "Minutes per day",
}
_MOST_FIGURES = 4


class ResultFigure(NamedTuple):
    """A short value, what it is, and perhaps more for its tooltip."""

    value: str
    caption: str
    more: str = ""


def result_figures(results: Sequence[RackResult], summary: Sequence[str]) -> list[ResultFigure]:
    """Return the figures of the racks that have a plan, the most important first.

    `summary` has the lines that compare before and after, such as `Fill: 90 % → 98 %`.
    """
    planned = [each for each in results if each.value is not None]
    if not planned:
        return []
    changes = {}
    for line in summary:
        caption, _, rest = line.partition(": ")
        changes[caption] = ResultFigure(rest.partition(" (")[0], caption, line)
    value = math.fsum(each.value or 0 for each in planned)
    name = _OBJECTIVE_NAMES[planned[0].objective]
    figures = [changes.pop(name, ResultFigure(f"{value:,.2f}", name)), _quality(planned, value)]
    if planned[0].moves is not None:
        figures.append(ResultFigure(counted(sum(e.moves or 0 for e in planned), "move"), "Changes"))
    if planned[0].refit:
        figures.append(_gain(planned))
    return [*figures, *changes.values()][:_MOST_FIGURES]


def _gain(planned: Sequence[RackResult]) -> ResultFigure:
    """Return what moving the shelves gains over leaving them as they were."""
    refits = [each.refit for each in planned if each.refit]
    moved = sum(len(each.shifts) for each in refits)
    if not moved:
        return ResultFigure("No gain found", "from moving shelves", "No shelf has been moved.")
    caption, more = f"by moving {shelf_count(moved)}", f"{gain_text(planned[0])}."
    if planned[1:]:
        more = "Details has the gain of each rack."
    if any(each.gain is None for each in refits):
        return ResultFigure("Plan found", caption, more)
    gain = math.fsum(each.gain or 0 for each in refits)
    unmoved = abs(math.fsum(each.unmoved_value or 0 for each in refits))
    amount = percent(gain / unmoved, 1) if unmoved else f"{gain:,.2f}"
    return ResultFigure(f"{amount} better", caption, more)


def _quality(planned: Sequence[RackResult], value: float) -> ResultFigure:
    plans = "plan"
    if planned[0].is_restricted:
        plans += " on these shelves" if planned[0].moves is None else " with this number of moves"
    if all(each.status is Status.OPTIMAL for each in planned):
        proof = f"The solver has proved that no {plans} is better."
        caption = "No better plan exists"
        if planned[0].is_restricted:
            caption = "on these shelves" if planned[0].moves is None else "with so few moves"
        return ResultFigure("Best possible", caption, proof)
    if any(each.bound is None for each in planned):
        return ResultFigure("Valid plan", "A better one may exist")
    gap = percent(relative_gap(value, math.fsum(each.bound or 0 for each in planned)), 2)
    proof = f"The solver has proved that no {plans} is more than about {gap} better."
    caption = "of the best at any heights" if planned[0].refit else "of the best possible"
    return ResultFigure(f"Within {gap}", caption, proof)


class FigureGrid(QWidget):
    """Shows up to four figures, two side by side."""

    def __init__(self) -> None:
        super().__init__()
        self.figures: Sequence[ResultFigure] = ()
        self._labels = [(label(role="headline"), label(role="faint")) for _ in range(_MOST_FIGURES)]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(4)
        for index, pair in enumerate(self._labels):
            grid.addLayout(column(*pair, spacing=0), index // 2, index % 2)

    def show_figures(self, figures: Sequence[ResultFigure]) -> None:
        """Show these figures in place of the last."""
        if figures == self.figures:
            return
        self.figures = figures
        for index, pair in enumerate(self._labels):
            value, caption, more = figures[index] if index < len(figures) else ("", "", "")
            for line, text in zip(pair, (value, caption), strict=True):
                line.setText(text)
                line.setToolTip(tooltip(more) if more else "")
