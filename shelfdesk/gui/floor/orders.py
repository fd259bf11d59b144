"""Lists the trips of the order history, and draws the chosen one's route on the floor."""

from datetime import date
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QAbstractTableModel, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QHideEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from shelfdesk.gui.floor.view import FloorView
from shelfdesk.gui.state.jobs import Job, Jobs
from shelfdesk.gui.state.live_labour import LiveLabour
from shelfdesk.gui.widgets.controls import label, named, style_table
from shelfdesk.gui.widgets.inputs import search_box
from shelfdesk.gui.widgets.layouts import column
from shelfdesk.gui.widgets.model_index import TOP, Index
from shelfdesk.gui.widgets.refresh import RefreshWhenVisible
from shelfdesk.model.numbers import counted, quoted
from shelfdesk.model.units import M
from shelfdesk.render.floor.drawing import FloorDrawing
from shelfdesk.render.floor.key import distance_text
from shelfdesk.render.floor.route import STOP_RADIUS, draw_route

if TYPE_CHECKING:  # these load numpy, and the window starts sooner without
    from shelfdesk.floor.labour import LabourModel
    from shelfdesk.floor.order_route import OrderRoute

_HEADERS = ("Trip", "Date", "Lines")
_MOST_LISTED = 8


class TripTable(QAbstractTableModel):
    """A row for each trip. A cell is worked out when it is shown, so millions cost nothing."""

    labour_model: "LabourModel | None" = None

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.labour_model.trips) if self.labour_model and not parent.isValid() else 0

    def columnCount(self, parent: Index = TOP) -> int:
        return len(_HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_title = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return _HEADERS[section] if is_title else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole and index.column() == 2:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role != Qt.ItemDataRole.DisplayRole or not self.labour_model:
            return None
        from shelfdesk.floor.order_route import trip_title

        trips, trip = self.labour_model.trips, index.row()
        if index.column() == 0:
            return trip_title(self.labour_model, trip).removeprefix("Order ")
        if index.column() == 1:
            return date.fromordinal(trips.day[trip]).isoformat()
        return f"{trips.starts[trip + 1] - trips.starts[trip]:,}"


class OrderPanel(QWidget):
    """A box for an order number over the list of trips. The route shows while the panel does."""

    def __init__(self, view: FloorView, labour: LiveLabour, jobs: Jobs, prompt: QWidget) -> None:
        """`prompt` is shown instead of the list if the document has no order lines."""
        super().__init__()
        self._view, self._jobs, self._prompt = view, jobs, prompt
        self._job: Job | None = None
        self.route: OrderRoute | None = None
        self.box = search_box("Order or batch number")
        self.title, self.details = label(role="heading"), label(role="faint", wrap=True)
        self._trips, self.table = TripTable(self), named(QTableView(), "Trips")
        self._set_up_table()
        self._top = QWidget()
        self._top.setLayout(column(self.box, self.title, self.details, margin=8, spacing=4))
        self.setLayout(column(self._top, self.table, prompt, spacing=0))
        self.box.returnPressed.connect(self._find_order)
        self.box.textChanged.connect(lambda text: None if text else self.table.clearSelection())
        view.overlays.insert(0, self._paint_route)
        view.note_at = self._stop_note
        view.editor.opened.connect(self.box.clear)
        RefreshWhenVisible(self, self._refresh, labour.changed, view.editor.changed)

    def _set_up_table(self) -> None:
        table, header = self.table, self.table.horizontalHeader()
        table.setModel(self._trips)
        style_table(table, widest_column=400)
        table.setShowGrid(False)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.verticalHeader().hide()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(1, table.fontMetrics().horizontalAdvance("2000-00-00") + 14)
        header.resizeSection(2, table.fontMetrics().horizontalAdvance("Lines") + 18)
        table.selectionModel().selectionChanged.connect(lambda: self._find_route(reveal=True))

    def _current_model(self) -> "LabourModel | None":
        """While a document is being opened, the editor still has the last one's model."""
        model, document = self._view.editor.labour_model, self._view.editor.document
        return model if model and model.lines == document.order_lines else None

    def _refresh(self) -> None:
        shown, model = self._trips.labour_model, self._current_model()
        lines = self._view.editor.document.order_lines
        self._prompt.setVisible(lines is None)
        self._top.setVisible(lines is not None)
        self.table.setVisible(lines is not None)
        if shown and shown.lines == lines:  # the same trips, so the chosen one stays
            self._trips.labour_model = model or shown
        else:
            self._trips.beginResetModel()
            self._trips.labour_model = model
            self._trips.endResetModel()
        self._find_route(reveal=False)

    def _find_order(self) -> None:
        model, name = self._trips.labour_model, self.box.text().strip()
        if not (model and name):
            return
        from shelfdesk.floor.order_route import trip_of_order

        if (trip := trip_of_order(model, name)) is None:
            self.table.clearSelection()
            self.details.setText(f"No order or batch {quoted(name)} has a line to pick.")
        else:
            self.table.setCurrentIndex(self._trips.index(trip, 0))
            self.table.scrollTo(self.table.currentIndex(), QTableView.ScrollHint.PositionAtCenter)

    def _find_route(self, *, reveal: bool) -> None:
        """Work in the background, because a shortest tour may have to load its compiled code."""
        model, rows = self._current_model(), self.table.selectionModel().selection()
        if self._job:
            self._job.stop.set()
        if model is None or rows.isEmpty():
            self._show_route(None, reveal=False)
            return
        from shelfdesk.floor.order_route import order_route

        trip = rows.first().top()
        self._job = self._jobs.start(
            "Finding the route",
            lambda job: order_route(model, trip),
            lambda route: self._show_route(route, reveal=reveal),
        )

    def _show_route(self, route: "OrderRoute | None", *, reveal: bool) -> None:
        view, self.route = self._view, route
        document, view.stressed = view.editor.document, None
        view.update()
        if route is None:
            count = self._trips.rowCount()
            self.title.setText(counted(count, "trip") if self._trips.labour_model else "Reading…")
            self.details.setText("Choose one to see its route.\n")
            return
        length = distance_text(route.metres * M, document.unit, 1)
        self.title.setText(route.title[:28])
        unplaced = f"{counted(len(route.unplaced), 'product')} not on the floor" * bool(
            route.unplaced
        )
        self.details.setText(f"{length}, {counted(len(route.stops), 'stop')}\n{unplaced}")
        products = (document.product_by_sku.get(sku) for _, skus in route.stops for sku in skus)
        view.stressed = {document.home(product) for product in products if product}
        if reveal:
            xs, ys = zip(*route.path, strict=True)
            view.reveal(QRectF(QPointF(min(xs), min(ys)), QPointF(max(xs) + 1, max(ys) + 1)))

    def hideEvent(self, event: QHideEvent) -> None:
        if self._view.isVisible() and not event.spontaneous():  # another list was chosen
            self.table.clearSelection()

    def _paint_route(self, painter: QPainter, drawing: FloorDrawing) -> None:
        if self.route:
            draw_route(painter, drawing, self.route.path, [point for point, _ in self.route.stops])

    def _stop_note(self, point: QPointF) -> list[str]:
        drawing, products = self._view.drawing, self._view.editor.document.product_by_sku
        lines = []
        for number, (stop, skus) in enumerate(self.route.stops if self.route else (), 1):
            if drawing and QLineF(drawing.camera.point(*stop), point).length() <= STOP_RADIUS:
                lines += [f"Stop {number}: {products[s].label}" for s in skus if s in products]
        more = len(lines) - _MOST_LISTED
        return lines[:_MOST_LISTED] + [f"And {more:,} more"] * (more > 0)
