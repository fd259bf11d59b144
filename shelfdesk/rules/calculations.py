"""The arithmetic behind a capacity, a stock and a load, in lines that a planner can check."""

from shelfdesk.model import geometry
from shelfdesk.model.numbers import counted, percent, plain_number
from shelfdesk.model.orientations import unit_sizes
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Product, Shelf, StoredAs
from shelfdesk.model.stock import days_of_cover, refills, shelf_load, stock
from shelfdesk.rules.cases import item_noun, lacks_case_pack
from shelfdesk.rules.phrases import days, kilograms


def block_calculation(planogram: Planogram, block: Block) -> list[str]:
    """How a block's capacity, width and weight are worked out."""
    product, shelf = planogram.products[block.sku], planogram.rack.shelf_at[block.level]
    if product.width is None:
        return ["Its width is unknown, so its capacity is unknown", "It counts as one facing"]
    number, gap = planogram.unit.number, planogram.rack.gap
    sizes = geometry.geometry_of(product, shelf, block)
    high, deep, reach = sizes.high, sizes.deep, geometry.reach(product, block.orientation)
    held = sizes.capacity(block.facings, block.caps)
    front_row = f"{counted(block.facings, 'facing')} × {high} high"
    caps, all_rows = counted(block.caps, "cap"), f"{front_row} × {deep} deep"
    if block.caps and sizes.cap_rows == deep:
        all_rows = f"({front_row} + {caps}) × {deep} deep"
    elif block.caps:
        all_rows += f" + {caps} × {sizes.cap_rows} deep"
    face = number(sizes.face)
    pitch = f"({face} + {number(gap)} gap)" if gap else face
    lines = [
        f"Holds {_amount(product, held)}: {all_rows}",
        f"{high} high: {_why_so_high(planogram, product, shelf, block)}",
        f"{deep} deep: "
        + ("its depth is unknown" if reach is None else f"{number(shelf.depth)} ÷ {number(reach)}"),
        f"{planogram.unit.show(planogram.width(block))} wide: {block.facings:,} × {pitch}",
    ]
    if product.units_per_item > 1:
        pack = product.units_per_item
        lines.insert(1, f"{counted(held * pack, 'unit')}: {held:,} × {pack:,} per case")
    if product.weight:
        lines.append(f"{kilograms(held * product.weight)}: {held:,} × {kilograms(product.weight)}")
    return lines


def _amount(product: Product, count: int) -> str:
    """A count of what stands on the shelf. Cases are named, since units are what is expected."""
    return counted(count, "case") if product.stored_as is StoredAs.CASE else f"{count:,}"


def _per_day(demand: float) -> str:
    return plain_number(demand, 2 if demand >= 1 else 4, grouped=True)


def _why_so_high(planogram: Planogram, product: Product, shelf: Shelf, block: Block) -> str:
    height = unit_sizes(product, block.orientation).up
    if height is None:
        return "its height is unknown"
    if product.max_stack < shelf.height // height:
        return "its max stack"
    return f"{planogram.unit.number(shelf.height)} ÷ {planogram.unit.number(height)}"


def stock_calculation(planogram: Planogram, product: Product) -> list[str]:
    """How a product's stock, days of cover and refills are worked out."""
    rack, held = planogram.rack, stock(planogram, product)
    blocks = rack.blocks_of.get(product.sku, ())
    if product.width is None and blocks:
        return ["Its stock, cover and refills are unknown until it has a width"]
    parts = [geometry.capacity(product, rack.shelf_at[block.level], block) for block in blocks]
    lines = [f"Stock {_amount(product, held)}"]
    if sum(parts) > held:
        lines[0] += f": its supply; there is room for {sum(parts):,}"
    elif len(parts) > 1:
        lines[0] += ": " + " + ".join(f"{part:,}" for part in parts)
    if lacks_case_pack(product):
        lines.append("“Units per case” is blank, so a case counts as one unit")
    if not product.demand:
        return [*lines, f"Its demand is {'blank' if product.demand is None else 0}: no refills"]
    demand = _per_day(product.item_demand)
    if product.units_per_item > 1:
        lines.append(
            f"{demand} case{'s' * (demand != '1')} per day: "
            f"{_per_day(product.demand)} ÷ {product.units_per_item:,} units per case"
        )
    how = f"{demand} ÷ {held:,}" if held else f"each {item_noun(product)} is fetched from reserve"
    return [
        *lines,
        f"Lasts {days(days_of_cover(planogram, product) or 0)}: {held:,} ÷ {demand} per day",
        f"{refills(planogram, product):,.2f} refills per day: {how}",
    ]


def load_calculation(planogram: Planogram, shelf: Shelf) -> list[str]:
    """The weight on a shelf, beside its limit."""
    load, row = shelf_load(planogram, shelf), planogram.rack.blocks_at[shelf.level]
    unweighed = sum(planogram.products[block.sku].weight is None for block in row)
    if unweighed == len(row):
        return ["Its load is unknown: no product here has a weight"] if row else []
    line = f"Carries {kilograms(load)} when full"
    if shelf.max_load:
        line += f": {percent(load / shelf.max_load)} of {kilograms(shelf.max_load)}"
    return [line, *([f"Without {counted(unweighed, 'block')} of unknown weight"] * bool(unweighed))]
