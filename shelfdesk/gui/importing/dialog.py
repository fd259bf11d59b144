"""The import dialog.

Each choice makes a new `ImportRequest`. A background job turns it into an `ImportDraft`, which the
dialog shows. The document changes only after the user presses Import.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QProgressBar, QScrollArea

from shelfdesk.files.errors import FileError
from shelfdesk.files.lists.choices import Choices, Topic
from shelfdesk.gui.importing.column_form import ColumnForm
from shelfdesk.gui.importing.controls import set_role
from shelfdesk.gui.importing.draft import ImportDraft, prepare_draft
from shelfdesk.gui.importing.draft_text import notes_of, summary_of
from shelfdesk.gui.importing.layouts import SavedLayout, save_layout
from shelfdesk.gui.importing.list_kinds import ListKind
from shelfdesk.gui.importing.list_tabs import ListTabs
from shelfdesk.gui.importing.location_panel import LocationPanel
from shelfdesk.gui.importing.proposal import Acceptance
from shelfdesk.gui.importing.questions import QuestionStrip
from shelfdesk.gui.importing.request import ImportRequest
from shelfdesk.gui.importing.source_bar import UPDATES_ONLY, SourceBar
from shelfdesk.gui.state.job_progress import job_progress
from shelfdesk.gui.state.jobs import Jobs
from shelfdesk.gui.widgets.controls import label, push_button
from shelfdesk.gui.widgets.layouts import column, row
from shelfdesk.gui.widgets.plain_text import sentence
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.document import Document
from shelfdesk.model.numbers import InvalidValueError, counted
from shelfdesk.progress import Progress

Result = TypeVar("Result")
_CHOICE_ABOUT = {
    "demand": Topic.DEMAND_DAYS.value,
    "width": Topic.SIZES_PER.value,
    "weight": Topic.WEIGHT_PER.value,
    "profit": Topic.PROFIT_PER.value,
    "supply": Topic.SUPPLY_PER.value,
}
"""By field, the choice that another column may settle differently in its header."""


class ImportDialog(QDialog):
    """Shows how a list is read and what it would change, and lets the user correct both."""

    def __init__(self, workspace: Workspace, request: ImportRequest) -> None:
        super().__init__(workspace.window)
        self._workspace, self._request, self._jobs = workspace, request, Jobs(self)
        self.draft: ImportDraft | None = None
        self.imported: Document | None = None
        """The document with the list in it, once the dialog is accepted."""
        self.outcome = ""
        """What the import has done, once the dialog is accepted."""
        self.is_for_new_document = False
        self._is_stale, self._is_stopped = True, False

        self.source_bar = SourceBar(request, self._update_request, self._set_target)
        self.columns = ColumnForm(self._map_column)
        self.questions = QuestionStrip(
            self._answer,
            self._show_preview,
            lambda adds: self._update_request(adds_order_lines=adds),
        )
        self.locations = LocationPanel(
            partial(self._answer, Topic.CODE_PATTERN),
            lambda standard: self._update_request(standard=standard),
        )
        self.tabs = ListTabs(self._correct_cells, self._show_summary)
        self.notes, self.summary = label(role="faint", wrap=True), label(role="heading", wrap=True)
        self.stop_button = push_button("Stop", self._stop)
        self.resume_button = push_button("Read again", self._update_request)
        self._progress_bar = QProgressBar(textVisible=False)
        self._progress_bar.setAccessibleName("Progress")
        self.import_button = push_button("Import", self._import, primary=True)
        self._lay_out()

        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._show_progress)
        timer.start()
        self._jobs.changed.connect(self._show_progress)
        workspace.editor.changed.connect(self._follow_document)  # a solve may be running
        self._update_request()

    @property
    def is_busy(self) -> bool:
        """Whether a background job is still reading or applying the list."""
        return bool(self._jobs.running)

    def done(self, result: int) -> None:
        self._jobs.abandon_all()
        self._is_stale = True
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Ignore Enter, which ends the editing of a cell and must not also import the list."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self.setWindowTitle("Import")
        self._progress_bar.setFixedSize(160, 10)
        self.notes.setContentsMargins(12, 6, 12, 0)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.notes.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        notes = QScrollArea(widgetResizable=True)
        notes.setAccessibleName("Notes")
        notes.setWidget(self.notes)
        notes.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 8)
        right = column(self.questions, self.locations, self.tabs, notes, spacing=0)
        right.setStretchFactor(self.tabs, 1)
        cancel = push_button("Cancel", self.reject)
        buttons = self.stop_button, self.resume_button, cancel, self.import_button
        for button in buttons:
            button.setAccessibleName(button.text())
            button.setMinimumHeight(self.import_button.sizeHint().height())
        bottom = row(self.summary, self._progress_bar, *buttons, margin=10, spacing=10)
        bottom.setStretch(0, 1)
        layout = column(self.source_bar, row(self.columns, right, spacing=0), bottom, spacing=0)
        layout.setContentsMargins(0, 0, 10, 0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.import_button.setDefault(True)
        self.import_button.setShortcut("Ctrl+Return")
        self.import_button.setToolTip("Import (Ctrl+Enter)")
        room = self.screen().availableSize()
        self.resize(min(1240, room.width() - 60), min(780, room.height() - 90))

    def _update_request(self, **changes: Any) -> None:
        """Change these fields of the request, and read the list again."""
        self._request, self._is_stale = replace(self._request, **changes), True
        if self._is_stopped or not self.draft:
            self._set_summary("Reading…", False)
        self._start(partial(prepare_draft, self._request), self._show_draft)

    def _start(self, work: Callable[[Progress], Result], done: Callable[[Result], None]) -> None:
        self._jobs.stop_all()
        self._is_stopped = False
        self._jobs.start("Import", lambda job: work(job_progress(job)), done, self._show_failure)

    def _stop(self) -> None:
        self._jobs.stop_all()
        self._is_stopped = True
        self._set_summary("Stopped. You can change how the list is read, or read it again.", False)

    def _update_choices(self, **changes: Any) -> None:
        if self._request.choices:  # otherwise another sheet is still being read
            self._update_request(choices=replace(self._request.choices, **changes))

    def _answer(self, topic: Topic, answer: Any) -> None:
        self._update_choices(**{topic.value: answer})

    def _map_column(self, name: str, header: str | None) -> None:
        """Give a field a column. Any other field loses it, but the SKU and name may share one."""
        columns = {
            other: None if current == header and {name, other} != {"sku", "name"} else current
            for other, current in (self._request.choices or Choices()).columns.items()
        }
        outdated = {_CHOICE_ABOUT[name]: None} if name in _CHOICE_ABOUT else {}
        self._update_choices(columns=columns | {name: header}, **outdated)

    def _correct_cells(self, texts: Mapping[tuple[int, str], str]) -> None:
        self._update_choices(
            corrections={**(self._request.choices or Choices()).corrections, **texts}
        )

    def _set_target(self, is_new_document: bool) -> None:
        self.is_for_new_document = is_new_document
        self._update_request(
            document=Document() if is_new_document else self._workspace.editor.document
        )

    def _follow_document(self) -> None:
        if self.isVisible() and self._request.document and not self.is_for_new_document:
            self._set_target(False)

    def _show_draft(self, draft: ImportDraft) -> None:
        self.draft, self._request, self._is_stale = draft, draft.request, False
        self.source_bar.show_draft(draft)
        self.columns.show_list(draft.parsed)
        self.questions.show_draft(draft)
        has_places = draft.kind in (ListKind.LOCATIONS, ListKind.PICK_LINES)
        # If a typed pattern makes the reading fail, the panel must stay so that it can be fixed.
        if draft.locations or not (has_places and draft.blocker):
            self.locations.show_list(draft.locations, draft.request.standard)
        self.tabs.show_draft(draft)
        self.notes.setText("\n".join(notes_of(draft)))
        self.notes.setAccessibleName(self.notes.text() or "No notes")
        self._show_preview()
        self._show_summary()
        if draft.kind in UPDATES_ONLY and self.is_for_new_document:
            self.source_bar.into.setCurrentIndex(0)
            self._set_target(False)
        elif draft.is_preview:
            self._update_request()

    def _show_preview(self) -> None:
        if draft := self.draft:
            known = draft.request.document.product_by_sku if draft.request.document else {}
            self.tabs.preview.show_list(draft.parsed, self.questions.max_facings, known)

    def _show_summary(self) -> None:
        if not (draft := self.draft):
            return
        if blocker := self._blocker(draft):
            self._set_summary(blocker, True)
        elif draft.is_preview and (sheet := draft.request.order_sheet):
            self._set_summary(f"Reading {counted(sheet.line_count, 'line')}…", False)
        else:
            self._set_summary(summary_of(draft, self.tabs.changes.accepted, is_done=False), False)

    def _blocker(self, draft: ImportDraft) -> str:
        return self.locations.error or (sentence(draft.blocker) if draft.blocker else "")

    def _show_failure(self, error: Exception) -> None:
        if not isinstance(error, FileError | InvalidValueError):
            raise error
        self._set_summary(f"{error}." if isinstance(error, FileError) else sentence(error), True)

    def _set_summary(self, text: str, is_error: bool) -> None:
        self.summary.setText(text)
        set_role(self.summary, "error" if is_error else "heading")

    def _show_progress(self) -> None:
        job = None if self._is_stopped else next(reversed(self._jobs.running), None)
        self._progress_bar.setVisible(job is not None)
        self._progress_bar.setValue(round(100 * ((job and job.fraction_done) or 0)))
        self.stop_button.setVisible(job is not None)
        self.resume_button.setVisible(self._is_stopped)
        is_ready = self.draft is not None and not (self._is_stale or self._blocker(self.draft))
        self.import_button.setEnabled(is_ready and job is None)

    def _import(self) -> None:
        draft, questions = self.draft, self.questions
        if draft is None or self._is_stale:
            return
        accepted = Acceptance(
            set(self.tabs.changes.accepted), questions.max_facings, questions.rack
        )
        accept = partial(self._accept, draft, accepted)
        if proposal := draft.proposal:
            self._start(lambda _: proposal.apply(accepted), accept)
        else:
            accept(None)

    def _accept(self, draft: ImportDraft, accepted: Acceptance, imported: Document | None) -> None:
        limit = draft.saved_layout.max_facings if draft.saved_layout else None
        if not self.questions.limit.isHidden():
            limit = self.questions.limit.value()
        layout = SavedLayout(draft.choices_to_save, draft.request.header_row, limit)
        save_layout(self._workspace.settings, draft.key, layout)
        self.imported = imported
        self.outcome = summary_of(draft, accepted.differences, is_done=True)
        self.accept()
