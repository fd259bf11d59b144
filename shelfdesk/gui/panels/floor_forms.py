"""The inspector's forms for a fixed location, and for a rack's place on the floor."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from PySide6.QtWidgets import QWidget

from shelfdesk.edit.dividing import set_location_values
from shelfdesk.edit.rack_position import set_position_value
from shelfdesk.gui.state.editor import Editor
from shelfdesk.gui.widgets.field_form import FieldForm
from shelfdesk.gui.widgets.layouts import column
from shelfdesk.model.document import ShelfLocation
from shelfdesk.model.field import Group, Kind
from shelfdesk.model.floor import Floor
from shelfdesk.model.tables import LOCATIONS, RACKS

_OFF_THE_FLOOR = "(not on the floor)"


class LocationForm(FieldForm):
    """Edits the selected location, or that of the selected block."""

    def __init__(self, editor: Editor) -> None:
        code = replace(LOCATIONS["location"], name="code", label="Code")
        others = (LOCATIONS[name] for name in ("width", "blocked", "sequence"))
        super().__init__("Location", [code, *others], self._edit)
        self._editor = editor

    def show_location(self, place: ShelfLocation) -> None:
        """Show this location's values."""
        self.show_records([place.location], self._editor.document.unit)

    def _edit(self, name: str, value: Any) -> None:
        editor, selection = self._editor, self._editor.selection
        if place := editor.selected_location:
            if name == "code" and selection.location:
                selection = replace(selection, location=value)
            document = set_location_values(editor.document, place, {name: value})
            editor.commit("Edit location", document, selection)


class RackPositionForm(QWidget):
    """Edits the current rack's aisle, side and y. It offers the aisles that the floor has."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._aisles: tuple[str, ...] = ()
        self._fields = [field for field in RACKS if field.group is Group.FLOOR]
        self.form = self._new_form()
        self._column = column(self.form)
        self.setLayout(self._column)

    def show_rack(self, floor: Floor) -> None:
        """Show the current rack's values."""
        if (aisles := tuple(floor.aisle_by_name)) != self._aisles:
            self._aisles = aisles
            old, self.form = self.form, self._new_form()
            self._column.addWidget(self.form)
            for first, second in pairwise([*old.inputs.values(), *self.form.inputs.values()]):
                QWidget.setTabOrder(first, second)
            old.hide()
            old.deleteLater()
        self.form.inputs["aisle"].setMinimumWidth(60)  # or a long name would widen the inspector
        rack = self._editor.planogram.rack
        values = {field.name: [getattr(rack, field.name)] for field in self._fields}
        values["aisle"] = [rack.aisle or _OFF_THE_FLOOR]
        self.form.show_values(values, self._editor.document.unit)

    def _new_form(self) -> FieldForm:
        aisle = replace(RACKS["aisle"], kind=Kind.CHOICE, choices=(_OFF_THE_FLOOR, *self._aisles))
        fields = (aisle if field.name == "aisle" else field for field in self._fields)
        return FieldForm("On the floor", fields, self._edit)

    def _edit(self, name: str, value: Any) -> None:
        editor, rack = self._editor, self._editor.planogram.rack
        if RACKS[name].kind is Kind.FLAG:
            document = editor.document.with_racks(replace(rack, **{name: value}))
        else:
            value = None if value == _OFF_THE_FLOOR else value
            document = set_position_value(editor.document, rack.name, name, value)
        editor.commit("Edit rack", document)
