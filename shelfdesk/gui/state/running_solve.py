"""Runs a solve in the background, and puts each better plan into the document."""

import queue
from collections.abc import Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from shelfdesk.gui.state.editor import Editor
from shelfdesk.gui.state.jobs import Job, Jobs
from shelfdesk.model.document import Document
from shelfdesk.model.planogram import Planogram
from shelfdesk.solve.document import solve_document, with_fallbacks, with_results
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.progress import SolveProgress
from shelfdesk.solve.results import RackResult, Solution
from shelfdesk.solve.summary import before_and_after

_POLL_INTERVAL_MS = 150


class RunningSolve(QObject):
    """The current or last solve. Its plans never replace a rack that was edited meanwhile."""

    started = Signal()
    progressed = Signal()
    ended = Signal()

    def __init__(self, editor: Editor, jobs: Jobs) -> None:
        super().__init__(editor)
        self._editor, self._jobs = editor, jobs
        self.options = SolveOptions()
        self.job: Job | None = None
        self.solution: Solution | None = None
        self.reports: dict[str, list[RackResult]] = {}
        """Each rack's progress reports, oldest first."""
        self.unapplied: dict[str, RackResult] = {}
        """Plans for racks that were edited meanwhile. The planner decides on these."""
        self.unassigned_reasons: dict[str, str] = {}
        """By SKU, why the last distribution gave a product no rack."""
        self.summary: list[str] = []
        """Lines that compare refills, cover and fill before and after the last solve."""
        self._undo_group: object = None
        self._expected: dict[str, Planogram] = {}
        self._unsolved: dict[str, Planogram] = {}
        self._pending: dict[str, RackResult] = {}
        self._result_queue: queue.SimpleQueue[RackResult] = queue.SimpleQueue()
        self._progress = SolveProgress(1, 1)
        self._timer = QTimer(self, interval=_POLL_INTERVAL_MS)
        self._timer.timeout.connect(self._poll)
        editor.opened.connect(self._reset)
        editor.opened.connect(lambda: self.unassigned_reasons.clear())

    def start(
        self,
        racks: Sequence[str] | None,
        options: SolveOptions | None = None,
        *,
        before: Document | None = None,
        undo_group: object = None,
    ) -> None:
        """Solve the named racks, or all racks for None. Do nothing if a solve is running.

        To continue an undo step, pass its `undo_group` and the document from `before` that step.
        """
        if self.job:
            return
        self._reset()
        document, result_queue, options = (
            self._editor.document,
            self._result_queue,
            options or self.options,
        )
        self._expected = {name: document.planograms[name] for name in racks or document.planograms}
        self._unsolved = dict(self._expected)
        self._progress = SolveProgress(len(self._expected), options.time_limit)
        self._undo_group = undo_group or object()

        def work(job: Job) -> Solution:
            return solve_document(
                document, options, racks=racks, on_progress=result_queue.put, stop=job.stop
            )

        def done(solution: Solution) -> None:
            if result_queue is self._result_queue:
                solved = (result.rack for result in solution.racks if result.blocks is not None)
                self.summary = before_and_after(
                    before or document, solution.document, solved, options.objective
                )
                self.solution = solution
                self._poll()

        def failed(error: Exception) -> None:
            self._reset()
            raise error

        self.job = self._jobs.start("Solving", work, done, failed, keeps_result_when_stopped=True)
        self._timer.start()
        self.started.emit()

    def stop(self) -> None:
        """Ask the solve to stop. The best plans so far are kept."""
        if self.job:
            self.job.stop.set()

    def result_of(self, rack: str) -> RackResult | None:
        """Return a rack's latest result, or None if it has none or was edited since."""
        return self.reports[rack][-1] if rack in self.reports and self._is_unedited(rack) else None

    def accept_unapplied(self) -> None:
        """Use the solver's plans for the racks that were edited during the solve."""
        self._accept("Use the solver's plan", self.unapplied.values())

    def accept_fallbacks(self) -> None:
        """For racks with no valid plan, use the plans that leave some products out."""
        results = self.solution.racks if self.solution else ()
        self._accept("Leave products out", with_fallbacks(r for r in results if r.fallback))

    def _accept(self, label: str, offered: Iterable[RackResult]) -> None:
        """Commit these plans, without the blocks whose shelf or product has been deleted."""
        document, results = self._editor.document, []
        for result in offered:
            if planogram := document.planograms.get(result.rack):
                levels, skus = planogram.rack.shelf_at, planogram.products
                blocks = (b for b in result.blocks or () if b.level in levels and b.sku in skus)
                results.append(replace(result, blocks=tuple(blocks)))
        self._editor.commit(label, with_results(document, results), by_hand=False)

    def _reset(self) -> None:
        self.stop()
        self._timer.stop()
        self.job, self.solution, self._result_queue = None, None, queue.SimpleQueue()
        self.reports, self.unapplied, self._pending, self._expected = {}, {}, {}, {}
        self.summary = []
        self.progressed.emit()

    def _is_unedited(self, rack: str) -> bool:
        current, expected = self._editor.document.planograms.get(rack), self._expected[rack]
        return current is not None and replace(current, unit=expected.unit) == expected

    def _poll(self) -> None:
        job = self.job
        if job is None:
            return
        has_news = not self._result_queue.empty()
        while not self._result_queue.empty():
            result = self._result_queue.get()
            self._progress.record(result)
            self.reports.setdefault(result.rack, []).append(
                replace(result, blocks=None, fallback=None)
            )
            if result.blocks is not None:
                self._pending[result.rack] = result
        job.fraction_done, job.title = (
            self._progress.share_done(),
            f"Solving: {self._progress.caption()}",
        )
        # The rack must not change during a drag, or under a dialog that will edit the document.
        if self._editor.in_gesture or QApplication.activeModalWidget():
            return
        has_news |= bool(self._pending)
        self._apply_pending_plans()
        if self.solution:
            self._timer.stop()
            self.job = None
            self.ended.emit()
        if has_news or self.solution:
            self.progressed.emit()

    def _apply_pending_plans(self) -> None:
        pending, self._pending = self._pending, {}
        applicable = [result for name, result in pending.items() if self._is_unedited(name)]
        self.unapplied |= pending
        if not applicable:
            return
        # What is known about a product's size comes from the shelves before any of them moved.
        unmoved = (self._unsolved[result.rack].rack for result in applicable if result.refit)
        document: Document = with_results(self._editor.document.with_racks(*unmoved), applicable)
        for result in applicable:
            del self.unapplied[result.rack]
            self._expected[result.rack] = document.planograms[result.rack]
        self._editor.commit("Solve", document, undo_group=self._undo_group)
