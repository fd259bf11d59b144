"""The Solver panel: how to solve, and how the last solve went."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QPlainTextEdit, QWidget

from shelfdesk.gui.editor import Editor
from shelfdesk.gui.panels.steering import SteeringDialog
from shelfdesk.gui.solving import Solving
from shelfdesk.gui.watching import Watcher
from shelfdesk.gui.widgets import label, push_button, row, tooltip
from shelfdesk.solve.options import HEURISTICS, MAX_TIME_LIMIT, METHODS, SolveOptions, Steering
from shelfdesk.solve.verdict import verdict

if TYPE_CHECKING:
    from shelfdesk.gui.panels.solver_chart import SolverChart


class SolverPanel(QWidget):
    def __init__(self, editor: Editor, solving: Solving) -> None:
        super().__init__()
        self._editor, self._solving = editor, solving
        self.method = QComboBox()
        for index, (name, explanation) in enumerate(METHODS.items()):
            self.method.addItem(name.capitalize(), name)
            self.method.setItemData(index, tooltip(explanation), Qt.ItemDataRole.ToolTipRole)
        self.seconds = QDoubleSpinBox(minimum=0.5, maximum=MAX_TIME_LIMIT, decimals=1, suffix=" s")
        self.seconds.setValue(solving.options.time_limit)
        self.method.currentIndexChanged.connect(self._set_options)
        self.seconds.valueChanged.connect(self._set_options)
        self.choices = QFormLayout()
        self.choices.setVerticalSpacing(4)
        self.choices.addRow(label("Method", "faint"), self.method)
        self.choices.addRow(label("Time a rack", "faint"), self.seconds)
        self._steering, self.steer = Steering(), push_button("Steering…", self._edit_steering)
        self.choices.addRow(self.steer)
        self._set_options()
        self.report = QPlainTextEdit(readOnly=True)
        self.report.setFrameShape(QPlainTextEdit.Shape.NoFrame)
        self.report.setPlaceholderText("Press Solve, and the result shows here.")
        self.chart: SolverChart | None = None
        self._layout = row(self.choices, self.report, margin=8, spacing=10)
        self._layout.setStretch(1, 1)
        self.setLayout(self._layout)
        Watcher(self, self._refresh, solving.progressed, editor.selected, editor.recoloured)

    def _set_options(self) -> None:
        method = self.method.currentData()
        self.choices.setRowVisible(self.steer, method in HEURISTICS)
        self._solving.options = SolveOptions(
            method=method,
            time_limit=self.seconds.value(),
            steering=self._steering if method in HEURISTICS else Steering(),
        )

    def _edit_steering(self) -> None:
        trail = self._solving.trails.get(self._editor.selection.rack)
        dialog = SteeringDialog(
            self, self._editor, self._steering, trail[-1].steering if trail else None
        )
        if dialog.exec():
            self._steering = dialog.steering
            self._set_options()
        dialog.deleteLater()

    def _refresh(self) -> None:
        solving, current = self._solving, self._editor.selection.rack
        names = sorted(solving.trails, key=lambda name: name != current)
        lines = []
        for name in names:
            result = solving.trails[name][-1]
            is_blank = result.value is None and not result.finished
            lines.append(
                f"Rack {name}: {'Looking for a first plan…' if is_blank else verdict(result)}"
            )
            lines += [f"• {conflict.message}." for conflict in result.conflicts]
        if solving.solution:
            lines += [f"{each.message}." for each in solving.solution.conflicts if not each.rack]
        if self.report.toPlainText() != "\n".join(lines):
            self.report.setPlainText("\n".join(lines))
        trail = solving.trails[names[0]] if names else []
        has_figures = bool(trail) and trail[-1].value is not None
        if has_figures and self.chart is None:
            from shelfdesk.gui.panels.solver_chart import SolverChart

            self.chart = SolverChart()
            self._layout.addWidget(self.chart.widget, 1)
        if self.chart:
            self.chart.widget.setVisible(has_figures)
            self.chart.show(trail)
