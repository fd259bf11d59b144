"""The open document, its undo history and the selection."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from operator import is_not
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from shelfdesk.edit.blocks import find
from shelfdesk.gui.state.checked_rack import CheckedRack
from shelfdesk.gui.state.last_edit import LastEdit
from shelfdesk.gui.state.selection import Selection
from shelfdesk.gui.widgets.plain_text import sentence
from shelfdesk.model.document import Document, ShelfLocation
from shelfdesk.model.fixed_locations import locations_of
from shelfdesk.model.numbers import InvalidValueError
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Product
from shelfdesk.render.colouring import ColourBy, Colouring, colouring
from shelfdesk.rules import Violation, check_unassigned

if TYPE_CHECKING:  # it loads numpy, and the window starts sooner without
    from shelfdesk.floor.activity import ProductActivity
    from shelfdesk.floor.labour import LabourModel


@dataclass
class _UndoState:
    """What Undo or Redo puts back."""

    document: Document
    selection: Selection
    last_edit: LastEdit | None = None
    """None until the state is first applied, which is when its racks are checked."""
    by_hand: bool = True


class Editor(QObject):
    """Holds the open document, and signals each change to the panels."""

    closing = Signal()
    """The document is about to be replaced by another."""
    opened = Signal()
    """Another document has been opened. `changed` is emitted next."""
    changed = Signal()
    history_changed = Signal()
    """The undo history or the saved state has changed."""
    selected = Signal()
    recoloured = Signal()
    activity_changed = Signal()
    hint_requested = Signal(str)
    """The status bar should show this message for a few seconds."""
    reveal_requested = Signal(object)
    """The canvas should show this: a violation, or the name of a rack."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.document = Document()
        self.selection = Selection()
        self.path: Path | None = None
        """Where Save writes. A workbook is never written over unless the planner picks it."""
        self.title = "Untitled"
        self.starts_on_rack = False
        """Whether the document opens on its first rack, even if it has a floor."""
        self.colour_by = ColourBy.CATEGORY
        self.colours: Colouring = colouring(self.document)
        self.checked: dict[str, CheckedRack] = {}
        self.unassigned_violations: list[Violation] = []
        self.labour_model: LabourModel | None = None
        """For a document with a floor and order lines, once `LiveLabour` has built it."""
        self.activity: Mapping[str, ProductActivity] | None = None
        """By SKU, the lines per day and ABC class, once `LiveLabour` has counted the orders."""
        self.last_edit = LastEdit()
        """The edit that fixing violations tries to keep."""
        self.in_gesture = False
        self.history.indexChanged.connect(self.history_changed)

    def open(
        self,
        document: Document,
        title: str,
        path: Path | None = None,
        *,
        unsaved: bool = False,
        starts_on_rack: bool = False,
    ) -> None:
        """Replace the document and clear the undo history. `unsaved` marks it as modified."""
        self.closing.emit()
        self.title, self.path, self.starts_on_rack = title, path, starts_on_rack
        self.history.clear()
        self._set_state(document, Selection())
        self.last_edit = LastEdit()
        if unsaved:
            self.history.resetClean()
        for signal in (self.opened, self.changed, self.selected, self.history_changed):
            signal.emit()

    def mark_saved(self, path: Path) -> None:
        """Record that the document has been saved to `path`."""
        self.title, self.path = path.stem, path
        self.history.setClean()
        self.history_changed.emit()

    def commit(
        self,
        label: str,
        document: Document,
        selection: Selection | None = None,
        *,
        undo_group: object = None,
        by_hand: bool = True,
    ) -> None:
        """Make a change that can be undone.

        Consecutive changes with the same `undo_group` become one undo step. Those, and any
        that is not made `by_hand`, are the program's work, which a fix need not keep.
        """
        selection = selection or self.selection
        if document == self.document:
            self.select(selection)
        else:
            before = _UndoState(self.document, self.selection, self.last_edit)
            after = _UndoState(document, selection, by_hand=by_hand and undo_group is None)
            self.history.push(_SwapDocument(label, self._apply, before, after, undo_group))

    def attempt(
        self, label: str, edit: Callable[[], Document], selection: Selection | None = None
    ) -> bool:
        """Commit an edit, or show why it cannot be made. Return whether it was made."""
        try:
            document = edit()
        except InvalidValueError as error:
            self.hint_requested.emit(sentence(error))
            return False
        self.commit(label, document, selection)
        return True

    def select(self, selection: Selection) -> None:
        """Change the selection, leaving out anything that is not in the document."""
        selection = selection.within(self.document)
        if selection != self.selection:
            self.selection = selection
            self.selected.emit()

    def set_colour_by(self, mode: ColourBy) -> None:
        """Choose what the blocks' colours show."""
        self.colour_by, self.colours = mode, colouring(self.document, mode)
        self.recoloured.emit()

    @property
    def planogram(self) -> Planogram:
        """The current rack's planogram. The document must have a rack."""
        return self.document.planograms[self.selection.rack]

    @property
    def selected_blocks(self) -> list[Block]:
        return find(self.planogram, self.selection.blocks) if self.selection.blocks else []

    @property
    def selected_location(self) -> ShelfLocation | None:
        """The selected fixed location, or else that of the one selected block."""
        name, code, blocks = self.selection.rack, self.selection.location, self.selected_blocks
        if len(blocks) == 1:
            location = self.planogram.rack.location_of(blocks[0])
            return ShelfLocation(name, blocks[0].level, location) if location else None
        for shelf, each in locations_of(self.planogram.rack) if code else ():
            if each.code == code:
                return ShelfLocation(name, shelf.level, each)
        return None

    @property
    def violations(self) -> list[Violation]:
        """The violations of every rack, and then those of the products that have no rack."""
        return [
            each for rack in self.checked.values() for each in rack.violations
        ] + self.unassigned_violations

    def _apply(self, state: _UndoState) -> None:
        before, checked = self.selection, self.checked
        self._set_state(state.document, state.selection)
        self.last_edit = state.last_edit = state.last_edit or self.last_edit.after(
            checked, self.checked, self.selection, by_hand=state.by_hand
        )
        self.changed.emit()
        if self.selection != before:
            self.selected.emit()

    def _set_state(self, document: Document, selection: Selection) -> None:
        old, known = self.document, self.checked
        checked = {
            name: known[name]
            if name in known and (known[name].planogram is each or known[name].planogram == each)
            else CheckedRack(each)
            for name, each in document.planograms.items()
        }
        if document.unassigned != old.unassigned:
            self.unassigned_violations = check_unassigned(document)
        is_same_legend = (document.categories, document.unit) == (old.categories, old.unit)
        if not (is_same_legend and _have_only_moved(old.products, document.products)):
            self.colours = colouring(document, self.colour_by)
        self.document, self.selection, self.checked = document, selection.within(document), checked


def _have_only_moved(old: Sequence[Product], new: Sequence[Product]) -> bool:
    """Whether the products differ at most in where they are, which changes no colour."""
    if old is new or len(old) != len(new):
        return old is new
    return all(
        replace(old[i], rack=new[i].rack, smallest_location=new[i].smallest_location) == new[i]
        for i in compress(range(len(old)), map(is_not, old, new))
    )


class _SwapDocument(QUndoCommand):
    """The only undo command. Documents are immutable, so undo puts the old one back."""

    def __init__(
        self,
        label: str,
        apply: Callable[[_UndoState], None],
        before: _UndoState,
        after: _UndoState,
        undo_group: object,
    ) -> None:
        super().__init__(label)
        self._apply, self._before, self._after, self._undo_group = apply, before, after, undo_group

    def redo(self) -> None:
        self._apply(self._after)

    def undo(self) -> None:
        self._apply(self._before)

    def id(self) -> int:
        return -1 if self._undo_group is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _SwapDocument) or other._undo_group != self._undo_group:
            return False
        self._after = other._after
        return True
