"""The most that Shelfdesk takes. Each is well above real use; input beyond one is refused."""

from shelfdesk.model.units import MM

MAX_ROWS = 200_000
"""Products in a document, and rows under the header of any sheet."""
MAX_COLUMNS = 1_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_RACKS = 5_000
MAX_SHELVES_PER_RACK = 100
MAX_CATEGORIES = 2_000
MAX_ITEM_SIZE = 20_000 * MM
"""Any size of a product, and a shelf's height and depth."""
MAX_SHELF_LENGTH = 1_000_000 * MM
MAX_COUNT = 1_000_000_000
MAX_TEXT_LENGTH = 32_767
"""Excel's own limit for a cell."""
