"""The inspector: exact values of the selected blocks, products, location, shelves or rack."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QScrollArea, QWidget

from shelfdesk.edit import blocks, products, racks, shelves
from shelfdesk.edit.locations import move_to_location
from shelfdesk.edit.turning import cap_ways_with_room
from shelfdesk.gui.canvas.tooltips import activity_lines
from shelfdesk.gui.panels import tagging
from shelfdesk.gui.panels.floor_forms import LocationForm, RackPositionForm
from shelfdesk.gui.panels.obstacle_form import ObstacleForm
from shelfdesk.gui.panels.orientations import EDIT_LABEL, OrientationForm
from shelfdesk.gui.state.editor import Editor
from shelfdesk.gui.state.selection import Selection
from shelfdesk.gui.widgets.controls import label
from shelfdesk.gui.widgets.field_form import FieldForm
from shelfdesk.gui.widgets.layouts import STRETCH, column, widget_with
from shelfdesk.gui.widgets.refresh import RefreshWhenVisible
from shelfdesk.model.document import Document
from shelfdesk.model.field import Group
from shelfdesk.model.numbers import InvalidValueError, counted, quoted
from shelfdesk.model.orientations import orientation_text, orientations, way_of_caps
from shelfdesk.model.records import Block, Orientation
from shelfdesk.model.tables import PLAN, PRODUCTS, RACKS, SHELVES
from shelfdesk.rules.calculations import block_calculation, load_calculation, stock_calculation
from shelfdesk.rules.unplaced import why_unplaced

_BLOCK = ("facings", "caps", "x", "orientation", "cap_orientation", "locked")
_ORIENTATION_TEXTS = {way: orientation_text(way) for way in Orientation}
_SIZES = ("length", "height", "depth")
_SUGGESTED = ("category", "cluster", "rack", "tags")
_MOVE_TO = replace(
    PLAN["location"],
    label="In location",
    help="Type another location's code to move the block there. If it is taken, the two swap.",
)


class Inspector(QScrollArea):
    """Shows a form for each kind of record that is selected, and commits what is typed."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        every = PRODUCTS.with_optional("width").without(
            "side_allowed", "orientations", "cap_orientations"
        )
        groups = {group: [field for field in every if field.group is group] for group in Group}
        shelf = [field for field in SHELVES if field.name not in SHELVES.key]
        name = replace(RACKS["rack"], label="Name", help="The rack's name.")
        self._rack_fields = [field for field in RACKS.fields[1:] if field.group is not Group.FLOOR]
        self.block = FieldForm("", [_MOVE_TO, *map(PLAN.__getitem__, _BLOCK)], self._edit_blocks)
        self.product = FieldForm("", groups[Group.GENERAL], self._edit_products)
        self.orientations = OrientationForm(partial(editor.commit, EDIT_LABEL))
        self.limits = FieldForm("Limits", groups[Group.LIMITS], self._edit_products)
        self.stock = FieldForm("Stock", groups[Group.STOCK], self._edit_products)
        self.shelf = FieldForm("", shelf, self._edit_shelves)
        self.rack = FieldForm("Rack", [name, *self._rack_fields], self._edit_rack)
        self.location, self.position = LocationForm(editor), RackPositionForm(editor)
        self.sizes = FieldForm(
            "All its shelves", map(SHELVES.__getitem__, _SIZES), self._edit_shelves
        )
        self.note, self.calculation = (
            label(role="faint", wrap=True),
            label(role="calculation", wrap=True),
        )
        self._forms = (
            self.block,
            self.product,
            self.orientations,
            self.limits,
            self.stock,
            self.location,
            self.shelf,
            self.rack,
            self.sizes,
            self.position,
        )
        self.setWidget(
            widget_with(
                column(
                    self.note,
                    ObstacleForm(editor),
                    self.block,
                    self.calculation,
                    *self._forms[1:],
                    STRETCH,
                    margin=10,
                )
            )
        )
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(240)
        self.setAccessibleName("Inspector")
        changes = editor.changed, editor.selected, editor.activity_changed
        RefreshWhenVisible(self, self._refresh, *changes)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Suggestions are gathered only when they are needed, as that reads every product.
        for name in _SUGGESTED if event.type() == QEvent.Type.FocusIn else ():
            if watched is self.product.inputs[name]:
                self.product.suggest(name, tagging.suggestions(self._editor.document, name))
        return super().eventFilter(watched, event)

    def _refresh(self) -> None:
        editor, selection = self._editor, self._editor.selection
        self.note.setText("" if selection.rack else "Select something to see its values here.")
        shown: list[QWidget] = []
        if selection.blocks:
            shown += self._show_blocks()
        if selection.skus:
            shown += self._show_products()
        elif selection.rack and not selection.obstacle:
            shown += self._show_shelves() if selection.levels else self._show_rack()
        if place := editor.selected_location:
            self.location.show_location(place)
            shown.append(self.location)
        for form in self._forms:
            form.setVisible(form in shown)
        self.calculation.setText("\n".join(self._calculation()))
        for line in (self.note, self.calculation):
            line.setVisible(bool(line.text()))

    def _calculation(self) -> list[str]:
        """The arithmetic behind the one block, product or shelf that is selected."""
        editor, document = self._editor, self._editor.document
        chosen, skus, levels = (
            editor.selected_blocks,
            editor.selection.skus,
            editor.selection.levels,
        )
        lines = []
        if len(chosen) == 1 and editor.planogram.products[chosen[0].sku].width:
            lines += block_calculation(editor.planogram, chosen[0])
        if len(skus) == 1:
            product = document.product_by_sku[skus[0]]
            if product.width is None:
                lines.append("The size and the stock are unknown")
            elif home := document.home(product):
                lines += stock_calculation(document.planograms[home], product)
            lines += activity_lines(editor, product.sku)
        elif len(levels) == 1 and not skus:
            lines += load_calculation(editor.planogram, editor.planogram.rack.shelf_at[min(levels)])
        return lines

    def _show_blocks(self) -> list[FieldForm]:
        chosen = self._editor.selected_blocks
        is_one = len(chosen) == 1
        self.block.heading.setText(
            f"Block on shelf {chosen[0].level}" if is_one else f"{len(chosen)} blocks"
        )
        planogram = self._editor.planogram
        values = {name: [getattr(block, name) for block in chosen] for name in _BLOCK}
        values["location"] = [
            each.code if each else "" for each in map(planogram.rack.location_of, chosen)
        ]
        ways = (way_of_caps(planogram.products[block.sku], block) for block in chosen)
        values["cap_orientation"] = list(filter(None, ways)) or [None]
        self._offer_orientations(chosen)
        self.block.show_values(values, self._editor.document.unit)
        is_measured = any(planogram.products[block.sku].width for block in chosen)
        rows = dict.fromkeys(["facings", "caps", "orientation"], is_measured)
        rows["cap_orientation"] = any(block.caps for block in chosen)
        rows |= {"location": planogram.rack.is_divided, "x": not planogram.rack.is_divided}
        for name, is_shown in rows.items():
            self.block.rows.setRowVisible(self.block.inputs[name], is_shown)
        self.block.inputs["location"].setEnabled(is_one)
        self.block.inputs["x"].setEnabled(is_one)
        return [self.block]

    def _offer_orientations(self, chosen: Sequence[Block]) -> None:
        """Enable the orientations that at least one of the blocks can take."""
        planogram = self._editor.planogram
        facings = {way for block in chosen for way in orientations(planogram.products[block.sku])}
        caps = {way for b in chosen if b.caps for way in cap_ways_with_room(planogram, b)}
        self.block.offer("orientation", _ORIENTATION_TEXTS, facings)
        self.block.offer("cap_orientation", _ORIENTATION_TEXTS, caps)

    def _show_products(self) -> list[QWidget]:
        document, selection = self._editor.document, self._editor.selection
        chosen = [document.product_by_sku[sku] for sku in selection.skus]
        self.product.heading.setText(
            "Product" if len(chosen) == 1 else counted(len(chosen), "product")
        )
        self.product.inputs["sku"].setEnabled(len(chosen) == 1)
        for name in _SUGGESTED:
            self.product.inputs[name].installEventFilter(self)
        home = document.rack_by_name.get(document.home(chosen[0]))
        if len(chosen) == 1 and not (home and chosen[0].sku in home.blocks_of):
            self.note.setText(f"{why_unplaced(document, chosen[0])}.")
        forms = [self.product, self.limits, self.stock]
        for form in forms:
            form.show_records(chosen, document.unit)
        if all(product.width is None for product in chosen):
            self.product.inputs["width"].setPlaceholderText("unknown")
            return [*forms]
        self.orientations.show_products(document, selection.skus)
        return [*forms, self.orientations]

    def _show_shelves(self) -> list[FieldForm]:
        editor = self._editor
        chosen = [
            editor.planogram.rack.shelf_at[level] for level in sorted(editor.selection.levels)
        ]
        self.shelf.heading.setText(
            f"Shelf {chosen[0].level}" if len(chosen) == 1 else f"{len(chosen)} shelves"
        )
        self.shelf.show_records(chosen, editor.document.unit)
        has_elevation = editor.document.floor or any(s.elevation is not None for s in chosen)
        self.shelf.rows.setRowVisible(self.shelf.inputs["elevation"], bool(has_elevation))
        self.shelf.suggest("tags", tagging.suggestions(editor.document, "tags"))
        return [self.shelf]

    def _show_rack(self) -> list[QWidget]:
        rack, unit = self._editor.planogram.rack, self._editor.document.unit
        values = {field.name: [getattr(rack, field.name)] for field in self._rack_fields}
        self.rack.show_values(values | {"rack": [rack.name]}, unit)
        self.sizes.show_records(rack.shelves, unit)
        if floor := self._editor.document.floor:
            self.position.show_rack(floor)
            return [self.rack, self.sizes, self.position]
        return [self.rack, self.sizes]

    def _move_block(self, code: str) -> None:
        editor, block = self._editor, self._editor.selected_blocks[0]
        if (place := editor.document.location_by_code.get(code)) is None:
            raise InvalidValueError(f"there is no location {quoted(code)}")
        move = move_to_location(editor.document, block.sku, place, block)
        selection = Selection.of_blocks(place.rack, move.blocks)
        editor.commit("Swap" if move.displaced else "Move", move.document, selection)
        if len(move.racks) > 1:
            editor.reveal_requested.emit(place.rack)

    def _edit_blocks(self, name: str, value: Any) -> None:
        editor, planogram = self._editor, self._editor.planogram

        def changed(block: Block) -> Block:
            if name == "facings":
                return blocks.with_facings(editor.planogram, block, value)
            return replace(block, **{name: value})

        if name == "location":
            self._move_block(value)
            return
        if name == "orientation":
            for sku in editor.selection.skus:
                if value in orientations(planogram.products[sku]):
                    planogram = blocks.orient(planogram, sku, value)
        elif name == "cap_orientation":
            for block in editor.selected_blocks:
                if block.caps and value in cap_ways_with_room(planogram, block):
                    planogram = blocks.lay_caps(planogram, block, value)
        elif name == "x":
            moved = [replace(block, x=value or 0) for block in editor.selected_blocks]
            planogram = blocks.drop(blocks.lift(planogram, editor.selected_blocks), moved)
        else:
            planogram = blocks.change(planogram, editor.selection.blocks, changed)
        editor.commit("Edit block", editor.document.with_racks(planogram.rack))
        self._refresh()  # neighbours may have left it somewhere else than was typed

    def _edit_products(self, name: str, value: Any) -> None:
        editor, selection = self._editor, self._editor.selection
        document = products.set_product_values(editor.document, selection.skus, **{name: value})
        if name == "width" and value is None:
            document = _as_one_facing(document, selection.skus)
        if name == "sku":
            keys = frozenset((level, value) for level, _ in selection.blocks)
            selection = replace(selection, blocks=keys, listed=(value,))
        editor.commit("Edit products", document, selection)

    def _edit_shelves(self, name: str, value: Any) -> None:
        editor, rack = self._editor, self._editor.planogram.rack
        rack = shelves.set_shelf_values(
            rack, editor.selection.levels or rack.shelf_at, {name: value}
        )
        document = editor.document.with_racks(rack)
        editor.commit(
            "Edit shelves", document.with_used_tags_listed() if name == "tags" else document
        )

    def _edit_rack(self, name: str, value: Any) -> None:
        editor, rack = self._editor, self._editor.planogram.rack
        if name == "rack":
            editor.commit(
                "Rename rack",
                racks.rename_rack(editor.document, rack.name, value),
                Selection(value),
            )
        else:
            editor.commit("Edit rack", editor.document.with_racks(replace(rack, **{name: value})))


def _as_one_facing(document: Document, skus: Sequence[str]) -> Document:
    """The document in which these products, which have lost their width, fill their locations."""
    for home in {document.home(document.product_by_sku[sku]) for sku in skus} - {""}:
        planogram = document.planograms[home]
        keys = [blocks.key_of(block) for block in planogram.rack.blocks if block.sku in skus]
        plain = partial(
            replace, facings=1, caps=0, orientation=Orientation.FRONT, cap_orientation=None
        )
        document = document.with_racks(blocks.change(planogram, keys, plain).rack)
    return document
