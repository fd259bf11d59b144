"""A rack's result in a sentence."""

from shelfdesk.model.numbers import counted, percent
from shelfdesk.solve.results import RackResult, Status, relative_gap

_VALUES = {
    "profit": "Profit {:,.2f}",
    "restocks": "{:,.2f} refills a day",
    "sales": "Sales {:,.2f}",
}


def verdict(result: RackResult) -> str:
    note = f" {result.note}." if result.note else ""
    if result.status is Status.INFEASIBLE:
        offer = (
            f" One exists without {counted(len(result.left_out), 'product')}."
            if result.left_out
            else ""
        )
        return f"No plan can meet every rule.{offer}{note}"
    if result.value is None:
        advice = note or " One may still exist: allow more time."
        return f"No plan was found in {result.seconds:.1f} s.{advice}"
    parts = [_VALUES[result.objective].format(result.value)]
    if result.moves is not None:
        parts[0] += f" after {counted(result.moves, 'move')}"
    if quality := quality_of(result):
        parts.append(quality)
    return f"{', '.join(parts)} ({result.seconds:.1f} s).{note}"


def quality_of(result: RackResult) -> str:
    """How near the best the plan is proven to be, or blank."""
    best = "the best possible"
    if result.is_restricted:
        best += " on these shelves" if result.moves is None else " with so few"
    if result.status is Status.OPTIMAL:
        return best
    if result.value is None or result.bound is None:
        return ""
    return f"within {percent(relative_gap(result.value, result.bound), 2)} of {best}"
