"""A rack as every method sees it: where each product may stand, and within what limits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from shelfdesk.model import geometry
from shelfdesk.model.planogram import Planogram, band_tolerance, least_band_width
from shelfdesk.model.records import Block, Orientation, Product, Shelf
from shelfdesk.rules.fit import fits
from shelfdesk.solve.lanes import Lane, free_lanes
from shelfdesk.solve.layout import lay_out


@dataclass(frozen=True, slots=True)
class Spot:
    """One way for a product to have a block: a shelf, a lane on it and an orientation."""

    product: Product
    shelf: Shelf
    orientation: Orientation
    lane: int | None
    """An index into the lanes; `None` for a fixed block, which has its place already."""
    pitch: int
    least: int
    most: int
    layers: int
    fixed: Block | None = None

    def cap_room(self, facings: int) -> int:
        return self.layers * geometry.caps_per_layer(self.product, self.orientation, facings)

    @property
    def units_per_cap(self) -> int:
        return geometry.rows_deep(self.product, self.shelf, self.orientation)

    @property
    def units_per_facing(self) -> int:
        return geometry.units_high(self.product, self.shelf) * self.units_per_cap


class Pick(NamedTuple):
    """A block that has no `x` yet."""

    spot: Spot
    facings: int
    caps: int


@dataclass(frozen=True)
class Band:
    """A category that has products on the rack and a limit on its width."""

    name: str
    least: dict[int, int]
    """By level, its narrowest width where it is present."""
    tolerance: int | None


class Problem:
    def __init__(self, planogram: Planogram) -> None:
        self.planogram = planogram
        self.rack = planogram.rack
        self.products = list(planogram.products.values())
        self.fixed = planogram.with_blocks(block for block in self.rack.blocks if block.locked).rack
        self.lanes: list[Lane] = [
            lane
            for shelf in self.rack.shelves
            for lane in free_lanes(planogram, shelf, self.fixed.blocks_at[shelf.level])
        ]
        self.spots = {product.sku: list(self._spots_of(product)) for product in self.products}
        self.bands = list(self._bands())

    @property
    def complete(self) -> bool:
        """Whether every valid plan is within reach, so that bounds and proofs hold."""
        return not any(lane.guessed for lane in self.lanes)

    def blocks(self, picks: Sequence[Pick]) -> tuple[Block, ...]:
        """The plan that the picks make, laid out around the fixed blocks."""
        rows: list[list[Block]] = [[] for _ in self.lanes]
        for spot, facings, caps in picks:
            if spot.lane is not None:
                level, sku, way = spot.shelf.level, spot.product.sku, spot.orientation
                block = Block(level=level, sku=sku, orientation=way, facings=facings, caps=caps)
                rows[spot.lane].append(block)
        blocks = [*self.fixed.blocks, *lay_out(self.planogram, self.lanes, rows)]
        return tuple(sorted(blocks, key=lambda block: (block.level, block.x)))

    def _spots_of(self, product: Product) -> Iterator[Spot]:
        fixed = self.fixed.blocks_of.get(product.sku, [])
        for block in fixed:
            shelf, way = self.rack.shelf_at[block.level], block.orientation
            pitch, layers = self.planogram.pitch(block), geometry.cap_layers(product, shelf, way)
            yield Spot(
                product, shelf, way, None, pitch, block.facings, block.facings, layers, block
            )
        if product.cluster in self.planogram.split_clusters:
            return
        taken = {block.level for block in fixed}
        rank = self.planogram.band_rank.get(product.category)
        least = max(1, product.min_facings_per_shelf)
        limits = (product.max_facings_per_shelf, product.max_facings, product.supply)
        for way in [fixed[0].orientation] if fixed else geometry.orientations(product):
            pitch = geometry.face(product, way) + self.rack.gap
            for index, lane in enumerate(self.lanes):
                shelf = self.rack.shelf_at[lane.level]
                most = min(limit for limit in (*limits, lane.length // pitch) if limit is not None)
                is_open = lane.level not in taken and lane.takes(rank) and least <= most
                if is_open and fits(self.planogram, product, shelf, way):
                    layers = geometry.cap_layers(product, shelf, way)
                    yield Spot(product, shelf, way, index, pitch, least, most, layers)

    def _bands(self) -> Iterator[Band]:
        present = {product.category for product in self.products}
        for category in self.planogram.categories:
            tolerance = band_tolerance(category, self.rack)
            if category.name in present and (category.min_width or tolerance is not None):
                least = {s.level: least_band_width(category, s) for s in self.rack.shelves}
                yield Band(category.name, least, tolerance)
