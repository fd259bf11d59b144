"""Opens the zip archive of an xlsx or ods file."""

import io
import zipfile
import zlib
from collections.abc import Container, Iterator
from contextlib import contextmanager
from operator import itemgetter
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import defusedxml.ElementTree

from shelfdesk.files.errors import FileError, Place
from shelfdesk.files.formats.size_limits import SizeLimits
from shelfdesk.progress import Progress

DAMAGED = "the workbook is damaged or cut short"
_DAMAGE_ERRORS = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ElementTree.ParseError),
    *(LookupError, ValueError, OverflowError, RecursionError),
)
_CHUNK_BYTES = 1 << 16


class Archive:
    """A zip archive of XML parts, whose names are looked up as Excel looks them up."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        # Excel ignores the case of a part's name, and accepts backslashes in it.
        self.members = {m.filename.replace("\\", "/").lower(): m for m in archive.infolist()}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.members

    def read(self, name: str) -> bytes:
        """Return the unpacked bytes of a part."""
        return self._archive.read(self.members[name.lower()])

    def tree(self, name: str) -> Element:
        """Parse a small part and return its root element."""
        root: Element = defusedxml.ElementTree.fromstring(self.read(name))
        return root

    def elements(self, name: str, tags: Container[str], progress: Progress) -> Iterator[Element]:
        """Yield a large part's elements with these tags, as each ends. The caller clears them."""
        xml = self.read(name)
        # XML entities are declared before the root, so the safe but slow parser can stop there.
        next(defusedxml.ElementTree.iterparse(io.BytesIO(xml), ("start",)))
        parser: ElementTree.XMLPullParser[Element] = ElementTree.XMLPullParser(("end",))
        for start in range(0, len(xml), _CHUNK_BYTES):
            progress(start / len(xml))
            parser.feed(xml[start : start + _CHUNK_BYTES])
            ended = map(itemgetter(-1), parser.read_events())
            yield from [element for element in ended if element.tag in tags]
        parser.close()


@contextmanager
def opened_archive(content: bytes, file: str, limits: SizeLimits) -> Iterator[Archive]:
    """Open an archive, and turn any error caused by a damaged part into a `FileError`.

    An archive that is encrypted, or too large when unpacked, is refused at once.
    """
    place = Place(file)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            if any(member.flag_bits & 1 for member in members):
                raise FileError(place, "the file is encrypted; save a copy without the password")
            if sum(member.file_size for member in members) > limits.unpacked_bytes:
                megabytes = limits.unpacked_bytes // 10**6
                raise FileError(place, f"over the limit of {megabytes} MB unpacked")
            yield Archive(archive)
    except _DAMAGE_ERRORS as error:
        raise FileError(place, DAMAGED) from error
