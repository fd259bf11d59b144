"""Frozen values that describe racks, products and plans. Lengths are whole micrometres."""
