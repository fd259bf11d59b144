"""Finds the rows of totals, without mistaking a product that is called Total for one."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cache

from shelfdesk.files.formats.cells import is_blank
from shelfdesk.files.lists.detect.grid import Column, Grid
from shelfdesk.files.lists.detect.header_rows import is_numeric
from shelfdesk.files.vocabulary import split_phrases, vocabulary_section
from shelfdesk.model.field import NUMERIC
from shelfdesk.model.tables import PRODUCTS


def find_total_rows(grid: Grid, columns: Mapping[str, Column]) -> set[int]:
    """Return the indexes of the rows of totals.

    Such a row has a label like Total in place of the SKU, or in another column beside a blank SKU.
    """
    required = [field for field in grid.table if field.required and field.name in columns]
    has_numbers = any(field.kind in NUMERIC for field in required)
    if not (has_numbers or (required and grid.table.title == PRODUCTS.title)):
        return set()
    key = columns.get("sku") or columns[required[0].name]
    pattern, found = _label_pattern(), set()
    for index, key_cell in enumerate(key.cells):
        has_words = isinstance(key_cell, str) and not key_cell.isdigit()
        if not (is_blank(key_cell) or (has_words and pattern.fullmatch(str(key_cell)))):
            continue
        cells = (column.cells[index] for column in grid.columns if not column.part_of)
        texts = [c for c in cells if isinstance(c, str) and c.strip(" -–") and not is_numeric(c)]
        labels = [label for text in texts if (label := pattern.fullmatch(text))]
        has_gap = any(is_blank(columns[field.name].cells[index]) for field in required)
        is_bare = any(label["bare"] for label in labels)
        if labels and (len(texts) == 1 or (has_gap and (is_bare or not is_blank(key_cell)))):
            found.add(index)
    if "rack" in grid.table.key and "rack" in columns:
        found |= _total_rows_among_racks(columns["rack"])
    return found


def _total_rows_among_racks(racks: Column) -> set[int]:
    """Return the rows whose rack is called Total or the like and occurs only once.

    A total that also adds up the levels looks like a shelf, but a real rack has several rows.
    """
    counts = Counter(racks.cells)
    return {
        index
        for index, cell in enumerate(racks.cells)
        if isinstance(cell, str) and counts[cell] == 1 and _label_pattern().fullmatch(cell)
    }


@cache
def _label_pattern() -> re.Pattern[str]:
    words = "|".join(map(re.escape, split_phrases(vocabulary_section("words")["totals"])))
    return re.compile(
        rf"\W*(?P<bare>{words})\W*|\s*(?:{words}):?\s.*|.*\s(?:{words}):?\s*", re.IGNORECASE
    )
