"""Which colour each product gets, and the legend that explains it."""

import zlib
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from PySide6.QtGui import QColor

from shelfdesk.model.document import Document
from shelfdesk.model.geometry import face
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Orientation, Product
from shelfdesk.model.stock import days_of_cover
from shelfdesk.model.units import LengthUnit
from shelfdesk.rules.shelves import LOAD_SLACK, shelf_load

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
# Amber for what needs watching, blue for what is at ease.
_COVER_DAYS = (1, 3, 7, 14, 30)
_COVER_RAMP = ("#e89a3c", "#f2c660", "#f6f0c0", "#b4e4f5", "#86b5e3", "#4d7cc0")
_LOAD_PERCENTS = (50, 75, 90)
_LOAD_RAMP = ("#86b5e3", "#b4e4f5", "#f5ecb0", "#f2b950")
_Legend = tuple[tuple[str, str], ...]


class ColourBy(Enum):
    CATEGORY = "Category"
    TAG = "Tag"
    PROFIT = "Profit per length"
    COVER = "Days of cover"
    LOAD = "Shelf load"
    VIOLATION = "Violation"


@dataclass(frozen=True, eq=False)
class Colouring:
    fill: Callable[[Planogram, Block, bool], str]
    """The colour of a rack's block, given whether the block breaks a rule."""
    legend: _Legend
    """Pairs of a caption and its colour."""
    bands: dict[str, str]
    """The colour of each category."""
    remark: str = ""
    tells_load: bool = False
    """Whether the note beside a shelf gives its load, and not its free length."""


def colouring(document: Document, mode: ColourBy = ColourBy.CATEGORY) -> Colouring:
    bands = category_colours(document)
    match mode:
        case ColourBy.TAG:
            return _by_tag(document, bands)
        case ColourBy.PROFIT:
            return _by_profit(document, bands)
        case ColourBy.COVER:
            return _by_cover(document, bands)
        case ColourBy.LOAD:
            return _by_load(bands)
        case ColourBy.VIOLATION:
            legend = (("Breaks a rule", _FAULTY), ("Fine", NEUTRAL))
            return Colouring(lambda _, __, faulty: _FAULTY if faulty else NEUTRAL, legend, bands)
    if not bands:
        remark = "No categories: colours only tell products apart"
        return Colouring(lambda _, block, __: _own_colour(block.sku), (), bands, remark)
    has_rest = any(not product.category for product in document.products)
    return Colouring(
        lambda rack, block, _: bands.get(rack.products[block.sku].category, NEUTRAL),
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
        lambda rack, block, _: colours.get(caption(rack.products[block.sku]), NEUTRAL),
        (*colours.items(), ("No tag", NEUTRAL)),
        bands,
    )


def _by_profit(document: Document, bands: dict[str, str]) -> Colouring:
    per, length = ("ft", 304_800) if document.unit is LengthUnit.IN else ("m", 1_000_000)

    def rate(product: Product, orientation: Orientation) -> float:
        return product.profit * length / face(product, orientation)

    cuts, legend = _fifths((rate(p, Orientation.FRONT) for p in document.products), _RAMP)

    def fill(rack: Planogram, block: Block, _: bool) -> str:
        return _RAMP[bisect_right(cuts, rate(rack.products[block.sku], block.orientation))]

    return Colouring(fill, legend, bands, f"Profit of a facing, per {per} of shelf")


def _by_cover(document: Document, bands: dict[str, str]) -> Colouring:
    """The steps are fixed, so that a colour means the same before and after a solve."""

    def fill(rack: Planogram, block: Block, _: bool) -> str:
        cover = days_of_cover(rack, rack.products[block.sku])
        return NEUTRAL if cover is None else _COVER_RAMP[bisect_right(_COVER_DAYS, cover)]

    legend = (*_steps(_COVER_DAYS, _COVER_RAMP), ("No demand", NEUTRAL))
    has_demand = any(product.demand for product in document.products)
    return Colouring(
        fill, legend, bands, "Days of cover" if has_demand else "No product has demand"
    )


def _by_load(bands: dict[str, str]) -> Colouring:
    loads: dict[int, float] = {}
    loaded: Planogram | None = None

    def fill(rack: Planogram, block: Block, _: bool) -> str:
        nonlocal loaded, loads
        if rack is not loaded:  # a rack's blocks are asked for one after another
            loaded, loads = rack, {s.level: shelf_load(rack, s) for s in rack.rack.shelves}
        load, most = loads[block.level], rack.rack.shelf_at[block.level].max_load
        if most is None:
            return NEUTRAL
        if load > most + LOAD_SLACK:
            return _FAULTY
        return _LOAD_RAMP[bisect_right(_LOAD_PERCENTS, 100 * load / most if most else 0)]

    legend = (*_steps(_LOAD_PERCENTS, _LOAD_RAMP), ("Too heavy", _FAULTY), ("No limit", NEUTRAL))
    return Colouring(fill, legend, bands, "Load, in % of the limit", tells_load=True)


def _fifths(values: Iterable[float], ramp: Sequence[str]) -> tuple[list[float], _Legend]:
    ordered = sorted(values)
    parts = [ordered[len(ordered) * step // len(ramp)] for step in range(1, len(ramp)) if ordered]
    cuts = sorted({float(f"{cut:.2g}") for cut in parts})
    return cuts, _steps(cuts, ramp)


def _steps(cuts: Sequence[float], ramp: Sequence[str]) -> _Legend:
    captions = [f"under {cut:,g}" for cut in cuts] + [f"{cut:,g} or more" for cut in cuts[-1:]]
    return tuple(zip(captions, ramp, strict=False))
