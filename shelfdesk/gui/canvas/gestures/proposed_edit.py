"""What letting go of a drag would change, in the document and in words."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from shelfdesk.edit.locations import LocationMove
from shelfdesk.edit.move_to_rack import placed_blocks_of
from shelfdesk.gui.canvas.callout import CalloutLine
from shelfdesk.gui.state.checked_rack import CheckedRack
from shelfdesk.gui.state.editor import Editor
from shelfdesk.gui.state.selection import Selection
from shelfdesk.gui.widgets.plain_text import sentence
from shelfdesk.model.document import Document, ShelfLocation
from shelfdesk.model.numbers import counted
from shelfdesk.model.stock import refills_change
from shelfdesk.render.theme import Theme
from shelfdesk.rules import Violation, worsened
from shelfdesk.rules.root_causes import root_causes_first

if TYPE_CHECKING:
    from shelfdesk.floor.labour_change import LabourChange

_MAX_VIOLATIONS_SHOWN = 4


class ProposedEdit:
    """A document that is not yet committed, with its change in labour, profit and violations."""

    def __init__(self, editor: Editor) -> None:
        self.editor, self.proposal, self.selection = editor, editor.document, editor.selection
        self.changed_racks: dict[str, CheckedRack] = {}
        """The racks that the proposal changes."""
        self.caption: list[str] = []
        self.new_violations: list[Violation] = []
        """The violations that releasing now would add or make worse."""
        self.profit_change = self.refills_change = 0.0
        self.labour_change: LabourChange | None = None
        self.refusal = ""
        """Why releasing now would do nothing."""

    def propose(
        self, document: Document, racks: Iterable[str], selection: Selection | None = None
    ) -> None:
        """Show what releasing now would give. Only the named racks may differ."""
        self.proposal, self.selection = document, selection or self.selection
        known, self.changed_racks, self.new_violations = self.changed_racks, {}, []
        self.refusal = ""
        for name in racks:
            planogram, before = document.planograms[name], self.editor.checked[name]
            is_known = name in known and known[name].planogram == planogram
            self.changed_racks[name] = known[name] if is_known else CheckedRack(planogram, before)
            self.new_violations += worsened(before.violations, self.changed_racks[name].violations)
        if self.changed_racks != known:
            pairs = [
                (self.editor.checked[name].planogram, after.planogram)
                for name, after in self.changed_racks.items()
            ]
            self.profit_change = sum(after.profit - before.profit for before, after in pairs)
            self.refills_change = sum(refills_change(*pair) for pair in pairs)
        if self.changed_racks != known or self.labour_change is None:
            self.labour_change = self._measure_labour()

    def refuse(self, reason: object) -> None:
        """Show that releasing now would change nothing, and why."""
        self.propose(self.editor.document, [], self.editor.selection)
        self.caption, self.refusal = [], sentence(reason)

    def _measure_labour(self) -> "LabourChange | None":
        model = self.editor.labour_model
        if model is None or not self.changed_racks:
            return None
        from shelfdesk.floor.labour_change import labour_change  # late: it loads numpy

        return labour_change(model, self.proposal, self.changed_racks)

    def lines(self, theme: Theme) -> list[CalloutLine]:
        """Return the lines to show beside the pointer: the caption, figures and violations."""
        lines = [CalloutLine(text, theme.text) for text in self.caption]
        if self.refusal:
            lines.append(CalloutLine(self.refusal, theme.alarm, is_alarm=True))
        if labour := self.labour_change:
            colour = theme.good if labour.minutes_per_day <= -0.005 else theme.text
            lines.append(CalloutLine(labour_text(labour), colour))
        if abs(self.profit_change) >= 0.005:
            colour = theme.good if self.profit_change > 0 else theme.text
            lines.append(
                CalloutLine(f"Profit {self.profit_change:+,.2f}".replace("-", "−"), colour)
            )
        if abs(self.refills_change) >= 0.005:
            colour = theme.good if self.refills_change < 0 else theme.text
            lines.append(
                CalloutLine(
                    f"Refills per day {self.refills_change:+,.2f}".replace("-", "−"), colour
                )
            )
        shown = root_causes_first(self.new_violations)[:_MAX_VIOLATIONS_SHOWN]
        lines += [CalloutLine(violation.message, theme.alarm, is_alarm=True) for violation in shown]
        if hidden := len(self.new_violations) - len(shown):
            lines.append(CalloutLine(f"and {hidden:,} more", theme.alarm))
        return lines


def labour_text(change: "LabourChange") -> str:
    """Return a change in labour as words, such as “Labour about −3.5 minutes per day”."""
    minutes, about = change.minutes_per_day, "about " if change.is_estimate else ""
    if abs(minutes) < 0.005:
        return f"Labour stays {about}the same"
    amount = f"{minutes:+,.{2 if abs(minutes) < 1 else 1}f}".replace("-", "−")
    return f"Labour {about}{amount} minutes per day"


def location_caption(before: Document, move: LocationMove, place: ShelfLocation) -> list[str]:
    """Return the lines that say where a product goes, and what that does to other blocks."""
    after, block = move.document, move.blocks[0]
    product = before.product_by_sku[block.sku]
    if not move.racks:
        return [f"{product.label} stays in {place.location.code}"]
    facings = f", {counted(block.facings, 'facing')}" if product.width else ""
    lines = [f"{product.label} to {place.location.code}{facings}"]
    if move.displaced:
        other = after.product_by_sku[move.displaced].label
        swaps = placed_blocks_of(before, block.sku)
        lines.append(f"Swaps with {other}" if swaps else f"{other} loses this location")
    for sku in [block.sku, move.displaced] if move.displaced else [block.sku]:
        old, new = placed_blocks_of(before, sku), placed_blocks_of(after, sku)
        if (
            len(old) > len(new)
            and before.product_by_sku[sku].rack != after.product_by_sku[sku].rack
        ):
            lost = counted(len(old) - len(new), "other block")
            lines.append(f"{after.product_by_sku[sku].label} loses {lost}: a product has one rack")
    return lines
