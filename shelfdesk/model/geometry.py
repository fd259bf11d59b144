"""The arithmetic of one product on one shelf. Nothing else works these sizes out."""

from typing import NamedTuple

from shelfdesk.model.orientations import cap_orientation, unit_sizes
from shelfdesk.model.orientations import orientations as orientations
from shelfdesk.model.records import Block, Orientation, Product, Rack, Shelf
from shelfdesk.model.units import MM

BOARD = 30 * MM
"""The thickness assumed for a shelf's board. A shelf's own height is its clear height."""
PLINTH = 60 * MM
"""The room assumed under the lowest board."""
NOMINAL_WIDTH = 100 * MM
"""The width at which a product without one is shown, where no fixed location gives it a size."""
_FRONT = Orientation.FRONT  # looking up a member is slow, and a drag does it for every block


class BlockGeometry(NamedTuple):
    """How a product fills a shelf in one orientation, for any number of facings."""

    face: int
    """How wide one unit looks from the aisle."""
    pitch: int
    """The shelf length that one facing takes: its face and the finger gap."""
    high: int
    """The units that stand on each other. 0 if the product is too tall."""
    deep: int
    """The rows from front to back. 0 if the product is too deep."""
    cap_layers: int
    cap_width: int | None
    """How wide one cap is. `None` if that size is unknown, which allows no caps."""
    cap_rows: int
    """The rows of caps from front to back."""
    cap_orientation: Orientation
    unit_height: int | None
    cap_height: int | None

    @property
    def units_per_facing(self) -> int:
        return self.high * self.deep

    @property
    def units_per_cap(self) -> int:
        return self.cap_rows

    def caps_per_layer(self, facings: int) -> int:
        return facings * self.face // self.cap_width if self.cap_width else 0

    def cap_room(self, facings: int) -> int:
        """The most caps that so many facings hold."""
        return self.caps_per_layer(facings) * self.cap_layers

    def facings_for_caps(self, caps: int) -> int | None:
        """The fewest facings that hold so many caps. `None` if no number does."""
        if not caps:
            return 0
        if not (self.cap_layers and self.cap_width):
            return None
        per_layer = -(-caps // self.cap_layers)
        return -(-per_layer * self.cap_width // self.face)

    def capacity(self, facings: int, caps: int) -> int:
        """The units in a block, counting those stacked and those behind."""
        return facings * self.units_per_facing + caps * self.units_per_cap


_KNOWN: dict[tuple[object, ...], BlockGeometry] = {}
_MOST_KNOWN = 20_000


def block_geometry(
    product: Product,
    shelf: Shelf,
    orientation: Orientation,
    gap: int = 0,
    caps_lie: Orientation | None = None,
) -> BlockGeometry:
    """`gap` is the rack's finger gap, and `caps_lie` is a block's `cap_orientation`."""
    # Every repaint asks for each block's geometry, and hashing whole records would be slow.
    key = (
        product.width, product.height, product.depth, product.max_stack, product.max_cap_layers,
        tuple(product.cap_orientations), shelf.height, shelf.depth, orientation, gap, caps_lie,
    )  # fmt: skip
    if (known := _KNOWN.get(key)) is None:
        if len(_KNOWN) >= _MOST_KNOWN:
            _KNOWN.clear()
        known = _KNOWN[key] = _worked_out(product, shelf, orientation, gap, caps_lie)
    return known


def _worked_out(
    product: Product, shelf: Shelf, orientation: Orientation, gap: int, caps_lie: Orientation | None
) -> BlockGeometry:
    across, (_, up, inward) = face(product, orientation), unit_sizes(product, orientation)
    caps_lie = cap_orientation(product, orientation, caps_lie)
    cap = unit_sizes(product, caps_lie)
    high = 1 if up is None else min(product.max_stack, shelf.height // up)
    deep = rows = 1 if inward is None else shelf.depth // inward
    if cap.inward != inward:
        rows = deep * inward // cap.inward if inward and cap.inward else 0
    layers = 0
    if up and cap.across and cap.up and (rows or not deep):  # too deep is a rule of its own
        headroom = shelf.height - max(1, high) * up
        layers = max(0, min(product.max_cap_layers, headroom // cap.up))
    return BlockGeometry(
        across, across + gap, high, deep, layers, cap.across, rows, caps_lie, up, cap.up
    )


def geometry_of(product: Product, shelf: Shelf, block: Block, gap: int = 0) -> BlockGeometry:
    """The geometry of a block, with its own orientations."""
    return block_geometry(product, shelf, block.orientation, gap, block.cap_orientation)


def face(product: Product, orientation: Orientation) -> int:
    """How wide one unit looks from the aisle."""
    if orientation is _FRONT:
        return product.width or NOMINAL_WIDTH
    return unit_sizes(product, orientation).across or product.width or NOMINAL_WIDTH


def pitch(product: Product, orientation: Orientation, gap: int) -> int:
    """The shelf length that one facing takes, with its finger gap."""
    return face(product, orientation) + gap


def narrowest_block(product: Product, orientation: Orientation, gap: int) -> int:
    """The width of a block with the fewest facings that the product allows on one shelf."""
    return max(1, product.min_facings_per_shelf) * pitch(product, orientation, gap)


def reach(product: Product, orientation: Orientation) -> int | None:
    """How far one unit reaches into the shelf, if known."""
    return unit_sizes(product, orientation).inward


def capacity(product: Product, shelf: Shelf, block: Block) -> int:
    """The units in a block, counting those stacked and those behind."""
    return geometry_of(product, shelf, block).capacity(block.facings, block.caps)


def cap_room(
    product: Product,
    shelf: Shelf,
    orientation: Orientation,
    facings: int,
    caps_lie: Orientation | None = None,
) -> int:
    """The most caps that a block holds."""
    return block_geometry(product, shelf, orientation, caps_lie=caps_lie).cap_room(facings)


def shelf_elevations(rack: Rack) -> dict[int, int]:
    """By level, the height of each shelf's surface: as given, or else from the shelves below."""
    elevations, following = {}, PLINTH + BOARD
    for shelf in rack.shelves:
        elevations[shelf.level] = following if shelf.elevation is None else shelf.elevation
        following = elevations[shelf.level] + shelf.height + BOARD
    return elevations
