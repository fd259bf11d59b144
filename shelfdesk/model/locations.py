"""Blocks as the floor knows them: numbered, with a place and a count of units."""

from dataclasses import dataclass

from shelfdesk.model import geometry
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Product, Shelf


@dataclass(frozen=True, slots=True, eq=False)
class Location:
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
    def code(self) -> str:
        shelf = self.shelf.name or f"{self.rack}-{self.shelf.level:02}"
        return f"{shelf}-{self.position:02}"

    @property
    def high(self) -> int:
        return geometry.units_high(self.product, self.shelf)

    @property
    def deep(self) -> int:
        return geometry.rows_deep(self.product, self.shelf, self.block.orientation)

    @property
    def capacity(self) -> int:
        return geometry.capacity(self.product, self.shelf, self.block)


def locations(planogram: Planogram) -> list[Location]:
    rack = planogram.rack
    found: list[Location] = []
    for shelf in rack.shelves:
        for position, block in enumerate(rack.blocks_at[shelf.level], 1):
            product, width = planogram.products[block.sku], planogram.width(block)
            found.append(
                Location(rack.name, shelf, len(found) + 1, position, block, product, width)
            )
    return found
