"""A parsed list that has been compared with a document, but not yet applied to it."""

from collections.abc import Collection
from dataclasses import replace

from shelfdesk.edit.differences import Difference, with_kept_columns
from shelfdesk.edit.merge_products import ProductMerge
from shelfdesk.edit.merge_shelves import ShelfMerge
from shelfdesk.files.lists.parse.rows import hidden_headers
from shelfdesk.files.lists.parse.spelling import unify_spelling
from shelfdesk.files.lists.reading import ParsedList
from shelfdesk.model.document import Document
from shelfdesk.model.numbers import counted, quoted
from shelfdesk.model.tables import SHELVES


class PendingImport:
    """The changes that a product or shelf list would make. `merge.differences` lists them."""

    def __init__(self, document: Document, parsed: ParsedList) -> None:
        self._document, self._parsed = document, parsed
        _use_document_spellings(document, parsed)
        listed = [row.values for row in parsed.rows]
        self.merge = (
            ShelfMerge(document, listed)
            if parsed.grid.table is SHELVES
            else ProductMerge(document, listed, {problem.sku for problem in parsed.problems})
        )

    @property
    def notes(self) -> list[str]:
        """A note for the user, if the list names racks that the document does not have."""
        if not (isinstance(self.merge, ProductMerge) and (racks := self.merge.awaited_racks)):
            return []
        return [
            f"The list names {counted(len(racks), 'rack')} that the document does not have, such "
            f"as {quoted(racks[0])}. Its products move there when you import its shelves."
        ]

    def apply(
        self, accepted: Collection[Difference], max_facings: int | None = None, rack: str = ""
    ) -> Document:
        """Return the document with the accepted differences applied.

        `max_facings` and `rack` are for new products that have none in the list. Raises
        `InvalidValueError` if the document would be over a limit.
        """
        before, parsed, merge = self._document, self._parsed, self.merge
        if isinstance(merge, ProductMerge):
            document = merge.apply(accepted, max_facings, rack)
        else:
            document = merge.apply(accepted)
        if parsed.unit and not (before.products or before.racks):
            document = replace(document, unit=parsed.unit)
        table, hidden = parsed.grid.table, hidden_headers(parsed.grid, parsed.columns)
        document = document.with_hidden_headers(table.title, hidden)
        return with_kept_columns(document, table, parsed.kept_headers)


def _use_document_spellings(document: Document, parsed: ParsedList) -> None:
    """Use the document's spellings in the list, so that “heavy” does not duplicate “Heavy”."""
    categories = {p.category for p in document.products} | {c.name for c in document.categories}
    for name, known in (
        ("tags", [tag.name for tag in document.tags]),
        ("category", categories),
        ("rack", document.rack_by_name),
        ("zone", {rack.zone for rack in document.racks} - {""}),
    ):
        if known and name in parsed.columns:
            unify_spelling(parsed.rows, name, known)
