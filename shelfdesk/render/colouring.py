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
from shelfdesk.model.stock import LOAD_SLACK, days_of_cover, shelf_load
from shelfdesk.model.units import LengthUnit

# Light tints without red. Neighbours differ along blue-yellow and in lightness, which people with
# the common kinds of colour blindness can still see.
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
_PROFIT_RAMP = ("#f6f0c0", "#c6e3b5", "#84c9bb", "#5ba6cf", "#4d7cc0")
_VIOLATION = "#f3a0a0"
# Amber for short cover and heavy loads, blue for long cover and light loads.
_COVER_DAYS = (1, 3, 7, 14, 30)
_COVER_RAMP = ("#e89a3c", "#f2c660", "#f6f0c0", "#b4e4f5", "#86b5e3", "#4d7cc0")
_LOAD_PERCENTS = (50, 75, 90)
_LOAD_RAMP = ("#86b5e3", "#b4e4f5", "#f5ecb0", "#f2b950")
_Legend = tuple[tuple[str, str], ...]


class ColourBy(Enum):
    """What the colour of a block shows. The value is the text in the menu."""

    CATEGORY = "Category"
    TAG = "Tag"
    PROFIT = "Profit per length"
    COVER = "Days of cover"
    LOAD = "Shelf load"
    VIOLATION = "Violation"


@dataclass(frozen=True, eq=False)
class Colouring:
    """The colour of each block, and the legend for those colours."""

    fill: Callable[[Planogram, Block, bool], str]
    """Returns the colour of a block. The last argument says whether it has a violation."""
    legend: _Legend
    """Pairs of a caption and its colour."""
    category_colours: dict[str, str]
    """The colour of each category."""
    remark: str = ""
    shows_load: bool = False
    """Whether the note beside a shelf gives its load instead of its free length."""


def colouring(document: Document, mode: ColourBy = ColourBy.CATEGORY) -> Colouring:
    """Return the colouring of a document's blocks in this mode."""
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
            legend = (("Has a violation", _VIOLATION), ("No violations", NEUTRAL))
            return Colouring(lambda _, __, faulty: _VIOLATION if faulty else NEUTRAL, legend, bands)
    if not bands:
        remark = "No categories: colours only tell products apart"
        return Colouring(lambda _, block, __: _sku_colour(block.sku), (), bands, remark)
    has_uncategorised = any(not product.category for product in document.products)
    return Colouring(
        lambda rack, block, _: bands.get(rack.products[block.sku].category, NEUTRAL),
        (*bands.items(), *([("No category", NEUTRAL)] if has_uncategorised else [])),
        bands,
    )


def category_colours(document: Document) -> dict[str, str]:
    """Return each category's colour: the one that the planner chose, or one from the palette."""
    names = [category.name for category in document.categories]
    colours = _palette_colours([*names, *(product.category for product in document.products)])
    for category in document.categories:
        chosen = QColor.fromString(category.colour)
        if chosen.isValid():
            colours[category.name] = chosen.name()
    return colours


def _palette_colours(names: Iterable[str]) -> dict[str, str]:
    distinct = dict.fromkeys(filter(None, names))
    return {name: PALETTE[index % len(PALETTE)] for index, name in enumerate(distinct)}


def _sku_colour(sku: str) -> str:
    return PALETTE[zlib.crc32(sku.encode(errors="replace")) % len(PALETTE)]


def _by_tag(document: Document, bands: dict[str, str]) -> Colouring:
    def caption(product: Product) -> str:
        return " + ".join(sorted(product.tags))

    colours = _palette_colours(sorted(set(map(caption, document.products))))
    return Colouring(
        lambda rack, block, _: colours.get(caption(rack.products[block.sku]), NEUTRAL),
        (*colours.items(), ("No tag", NEUTRAL)),
        bands,
    )


def _by_profit(document: Document, bands: dict[str, str]) -> Colouring:
    per, length = ("ft", 304_800) if document.unit is LengthUnit.IN else ("m", 1_000_000)

    def rate(product: Product, orientation: Orientation) -> float:
        return product.profit * length / face(product, orientation)

    limits, legend = _quantile_steps(
        (rate(p, Orientation.FRONT) for p in document.products if p.width), _PROFIT_RAMP
    )

    def fill(rack: Planogram, block: Block, _: bool) -> str:
        product = rack.products[block.sku]
        if product.width is None:
            return NEUTRAL
        return _PROFIT_RAMP[bisect_right(limits, rate(product, block.orientation))]

    if any(product.width is None for product in document.products):
        legend += (("Size unknown", NEUTRAL),)
    return Colouring(fill, legend, bands, f"Profit per {per} of shelf")


def _by_cover(document: Document, bands: dict[str, str]) -> Colouring:
    """Colour in fixed steps, so that a colour means the same before and after a solve."""

    def fill(rack: Planogram, block: Block, _: bool) -> str:
        cover = days_of_cover(rack, rack.products[block.sku])
        return NEUTRAL if cover is None else _COVER_RAMP[bisect_right(_COVER_DAYS, cover)]

    has_unmeasured = any(product.width is None for product in document.products)
    unknown = "No demand or no size" if has_unmeasured else "No demand"
    legend = (*_step_legend(_COVER_DAYS, _COVER_RAMP), (unknown, NEUTRAL))
    has_demand = any(product.demand for product in document.products)
    return Colouring(
        fill, legend, bands, "Days of cover" if has_demand else "No product has demand"
    )


def _by_load(bands: dict[str, str]) -> Colouring:
    loads: dict[int, float] = {}
    cached_rack: Planogram | None = None

    def fill(rack: Planogram, block: Block, _: bool) -> str:
        nonlocal cached_rack, loads
        if rack is not cached_rack:  # a rack's blocks are asked for one after another
            cached_rack, loads = rack, {s.level: shelf_load(rack, s) for s in rack.rack.shelves}
        load, max_load = loads[block.level], rack.rack.shelf_at[block.level].max_load
        if max_load is None:
            return NEUTRAL
        if load > max_load + LOAD_SLACK:
            return _VIOLATION
        return _LOAD_RAMP[bisect_right(_LOAD_PERCENTS, 100 * load / max_load if max_load else 0)]

    legend = (
        *_step_legend(_LOAD_PERCENTS, _LOAD_RAMP),
        ("Too heavy", _VIOLATION),
        ("No limit", NEUTRAL),
    )
    return Colouring(fill, legend, bands, "Load, in % of the limit", shows_load=True)


def _quantile_steps(values: Iterable[float], ramp: Sequence[str]) -> tuple[list[float], _Legend]:
    """Return limits that give each colour about the same number of values, and their legend."""
    ordered = sorted(values)
    quantiles = [
        ordered[len(ordered) * step // len(ramp)] for step in range(1, len(ramp)) if ordered
    ]
    limits = sorted({float(f"{limit:.2g}") for limit in quantiles})
    return limits, _step_legend(limits, ramp)


def _step_legend(limits: Sequence[float], ramp: Sequence[str]) -> _Legend:
    captions = [f"under {limit:,g}" for limit in limits] + [
        f"{limit:,g} or more" for limit in limits[-1:]
    ]
    return tuple(zip(captions, ramp, strict=False))
