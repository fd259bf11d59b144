"""Charts in the window's colours. Importing this loads pyqtgraph, which is slow: do it late."""

import pyqtgraph as pg

from shelfdesk.gui.look import current_theme


def new_chart(bottom: str, left: str) -> pg.PlotWidget:
    """A chart that stays put: no panning, zooming or menu."""
    chart = pg.PlotWidget(enableMenu=False)
    chart.setMouseEnabled(False, False)
    chart.hideButtons()
    chart.setAntialiasing(True)
    chart.showGrid(x=False, y=True, alpha=0.15)
    for side, title in (("bottom", bottom), ("left", left)):
        chart.getAxis(side).enableAutoSIPrefix(False)
        chart.setLabel(side, title or None)
    restyle(chart)
    return chart


def restyle(chart: pg.PlotWidget) -> None:
    theme = current_theme()
    chart.setBackground(theme.background)
    for side in ("bottom", "left"):
        chart.getAxis(side).setPen(theme.board)
        chart.getAxis(side).setTextPen(theme.faint_text)
