"""The studies in files: their tables, their sheets as people save them, and their reports."""
