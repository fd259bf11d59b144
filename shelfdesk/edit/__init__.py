"""Every change a planner can make, as a pure function from one value to the next.

An edit may break rules, which only warn. It raises `InvalidValueError` only for what a file could
not hold, such as two racks of one name.
"""
