"""The dialog that runs every method on a rack, and lets the planner take one of the plans."""

import time
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QHeaderView,
    QProgressBar,
)

from shelfdesk.files.reports.comparison_report import (
    comparison_listing,
    comparison_text,
    present_plan_text,
)
from shelfdesk.gui.compare.chart import ComparisonChart
from shelfdesk.gui.state.jobs import Job
from shelfdesk.gui.tables.listing_view import ListingView
from shelfdesk.gui.widgets.controls import label, named, push_button
from shelfdesk.gui.widgets.layouts import STRETCH, column, row
from shelfdesk.gui.widgets.plain_text import tooltip
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.stock import Objective
from shelfdesk.model.units import LengthUnit
from shelfdesk.solve.compare import (
    Comparison,
    MethodRun,
    compare_methods,
    planned_comparison,
    share_done,
    with_only_locked_blocks,
)
from shelfdesk.solve.document import with_results
from shelfdesk.solve.options import MAX_TIME_LIMIT, OBJECTIVE_LABELS, SolveOptions
from shelfdesk.solve.rated_racks import planogram_for

_POLL_INTERVAL_MS = 150
_INVITATION = "Press Compare to solve this rack with each method."
_COLUMN_HELP = (
    "Share of best: how near the plan is to the best one in this table.",
    "Gap: how far the plan may be from the best possible, as far as this method has proved.",
    "Found after: when the method found its final plan.",
)


