"""Tells a whole document from a list, whatever the file's ending."""

from pathlib import Path

from shelfdesk.files.lists.progress import Progress, unwatched
from shelfdesk.files.lists.sources import Source, read_source
from shelfdesk.files.native import decode_document
from shelfdesk.files.storage import DOCUMENT_ENDING, is_native, read_content, read_document
from shelfdesk.model.document import Document


def open_any(
    path: Path, encoding: str | None = None, progress: Progress = unwatched
) -> Document | Source:
    """A `.shelfdesk` document, or else the file's sheets, which may be a clean workbook's."""
    if path.suffix.lower() == DOCUMENT_ENDING:
        return read_document(path)
    if is_native(content := read_content(path)) and b'"' in content[:40]:  # a list may start {sku}
        return decode_document(content, str(path))
    return read_source(path, encoding, progress)
