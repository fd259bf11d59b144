"""A location list or a slotting list that has been compared with a document, but not applied."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from shelfdesk.edit.differences import (
    Difference,
    DifferenceKind,
    describe_differences,
    with_kept_columns,
)
from shelfdesk.edit.merge_locations import LocationMerge
from shelfdesk.edit.merge_slotting import SlottingMerge
from shelfdesk.files.lists.choices import Choices
from shelfdesk.files.lists.detect.unused_columns import unused_column_notes
from shelfdesk.files.lists.parse.rows import RowProblem, hidden_headers, kept_header
from shelfdesk.files.lists.reading import ParsedList
from shelfdesk.files.locations.column_roles import ColumnRoles
from shelfdesk.files.locations.reading import ParsedLocations, read_slotting
from shelfdesk.files.locations.slots import SlotReader
from shelfdesk.files.locations.tables import PLACE_FIELDS, SLOTTING_LIST
from shelfdesk.model.document import Document
from shelfdesk.model.field import Field
from shelfdesk.model.floor import AISLES
from shelfdesk.model.numbers import counted, quoted
from shelfdesk.model.tables import LOCATIONS, RACKS, SHELVES

LAYOUT_FIELDS = {f.name: f for table in (LOCATIONS, SHELVES, RACKS, AISLES) for f in table}
"""The fields that a location list can change, by name."""


def changed_field(difference: Difference) -> Field | None:
    """Return the field that shows a difference's values, or `None` for a whole record."""
    return LAYOUT_FIELDS.get(difference.field)


class PendingSlotting:
    """The changes that a slotting list would make."""

    def __init__(
        self,
        document: Document,
        parsed: ParsedList,
        *,
        is_pick_lines: bool = False,
        is_product_list: bool = False,
    ) -> None:
        listed = SlotReader(
            document, parsed, is_pick_lines=is_pick_lines, needs_place=not is_product_list
        )
        self.problems: Sequence[RowProblem] = listed.problems
        """The rows that cannot be followed in this document, apart from the list's own problems."""
        self.placed_skus: Collection[str] = listed.slots.keys()
        self._merge = SlottingMerge(
            document,
            listed.slots,
            names=listed.names,
            emptied=listed.emptied - {""},
            unreadable={problem.sku for problem in (*parsed.problems, *listed.problems)},
            is_complete=not (is_pick_lines or is_product_list),
        )
        self.differences = self._merge.differences
        new = sum(
            each.kind is DifferenceKind.ADD and not each.skip_reason for each in self.differences
        )
        self.notes = list(listed.notes.values())
        if new:
            self.notes.append(f"The sizes of {counted(new, 'new product')} are unknown.")

    def apply(self, accepted: Collection[Difference], document: Document | None = None) -> Document:
        """Return the document with the accepted differences made. Raises `InvalidValueError`."""
        return self._merge.apply(accepted, document)

    def summary(self, accepted: Iterable[Difference]) -> str:
        """Return a sentence such as "Slotting: 3 added, 1 changed"."""
        own = set(self.differences)
        return f"Slotting: {describe_differences(each for each in accepted if each in own)}."


