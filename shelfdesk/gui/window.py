"""The main window: it puts the pages and menus together, and remembers its layout."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QSplitter

from shelfdesk.bundled import resource
from shelfdesk.gui.commands import files, solving, views
from shelfdesk.gui.floor.product_drag import FLOOR_TAB
from shelfdesk.gui.pages.planogram import PlanogramPage
from shelfdesk.gui.shell.fix_offer import FixOffer
from shelfdesk.gui.shell.menus import FLOOR_TOOLS, ON_PRODUCT_CELLS, ON_PRODUCTS, ON_RACK, Menus
from shelfdesk.gui.shell.recovery import Recovery
from shelfdesk.gui.shell.status_bar import StatusBar
from shelfdesk.gui.studies.tabs import PalletsTab, PickAreaTab
from shelfdesk.gui.widgets.appearance import refresh_icons, style_sheet_deferred
from shelfdesk.gui.widgets.layouts import column, widget_with
from shelfdesk.gui.widgets.lazy_tab import LazyTab
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.document import Document

if TYPE_CHECKING:  # each is loaded when its tab is first shown
    from shelfdesk.gui.floor.page import FloorPage
    from shelfdesk.gui.pages.overview import OverviewPage
    from shelfdesk.gui.pages.products import ProductsPage
    from shelfdesk.gui.pages.tags import TagsPage


class Window(QMainWindow):
    """The main window. `home` is the folder for settings and recovery copies."""

    def __init__(self, home: Path) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(self, home)
        views.use_scheme(workspace, views.current_scheme(workspace))
        self.setWindowIcon(QIcon(str(resource("icons", "shelfdesk.svg"))))
        with style_sheet_deferred():
            self._build()
        refresh_icons(self)  # the workspace made its widgets before the theme was known
        self.planogram.fold_panels()  # a folded panel's height depends on the style sheet
        workspace.editor.open(Document(), "Untitled")
        self._restore_layout()

    def _build(self) -> None:
        workspace = self.workspace
        editor, pages = workspace.editor, workspace.pages
        self.menus = Menus(workspace)
        self.planogram = PlanogramPage(
            workspace, self.menus.actions, self.menus.button("presets", "Add")
        )
        self.menus.add_context_menu(self.planogram.racks, ON_RACK)
        self.menus.add_context_menu(self.planogram.products.list, ON_PRODUCTS)
        pages.addTab(self.planogram, "Planogram")
        pages.setCornerWidget(self.planogram.fold_buttons)
        workspace.folded.changed.connect(self.menus.refresh)
        self.floor, self.overview = LazyTab(self._floor_page), LazyTab(self._overview_page)
        self.products, self.tags = LazyTab(self._products_page), LazyTab(self._tags_page)
        workspace.floor.setParent(self.floor)  # it needs an owner before its page is built
        pages.addTab(self.floor, "Floor")
        pages.addTab(self.overview, "Overview")
        pages.addTab(self.products, "Products")
        pages.addTab(self.tags, "Tags and categories")
        self.pick_area, self.pallets = PickAreaTab(workspace), PalletsTab(workspace)
        pages.addTab(self.pick_area, "Pick area")
        pages.addTab(self.pallets, "Pallets")
        # The banner is below the pages: above them, it would move the canvas when it appears.
        layout = column(pages, workspace.banner, spacing=0)
        layout.setStretchFactor(pages, 1)
        self.setCentralWidget(widget_with(layout))
        self.fix_offer = FixOffer(workspace, self.menus.actions["keep_and_fix"])
        self.status = StatusBar(workspace)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.recovery = Recovery(workspace)
        editor.history_changed.connect(self._show_title)
        editor.opened.connect(workspace.banner.hide)
        editor.opened.connect(self._show_first_page)
        editor.changed.connect(self._show_floor_tab)
        workspace.solving.ended.connect(partial(solving.report_outcome, workspace))

    def _floor_page(self) -> "FloorPage":
        from shelfdesk.gui.floor.page import FloorPage

        workspace, menus = self.workspace, self.menus
        tools = [menus.button(name, text) for name, text in FLOOR_TOOLS.items()]
        page = FloorPage(workspace.floor, workspace.labour, workspace.jobs, menus.actions, tools)
        page.product_dragged.connect(workspace.product_drag.start_on_floor)
        self._restore_splitter(page)
        return page

    def _overview_page(self) -> "OverviewPage":
        from shelfdesk.gui.pages.overview import OverviewPage

        actions = self.menus.actions
        return OverviewPage(self.workspace, actions["distribute"], actions["draw_rack"])

    def _products_page(self) -> "ProductsPage":
        from shelfdesk.gui.pages.products import ProductsPage

        page = ProductsPage(self.workspace.editor)
        self.menus.add_context_menu(page.view, ON_PRODUCT_CELLS)
        return page

    def _tags_page(self) -> "TagsPage":
        from shelfdesk.gui.pages.tags import TagsPage

        return TagsPage(self.workspace.editor)

    def _show_first_page(self) -> None:
        editor, document = self.workspace.editor, self.workspace.editor.document
        studies = [tab for tab in (self.pick_area, self.pallets) if tab.storage.of(document)]
        pages = self.workspace.pages
        if document.floor and not editor.starts_on_rack:
            self.workspace.show_floor()
        elif studies and not (document.racks or document.products):
            pages.setCurrentWidget(studies[0])
        else:
            self.workspace.show_canvas()
        pages.setTabVisible(FLOOR_TAB, document.floor is not None)

    def _show_floor_tab(self) -> None:
        """Only a document with a floor has the Floor tab."""
        pages, has_floor = self.workspace.pages, self.workspace.editor.document.floor is not None
        if has_floor == pages.isTabVisible(FLOOR_TAB):
            return
        if self.workspace.on_floor:
            pages.setCurrentWidget(self.overview)
        pages.setTabVisible(FLOOR_TAB, has_floor)
        if has_floor:
            self.workspace.show_floor()

    def _show_title(self) -> None:
        editor = self.workspace.editor
        self.setWindowTitle(f"{editor.title.replace('[*]', '')}[*] – Shelfdesk")
        self.setWindowModified(not editor.history.isClean())

    def _restore_layout(self) -> None:
        settings = self.workspace.settings
        geometry = settings.value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            available = self.screen().availableSize()
            self.resize(min(1500, available.width()), min(900, available.height() - 30))
        for splitter in self.findChildren(QSplitter):
            self._restore_splitter(splitter)

    def _restore_splitter(self, splitter: QSplitter) -> None:
        state = self.workspace.settings.value(f"splitters/{splitter.objectName()}")
        if isinstance(state, QByteArray):
            splitter.restoreState(state)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not files.confirm_discard(self.workspace):
            event.ignore()
            return
        settings = self.workspace.settings
        settings.setValue("geometry", self.saveGeometry())
        for splitter in self.findChildren(QSplitter):
            if splitter.objectName():
                settings.setValue(f"splitters/{splitter.objectName()}", splitter.saveState())
        settings.sync()
        self.workspace.jobs.abandon_all()
        self.workspace.pictures.close()
        self.recovery.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        files.open_file(self.workspace, Path(event.mimeData().urls()[0].toLocalFile()))
