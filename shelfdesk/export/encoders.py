"""One function for each export format, which makes the file's bytes from a request.

Qt and XlsxWriter are imported inside the functions that use them. The other formats then work
without Qt, and the window starts sooner.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from shelfdesk.export.product_pictures import ExportedPictures
from shelfdesk.export.request import ExportRequest, ExportResult
from shelfdesk.files.document.json_format import encode_document
from shelfdesk.files.reports.change_list import ChangeList
from shelfdesk.files.reports.location_list import encode_locations, location_warnings
from shelfdesk.files.storage import read_document

if TYPE_CHECKING:
    from shelfdesk.render.floor.picture import FloorMapPicture
    from shelfdesk.render.paper.booklet import Booklet
    from shelfdesk.render.paper.pdf_output import PageFiller
    from shelfdesk.render.pictures import Drawable
    from shelfdesk.render.product_pictures.drawing import PictureSource


def workbook(request: ExportRequest) -> ExportResult:
    """Return the whole document as a workbook, with a picture of each rack if Qt is loaded."""
    from shelfdesk.files.workbook.writer import encode_workbook

    document = request.stored_document
    if not request.can_draw:
        return ExportResult(encode_workbook(document, progress=request.progress), {"pictures": 0})
    from shelfdesk.render.pictures import workbook_with_pictures

    pictures = ExportedPictures(request)
    content = workbook_with_pictures(document, request.colours, request.progress, pictures.source)
    return pictures.result(content, pictures=len(document.racks))


def shelfdesk_document(request: ExportRequest) -> ExportResult:
    """Return the whole document in Shelfdesk's own format."""
    return ExportResult(encode_document(request.stored_document))


def locations_csv(request: ExportRequest) -> ExportResult:
    """Return a CSV file with one row per block."""
    document, racks = request.document, request.rack_names
    warnings = location_warnings(document, racks)
    return ExportResult(encode_locations(document, racks), messages=warnings)


def slotting_csv(request: ExportRequest) -> ExportResult:
    """Return the slotting file as CSV."""
    from shelfdesk.files.locations.slotting_file import encode_slotting_csv

    return ExportResult(encode_slotting_csv(request.document, request.rack_names))


def slotting_workbook(request: ExportRequest) -> ExportResult:
    """Return the slotting file as a workbook."""
    from shelfdesk.files.locations.slotting_file import encode_slotting_xlsx

    return ExportResult(encode_slotting_xlsx(request.document, request.rack_names))


def plan_pages(request: ExportRequest, booklet: Booklet) -> Iterator[float]:
    """Add the pages that the PDF and the printer share, and yield the share done."""
    from shelfdesk.render.floor.picture import fill_floor
    from shelfdesk.render.paper.page_contents import fill_plan

    if request.includes_floor:
        yield from fill_floor(_floor_picture(request), booklet)
    yield from fill_plan(request.document, request.rack_names, booklet)


def plan_pdf(request: ExportRequest) -> ExportResult:
    """Return a PDF with the picture and the stocking list of each rack, after the floor."""
    return ExportResult(_pdf(request, request.title, partial(plan_pages, request)))


def floor_pdf(request: ExportRequest) -> ExportResult:
    """Return a PDF of the floor alone."""
    from shelfdesk.render.floor.picture import fill_floor

    return ExportResult(_pdf(request, request.title, partial(fill_floor, _floor_picture(request))))


def floor_png(request: ExportRequest) -> ExportResult:
    """Return a PNG picture of the floor alone."""
    from shelfdesk.render.pictures import png_bytes

    return ExportResult(png_bytes(_floor_picture(request), request.progress))


def floor_svg(request: ExportRequest) -> ExportResult:
    """Return an SVG picture of the floor alone."""
    from shelfdesk.render.pictures import svg_bytes

    return ExportResult(svg_bytes(_floor_picture(request), request.progress))


def racks_png(request: ExportRequest) -> ExportResult:
    """Return one PNG picture of the racks."""
    from shelfdesk.render.pictures import png_bytes

    pictures = ExportedPictures(request)
    return pictures.result(png_bytes(_racks_picture(request, pictures.source), request.progress))


def racks_svg(request: ExportRequest) -> ExportResult:
    """Return one SVG picture of the racks."""
    from shelfdesk.render.pictures import svg_bytes
    from shelfdesk.render.product_pictures.svg import SvgPictures

    pictures = ExportedPictures(request)
    shared = SvgPictures(pictures.source) if pictures.source else None
    content = svg_bytes(_racks_picture(request, shared), request.progress)
    return pictures.result(shared.embed(content) if shared else content)


def change_list_pdf(request: ExportRequest) -> ExportResult:
    """Return a PDF with the steps from the older plan to this one."""
    from shelfdesk.render.paper.page_contents import fill_changes

    changes, title = _changes_and_title(request)
    return _change_list_result(_pdf(request, title, partial(fill_changes, changes)), changes)


def change_list_workbook(request: ExportRequest) -> ExportResult:
    """Return a workbook with the steps from the older plan to this one."""
    changes, title = _changes_and_title(request)
    return _change_list_result(changes.workbook(title), changes)


def _pdf(request: ExportRequest, title: str, fill: PageFiller) -> bytes:
    from shelfdesk.render.paper.pdf_output import page_layout, pdf_bytes

    return pdf_bytes(title, fill, page_layout(request.paper), request.progress)


def _racks_picture(request: ExportRequest, pictures: PictureSource | None) -> Drawable:
    from shelfdesk.render.floor.picture import FloorAboveRacks
    from shelfdesk.render.racks_picture import RacksPicture

    racks = RacksPicture(request.document, request.rack_names, request.colours, pictures)
    return FloorAboveRacks(_floor_picture(request), racks) if request.includes_floor else racks


def _floor_picture(request: ExportRequest) -> FloorMapPicture:
    from shelfdesk.render.floor.picture import FloorMapPicture

    # The bar waits at its start while the labour is worked out, but Stop is heard.
    return FloorMapPicture(request.document, request.floor_colour_by, lambda _: request.progress(0))


def _changes_and_title(request: ExportRequest) -> tuple[ChangeList, str]:
    if request.older_plan is None:
        raise ValueError("a change list needs an older plan")
    changes = ChangeList(read_document(request.older_plan), request.document, request.racks)
    return changes, f"{request.title}: changes from {request.older_plan.name}"


def _change_list_result(content: bytes, changes: ChangeList) -> ExportResult:
    return ExportResult(content, {"steps": len(changes.lines)}, [changes.overview])
