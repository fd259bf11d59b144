"""Reads one study from a file, whatever else the file holds."""

from pathlib import Path

from shelfdesk.files.lists.sources import read_spreadsheet
from shelfdesk.files.storage import read_content, read_document
from shelfdesk.files.studies.finding import kept_sheets, read_study
from shelfdesk.files.studies.tables import StudyForm
from shelfdesk.model.document import Document


def open_study(form: StudyForm, path: Path) -> Document:
    """A document that has the study, and perhaps no more. Raises `FileError`."""
    sheets = read_spreadsheet(read_content(path), str(path))
    if not sheets:
        document = read_document(path)
        if form.of(document):
            return document
        sheets = kept_sheets(document)
    return read_study(form, sheets, str(path))[0]
