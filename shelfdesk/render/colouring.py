"""Which colour each product gets, and the legend that explains it."""

import zlib
from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum

from PySide6.QtGui import QColor

from shelfdesk.model.document import Document
from shelfdesk.model.geometry import face
from shelfdesk.model.records import Block, Orientation, Product
from shelfdesk.model.units import LengthUnit

# Light tints without red. Neighbours differ along blue-yellow and in lightness, which the common
# kinds of colour blindness leave intact.
PALETTE = (
    "#86b5e3",
    "#f2c660",
    "#74c5ac",
    "#cdb9ea",
    "#d2ad86",
    "#b4e4f5",
    "#c5d27a",
    "#a39cdc",
    "#f5ecb0",
    "#7fb0bd",
)
NEUTRAL = "#c9d0d8"
_RAMP = ("#f6f0c0", "#c6e3b5", "#84c9bb", "#5ba6cf", "#4d7cc0")
_FAULTY = "#f3a0a0"


class ColourBy(Enum):
    CATEGORY = "Category"
    TAG = "Tag"
    PROFIT = "Profit per length"
    VIOLATION = "Violation"


@dataclass(frozen=True, eq=False)
class Colouring:
    fill: Callable[[Product, Block, bool], str]
    """The colour of a product's block, given whether the block breaks a rule."""
    legend: tuple[tuple[str, str], ...]
    """Pairs of a caption and its colour."""
    bands: dict[str, str]
    """The colour of each category."""
    remark: str = ""


def colouring(document: Document, mode: ColourBy = ColourBy.CATEGORY) -> Colouring:
    bands = category_colours(document)
    match mode:
        case ColourBy.TAG:
            return _by_tag(document, bands)
        case ColourBy.PROFIT:
            return _by_profit(document, bands)
        case ColourBy.VIOLATION:
            legend = (("Breaks a rule", _FAULTY), ("Fine", NEUTRAL))
            return Colouring(lambda _, __, faulty: _FAULTY if faulty else NEUTRAL, legend, bands)
    if not bands:
        remark = "No categories: colours only tell products apart"
        return Colouring(lambda product, *_: _own_colour(product.sku), (), bands, remark)
    has_rest = any(not product.category for product in document.products)
    return Colouring(
        lambda product, *_: bands.get(product.category, NEUTRAL),
        (*bands.items(), *([("No category", NEUTRAL)] if has_rest else [])),
        bands,
    )


def category_colours(document: Document) -> dict[str, str]:
    names = [category.name for category in document.categories]
    colours = _in_turn([*names, *(product.category for product in document.products)])
    for category in document.categories:
        chosen = QColor.fromString(category.colour)
        if chosen.isValid():
            colours[category.name] = chosen.name()
    return colours


def _in_turn(names: Iterable[str]) -> dict[str, str]:
    distinct = dict.fromkeys(filter(None, names))
    return {name: PALETTE[index % len(PALETTE)] for index, name in enumerate(distinct)}


def _own_colour(sku: str) -> str:
    return PALETTE[zlib.crc32(sku.encode(errors="replace")) % len(PALETTE)]


def _by_tag(document: Document, bands: dict[str, str]) -> Colouring:
    def caption(product: Product) -> str:
        return " + ".join(sorted(product.tags))

    colours = _in_turn(sorted(set(map(caption, document.products))))
    return Colouring(
        lambda product, *_: colours.get(caption(product), NEUTRAL),
        (*colours.items(), ("No tag", NEUTRAL)),
        bands,
    )


def _by_profit(document: Document, bands: dict[str, str]) -> Colouring:
    per, length = ("ft", 304_800) if document.unit is LengthUnit.IN else ("m", 1_000_000)

    def rate(product: Product, orientation: Orientation) -> float:
        return product.profit * length / face(product, orientation)

    rates = sorted(rate(product, Orientation.FRONT) for product in document.products)
    fifths = [rates[len(rates) * step // len(_RAMP)] for step in range(1, len(_RAMP)) if rates]
    cuts = sorted({float(f"{cut:.2g}") for cut in fifths})
    captions = [f"under {cut:,g}" for cut in cuts] + [f"{cut:,g} or more" for cut in cuts[-1:]]
    return Colouring(
        lambda product, block, _: _RAMP[bisect_right(cuts, rate(product, block.orientation))],
        tuple(zip(captions, _RAMP, strict=False)),
        bands,
        f"Profit of a facing, per {per} of shelf",
    )
