"""Brings a product list into a document by SKU, and keeps the planner's work."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from shelfdesk.edit.as_imported import as_imported, with_as_imported
from shelfdesk.edit.case_figures import STORED_FIGURES, figures_left_behind
from shelfdesk.edit.differences import Difference, DifferenceKind, Values, same, within_ranges
from shelfdesk.edit.products import add_products, change_products, delete_products
from shelfdesk.layout.location_blocks import fullest_block
from shelfdesk.model.document import Document
from shelfdesk.model.orientations import listed_orientations
from shelfdesk.model.records import Block, Orientation, Product, Rack, StoredAs
from shelfdesk.model.tables import PRODUCTS

AWAITED_RACK = "Awaited rack"
"""The kept column that holds a product's rack until the document has a rack of that name."""

EDITED = "You changed it; the list still has the old value"
BOTH_CHANGED = "You changed it, and the list has changed too"
SET_HERE = "You set it in this document"
DELETED = "You deleted it"
NOT_LISTED = "Not in this list"
LOCKED = "It has a locked block"
STORED_OTHERWISE = "The list and the document differ in whether it is stored as a case"
CLASHES = "A minimum would be above its maximum"

_ORIENTATION_LISTS = ("orientations", "cap_orientations")
_USUAL_MAX_FACINGS, _MOST_PROPOSED = 4, 20


