"""A study's tab: a start screen while the document has no study, and then the study's page."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtWidgets import QCommandLinkButton, QStackedWidget, QWidget

from shelfdesk.edit.pallets import starter_palletising
from shelfdesk.edit.pick_area import add_demand, new_product_rows
from shelfdesk.files.errors import FileError
from shelfdesk.files.tables.studies import PALLETISING, PICK_AREA, StudyStorage
from shelfdesk.gui.studies import import_export
from shelfdesk.gui.widgets.controls import label, start_button
from shelfdesk.gui.widgets.layouts import STRETCH, column, row, widget_with
from shelfdesk.gui.widgets.refresh import RefreshWhenVisible
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.document import Document
from shelfdesk.model.pick_area import PickArea


class StartOption(NamedTuple):
    """A button on the start screen."""

    icon: str
    title: str
    explanation: str
    action: Callable[[], object]


class StudyTab(QStackedWidget):
    """Shows the start screen or the page. Each is built when it is first needed."""

    def __init__(self, workspace: Workspace, storage: StudyStorage) -> None:
        super().__init__()
        self.workspace, self.storage = workspace, storage
        self.page: Any = None
        self.buttons: dict[str, QCommandLinkButton] = {}
        self.sheet_error = label(role="faint", wrap=True)
        self._start_screen: QWidget | None = None
        RefreshWhenVisible(self, self._refresh, workspace.editor.changed)

    def start_screen(self) -> tuple[str, str, Sequence[StartOption]]:
        """Return the start screen's title, introduction and buttons."""
        raise NotImplementedError

    def new_page(self) -> QWidget:
        """Build the study's page. Its module is imported here, as the charts are slow to load."""
        raise NotImplementedError

    def begin(self, study: object) -> None:
        """Put a new study into the document, as one undo step."""
        editor = self.workspace.editor
        editor.commit("Start a study", self.storage.put(editor.document, study))

    def _refresh(self) -> None:
        document = self.workspace.editor.document
        if self.storage.of(document):
            if self.page is None:
                self.page = self.new_page()
                self.addWidget(self.page)
            self.setCurrentWidget(self.page)
        else:
            if self._start_screen is None:
                self._start_screen = self._new_start_screen()
                self.addWidget(self._start_screen)
            self.sheet_error.setText(_sheet_error(self.storage, document))
            self.setCurrentWidget(self._start_screen)

    def _new_start_screen(self) -> QWidget:
        title, introduction, options = self.start_screen()
        for option in options:
            button = start_button(option.title, option.explanation, option.icon)
            button.clicked.connect(lambda _=False, action=option.action: action())
            self.buttons[option.title] = button
        words = label(title, "title"), label(introduction, "faint", wrap=True)
        card = widget_with(column(*words, *self.buttons.values(), self.sheet_error, spacing=10))
        card.setFixedWidth(520)
        return widget_with(column(STRETCH, row(STRETCH, card, STRETCH), STRETCH, STRETCH))


class PickAreaTab(StudyTab):
    """The tab for pick-area sizing."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, PICK_AREA)

    def start_screen(self) -> tuple[str, str, Sequence[StartOption]]:
        """Offer the example, an order history, a workbook, or typing."""
        workspace, blank = self.workspace, PickArea()
        return (
            "How large should the pick area be?",
            "More floor locations mean longer walks, and fewer mean emergency refills. "
            "Find the cheapest size, and the number of locations for each product.",
            (
                StartOption("solve", "Try the published example",
                            "Twenty products of a retail chain.",
                            partial(import_export.open_example, workspace, PICK_AREA)),
                StartOption("import", "Import order history",
                            "Lines with a date, a SKU and a quantity.",
                            self._import_history),
                StartOption("open", "Import a workbook", "With the sheets Demand and Pick area.",
                            partial(import_export.import_study, workspace, PICK_AREA)),
                StartOption("add", "Type it in", "Or paste demand by weekday from Excel.",
                            partial(self.begin, add_demand(blank, new_product_rows(blank)))),
            ),
        )  # fmt: skip

    def new_page(self) -> QWidget:
        """Build the Pick area page."""
        from shelfdesk.gui.studies.pick_area.page import PickAreaPage

        return PickAreaPage(self.workspace)

    def _import_history(self) -> None:
        from shelfdesk.gui.studies.pick_area.from_history import demand_from_history  # slow to load

        demand_from_history(self.workspace)


class PalletsTab(StudyTab):
    """The tab for palletising."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, PALLETISING)

    def start_screen(self) -> tuple[str, str, Sequence[StartOption]]:
        """Offer the example, a workbook, or typing."""
        workspace = self.workspace
        return (
            "Which pallets should be built today?",
            "From the day's orders, find how many pallets of each size make the best use of the "
            "warehouse, and see which orders must wait.",
            (
                StartOption("solve", "Try the published example",
                            "Three products of a cement works.",
                            partial(import_export.open_example, workspace, PALLETISING)),
                StartOption("open", "Import a workbook",
                            "With the sheets Pallet types, Order types, Orders and Palletising.",
                            partial(import_export.import_study, workspace, PALLETISING)),
                StartOption("add", "Type it in", "Or paste the tables from Excel.",
                            partial(self.begin, starter_palletising())),
            ),
        )  # fmt: skip

    def new_page(self) -> QWidget:
        """Build the Pallets page."""
        from shelfdesk.gui.studies.pallets.page import PalletsPage

        return PalletsPage(self.workspace)


def _sheet_error(storage: StudyStorage, document: Document) -> str:
    """Return why sheets with the study's titles could not be read as a study, or ""."""
    if not document.extra_sheets:
        return ""
    from shelfdesk.files.workbook.study_detection import (  # slow to load
        count_study_sheets,
        kept_sheets,
        read_study,
    )

    sheets = kept_sheets(document)
    try:
        if count_study_sheets(storage, sheets):
            read_study(storage, sheets, "the workbook")
    except FileError as error:
        return f"Some sheets have this study's names, but cannot be used for it. In {error}."
    return ""
