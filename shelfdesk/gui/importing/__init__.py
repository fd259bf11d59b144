"""The import dialog. `asking` is the way in; it loads openpyxl, so import it late."""