class PendingLocations:
    """The changes that a location list would make: to racks and locations, then to the slotting."""

    def __init__(self, document: Document, parsed: ParsedLocations) -> None:
        """Raises `InvalidValueError` if the document would be over a limit."""
        self._document, self._parsed = document, parsed
        self._merge = LocationMerge(document, parsed.layout)
        self._slotting: PendingSlotting | None = None
        self._usual = {each for each in self._merge.differences if not each.skip_reason}
        self._merged = self._merge.apply(self._usual)
        self.differences = list(self._merge.differences)
        self.problems: Sequence[RowProblem] = ()
        """The rows that cannot be followed in this document, apart from the list's own problems."""
        self.notes: list[str] = []
        if codes := self._merge.elsewhere:
            self.notes.append(
                f"The document has {counted(len(codes), 'listed location')} on another rack or "
                f"level, such as {quoted(codes[0])}. That is not changed."
            )
        if "sku" in parsed.columns:
            # With the deleted locations too, because the planner may tick them.
            again = {e for e in self.differences if e.kind is DifferenceKind.ADD} - self._usual
            whole = self._merge.apply(self._usual | again) if again else self._merged
            self._slotting = PendingSlotting(whole, parsed, is_pick_lines=parsed.is_pick_lines)
            self.differences += self._slotting.differences
            self.problems = self._slotting.problems
            self.notes += self._slotting.notes

    def apply(self, accepted: Collection[Difference]) -> Document:
        """Return the document with the accepted differences made. Raises `InvalidValueError`."""
        before, parsed = self._document, self._parsed
        own = set(accepted).intersection(self._merge.differences)
        document = self._merged if own == self._usual else self._merge.apply(own)
        if self._slotting:
            document = self._slotting.apply(accepted, document)
        if parsed.unit and not (before.products or before.racks):
            document = replace(document, unit=parsed.unit)
        table = LOCATIONS if any(rack.is_divided for rack in parsed.layout.racks) else SHELVES
        kept = [kept_header(table, header) for header in parsed.kept_headers]
        hidden = hidden_headers(replace(parsed.grid, table=table), {}).intersection(kept)
        return with_kept_columns(document.with_hidden_headers(table.title, hidden), table, kept)

    def summary(self, accepted: Iterable[Difference]) -> str:
        """Return a sentence on the racks and locations, and one on the slotting if there is any."""
        accepted = set(accepted)
        layout = describe_differences(accepted.intersection(self._merge.differences))
        slotting = f" {self._slotting.summary(accepted)}" if self._slotting else ""
        return f"Racks and locations: {layout}.{slotting}"


def slotting_in_product_list(products: ParsedList) -> ParsedList | None:
    """Read the columns of a product list that say where each product stands, if it has them.

    Give the result to `PendingSlotting` with `is_product_list`, after the products are imported.
    """
    used = {c.header for name, c in products.columns.items() if name not in ("sku", "name", "rack")}
    columns = tuple(
        column
        for column in products.grid.columns
        if column.header not in used and not column.part_of
    )
    if "sku" not in products.columns:
        return None
    chosen = {name: products.choices.columns.get(name) for name in ("sku", "name")}
    choices = Choices(
        columns=chosen, unit=products.unit, decimal_mark=products.choices.decimal_mark
    )
    grid = replace(products.grid, table=SLOTTING_LIST, columns=columns)
    if ColumnRoles(grid, choices.columns).columns.keys().isdisjoint(PLACE_FIELDS):
        return None  # without reading the rows again
    parsed = read_slotting(grid, choices)
    return parsed if parsed.rows and not parsed.questions else None


def without_place_remarks(
    products: ParsedList, slotting: ParsedList, placed_skus: Collection[str]
) -> ParsedList:
    """Return a product list without the notes and problems that its slotting makes untrue.

    Its columns of places are used, and a row that repeats a placed product gives it a second place.
    """
    grid = replace(products.grid, table=products.fields)
    places = {column.header for column in slotting.columns.values()}
    rest = replace(grid, columns=tuple(c for c in grid.columns if c.header not in places))
    before, after = (unused_column_notes(each, products.columns) for each in (grid, rest))
    notes = [note for note in products.notes if note in after or note not in before]
    repeats = _repeated_rows(products) if products.problems else set()
    return replace(
        products,
        notes=notes + [note for note in after if note not in before],
        problems=[
            problem
            for problem in products.problems
            if not (problem.place.row in repeats and problem.sku in placed_skus)
        ],
    )


def _repeated_rows(products: ParsedList) -> set[int]:
    """The numbers of the rows that say the same about a product as a row that is used."""
    cells = (column.cells for name, column in products.columns.items() if name != "rack")
    rows = dict(zip(products.grid.numbers, zip(*cells, strict=True), strict=True))
    used = {rows[row.place.row or 0] for row in products.rows}
    return {number for number, row in rows.items() if row in used}
