"""A tab whose page is built when it is first needed, so that the window starts sooner."""

from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar

from PySide6.QtWidgets import QWidget

from shelfdesk.gui.widgets.layouts import column

_Page = TypeVar("_Page", bound=QWidget)


class LazyTab(QWidget, Generic[_Page]):
    """Calls `build` when it is first shown, or when `page` is first read."""

    def __init__(self, build: Callable[[], _Page]) -> None:
        super().__init__()
        self._build = build

    @cached_property
    def page(self) -> _Page:
        """The page, which fills the tab."""
        page = self._build()
        self.setLayout(column(page))
        return page

    def setVisible(self, visible: bool) -> None:
        if visible:
            self.page.show()
        super().setVisible(visible)
