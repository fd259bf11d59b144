"""A re-slotting in words, for the command line, the window and the move list."""

import math

from shelfdesk.model.numbers import counted, percent, plain_number
from shelfdesk.reslot.options import FEWEST_DAYS, FEWEST_LINES
from shelfdesk.reslot.results import HeldOutSaving, Reslotting, share_saved
from shelfdesk.rules.phrases import listed

NO_MOVES = "No move was found that is worth making."
TOO_LITTLE_HISTORY = (
    f"The history is too short to test the saving on later days: that needs {FEWEST_DAYS} days "
    f"and {FEWEST_LINES} lines. The real saving may be much smaller."
)
_FEW_HELD_OUT_DAYS = 5
_NOTABLE_GROWTH = 0.15
"""From here on, the hours saved on the latest days are hard to compare with those on all days."""


def summary_lines(result: Reslotting) -> list[str]:
    """What the moves save, how far that can be trusted, and what could not be done."""
    lines = [NO_MOVES]
    if result.groups:
        lines = [saving_text(result), *held_out_lines(result.held_out, result)]
    return lines + cautions(result)


def saving_text(result: Reslotting) -> str:
    """The saving on all the days, which the search has seen, and its payback."""
    moves, new = len(result.moves), sum(move.source is None for move in result.moves)
    subject = f"{counted(moves, 'move')} in {counted(len(result.groups), 'group')}"
    subject += f", with {counted(new, 'new product')}," * bool(new)
    saves = "saves" if moves == 1 else "save"
    if result.minutes_per_day <= 0:
        return f"{subject} {saves} no labour."
    share = "" if new else f" ({_share(share_saved(result.before, result.after), result)})"
    return (
        f"{subject} {saves} {duration_text(result.minutes_per_day)} per day{share} on the orders "
        f"that the search has seen. The work pays back in {days_text(result.payback_days)}."
    )


def held_out_lines(test: HeldOutSaving | None, result: Reslotting) -> list[str]:
    """The saving to expect: that on days which the search has not seen, beside the ABC sort's."""
    if test is None:
        return reservations(result)
    share = percent(abs(test.abc_share), 1)
    outcome = f"saved {share}" if test.abc_share >= 0 else f"cost {share} more"
    abc = (
        f"On the same days, sorting all products by their picks (ABC) {outcome}, with "
        f"{counted(test.abc_moves, 'move')}."
    )
    return [_expectation(test, result), abc, *reservations(result)]


def reservations(result: Reslotting) -> list[str]:
    """What to know about the test on the latest days, or why there was none."""
    if (test := result.held_out) is None:
        stopped = "The search was stopped before its test on the latest days."
        is_stopped = result.was_stopped and result.before.days >= FEWEST_DAYS
        return [stopped if is_stopped else TOO_LITTLE_HISTORY]
    days, lines = test.before.days, []
    usual = result.before.lines / result.before.days
    if usual and days and abs(growth := test.before.lines / days / usual - 1) >= _NOTABLE_GROWTH:
        more = f"{percent(abs(growth))} {'more' if growth > 0 else 'fewer'}"
        lines.append(f"The latest days had {more} lines per day than the whole history.")
    if days < _FEW_HELD_OUT_DAYS:
        lines.append("This test has few days, so it is rough. A longer history makes it better.")
    if test.abc_share < 0 and test.after_abc.hours.refill > test.before.hours.refill:
        lines.append("The ABC sort costs more than today. It counts only picks, and adds refills.")
    return lines


def expected_saving(test: HeldOutSaving, result: Reslotting) -> tuple[float, float]:
    """The minutes per day to expect of the moves, and their share of what slotting can change."""
    if (minutes := result.estimated_minutes_per_day) is None:
        return test.minutes_per_day, test.share
    hours = test.before.hours.total - test.before.hours.pick
    return minutes, minutes / 60 * test.before.days / (hours or 1)


def abc_minutes_per_day(test: HeldOutSaving) -> float:
    """What the ABC sort saved on the latest days."""
    return (test.before.hours.total - test.after_abc.hours.total) * 60 / max(1, test.before.days)


def _expectation(test: HeldOutSaving, result: Reslotting) -> str:
    minutes, share = expected_saving(test, result)
    moves, basis = counted(test.moves, "move"), "That is what"
    if result.estimated_minutes_per_day is not None:
        moves, basis = "lists of about this length", "That is estimated from what"
    tried = f"{moves}, chosen without the orders from {test.first_day} on, saved"
    days = f"on those {counted(test.before.days, 'day')}"
    if share <= 0:
        return f"Do not rely on this saving. {tried[0].upper()}{tried[1:]} nothing {days}."
    saving = f"{_share(share, result)}, or {duration_text(minutes)} per day"
    return f"Expect about {saving}. {basis} {tried} {days}."


def cautions(result: Reslotting) -> list[str]:
    """A sentence for each thing that was asked for and not reached."""
    lines = []
    if result.not_placed:
        lines.append(
            f"No place for {counted(len(result.not_placed), 'new product')}: "
            f"{listed(result.not_placed, 4)}. No free location is suitable, or the moves ran out."
        )
    if result.zones_are_uneven:
        lines.append(
            f"The zones could not be made as even as you asked: the quietest has "
            f"{percent(result.zone_spread, 1)} fewer lines than the busiest."
        )
    return lines


def duration_text(minutes: float) -> str:
    """Minutes as `12.5 minutes`, or from two hours on as `3.2 hours`."""
    amount, unit = (minutes / 60, "hour") if abs(minutes) >= 120 else (minutes, "minute")
    number = plain_number(amount, 1 if abs(amount) >= 1 else 2, grouped=True)
    return f"{number} {unit}{'s' * (number != '1')}"


def days_text(days: float | None) -> str:
    """A payback time, rounded up to whole working days."""
    return "no number of days" if days is None else counted(whole_days(days), "working day")


def whole_days(days: float) -> int:
    """Days rounded up, and at least one."""
    return max(1, math.ceil(days))


def _share(share: float, result: Reslotting) -> str:
    kinds = (
        "walking, reaching and refills" if result.before.hours.refill else "walking and reaching"
    )
    return f"{percent(share, 1)} of {kinds}"
