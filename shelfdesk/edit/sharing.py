"""Gives a rack to each product that has none, as solving works a rack at a time."""

import heapq
from collections import Counter
from collections.abc import Sequence

from shelfdesk.edit.products import change_products
from shelfdesk.model.document import Document
from shelfdesk.model.geometry import orientations
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Product
from shelfdesk.rules.fit import fits

_RACKS_TRIED = 200


def share_out(document: Document) -> Document:
    """Fill the racks evenly, with a category on as few as that allows and a cluster on one.

    A product goes where some shelf suits it. It is a start for the planner, not an optimum.
    """
    if not (document.racks and document.unassigned):
        return document
    planograms = document.planograms
    room = {rack.name: sum(shelf.length for shelf in rack.shelves) for rack in document.racks}
    load = {name: _width(list(each.products.values())) for name, each in planograms.items()}
    even = _width(document.products) / sum(room.values())
    housed = [product for product in document.products if product.rack]
    cluster_racks = {product.cluster: product.rack for product in housed if product.cluster}
    category_racks = {product.category: product.rack for product in housed}
    changes: dict[str, dict[str, str]] = {}
    for group in _groups(document.unassigned):
        category, usual = group[0].category, category_racks.get(group[0].category)
        has_room = usual is not None and load[usual] < even * room[usual]
        if group[0].cluster in cluster_racks:
            name = cluster_racks[group[0].cluster]
        elif usual and has_room and _suits(planograms[usual], group):
            name = usual
        else:
            emptiest = heapq.nsmallest(_RACKS_TRIED, room, key=lambda n: load[n] / room[n])
            name = next((n for n in emptiest if _suits(planograms[n], group)), emptiest[0])
        if not has_room:
            category_racks[category] = name
        load[name] += _width(group)
        changes |= {product.sku: {"rack": name} for product in group}
    return change_products(document, changes)


def _groups(products: Sequence[Product]) -> list[list[Product]]:
    """Each cluster or lone product, the largest category's first."""
    groups: dict[tuple[str, str], list[Product]] = {}
    widths: Counter[str] = Counter()
    for product in products:
        groups.setdefault((product.cluster, "" if product.cluster else product.sku), []).append(
            product
        )
        widths[product.category] += _width([product])
    return sorted(groups.values(), key=lambda each: (-widths[each[0].category], each[0].category))


def _width(products: Sequence[Product]) -> int:
    return sum(product.width * max(product.min_facings, 1) for product in products)


def _suits(planogram: Planogram, group: Sequence[Product]) -> bool:
    return any(
        all(any(fits(planogram, p, shelf, way) for way in orientations(p)) for p in group)
        for shelf in planogram.rack.shelves
    )
