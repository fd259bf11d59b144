"""Shelfdesk: planograms for distribution centres.

The names in `__all__` are the public API, and keep working from release to release. Everything
else in the package may change. docs/python.md has examples.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from shelfdesk.files.errors import FileError
from shelfdesk.files.storage import read_document, write_document
from shelfdesk.model.document import Document
from shelfdesk.model.floor import Aisle, CrossAisle, Floor, FloorSettings, Routing
from shelfdesk.model.pallets import (
    OrderType,
    Palletising,
    PalletSettings,
    PalletType,
    ProductOrders,
)
from shelfdesk.model.pick_area import DayDemand, PickArea, PickSettings, Pin
from shelfdesk.model.records import (
    Block,
    Category,
    Location,
    Obstacle,
    Orientation,
    Product,
    Rack,
    Shelf,
    Side,
    StoredAs,
    Tag,
    TagKind,
)
from shelfdesk.model.stock import Objective
from shelfdesk.model.study import StudyError
from shelfdesk.model.units import CM, IN, MM, LengthUnit, M
from shelfdesk.rules import Rule, Violation, check_document
from shelfdesk.solve.distribute.method import Distribution, distribute
from shelfdesk.solve.document import solve_document
from shelfdesk.solve.options import Method, SolveOptions, Steering
from shelfdesk.solve.results import Conflict, RackResult, Solution, Status, StoppedError

if TYPE_CHECKING:
    from shelfdesk.files.orders.api import read_orders
    from shelfdesk.floor.labour import Labour, LabourHours, cost_labour
    from shelfdesk.model.order_lines import OrderLine, OrderLines
    from shelfdesk.reslot.method import reslot_document
    from shelfdesk.reslot.options import ReslotOptions
    from shelfdesk.reslot.results import HeldOutSaving, Move, MoveGroup, Reslotting
    from shelfdesk.studies.pallets.api import PalletResult, plan_pallets
    from shelfdesk.studies.pallets.methods import PalletMethod
    from shelfdesk.studies.pick_area.api import (
        PickAreaCost,
        PickAreaMethod,
        PickAreaResult,
        size_pick_area,
    )

__version__ = "0.1.0"

__all__ = [
    "CM",
    "IN",
    "MM",
    "Aisle",
    "Block",
    "Category",
    "Conflict",
    "CrossAisle",
    "DayDemand",
    "Distribution",
    "Document",
    "FileError",
    "Floor",
    "FloorSettings",
    "HeldOutSaving",
    "Labour",
    "LabourHours",
    "LengthUnit",
    "Location",
    "M",
    "Method",
    "Move",
    "MoveGroup",
    "Objective",
    "Obstacle",
    "OrderLine",
    "OrderLines",
    "OrderType",
    "Orientation",
    "PalletMethod",
    "PalletResult",
    "PalletSettings",
    "PalletType",
    "Palletising",
    "PickArea",
    "PickAreaCost",
    "PickAreaMethod",
    "PickAreaResult",
    "PickSettings",
    "Pin",
    "Product",
    "ProductOrders",
    "Rack",
    "RackResult",
    "ReslotOptions",
    "Reslotting",
    "Routing",
    "Rule",
    "Shelf",
    "Side",
    "Solution",
    "SolveOptions",
    "Status",
    "Steering",
    "StoppedError",
    "StoredAs",
    "StudyError",
    "Tag",
    "TagKind",
    "Violation",
    "check_document",
    "cost_labour",
    "distribute",
    "plan_pallets",
    "read_document",
    "read_orders",
    "reslot_document",
    "size_pick_area",
    "solve_document",
    "write_document",
]

# These are slow to load. They are loaded on first use, so that the window starts sooner.
_LOADED_LATE = {
    "files.orders.api": ("read_orders",),
    "floor.labour": ("Labour", "LabourHours", "cost_labour"),
    "model.order_lines": ("OrderLine", "OrderLines"),
    "reslot.method": ("reslot_document",),
    "reslot.options": ("ReslotOptions",),
    "reslot.results": ("HeldOutSaving", "Move", "MoveGroup", "Reslotting"),
    "studies.pick_area.api": ("PickAreaCost", "PickAreaMethod", "PickAreaResult", "size_pick_area"),
    "studies.pallets.api": ("PalletResult", "plan_pallets"),
    "studies.pallets.methods": ("PalletMethod",),
}

if not TYPE_CHECKING:  # a type checker would accept any misspelt name

    def __getattr__(name: str) -> object:
        for module, names in _LOADED_LATE.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
