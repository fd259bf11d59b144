"""Short ways to make records. Sizes here are in millimetres."""

import openpyxl

from shelfdesk.model.document import Document
from shelfdesk.model.records import Block, Orientation, Product, Rack, Shelf
from shelfdesk.model.units import MM


def mm(length):
    return None if length is None else round(length * MM)


def product(sku="P", width=100, height=100, depth=100, **fields):
    return Product(sku=sku, width=mm(width), height=mm(height), depth=mm(depth), **fields)


def shelf(level=1, length=1000, height=300, depth=400, **fields):
    return Shelf(level=level, length=mm(length), height=mm(height), depth=mm(depth), **fields)


def block(sku="P", level=1, x=0, facings=1, caps=0, side=False, **fields):
    way = Orientation.SIDE if side else Orientation.FRONT
    return Block(
        sku=sku, level=level, x=mm(x), facings=facings, caps=caps, orientation=way, **fields
    )


def rack(name="A", shelves=1, blocks=(), gap=0, **fields):
    """`shelves` is a list of shelves, or a number of plain ones."""
    if isinstance(shelves, int):
        shelves = [shelf(level) for level in range(1, shelves + 1)]
    return Rack(name=name, shelves=tuple(shelves), blocks=tuple(blocks), gap=mm(gap), **fields)


def document(products=(), shelves=1, blocks=(), categories=(), tags=(), **rack_fields):
    """A document of one rack, named A."""
    return Document(
        products=tuple(products),
        racks=(rack("A", shelves, blocks, **rack_fields),),
        categories=tuple(categories),
        tags=tuple(tags),
    ).with_used_tags_listed()


def planogram(*arguments, **keywords):
    return document(*arguments, **keywords).planograms["A"]


def workbook(path, **sheets):
    """Write a small clean workbook. A given sheet replaces the default; `None` leaves it out."""
    defaults = {
        "Products": [["sku", "width (mm)"], ["P", 100]],
        "Shelves": [["level", "length (mm)", "height (mm)", "depth (mm)"], [1, 1000, 300, 400]],
    }
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in (defaults | sheets).items():
        if rows is not None:
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
    book.save(path)
    return path
