"""One rack with everything needed to check, solve or draw it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from shelfdesk.model.clusters import clusters_by_name
from shelfdesk.model.geometry import NOMINAL_WIDTH, pitch
from shelfdesk.model.obstacles import clear_length, is_usable
from shelfdesk.model.records import Block, Category, Product, Rack, Shelf
from shelfdesk.model.units import LengthUnit


@dataclass(frozen=True, kw_only=True)
class Planogram:
    """A rack with its products, and the parts of the document that its rules depend on."""

    rack: Rack
    products: Mapping[str, Product]
    """The products that are assigned to this rack, placed or not, by SKU."""
    categories: tuple[Category, ...] = ()
    exclusive_tags: frozenset[str] = frozenset()
    split_clusters: frozenset[str] = frozenset()
    """Clusters that also have a product somewhere else."""
    unit: LengthUnit = LengthUnit.MM

    def with_blocks(self, blocks: Iterable[Block]) -> "Planogram":
        """The same rack with another plan."""
        return replace(self, rack=replace(self.rack, blocks=tuple(blocks)))

    def pitch(self, block: Block) -> int:
        """The shelf length that one facing takes, with its finger gap."""
        return pitch(self.products[block.sku], block.orientation, self.rack.gap)

    def width(self, block: Block) -> int:
        """The shelf length that a block takes. A product without a width fills its location."""
        product = self.products[block.sku]
        if product.width is None:
            location = self.rack.location_of(block)
            return location.end - block.x if location else NOMINAL_WIDTH
        return block.facings * pitch(product, block.orientation, self.rack.gap)

    @cached_property
    def used_length(self) -> Mapping[int, int]:
        """The length that the blocks take on each level."""
        return {level: sum(map(self.width, row)) for level, row in self.rack.blocks_at.items()}

    @cached_property
    def clear_length(self) -> Mapping[int, int]:
        """The length of each level, without its obstacles."""
        return {shelf.level: clear_length(self.rack, shelf) for shelf in self.rack.shelves}

    def free_length(self, level: int) -> int:
        """A shelf's length without its blocks and obstacles. It is below 0 if it is too full."""
        return self.clear_length[level] - self.used_length[level]

    @cached_property
    def band_rank(self) -> Mapping[str, int]:
        """Each listed category's place from the left. Other categories have no band rules.

        Neither has any category on a divided rack.
        """
        if self.rack.is_divided:
            return {}
        return {category.name: rank for rank, category in enumerate(self.categories)}

    @cached_property
    def band_spans(self) -> list[tuple[float, float, str]]:
        """Each category's mean left and right end over its shelves, from left to right."""
        extents: dict[str, list[tuple[int, int]]] = {}
        for row in () if self.rack.is_divided else self.rack.blocks_at.values():
            names = [self.products[block.sku].category for block in row]
            firsts = dict(zip(reversed(names), reversed(row), strict=True))
            for name, last in dict(zip(names, row, strict=True)).items():
                extents.setdefault(name, []).append((firsts[name].x, last.x + self.width(last)))
        return sorted(
            (sum(x for x, _ in band) / len(band), sum(x for _, x in band) / len(band), name)
            for name, band in extents.items()
            if name
        )

    @cached_property
    def clusters(self) -> Mapping[str, list[Product]]:
        """This rack's products of each cluster."""
        return clusters_by_name(self.products.values())

    @cached_property
    def profit(self) -> float:
        """The profit of the rack's facings and caps."""
        return math.fsum(
            product.profit * (1 if product.width is None else block.facings + block.caps)
            for block in self.rack.blocks
            for product in [self.products[block.sku]]
        )

    @property
    def fill(self) -> float:
        """The share of the clear length in use, or on a divided rack, of the usable locations."""
        if self.rack.is_divided:
            taken = {each.code for each in map(self.rack.location_of, self.rack.blocks) if each}
            usable = sum(
                each.code in taken or is_usable(self.rack, shelf, each)
                for shelf in self.rack.shelves
                for each in shelf.locations
            )
            return len(taken) / max(1, usable)
        return sum(self.used_length.values()) / max(1, sum(self.clear_length.values()))


def least_band_width(category: Category, shelf: Shelf) -> int:
    """The narrowest that a category may be on a shelf where it is present."""
    return math.ceil(_share(category.min_width or 0, shelf.length))


def band_tolerance(category: Category, rack: Rack) -> int | None:
    """The most by which a category's width may differ between two shelves."""
    if category.tolerance is None:
        return None
    return math.floor(_share(category.tolerance, rack.length))


@lru_cache(maxsize=4096)
def _share(percent: float, length: int) -> Fraction:
    # Through its decimal spelling, so that 10.1 % of 1,000 mm is exactly 101 mm.
    return Fraction(str(percent)) * length / 100
