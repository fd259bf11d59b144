"""The pick area's results as sentences, for the window, the command and the workbook."""

import numpy as np

from shelfdesk.model.numbers import counted, percent, quoted
from shelfdesk.model.pick_area import PICK_SETTINGS, PickArea
from shelfdesk.studies.pick_area.sensitivity import INPUTS, Sensitivity
from shelfdesk.studies.pick_area.simulation import Estimate
from shelfdesk.studies.pick_area.sizing import Sizing
from shelfdesk.studies.pick_area.sweep import Method, smallest_size

_NEARLY = 0.005


def method_name(method: Method) -> str:
    names: dict[Method, str] = {"direct": "Direct", "published": "Best published variant"}
    return names.get(method, f"Variant {method}")


def answer(plan: Sizing) -> str:
    return (
        f"A pick area of {counted(plan.size, 'location')} costs {plan.cost.total:,.2f} a day, "
        f"with {plan.emergencies.mean:,.1f} emergency pallets a day."
    )


def _with_margin(estimate: Estimate) -> str:
    margin = "" if estimate.margin is None else f" ± {estimate.margin:,.2f}"
    return f"{estimate.mean:,.2f}{margin}"


def refills(plan: Sizing) -> str:
    emergency, regular = _with_margin(plan.emergencies), _with_margin(plan.regular_refills)
    return f"Refills a day: {emergency} emergency, {regular} regular."


def latitude(best: Sizing) -> str:
    """The cost is flat around its lowest point, which leaves the planner some freedom."""
    near = best.sweep.sizes[best.cost_by_size.total <= best.cost.total * (1 + _NEARLY)]
    if len(near) < 2:
        return ""
    return f"Sizes from {near[0]:,} to {near[-1]:,} cost at most {percent(_NEARLY, 1)} more."


def difference(plan: Sizing, other: Sizing) -> str:
    """`0.35 a day more than`, to stand before the other plan's name."""
    more = round(plan.cost.total, 2) - round(other.cost.total, 2)
    if abs(more) < 0.005:
        return "the same as"
    return f"{abs(more):,.2f} a day {'more' if more > 0 else 'less'} than"


def cautions(area: PickArea, best: Sizing) -> list[str]:
    settings, sizes, least = area.settings, best.sweep.sizes, smallest_size(area)
    found = [
        f"The setting {quoted(name)} is unknown, and is not used."
        for name in PICK_SETTINGS.unknown(settings)
    ]
    if len(sizes) > 1:
        if best.size == sizes[-1] and settings.max_size is not None:
            found.append("This is the largest size allowed; a larger one may be cheaper.")
        if best.size == sizes[0] and best.size - settings.size_step >= least:
            found.append("This is the smallest size allowed; a smaller one may be cheaper.")
        if not area.pins and settings.min_size is not None and settings.min_size < least:
            found.append(f"Sizes below {least:,} are left out, as each product needs a location.")
    return found


def sensitivity_summary(analysis: Sensitivity) -> str:
    cases, plan = analysis.cases, analysis.plan
    sizes = [case.size for case in cases]
    worst = max((case.cost_unchanged / case.cost - 1 for case in cases if case.cost), default=0)
    strongest = max(INPUTS, key=lambda name: np.ptp([each.size for each in analysis.effects(name)]))
    variant, wins = analysis.wins[0]
    if min(sizes) == max(sizes):
        sentences = [f"The best size is {sizes[0]:,} in all {len(cases)} cases."]
    else:
        sentences = [
            f"Over {len(cases)} cases the best size runs from {min(sizes):,} to {max(sizes):,}.",
            f"{INPUTS[strongest]} moves it most.",
        ]
    sentences += [
        f"Keeping the plan of {plan.size:,} costs at worst {percent(max(worst, 0), 1)} more.",
        f"Of the published variants, {variant} wins most often ({percent(wins / len(cases))}).",
    ]
    most = plan.prices.max_size
    if most and (capped := sum(size + plan.prices.size_step > most for size in sizes)):
        sentences.append(f"The largest size allowed is reached in {counted(capped, 'case')}.")
    return " ".join(sentences)
