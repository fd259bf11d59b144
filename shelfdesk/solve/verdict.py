"""A rack's result in a sentence."""

from shelfdesk.model.numbers import percent
from shelfdesk.solve.results import RackResult, Status, relative_gap


def verdict(result: RackResult) -> str:
    note = f" {result.note}." if result.note else ""
    if result.status is Status.INFEASIBLE:
        return f"No plan can meet every rule.{note}"
    if result.value is None:
        advice = note or " One may still exist: allow more time."
        return f"No plan was found in {result.seconds:.1f} s.{advice}"
    if result.status is Status.OPTIMAL:
        quality = ", the best possible"
    elif result.bound is not None:
        quality = (
            f", within {percent(relative_gap(result.value, result.bound), 2)} of the best possible"
        )
    else:
        quality = ""
    return f"Profit {result.value:,.2f}{quality} ({result.seconds:.1f} s).{note}"