class ProductMerge:
    """Compares a product list with a document, and applies the differences that are chosen."""

    def __init__(
        self, document: Document, listed: Sequence[Values], unreadable: Collection[str] = ()
    ) -> None:
        """`unreadable` holds the SKUs of rows that were left out. They are not missing."""
        self._document = document
        self._listed = {values["sku"]: _with_known_rack(document, values) for values in listed}
        self._last_listed = as_imported(document) if document.products else {}
        self._locked = {b.sku for rack in document.racks for b in rack.blocks if b.locked}
        self.differences = list(self._compare(unreadable))
        self._new = [v for sku, v in self._listed.items() if sku not in document.product_by_sku]
        self.unlimited = sum("max_facings" not in v and "width" in v for v in self._new)
        """How many new products have a width and no max facings."""
        self.awaited_racks = sorted(
            {each["rack"] for each in listed if "rack" in each} - document.rack_by_name.keys()
        )

    @property
    def without_rack(self) -> int:
        """How many new products would be on none of several racks."""
        return sum("rack" not in each for each in self._new) if self._document.racks[1:] else 0

    def proposed_max_facings(self) -> int:
        """Twice what each product would get if the shelves were shared out evenly."""
        document = self._document
        room = sum(shelf.length for rack in document.racks for shelf in rack.shelves)
        widths: int = sum(p.width or 0 for p in document.products) + sum(
            v.get("width", 0) for v in self._new
        )
        if not (room and widths):
            return _USUAL_MAX_FACINGS
        return min(max(math.ceil(2 * room / widths), 2), _MOST_PROPOSED)

    def apply(
        self, taken: Collection[Difference], max_facings: int | None = None, rack: str = ""
    ) -> Document:
        """`max_facings` and `rack` are for the new products that the list gives none."""
        document, known = self._document, self._document.product_by_sku
        chosen = [each for each in self.differences if each in taken]
        changes: dict[str, dict[str, Any]] = {}
        for each in chosen:
            if each.kind is DifferenceKind.CHANGE:
                changes.setdefault(each.subject, {})[each.field] = each.new
        for sku, values in self._listed.items():
            if sku in known and not values.get("extras", {}).items() <= known[sku].extras.items():
                changes.setdefault(sku, {})["extras"] = {**known[sku].extras, **values["extras"]}
        removed = {each.subject for each in chosen if each.kind is DifferenceKind.REMOVE}
        added = [self._listed[each.subject] for each in chosen if each.kind is DifferenceKind.ADD]
        document = change_products(
            delete_products(document, removed),
            {sku: within_ranges(PRODUCTS, known[sku], new) for sku, new in changes.items()},
        )
        measured = {s for s, new in changes.items() if new.get("width") and not known[s].width}
        document = _with_locations_filled(document, measured)
        document = add_products(document, (_product(each, max_facings, rack) for each in added))
        last_listed = {
            sku: values for sku, values in self._last_listed.items() if sku not in removed
        }
        for sku, values in self._listed.items():
            if sku in document.product_by_sku:
                before = last_listed.get(sku, {})
                if "stored_as" in values and _is_of_another_item(values, before):
                    before = {n: v for n, v in before.items() if n not in STORED_FIGURES}
                last_listed[sku] = {**before, **values}
        return with_as_imported(document, last_listed) if last_listed else document

    def _compare(self, unreadable: Collection[str]) -> Iterator[Difference]:
        known = self._document.product_by_sku
        for sku, values in self._listed.items():
            if sku in known:
                yield from self._changes(known[sku], values)
            else:
                skip_reason = DELETED if sku in self._last_listed else ""
                yield Difference(
                    DifferenceKind.ADD, sku, new=values.get("name"), skip_reason=skip_reason
                )
        for sku, product in known.items() if self._listed else ():  # an empty list removes nothing
            if sku not in self._listed and sku not in unreadable:
                skip_reason = LOCKED if sku in self._locked else NOT_LISTED
                yield Difference(
                    DifferenceKind.REMOVE, sku, old=product.name, skip_reason=skip_reason
                )

    def _changes(self, product: Product, values: Values) -> Iterator[Difference]:
        last_listed = self._last_listed.get(product.sku, {})
        new = {
            name: value
            for name, value in values.items()
            if name != "extras" and not same(value, getattr(product, name))
        }
        if "tags" in new:
            new["tags"] = _merged_tags(product.tags, last_listed.get("tags", ()), new["tags"])
            if new["tags"] == product.tags:
                del new["tags"]
        for name in new.keys() & _ORIENTATION_LISTS:
            if set(new[name]) == set(_orientations(product, name)):
                del new[name]
        if not new:
            return
        skip_reasons = {
            name: self._skip_reason(product, name, new[name], last_listed) for name in new
        }
        if "stored_as" in new:
            self._keep_figures_together(product, values, new, skip_reasons)
        wanted = {name: value for name, value in new.items() if not skip_reasons[name]}
        for name in wanted.keys() - within_ranges(PRODUCTS, product, wanted).keys():
            skip_reasons[name] = CLASHES
        for name, value in new.items():
            old = listed_orientations(product) if name == "orientations" else getattr(product, name)
            yield Difference(
                DifferenceKind.CHANGE, product.sku, name, old, value, skip_reasons[name]
            )

    def _keep_figures_together(
        self, product: Product, values: Values, new: dict[str, Any], skip_reasons: dict[str, str]
    ) -> None:
        """Change from a unit to a case, or back, either all of a product's figures or none."""
        last_listed = self._last_listed.get(product.sku, {})
        figures = [name for name in STORED_FIGURES if name in new]
        is_other_item = "width" in values and _is_of_another_item(
            values, last_listed or {"width": product.width, "stored_as": product.stored_as}
        )
        if skip_reasons["stored_as"] or (is_other_item and any(map(skip_reasons.get, figures))):
            for name in ("stored_as", *figures):
                skip_reasons[name] = skip_reasons[name] or STORED_OTHERWISE
        if is_other_item:
            has_profit = "profit" in last_listed or product.profit != PRODUCTS["profit"].default
            left_behind = figures_left_behind(product, values, has_profit)
            new |= left_behind
            skip_reasons |= dict.fromkeys(left_behind, skip_reasons["stored_as"])

    def _skip_reason(self, product: Product, name: str, new: Any, last_listed: Values) -> str:
        own = getattr(product, name)
        if name == "tags":
            return ""
        if name == "rack" and product.sku in self._locked and new != self._document.home(product):
            return LOCKED
        if name == "stored_as" and "width" in last_listed:
            last_listed = {name: StoredAs.UNIT, **last_listed}
        if name in _ORIENTATION_LISTS and name in last_listed:
            own, new, last_listed = set(own), set(new), {name: set(last_listed[name])}
            own = own or set(_orientations(product, name))
        if _overrules_other_column(product, name, last_listed):
            return SET_HERE
        if name not in last_listed:
            field = PRODUCTS[name]
            return "" if field.list_wins or own == field.default else SET_HERE
        if same(own, last_listed[name]):
            return ""
        return EDITED if same(new, last_listed[name]) else BOTH_CHANGED


