"""A form made from fields, which edits one record or many at once."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLabel, QLineEdit, QWidget

from shelfdesk.gui.widgets.controls import label, named
from shelfdesk.gui.widgets.inputs import complete_with, error_line, mark_wrong, show_error
from shelfdesk.gui.widgets.plain_text import sentence, tooltip
from shelfdesk.model.field import Field, Kind
from shelfdesk.model.numbers import InvalidValueError
from shelfdesk.model.units import LengthUnit

_VARIOUS = object()
_LABEL_WIDTH = 122


class FieldForm(QWidget):
    """A form with an input for each field.

    `apply` is called with a field's name and new value, and may raise `InvalidValueError`.
    """

    def __init__(
        self, title: str, fields: Iterable[Field], apply: Callable[[str, Any], None]
    ) -> None:
        super().__init__()
        self._fields, self._apply = list(fields), apply
        self._unit = LengthUnit.MM
        self._labels: dict[str, QLabel] = {}
        self._suggested: dict[str, Sequence[str]] = {}
        self.heading, self.error = label(title, "heading", wrap=True), error_line()
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 8)
        self.rows.setVerticalSpacing(4)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.rows.addRow(self.heading)
        self.rows.addRow(self.error)

    @cached_property
    def inputs(self) -> dict[str, Any]:
        """The inputs by field name. They are built on first use, as many forms are never shown."""
        inputs: dict[str, QWidget] = {}
        for field in self._fields:
            caption = self._labels[field.name] = label(field.label, "faint")
            caption.setMinimumWidth(_LABEL_WIDTH)
            inputs[field.name] = named(self._input_for(field), field.label)
            inputs[field.name].setAccessibleDescription(field.help)
            for widget in (caption, inputs[field.name]):
                widget.setToolTip(tooltip(field.help))
            self.rows.insertRow(len(inputs), caption, inputs[field.name])
        # The Tab key would reach new widgets last. Qt orders only those that can take the focus.
        self.heading.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for first, second in pairwise([self.heading, *inputs.values()]):
            QWidget.setTabOrder(first, second)
        self.heading.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return inputs

    def show_records(self, records: Sequence[Any], unit: LengthUnit) -> None:
        """Show what the records have in common."""
        self.show_values(
            {f.name: [getattr(r, f.name) for r in records] for f in self._fields}, unit
        )

    def show_values(self, values: Mapping[str, Sequence[Any]], unit: LengthUnit) -> None:
        """Show each field's value, or "various" if its values differ."""
        self._unit = unit
        show_error(self.error, "")
        for field in self._fields:
            first, *rest = values[field.name]
            unit_name = field.unit_name(unit)
            caption = field.label + (f" ({unit_name})" if unit_name else "")
            named(self.inputs[field.name], caption)
            self._labels[field.name].setText(caption)
            self._show(field, first if all(each == first for each in rest) else _VARIOUS)

    def suggest(self, name: str, words: Sequence[str]) -> None:
        """Set the words that the named field suggests as the planner types."""
        if self._suggested.get(name) != words:
            self._suggested[name] = words
            complete_with(self.inputs[name], words)

    def offer(self, name: str, texts: Mapping[Any, str], enabled: Collection[Any]) -> None:
        """Name the choices of a drop-down list, and disable those that are not `enabled`."""
        items = self.inputs[name].model()
        for index, choice in enumerate(next(f for f in self._fields if f.name == name).choices):
            items.item(index).setText(texts[choice])
            items.item(index).setEnabled(choice in enabled)

    def _input_for(self, field: Field) -> QWidget:
        if field.kind is Kind.FLAG:
            box = QCheckBox()
            box.clicked.connect(lambda ticked: self._commit(field, lambda: ticked))
            return box
        if field.kind is Kind.CHOICE:
            choice = QComboBox()
            choice.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            choice.addItems(list(map(str, field.choices)))
            choice.activated.connect(
                lambda index: self._commit(field, lambda: field.choices[index])
            )
            return choice
        line = QLineEdit()
        line.setMinimumWidth(60)
        line.editingFinished.connect(partial(self._commit_typing, field, line))
        return line

    def _show(self, field: Field, value: Any) -> None:
        widget = self.inputs[field.name]
        if isinstance(widget, QCheckBox):
            states = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}
            widget.setCheckState(states.get(value, Qt.CheckState.PartiallyChecked))
            widget.setTristate(False)
        elif isinstance(widget, QComboBox):
            widget.setCurrentIndex(field.choices.index(value) if value in field.choices else -1)
        elif not (widget.hasFocus() and widget.isModified()):
            text = "" if value is _VARIOUS else field.to_text(value, self._unit)
            if text != widget.text():
                widget.setText(text)
                widget.setCursorPosition(0)
            widget.setPlaceholderText("various" if value is _VARIOUS else _placeholder(field))
            mark_wrong(widget, False)

    def _commit_typing(self, field: Field, line: QLineEdit) -> None:
        if line.isModified():
            line.setModified(False)
            mark_wrong(
                line, not self._commit(field, lambda: field.from_typed(line.text(), self._unit))
            )

    def _commit(self, field: Field, value: Callable[[], Any]) -> bool:
        try:
            self._apply(field.name, value())
        except InvalidValueError as error:
            # The message goes right under the field that it is about.
            self.rows.takeRow(self.error)
            order = list(self.inputs).index(field.name)
            self.rows.insertRow(order + 2, self.error)
            show_error(self.error, sentence(error))
            return False
        show_error(self.error, "")
        return True


def _placeholder(field: Field) -> str:
    if field.default is not None or field.required:
        return ""
    return field.blank_text(LengthUnit.MM)
