"""Finding plans. `racks.solve_document` is the way in; each method is a module."""