def _orientations(product: Product, name: str) -> tuple[Orientation, ...]:
    """What one of a product's lists of orientations allows."""
    return listed_orientations(product) if name == "orientations" else product.cap_orientations


def _overrules_other_column(product: Product, name: str, last_listed: Values) -> bool:
    """Whether the planner chose the orientations in the one of two columns that is not `name`."""
    if name == "side_allowed":
        return set(product.orientations) != set(last_listed.get("orientations", ()))
    is_first = name == "orientations" and name not in last_listed
    return is_first and product.side_allowed != last_listed.get("side_allowed", False)


def _is_of_another_item(values: Values, before: Values) -> bool:
    """Whether a row describes a case and the earlier values a unit, or the reverse.

    If the width is the same, the earlier values were of the same item, and only did not say so.
    """
    is_stored_otherwise = values["stored_as"] != before.get("stored_as", StoredAs.UNIT)
    return is_stored_otherwise and values.get("width") != before.get("width")


def _with_locations_filled(document: Document, skus: set[str]) -> Document:
    """Give products that got their first width as many facings as fit in their locations."""
    racks = []
    for rack in document.racks if skus else ():
        if rack.is_divided and not skus.isdisjoint(rack.blocks_of):
            blocks = (_filled(document, rack, b) if b.sku in skus else b for b in rack.blocks)
            racks.append(replace(rack, blocks=tuple(blocks)))
    return document.with_racks(*racks) if racks else document


def _filled(document: Document, rack: Rack, block: Block) -> Block:
    """The fullest block within the location's share of the load, unless a planner chose it."""
    shelf, location = rack.shelf_at[block.level], rack.location_of(block)
    product = document.product_by_sku[block.sku]
    is_chosen = block.locked or block.facings != 1 or rack.blocks_of[block.sku][1:]
    if location is None or is_chosen:
        return block
    load = math.inf if shelf.max_load is None else shelf.max_load / len(shelf.locations)
    fullest = fullest_block(document.planograms[rack.name], product, shelf, location, load)
    return replace(fullest, extras=block.extras) if fullest else block


def _merged_tags(
    own: Sequence[str], last_listed: Sequence[str], listed: Sequence[str]
) -> tuple[str, ...]:
    """The product's tags, with what the list has added or dropped since last time."""
    staying = [tag for tag in own if tag in listed or tag not in last_listed]
    return tuple(dict.fromkeys([*staying, *(tag for tag in listed if tag not in last_listed)]))


def _with_known_rack(document: Document, values: Values) -> Values:
    if "rack" not in values or values["rack"] in document.rack_by_name:
        return values
    rest = {name: value for name, value in values.items() if name != "rack"}
    return rest | {"extras": {**values.get("extras", {}), AWAITED_RACK: values["rack"]}}


def _product(values: Values, max_facings: int | None, rack: str) -> Product:
    limit = facings_limit(values, max_facings) if max_facings and "width" in values else None
    return Product(**{"width": None, "rack": rack, "max_facings": limit, **values})


def facings_limit(values: Values, proposed: int) -> int:
    """Never so few that the product's own minimums cannot be met."""
    in_blocks = max(values.get("min_shelves", 1), 1) * values.get("min_facings_per_shelf", 1)
    return int(max(proposed, values.get("min_facings", 1), in_blocks))


def with_awaited_racks(document: Document) -> Document:
    """Assign the products that were listed for a rack before the document had it."""
    changes = {
        product.sku: {
            "rack": rack,
            "extras": {key: cell for key, cell in product.extras.items() if key != AWAITED_RACK},
        }
        for product in document.products
        if not product.rack and (rack := product.extras.get(AWAITED_RACK)) in document.rack_by_name
    }
    return change_products(document, changes) if changes else document
