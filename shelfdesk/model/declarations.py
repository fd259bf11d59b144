"""Declares a record's attribute as a column, in one place.

    weight: Annotated[float | None, kilograms("Weight", "The weight of one unit.")] = None

The column takes its name and its default from the attribute, and is required if there is no
default. Files, import, the tables, the inspector, the template and the manual all read it.
"""

from collections.abc import Iterable
from dataclasses import MISSING, fields, replace
from typing import Any, TypedDict, Unpack

from shelfdesk.model.field import Field, Group, Kind
from shelfdesk.model.limits import MAX_ITEM_SIZE


class FieldOptions(TypedDict, total=False):
    """The optional parts of a declaration. `Field` says what each means."""

    lowest: float
    highest: float
    blank_means: str
    group: Group
    list_wins: bool
    since: int


def fields_of(record: Any, name_column: str = "name") -> tuple[Field, ...]:
    """The columns that a record class declares. `name_column` heads its `name` or `code`."""
    return tuple(
        replace(
            declared,
            name=name_column if attribute.name in ("name", "code") else attribute.name,
            required=attribute.default is MISSING,
            default=declared.default if attribute.default is MISSING else attribute.default,
        )
        for attribute in fields(record)
        for declared in getattr(attribute.type, "__metadata__", ())
    )


def text(label: str, help: str, **options: Unpack[FieldOptions]) -> Field:
    """Free text, such as a name or a code."""
    return Field("", Kind.TEXT, label, help, "", **options)


def tag_list(help: str) -> Field:
    """Names separated by commas."""
    return Field("", Kind.TAGS, "Tags", help)


def flag(label: str, help: str, **options: Unpack[FieldOptions]) -> Field:
    """Yes or no."""
    return Field("", Kind.FLAG, label, help, **options)


def choice(label: str, help: str, choices: Iterable[str], **options: Unpack[FieldOptions]) -> Field:
    """One word from a fixed list."""
    return Field("", Kind.CHOICE, label, help, choices=tuple(choices), **options)


def choice_list(
    label: str, help: str, choices: Iterable[str], **options: Unpack[FieldOptions]
) -> Field:
    """Any number of words from a fixed list, separated by commas."""
    return Field("", Kind.TAGS, label, help, choices=tuple(choices), **options)


def colour_code(label: str, help: str, **options: Unpack[FieldOptions]) -> Field:
    """A colour's name or its hexadecimal code."""
    return Field("", Kind.COLOUR, label, help, **options)


def length(label: str, help: str, **options: Unpack[FieldOptions]) -> Field:
    """A length that may be 0, in micrometres."""
    return Field("", Kind.LENGTH, label, help, **options)


def size(label: str, help: str, **options: Unpack[FieldOptions]) -> Field:
    """A length above 0, in micrometres."""
    usual: FieldOptions = {"lowest": 1, "highest": MAX_ITEM_SIZE, "blank_means": "unknown"}
    return length(label, help, **(usual | options))


def kilograms(label: str, help: str, **options: Unpack[FieldOptions]) -> Field:
    """A weight in kilograms."""
    return Field("", Kind.WEIGHT, label, help, **options)


def count(label: str, help: str, **options: Unpack[FieldOptions]) -> Field:
    """A whole number."""
    return Field("", Kind.COUNT, label, help, **options)


def number(label: str, help: str, **options: Unpack[FieldOptions]) -> Field:
    """A number that may have decimals."""
    return Field("", Kind.NUMBER, label, help, **options)


def percentage(label: str, help: str) -> Field:
    """A number from 0 to 100."""
    return Field("", Kind.PERCENT, label, help, highest=100)
