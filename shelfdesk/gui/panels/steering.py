"""The dialog for the seven steering parameters of H1 and H2, with the counts of the last solve."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QGridLayout,
    QHeaderView,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from shelfdesk.gui.state.editor import Editor
from shelfdesk.gui.widgets.controls import label, named, push_button, style_table
from shelfdesk.gui.widgets.inputs import error_line, show_error
from shelfdesk.gui.widgets.layouts import STRETCH, column, row
from shelfdesk.gui.widgets.message_boxes import ok_and_cancel
from shelfdesk.gui.widgets.plain_text import sentence, tooltip
from shelfdesk.model.field import Field
from shelfdesk.model.numbers import InvalidValueError
from shelfdesk.solve.allocation_counts import AllocationCounts
from shelfdesk.solve.h1h2.count_text import COUNT_HEADERS, NO_CATEGORY, count_rows
from shelfdesk.solve.h1h2.parameter_text import (
    EVERY_CATEGORY,
    PARAMETERS,
    Texts,
    steering_from,
    steering_texts,
)
from shelfdesk.solve.options import Steering

_MAX_CATEGORIES = 12


class SteeringDialog(QDialog):
    """Edits the `given` parameters. A blank field shows the `derived` value of the last solve."""

    def __init__(
        self, parent: QWidget, editor: Editor, given: Steering, derived: Steering | None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Steering parameters of H1 and H2")
        self.steering, self._unit = given, editor.document.unit
        self._given = steering_texts(given, self._unit)
        self._derived = steering_texts(derived or Steering(), self._unit)
        self.inputs: dict[str, dict[str, QLineEdit]] = {
            field.name: {} for _, field, _ in PARAMETERS
        }
        products = editor.planogram.products.values() if editor.selection.rack else ()
        names = list(dict.fromkeys(p.category for p in products))
        self._unlisted = names[_MAX_CATEGORIES:]
        """The categories without a row. They have values only after “Use the grey values”."""
        self.error = error_line()
        self.reuse_button = push_button("Use the grey values", self._use_derived)
        self.reuse_button.setToolTip(
            tooltip("With these values, a solve gives the same plan again.")
        )
        self.reuse_button.setEnabled(derived is not None)
        self.clear_button = push_button("Clear all", self._clear)
        buttons = row(self.reuse_button, self.clear_button, STRETCH)
        for button in (self.reuse_button, self.clear_button):
            button.setAutoDefault(False)
        advice = "Shelfdesk chooses a value for each blank field. Those of the last plan are grey."
        fields = column(
            label(advice, "faint"),
            *self._forms(names[:_MAX_CATEGORIES]),
            buttons,
            STRETCH,
            spacing=12,
        )
        sides = row(fields, spacing=20)
        self.counts = _counts_table(derived.counts) if derived and derived.counts else None
        if self.counts:
            caption = label("Options that were made and kept for the last plan", "faint")
            sides.addLayout(column(caption, self.counts, spacing=12), 1)
        self.setLayout(column(sides, self.error, ok_and_cancel(self), margin=16, spacing=12))

    def _forms(self, names: list[str]) -> tuple[QFormLayout, QGridLayout]:
        """Return the fields for the whole rack, and a grid with a row for each category."""
        overall, grid = QFormLayout(), QGridLayout()
        captions = {name: name or NO_CATEGORY for name in names} | {EVERY_CATEGORY: "Any other"}
        for place, text in enumerate(captions.values(), 1):
            grid.addWidget(label(text[:40]), place, 0)
        for _, field, by_category in PARAMETERS:
            unit = field.unit_name(self._unit)
            caption = label(f"{field.name.upper()}  {field.label}" + (f" ({unit})" if unit else ""))
            if not by_category:
                overall.addRow(caption, named(self._input(field, EVERY_CATEGORY), caption.text()))
                continue
            across = grid.columnCount()
            grid.addWidget(caption, 0, across)
            for place, (name, text) in enumerate(captions.items(), 1):
                whose = "any other category" if name == EVERY_CATEGORY else text
                line = named(self._input(field, name), f"{caption.text()}, {whose}")
                grid.addWidget(line, place, across)
        return overall, grid

    def _input(self, field: Field, category: str) -> QLineEdit:
        line = self.inputs[field.name][category] = QLineEdit(
            self._given[field.name].get(category, "")
        )
        line.setPlaceholderText(self._derived[field.name].get(category) or "automatic")
        line.setToolTip(tooltip(field.help))
        return line

    def _use_derived(self) -> None:
        self._show(self._derived)

    def _clear(self) -> None:
        self._show(steering_texts(Steering(), self._unit))

    def _show(self, texts: Texts) -> None:
        self._given = texts
        for name, own in self.inputs.items():
            for category, line in own.items():
                line.setText(texts[name].get(category, ""))

    def accept(self) -> None:
        texts = {
            name: {key: self._given[name].get(key, "") for key in self._unlisted}
            | {key: line.text() for key, line in own.items()}
            for name, own in self.inputs.items()
        }
        try:
            self.steering = steering_from(texts, self._unit)
        except InvalidValueError as error:
            show_error(self.error, sentence(error))
        else:
            super().accept()


def _counts_table(counts: AllocationCounts) -> QTableWidget:
    rows = count_rows(counts)
    table = named(QTableWidget(len(rows), len(COUNT_HEADERS)), "Options made and kept")
    style_table(table, widest_column=200)
    table.setHorizontalHeaderLabels(COUNT_HEADERS)
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.verticalHeader().hide()
    for down, cells in enumerate(rows):
        for across, text in enumerate(cells):
            item = QTableWidgetItem(text)
            side = Qt.AlignmentFlag.AlignLeft if across < 2 else Qt.AlignmentFlag.AlignRight
            item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
            table.setItem(down, across, item)
    table.resizeColumnsToContents()
    table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    table.setMinimumSize(440, 400)
    return table
