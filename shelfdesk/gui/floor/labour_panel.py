"""The labour per day, with the assumptions that it rests on."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from shelfdesk.edit.floor_aisles import set_floor_setting
from shelfdesk.gui.state.editor import Editor
from shelfdesk.gui.state.job_progress import job_progress
from shelfdesk.gui.state.jobs import Job, Jobs
from shelfdesk.gui.state.live_labour import LiveLabour
from shelfdesk.gui.widgets.appearance import current_theme
from shelfdesk.gui.widgets.command_by_name import run_command
from shelfdesk.gui.widgets.controls import label, named, push_button, style_table
from shelfdesk.gui.widgets.field_form import FieldForm
from shelfdesk.gui.widgets.layouts import STRETCH, column, row, widget_with
from shelfdesk.gui.widgets.refresh import RefreshWhenVisible
from shelfdesk.model.floor import FLOOR_SETTINGS
from shelfdesk.model.numbers import percent
from shelfdesk.render.floor import labour_text
from shelfdesk.render.floor.labour_text import ACTIVITIES, hours_text

if TYPE_CHECKING:  # it loads numpy, and the window starts sooner without
    from shelfdesk.floor.labour import Labour, LabourModel

_PAUSE_MS, _ZONES_IN_VIEW = 250, 6
_NOT_ASSUMPTIONS = ("depot_x", "depot_y", "note")
_ZONE_HEADERS = ("Zone", "Walk", "Pick", "Reach", "Refill", "Total")


class ShareBar(QWidget):
    """A thin bar that is filled to a share of its length."""

    share = 0.0

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for colour, share in ((theme.chip, 1.0), (theme.accent, self.share)):
                painter.setBrush(QColor(colour))
                box = QRectF(0, self.height() / 2 - 3, self.width() * share, 6)
                painter.drawRoundedRect(box, 3, 3)


class FigureRows(QWidget):
    """Captions at the left and figures at the right, with a bar between them if it has a share."""

    def __init__(self, count: int) -> None:
        super().__init__()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        self._rows = [(label(role="faint"), ShareBar(), label()) for _ in range(count)]
        for index, widgets in enumerate(self._rows):
            widgets[2].setAlignment(Qt.AlignmentFlag.AlignRight)
            for position, widget in enumerate(widgets):
                grid.addWidget(widget, index, position)

    def show_figures(self, rows: Sequence[tuple[str, str]], shares: Sequence[float] = ()) -> None:
        """Show pairs of a caption and a figure."""
        for index, (caption, bar, figure) in enumerate(self._rows):
            caption.setText(rows[index][0])
            figure.setText(rows[index][1])
            named(figure, ": ".join(rows[index]))
            bar.setVisible(bool(shares))
            if shares:
                bar.share = shares[index]
                bar.setToolTip(f"{percent(bar.share)} of the labour")
                bar.update()

    def texts(self) -> dict[str, str]:
        """Return the figures by their captions."""
        return {caption.text(): figure.text() for caption, _, figure in self._rows}


class LabourPanel(QWidget):
    """Costs the labour in the background: only while it is seen, and once edits have paused."""

    def __init__(self, editor: Editor, live: LiveLabour, jobs: Jobs, prompt: QWidget) -> None:
        """`prompt` is shown instead of the figures if the document has no order lines."""
        super().__init__()
        self._editor, self._jobs, self._prompt = editor, jobs, prompt
        self.labour: Labour | None = None
        self._costed: LabourModel | None = None
        self._job: Job | None = None
        self.headline, self.basis = label(role="title"), label(role="faint", wrap=True)
        self.hours, self.facts = FigureRows(len(ACTIVITIES)), FigureRows(4)
        self.remarks = label(role="calculation", wrap=True)
        self.zones = named(QTableWidget(0, len(_ZONE_HEADERS)), "Hours per day by zone")
        self._set_up_zones()
        self._by_zone = widget_with(column(label("Hours per day by zone", "heading"), self.zones))
        self.reslot = push_button("Re-slot…", lambda: run_command(self, "reslot"))
        self.reslot.setToolTip("Find the few moves that cut this labour most")
        self._figures = widget_with(
            column(self.hours, self.facts, self.remarks, self._by_zone, spacing=10)
        )
        self.again = push_button("Work it out again", self._refresh)
        fields = [field for field in FLOOR_SETTINGS if field.name not in _NOT_ASSUMPTIONS]
        self.form = FieldForm("", fields, self._set_assumption)
        self.form.heading.setText(f"{labour_text.ASSUMPTIONS_NOTE} Type your own.")
        self.form.heading.setProperty("role", "faint")
        heading = row(label("Labour", "heading"), STRETCH, self.reslot)
        top = column(heading, self.headline, self.basis, spacing=2)
        assumptions = column(label("Assumptions", "heading"), self.form, spacing=2)
        parts = (top, prompt, self.again, self._figures, assumptions, STRETCH)
        self.setLayout(column(*parts, margin=10, spacing=10))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._start_costing)
        jobs.changed.connect(self._notice_stop)
        RefreshWhenVisible(self, self._refresh, editor.changed, live.changed)

    @property
    def is_current(self) -> bool:
        """Whether the figures are those of the document as it is."""
        return self._costed is not None and self._costed is self._editor.labour_model

    def showEvent(self, event: QShowEvent) -> None:
        if self._job is None and not self._pause.isActive():  # it was hidden during the pause
            self._refresh()

    def _set_up_zones(self) -> None:
        zones = self.zones
        style_table(zones, widest_column=200)
        zones.setHorizontalHeaderLabels(_ZONE_HEADERS)
        zones.setStyleSheet("* { font-size: 11px } QHeaderView::section { padding: 3px 0 }")
        zones.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        zones.verticalHeader().hide()
        zones.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    def _set_assumption(self, name: str, value: Any) -> None:
        editor = self._editor
        editor.commit("Change an assumption", set_floor_setting(editor.document, name, value))

    def _refresh(self) -> None:
        document = self._editor.document
        if document.floor:
            self.form.show_records([document.floor.settings], document.unit)
        if self._costed and self._costed.lines != document.order_lines:
            self.labour = self._costed = None
        job, self._job = self._job, None
        if job:
            job.stop.set()
        if not self.is_current:
            self._pause.start(_PAUSE_MS if self.labour else 0)
        self._show()

    def _start_costing(self) -> None:
        if self.isVisible() and not self.is_current and (model := self._editor.labour_model):

            def done(labour: "Labour") -> None:
                self.labour, self._costed, self._job = labour, model, None
                self._show()

            self._job = self._jobs.start(
                "Working out the labour", lambda job: model.labour(progress=job_progress(job)), done
            )

    def _notice_stop(self) -> None:
        if self._job and self._job not in self._jobs.running:
            self._job = None
            self.basis.setText("Stopped before there was a result.")
            self.again.show()

    def _show(self) -> None:
        labour, document = self.labour, self._editor.document
        self._prompt.setVisible(document.order_lines is None)
        self.basis.setVisible(document.order_lines is not None)
        self.reslot.setVisible(document.order_lines is not None)
        self.again.hide()
        for widget in (self.headline, self._figures):
            widget.setVisible(labour is not None)
            widget.setEnabled(self.is_current)
        is_ready = labour and self.is_current
        self.basis.setText(labour_text.basis_text(labour) if labour and is_ready else "Working…")
        if labour is None:
            return
        hours = labour_text.daily_hours(labour.hours, labour.days)
        self.headline.setText(labour_text.total_text(labour))
        self.hours.show_figures(
            [(name, f"{hours_text(each)} h") for name, each in zip(ACTIVITIES, hours, strict=True)],
            [each / (sum(hours) or 1) for each in hours],
        )
        self.facts.show_figures(labour_text.labour_facts(labour, document.unit))
        self.remarks.setText("\n".join(labour_text.labour_remarks(labour)))
        self.remarks.setVisible(bool(self.remarks.text()))
        if self.is_current:
            self._show_zones(labour_text.zone_hours(labour))

    def _show_zones(self, zones: Sequence[tuple[str, list[float]]]) -> None:
        table = self.zones
        self._by_zone.setVisible(bool(zones))
        table.setRowCount(len(zones))
        for index, (zone, hours) in enumerate(zones):
            table.setItem(index, 0, QTableWidgetItem(zone))
            for position, each in enumerate((*hours, sum(hours)), 1):
                cell = QTableWidgetItem(hours_text(each))
                cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                table.setItem(index, position, cell)
        rows = min(len(zones), _ZONES_IN_VIEW) * table.verticalHeader().defaultSectionSize()
        table.setFixedHeight(rows + table.horizontalHeader().sizeHint().height() + 2)
