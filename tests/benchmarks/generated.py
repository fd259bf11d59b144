"""Seeded racks of a believable size and mix, for benchmarks."""

import random
from dataclasses import replace

from shelfdesk.model.document import Document
from shelfdesk.model.records import Category, Tag, TagKind
from tests.builders import product, rack, shelf

SHELF_TAGS = [("bulky",), ("touch",), ("eye",)]


def mixed_rack(count, seed=0, shelves=6, categories=5, name="A"):
    """A document of one rack with caps, tags, clusters and bands, and room for half the facings."""
    rng = random.Random(seed)
    products = []
    for index in range(count):
        is_bulky = index // categories % shelves == 0
        tags = ("bulky",) if is_bulky else rng.choices([(), ("touch",), ("eye",)], [18, 1, 1])[0]
        most = rng.randint(3, 6)
        products.append(
            product(
                f"{name}-{index:04}",
                width=rng.randint(40, 150),
                height=rng.randint(60, 240),
                depth=rng.randint(40, 200),
                name=f"Item {index + 1}",
                profit=round(rng.uniform(0.5, 6), 2),
                category=f"Group {index % categories + 1}",
                tags=tags,
                cluster="" if tags or rng.random() > 0.25 else f"{name} kit {index // 10}",
                side_allowed=rng.random() < 0.5,
                max_facings=most,
                max_shelves=rng.randint(1, 3),
                supply=most + rng.randint(0, 5),
                max_cap_layers=rng.choice([0, 1, 1, 2, 3]),
                rack=name,
            )
        )
    rows = [
        shelf(level + 1, count * 190 // shelves, rng.choice([300, 350, 400, 450]), 450, tags=tags)
        for level, tags in enumerate((SHELF_TAGS + [()] * shelves)[:shelves])
    ]
    return Document(
        products=tuple(products),
        racks=(rack(name, rows),),
        categories=tuple(
            Category(
                name=f"Group {n + 1}", min_width=40 // categories, tolerance=rng.choice([3, 5, 8])
            )
            for n in range(categories)
        ),
        tags=(Tag(name="bulky", kind=TagKind.EXCLUSIVE), Tag(name="touch"), Tag(name="eye")),
    )


def repeated(document, times):
    """A document of one rack, made into one of many racks, each with products of its own."""
    [original] = document.racks
    products, racks = [], []
    for number in range(1, times + 1):
        name = f"R{number:03}"
        products += [
            replace(p, sku=f"{name}{p.sku}", rack=name, cluster=p.cluster and name + p.cluster)
            for p in document.products
        ]
        blocks = tuple(replace(block, sku=f"{name}{block.sku}") for block in original.blocks)
        racks.append(replace(original, name=name, blocks=blocks))
    return replace(document, products=tuple(products), racks=tuple(racks))


def warehouse(racks, seed=0, each=50):
    """Racks of several builds in up to five zones, and products that have no rack yet.

    Demand is skewed, within categories and between them. A tenth of the racks are chilled.
    """
    rng, zones = random.Random(seed), min(5, max(2, racks // 5))
    built = []
    for number in range(racks):
        is_chilled, length = number % 10 == 9, rng.choice([2700, 3600])
        tags = ("chilled",) * is_chilled
        depth = rng.choice([500, 600])
        rows = [shelf(1, length, 600, depth, tags=(*tags, "floor"), max_load=900)] + [
            shelf(
                level,
                length,
                rng.choice([300, 350, 400]),
                depth,
                tags=tags,
                max_load=300,
                max_unit_weight=8,
            )
            for level in range(2, 6)
        ]
        zone = "ABCDE"[number * zones // racks]
        built.append(rack(f"{zone}{number + 1:03}", rows, gap=10, zone=zone))
    products = []
    while len(products) < racks * each:
        category, pace = f"Group {len(products):04}", rng.lognormvariate(0, 0.6)
        chilled = sum("chilled" in p.tags for p in products)
        is_chilled = racks >= 10 and chilled < 0.07 * len(products)
        for _ in range(min(rng.randint(8, 45), racks * each - len(products))):
            index, is_bulky = len(products), rng.random() < 0.08
            sizes = [rng.randint(50, 190) * (2 if is_bulky else 1) for _ in range(3)]
            products.append(
                product(
                    f"{index:05}",
                    *sizes,
                    name=f"Item {index + 1}",
                    category=category,
                    tags=("chilled",) * is_chilled + ("floor",) * is_bulky,
                    cluster=f"{category} kit {index // 6}" * (not is_bulky and rng.random() < 0.15),
                    side_allowed=rng.random() < 0.4,
                    max_facings=rng.randint(4, 10),
                    max_shelves=2,
                    max_stack=rng.randint(1, 3),
                    weight=round(sizes[0] * sizes[1] * sizes[2] * rng.uniform(1, 5) / 1e7, 2),
                    demand=round(pace * rng.lognormvariate(1.5, 1.1), 1),
                )
            )
    tags = Tag(name="chilled", kind=TagKind.EXCLUSIVE), Tag(name="floor")
    return Document(products=tuple(products), racks=tuple(built), tags=tags)
