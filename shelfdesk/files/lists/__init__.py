"""Reads lists as people really save them, for any `Table` of fields.

`sources.read_source` gives a file's sheets of cells, `choosing.find_lists` the sheet and table,
`grid.cut_grid` its columns, and `reading.read_list` the rows, the problems and what must be asked.
"""
