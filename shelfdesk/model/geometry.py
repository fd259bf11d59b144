"""The arithmetic of one product on one shelf."""

from shelfdesk.model.records import Block, Orientation, Product, Shelf


def face(product: Product, orientation: Orientation) -> int:
    """How wide one unit looks from the aisle."""
    if orientation is Orientation.SIDE and product.depth is not None:
        return product.depth
    return product.width


def reach(product: Product, orientation: Orientation) -> int | None:
    """How far one unit reaches into the shelf, if known."""
    return product.width if orientation is Orientation.SIDE else product.depth


def orientations(product: Product) -> tuple[Orientation, ...]:
    """The ways a product may stand."""
    if product.side_allowed and product.depth is not None:
        return (Orientation.FRONT, Orientation.SIDE)
    return (Orientation.FRONT,)


def units_high(product: Product, shelf: Shelf) -> int:
    return 1 if product.height is None else min(product.max_stack, shelf.height // product.height)


def rows_deep(product: Product, shelf: Shelf, orientation: Orientation) -> int:
    unit_depth = reach(product, orientation)
    return 1 if unit_depth is None else shelf.depth // unit_depth


def cap_layers(product: Product, shelf: Shelf, orientation: Orientation) -> int:
    if product.height is None:
        return 0
    headroom = shelf.height - max(1, units_high(product, shelf)) * product.height
    return max(0, min(product.max_cap_layers, headroom // face(product, orientation)))


def caps_per_layer(product: Product, orientation: Orientation, facings: int) -> int:
    return 0 if product.height is None else facings * face(product, orientation) // product.height


def cap_room(product: Product, shelf: Shelf, orientation: Orientation, facings: int) -> int:
    """The most caps that a block holds."""
    return caps_per_layer(product, orientation, facings) * cap_layers(product, shelf, orientation)


def capacity(product: Product, shelf: Shelf, block: Block) -> int:
    """The units in a block, counting those stacked and those behind."""
    front_row = block.facings * units_high(product, shelf) + block.caps
    return front_row * rows_deep(product, shelf, block.orientation)
