"""Runs every rule."""

from collections import Counter
from collections.abc import Iterable, Sequence
from operator import attrgetter

from shelfdesk.model.document import Document
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Product, Shelf
from shelfdesk.model.validation import validate_document
from shelfdesk.rules.bands import check_bands
from shelfdesk.rules.locations import check_locations
from shelfdesk.rules.obstacles import check_obstacles
from shelfdesk.rules.products import check_clusters, check_product, total_faults
from shelfdesk.rules.shelves import check_shelf
from shelfdesk.rules.violation import Violation

_WITHOUT_X = attrgetter("sku", "facings", "caps", "orientation", "cap_orientation")
"""All that the rules about products see of a block. Sliding it changes none of this."""


def check_document(document: Document) -> list[Violation]:
    """Every broken rule, rack by rack. An empty list means that the plan is valid.

    Raises `ValueError` if the document itself is broken, such as by a repeated SKU.
    """
    document = validate_document(document)
    planograms = document.planograms.values()
    on_racks = [violation for each in planograms for violation in check_planogram(each)]
    return on_racks + check_unassigned(document)


def check_planogram(planogram: Planogram) -> list[Violation]:
    """Every broken rule on one rack."""
    return _check(planogram, planogram.rack.shelves, planogram.products.values())


def recheck_planogram(
    planogram: Planogram, earlier: Planogram, earlier_violations: Sequence[Violation]
) -> list[Violation]:
    """The same as `check_planogram`, but quicker when only a few blocks have changed."""
    if planogram.with_blocks(()) != earlier.with_blocks(()):
        return check_planogram(planogram)
    levels = {violation.level for violation in earlier_violations}
    skus = {sku for violation in earlier_violations for sku in violation.skus}
    for level, row in planogram.rack.blocks_at.items():
        if row != (earlier_row := earlier.rack.blocks_at[level]):
            levels.add(level)
            now, before = Counter(map(_WITHOUT_X, row)), Counter(map(_WITHOUT_X, earlier_row))
            skus.update(values[0] for values, _ in now.items() ^ before.items())
    return _check(
        planogram,
        (shelf for shelf in planogram.rack.shelves if shelf.level in levels),
        (product for sku, product in planogram.products.items() if sku in skus),
    )


def _check(
    planogram: Planogram, shelves: Iterable[Shelf], products: Iterable[Product]
) -> list[Violation]:
    found: list[Violation] = []
    for shelf in shelves:
        found += check_shelf(planogram, shelf)
        found += check_obstacles(planogram, shelf)
        if planogram.rack.is_divided:
            found += check_locations(planogram, shelf)
    found += check_bands(planogram)
    found += check_clusters(planogram)
    for product in products:
        found += check_product(planogram, product)
    return found


def check_unassigned(document: Document) -> list[Violation]:
    """The minimums that products without a rack cannot meet."""
    return [
        Violation(*fault, rack="", skus=(product.sku,))
        for product in document.unassigned
        for fault in total_faults(product, (), "is not assigned to a rack")
    ]
