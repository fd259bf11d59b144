"""Blocks as the printed lists show them: numbered, with a code and a count of units."""

from dataclasses import dataclass

from shelfdesk.model import geometry
from shelfdesk.model.orientations import own_way_of_caps, way_of_caps
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Location, Orientation, Product, Shelf


@dataclass(frozen=True, slots=True, eq=False)
class PlacedBlock:
    """A block together with its rack, shelf and product."""

    rack: str
    shelf: Shelf
    number: int
    """Through the whole rack from 1: the bottom shelf first, each from left to right."""
    position: int
    """On its shelf, from 1 at the left."""
    block: Block
    product: Product
    width: int

    @property
    def shelf_key(self) -> tuple[str, int]:
        """Its rack's name and its level."""
        return self.rack, self.block.level

    @property
    def location(self) -> Location | None:
        """The fixed location that it is in, if any."""
        return self.shelf.location_at(self.block.x)

    @property
    def code(self) -> str:
        """The location code for a warehouse system: its own, or else one made up."""
        if location := self.location:
            return location.code
        shelf = self.shelf.name or f"{self.rack}-{self.shelf.level:02}"
        return f"{shelf}-{self.position:02}"

    @property
    def high(self) -> int:
        return geometry.block_geometry(self.product, self.shelf, self.block.orientation).high

    @property
    def deep(self) -> int:
        return geometry.block_geometry(self.product, self.shelf, self.block.orientation).deep

    @property
    def way_of_caps(self) -> Orientation | None:
        """The orientation of its caps, if it has any."""
        return way_of_caps(self.product, self.block)

    @property
    def own_way_of_caps(self) -> Orientation | None:
        """The orientation of its caps, unless they lie like the facings, tipped over."""
        return own_way_of_caps(self.product, self.block)

    @property
    def capacity(self) -> int:
        return geometry.capacity(self.product, self.shelf, self.block)


def placed_blocks(planogram: Planogram) -> list[PlacedBlock]:
    """A rack's blocks, in the order of their numbers."""
    rack = planogram.rack
    found: list[PlacedBlock] = []
    for shelf in rack.shelves:
        for position, block in enumerate(rack.blocks_at[shelf.level], 1):
            product, width = planogram.products[block.sku], planogram.width(block)
            found.append(
                PlacedBlock(rack.name, shelf, len(found) + 1, position, block, product, width)
            )
    return found