class CompareDialog(QDialog):
    """Compares the methods on one rack. The window stays usable, and closing stops the work."""

    def __init__(self, workspace: Workspace, rack: str, job_title: str) -> None:
        super().__init__(workspace.window)
        self._workspace, self._rack, self._job_title = workspace, rack, job_title
        self.job: Job | None = None
        self.comparison = planned_comparison(rack, Objective(workspace.solving.options.objective))
        self._latest: tuple[Comparison, float] | None = None
        """The last report and its time. The job's thread writes it, and a timer reads it."""
        self._time_limit = workspace.solving.options.time_limit
        self._valid_for: list[Planogram | None] = []
        """The states of the rack that the plans fit. It is empty before the first run."""
        self._best_row = -1
        """The selection follows the best plan until the planner selects another row."""
        self._timer = QTimer(self, interval=_POLL_INTERVAL_MS)
        self._timer.timeout.connect(self._poll)
        self._add_widgets()
        self.setWindowTitle(f"Compare methods on rack {rack[:40]}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1020, 580)
        editor = workspace.editor
        editor.opened.connect(self.reject)
        editor.changed.connect(self._show_state)
        editor.recoloured.connect(self._show_chart)
        workspace.jobs.changed.connect(self._show_state)
        workspace.solving.ended.connect(self._show_state)
        self._show(self.comparison)
        self.start_button.setFocus()

    def _add_widgets(self) -> None:
        self.objective = named(QComboBox(), "Objective")
        for name, caption in OBJECTIVE_LABELS.items():
            self.objective.addItem(caption, name)
        self.objective.setCurrentIndex(self.objective.findData(self.comparison.objective.value))
        self.objective.currentIndexChanged.connect(self._follow_objective)
        self.seconds = QDoubleSpinBox(minimum=0.5, maximum=MAX_TIME_LIMIT, decimals=1, suffix=" s")
        named(self.seconds, "Time per method").setValue(self._time_limit)
        self.start_button = push_button("Compare", self.start, primary=True)
        self.stop_button = push_button("Stop", self.stop)
        self.bar = named(QProgressBar(textVisible=False), "Progress")
        self.answer, self.detail = label(role="headline", wrap=True), label(role="faint", wrap=True)
        self.view, self.chart = ListingView("Methods"), ComparisonChart()
        self.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.view.setWordWrap(True)
        self.view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.horizontalHeader().setToolTip(tooltip(*_COLUMN_HELP))
        self.view.horizontalHeader().sectionResized.connect(self._fit_rows)
        self.view.selectionModel().selectionChanged.connect(self._show_state)
        self.view.doubleClicked.connect(self._take)
        self.take_button = push_button("Use this plan", self._take)
        choices = row(
            *(label("Objective", "faint"), self.objective),
            *(label("Time per method", "faint"), self.seconds),
            *(self.start_button, self.stop_button, self.bar, STRETCH),
            spacing=8,
        )
        bottom = row(self.detail, self.take_button, push_button("Close", self.reject))
        bottom.setStretch(0, 1)
        layout = column(
            choices, self.answer, self.view, self.chart.widget, bottom, margin=14, spacing=10
        )
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.start_button.setDefault(True)

    def start(self) -> None:
        """Run the methods in the background, on the rack as it is."""
        document, rack = self._workspace.editor.document, self._rack
        self._time_limit = self.seconds.value()
        options = SolveOptions(objective=self.objective.currentData(), time_limit=self._time_limit)

        def record(comparison: Comparison) -> None:
            self._latest = comparison, time.perf_counter()

        def work(job: Job) -> Comparison:
            return compare_methods(document, rack, options, on_progress=record, stop=job.stop)

        def failed(error: Exception) -> None:
            self._end(self._planned())
            raise error

        self._latest, self._best_row, self._valid_for = None, -1, [self._rack_inputs()]
        self.job = self._workspace.jobs.start(
            self._job_title, work, self._end, failed, keeps_result_when_stopped=True
        )
        self._timer.start()
        self.view.reset()
        self._show(self._planned())
        self.view.setFocus()
        self.take_button.setDefault(True)

    def stop(self) -> None:
        """Stop the running method, keep the results so far, and skip the other methods."""
        if self.job:
            self.job.stop.set()

    def done(self, result: int) -> None:
        self.stop()
        self.job = None
        super().done(result)

    def _planned(self) -> Comparison:
        return planned_comparison(self._rack, Objective(self.objective.currentData()))

    def _follow_objective(self) -> None:
        if not self._valid_for:  # results stay until the next run
            self._show(self._planned())

    def _poll(self) -> None:
        if self.job and (latest := self._latest):
            comparison, since = latest[0], time.perf_counter() - latest[1]
            self.job.fraction_done = share_done(comparison, self._time_limit, since)
            self.bar.setValue(max(self.bar.value(), round(100 * self.job.fraction_done)))
            if comparison is not self.comparison:
                self._show(comparison)

    def _end(self, comparison: Comparison) -> None:
        if self.job:  # otherwise the dialog has been closed, and its widgets are gone
            self.job = None
            self._timer.stop()
            self.bar.reset()
            self._show(comparison)

    def _show(self, comparison: Comparison) -> None:
        selected = self._selected_row()
        self.comparison = comparison
        self.view.show_listing(comparison_listing(comparison))
        header = self.view.horizontalHeader()
        header.setSectionResizeMode(header.count() - 1, QHeaderView.ResizeMode.Stretch)
        self._fit_rows()
        if comparison.best and selected in (-1, self._best_row):
            selected = self._best_row = comparison.runs.index(comparison.best)
        self.view.selectRow(selected)
        self._show_chart()
        self._show_state()

    def _fit_rows(self) -> None:
        """Make the table as high as its rows, so that a long reason can be read in full."""
        view = self.view
        view.resizeRowsToContents()
        rows, header = view.verticalHeader().length(), view.horizontalHeader().sizeHint().height()
        if rows:
            view.setFixedHeight(rows + header + 2 * view.frameWidth())

    def _show_chart(self) -> None:
        self.chart.show(self.comparison)

    def _show_state(self) -> None:
        workspace, comparison, is_running = self._workspace, self.comparison, self.job is not None
        planogram = workspace.editor.document.planograms.get(self._rack)
        for widget in (self.objective, self.seconds):
            widget.setEnabled(not is_running)
        self.start_button.setEnabled(planogram is not None and workspace.solving.job is None)
        self.start_button.setVisible(not is_running)
        self.stop_button.setVisible(is_running)
        self.bar.setVisible(is_running)
        if is_running:
            self.answer.setText("The methods run one after another…")
        else:
            self.answer.setText(comparison_text(comparison) if self._valid_for else _INVITATION)
        is_current = not self._valid_for or self._rack_inputs() in self._valid_for
        if planogram is None:
            self.detail.setText("This rack has been deleted or renamed.")
        elif not is_current:
            self.detail.setText("The rack has changed, so these plans may not fit. Compare again.")
        else:
            rated = planogram_for(workspace.editor.document, self._rack, comparison.objective)
            self.detail.setText(present_plan_text(rated, comparison.objective))
        run = self._selected_run()
        has_plan = run is not None and run.result.blocks is not None
        self.take_button.setEnabled(has_plan and is_current and workspace.solving.job is None)

    def _selected_row(self) -> int:
        return next((index.row() for index in self.view.selectionModel().selectedRows()), -1)

    def _selected_run(self) -> MethodRun | None:
        return self.comparison.runs[at] if (at := self._selected_row()) >= 0 else None

    def _rack_inputs(self) -> Planogram | None:
        """What the plans were made for: the rack, its products and its locked blocks."""
        planogram = self._workspace.editor.document.planograms.get(self._rack)
        return planogram and replace(with_only_locked_blocks(planogram), unit=LengthUnit.MM)

    def _take(self) -> None:
        workspace, run = self._workspace, self._selected_run()
        if run is None or not self.take_button.isEnabled():
            return
        name = run.method.capitalize()
        document = with_results(workspace.editor.document, [run.result])
        workspace.editor.commit(f"Use the plan of {name}", document)
        self._valid_for.append(self._rack_inputs())  # a product that moved may have a new record
        self._show_state()
        workspace.open_rack(self._rack)
        workspace.editor.hint_requested.emit(f"The rack has the plan of {name}. You can undo this.")
