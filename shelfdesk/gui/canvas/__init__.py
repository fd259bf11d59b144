"""The canvas: racks to scale, which the gestures work on."""
