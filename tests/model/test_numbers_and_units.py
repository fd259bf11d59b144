from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shelfdesk.model.limits import MAX_SHELF_LENGTH
from shelfdesk.model.numbers import (
    AmbiguousNumberError,
    InvalidValueError,
    decimal_mark_of,
    parse_number,
)
from shelfdesk.model.tables import PRODUCTS, SHELVES, TABLES
from shelfdesk.model.units import LengthUnit


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12", "12"),
        (" -3.5 ", "-3.5"),
        ("−3,5", "-3.5"),
        ("0,125", "0.125"),
        ("1,250.5", "1250.5"),
        ("1.250,5", "1250.5"),
        ("1\u00a0250,5", "1250.5"),
        ("1'250.50", "1250.5"),
        ("1.250.000", "1250000"),
        ("1234,567", "1234.567"),
        ("3 1/2", "3.5"),
        ("3½", "3.5"),
        ("3/4", "0.75"),
        ("1e3", "1000"),
    ],
)
def test_numbers_are_read_as_people_write_them(text, value):
    assert parse_number(text) == Fraction(value)


@pytest.mark.parametrize("text", ["", "abc", "1,2,3", "1..2", "1/0", "nan", "1e99999", "12 34"])
def test_other_text_is_not_a_number(text):
    with pytest.raises(InvalidValueError, match="not a number"):
        parse_number(text)


def test_a_number_that_reads_either_way_needs_the_decimal_mark():
    with pytest.raises(AmbiguousNumberError, match=r"1250 or 1\.25"):
        parse_number("1,250")
    assert parse_number("1,250", ",") == Fraction("1.25")
    assert parse_number("1,250", ".") == 1250


@pytest.mark.parametrize(
    ("text", "mark"),
    [("8,5 cm", ","), ("1,250.5", "."), ("1.250.000", ","), ("1,250", None), ("7", None)],
)
def test_a_number_may_give_its_decimal_mark_away(text, mark):
    assert decimal_mark_of(text) == mark


@pytest.mark.parametrize(
    ("text", "unit", "micrometres"),
    [
        ("12 in", "mm", 304_800),
        ('12"', "cm", 304_800),
        ("1'200", "mm", 1_200_000),
        ("1’200.5 mm", "cm", 1_200_500),
        ("30,5 cm", "in", 305_000),
        ("3 1/2", "in", 88_900),
        ("1.250m", "mm", 1_250_000),
        ("40", "cm", 400_000),
    ],
)
def test_a_length_field_takes_any_unit(text, unit, micrometres):
    assert PRODUCTS["width"].from_typed(text, LengthUnit(unit)) == micrometres


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("width", "", "missing"),
        ("width", "0", "more than 0"),
        ("width", "21 m", "at most 20 m"),
        ("width", "3 kg", "unit"),
        ("supply", "2.5", "whole number"),
        ("side_allowed", "perhaps", "yes or no"),
    ],
)
def test_a_field_says_why_it_refuses_a_value(name, text, cause):
    with pytest.raises(InvalidValueError, match=cause):
        PRODUCTS[name].from_typed(text, LengthUnit.MM)


@given(st.integers(1, MAX_SHELF_LENGTH), st.sampled_from(LengthUnit))
def test_a_length_survives_being_shown_in_any_unit(length, unit):
    field = SHELVES["length"]
    assert field.from_typed(field.to_text(length, unit), unit) == length


@given(st.text(max_size=20), st.sampled_from([field for table in TABLES for field in table]))
def test_any_text_is_refused_with_a_reason_or_reads_back_the_same(text, field):
    try:
        value = field.from_typed(text, LengthUnit.IN)
    except InvalidValueError:
        return
    assert field.from_typed(field.to_text(value, LengthUnit.IN), LengthUnit.IN) == value
