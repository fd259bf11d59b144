"""Writes a poster as a picture file."""

import math
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter, QPainter

from shelfdesk.files.atomic import write_atomically
from shelfdesk.model.document import Document
from shelfdesk.render.poster import Poster

_MOST_PIXELS = 60_000_000
_LONGEST_SIDE = 30_000


def png_bytes(poster: Poster, sharpness: float = 2.0) -> bytes:
    """`sharpness` pixels to a drawing unit, or as many as a picture viewer can be asked to open."""
    width, height = poster.size.width(), poster.size.height()
    factor = min(
        sharpness, math.sqrt(_MOST_PIXELS / width / height), _LONGEST_SIDE / max(width, height)
    )
    image = QImage(int(width * factor), int(height * factor), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.scale(factor, factor)
        poster.draw(painter)
    buffer = QBuffer()
    writer = QImageWriter(buffer, b"png")
    if not writer.write(image):
        raise RuntimeError(f"the picture could not be encoded: {writer.errorString()}")
    return bytes(buffer.data().data())


def write_png(document: Document, racks: Sequence[str], path: Path) -> None:
    write_atomically(path, png_bytes(Poster(document, racks)))
