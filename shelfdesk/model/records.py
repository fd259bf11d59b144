"""The things a document is made of. `None` means unknown or no limit; blank text is `""`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property


@dataclass(frozen=True, slots=True)
class Formatted:
    """A number with the spreadsheet format that gives it meaning: a date, a percentage, 000417."""

    value: float
    number_format: str


KeptCell = str | bool | int | float | Formatted
"""A cell that Shelfdesk has no use for, and keeps to export again."""


class Orientation(StrEnum):
    FRONT = "front"
    SIDE = "side"


class TagKind(StrEnum):
    EXCLUSIVE = "H"
    DEMAND = "H+"


@dataclass(frozen=True, slots=True, kw_only=True)
class Product:
    sku: str
    name: str = ""
    width: int
    height: int | None = None
    depth: int | None = None
    profit: float = 1.0
    category: str = ""
    tags: tuple[str, ...] = ()
    cluster: str = ""
    side_allowed: bool = False
    min_facings: int = 1
    max_facings: int | None = None
    min_facings_per_shelf: int = 1
    max_facings_per_shelf: int | None = None
    min_shelves: int = 0
    max_shelves: int | None = None
    supply: int | None = None
    min_caps: int = 0
    max_cap_layers: int = 0
    rack: str = ""
    weight: float | None = None
    max_stack: int = 1
    demand: float | None = None
    extras: Mapping[str, KeptCell] = field(default_factory=dict, hash=False)

    @property
    def label(self) -> str:
        return self.name or self.sku

    @property
    def required(self) -> bool:
        """Whether leaving the product out breaks one of its own minimums."""
        return self.min_facings > 0 or self.min_shelves > 0 or self.min_caps > 0


@dataclass(frozen=True, slots=True, kw_only=True)
class Shelf:
    level: int
    length: int
    height: int
    depth: int
    tags: tuple[str, ...] = ()
    max_load: float | None = None
    min_unit_weight: float | None = None
    max_unit_weight: float | None = None
    name: str = ""
    extras: Mapping[str, KeptCell] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Block:
    """One product on one shelf."""

    level: int
    x: int = 0
    sku: str
    orientation: Orientation = Orientation.FRONT
    facings: int = 1
    caps: int = 0
    locked: bool = False
    extras: Mapping[str, KeptCell] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, kw_only=True)
class Rack:
    """Shelves from the bottom up, and the blocks that stand on them."""

    name: str
    shelves: tuple[Shelf, ...]
    blocks: tuple[Block, ...] = ()
    adjacent_shelves: bool = True
    gap: int = 0
    restock_days: float = 1.0
    zone: str = ""
    extras: Mapping[str, KeptCell] = field(default_factory=dict, hash=False)

    @cached_property
    def shelf_at(self) -> Mapping[int, Shelf]:
        return {shelf.level: shelf for shelf in self.shelves}

    @cached_property
    def blocks_at(self) -> Mapping[int, list[Block]]:
        """Each level's blocks, from left to right."""
        rows: dict[int, list[Block]] = {shelf.level: [] for shelf in self.shelves}
        for block in sorted(self.blocks, key=lambda block: block.x):
            rows[block.level].append(block)
        return rows

    @cached_property
    def blocks_of(self) -> Mapping[str, list[Block]]:
        """The blocks of each product that has any, by SKU."""
        found: dict[str, list[Block]] = {}
        for block in self.blocks:
            found.setdefault(block.sku, []).append(block)
        return found

    @property
    def length(self) -> int:
        """The length of the longest shelf."""
        return max(shelf.length for shelf in self.shelves)


@dataclass(frozen=True, slots=True, kw_only=True)
class Category:
    """A vertical band. Its limits are percentages."""

    name: str
    min_width: float | None = None
    tolerance: float | None = None
    colour: str = ""
    extras: Mapping[str, KeptCell] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Tag:
    name: str
    kind: TagKind = TagKind.DEMAND
    extras: Mapping[str, KeptCell] = field(default_factory=dict, hash=False)
