"""Distributes and solves generated warehouses of 50 products a rack.

With a folder of store lists (NAME-products.csv and NAME-shelves.csv), it also sets their refills a
day beside those of equal facings for all.
"""

import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from shelfdesk import SolveOptions, check_document, read_document, solve_document
from shelfdesk.model.stock import outlook, workload_spread, zone_workloads
from shelfdesk.rules.unplaced import why_it_fits_nowhere
from shelfdesk.solve.options import ZONE_TIME_LIMIT
from shelfdesk.solve.processes import usable_cores
from shelfdesk.solve.rack import solve_rack
from shelfdesk.solve.zone.distribute import distribute
from tests.benchmarks.generated import warehouse
from tests.benchmarks.measuring import children_peak_megabytes, in_fresh_process, peak_megabytes


def add_arguments(parser):
    parser.add_argument("folder", nargs="?", type=Path, help="store lists")
    parser.add_argument("--racks", nargs="*", type=int, default=[10, 25, 50, 100])


def run(arguments):
    figures = {"warehouses": [in_fresh_process(one_warehouse, count) for count in arguments.racks]}
    if arguments.folder:
        figures["stores"] = list(map(one_store, sorted(arguments.folder.glob("*-products.csv"))))
    return figures


def one_warehouse(racks):
    document = warehouse(racks)
    started = time.perf_counter()
    distribution = distribute(document)
    distributed = time.perf_counter()
    options = SolveOptions(objective="restocks", time_limit=ZONE_TIME_LIMIT)
    solution = solve_document(distribution.document, options)
    seconds, solved = time.perf_counter() - started, solution.document
    homes = {(product.category, product.rack) for product in solved.products}
    return {
        "racks": racks,
        "products": len(document.products),
        "distribute_s": round(distributed - started, 1),
        "total_s": round(seconds, 1),
        "s_a_rack": round(seconds / racks, 2),
        "peak_mb": peak_megabytes() + usable_cores() * children_peak_megabytes(),
        "zone_spread_pct": round(100 * workload_spread(zone_workloads(solved).values()), 1),
        "racks_a_category": round(len(homes) / len({category for category, _ in homes}), 2),
        "homeless": len(distribution.homeless),
        "violations": len(check_document(solved)),
        "refills": round(solution.value, 1),
        "gap_pct": round(100 * (1 - solution.bound / solution.value), 2),
    }


def one_store(products):
    name = products.name.removesuffix("-products.csv")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "store.shelfdesk"
        shelves = products.with_name(f"{name}-shelves.csv")
        command = ["import", products, "--shelves", shelves, "--units", "mm", "-o", path]
        subprocess.run([sys.executable, "-m", "shelfdesk", *command], check=True, stdout=sys.stderr)
        document = distribute(read_document(path)).document
    solution = solve_document(document, SolveOptions(objective="restocks"))
    equal = [equal_facings(each) for each in document.planograms.values()]
    plain = outlook([planogram for _, planogram in equal])
    return {
        "store": name,
        "products": len(document.products),
        "racks": len(document.racks),
        "equal_facings": "/".join(str(facings) for facings, _ in equal),
        "refills_equal": round(plain.refills, 2),
        "refills_solved": round(solution.value, 2),
        "bound": round(solution.bound, 2),
        "saved_pct": round(100 * (1 - solution.value / plain.refills), 1),
    }


def equal_facings(planogram):
    """The most facings that every product that fits can have alike, within its own maximum.

    Each product still gets its best shelf, which flatters this plan.
    """
    fitting = [p for p in planogram.products.values() if not why_it_fits_nowhere(planogram, p)]
    best = None
    for facings in range(1, max(p.max_facings or 20 for p in fitting) + 1):
        counts = {p.sku: min(facings, p.max_facings or facings) for p in fitting}
        fixed = {
            p.sku: replace(p, min_facings=counts[p.sku], max_facings=counts[p.sku]) for p in fitting
        }
        alike = replace(planogram.with_blocks(()), products=fixed)
        result = solve_rack(alike, SolveOptions(objective="restocks"))
        if result.blocks is None:
            # If not even one facing each fits, the plan that leaves out the fewest stands in.
            return best or (facings, planogram.with_blocks(result.fallback))
        best = facings, planogram.with_blocks(result.blocks)
    return best
