"""Draws racks with QPainter, for the canvas and for every exported picture."""
