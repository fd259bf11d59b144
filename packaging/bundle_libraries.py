"""Drops the system libraries that only a left-out plugin needed."""

import sys

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]
"""A file's name in the bundle, its source, and its kind."""


def without_orphans(entries: list[Entry]) -> list[Entry]:
    if sys.platform != "linux":
        return entries
    shared = {name: source for name, source, kind in entries if is_systems(source, kind)}
    waiting, needed = [source for name, source, _ in entries if name not in shared], set[str]()
    while waiting:
        for name, _ in get_imports(waiting.pop()):
            if name in shared and name not in needed:
                needed.add(name)
                waiting.append(shared[name])
    return [entry for entry in entries if entry[0] not in shared or entry[0] in needed]


def is_systems(source: str, kind: str) -> bool:
    """Python's own library is loaded by name at the start, so nothing is seen to need it."""
    is_shared = kind == "BINARY" and source.startswith(("/lib", "/usr/lib"))
    return is_shared and "-packages/" not in source and "libpython" not in source
