"""What the studies' reports are made of."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from shelfdesk.files.listing import Column, Listing
from shelfdesk.model.field import Kind
from shelfdesk.model.units import LengthUnit


def listing(title: str, records: Sequence[Any], *columns: Column[Any]) -> Listing[Any]:
    return Listing(title, columns, records, LengthUnit.MM)  # no study reports a length


def figures(title: str, values: Mapping[str, float | None], said: Iterable[str]) -> Listing[Any]:
    """Named figures, and under them some sentences."""
    return listing(
        title,
        [*values.items(), ("", None), *((sentence, None) for sentence in said if sentence)],
        Column("Figure", lambda line: line[0]),
        Column("Value", lambda line: line[1], Kind.NUMBER),
    )
