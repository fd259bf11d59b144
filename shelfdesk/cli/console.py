"""What the commands share: their output, exit statuses and common arguments."""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from shelfdesk.files.errors import FileError
from shelfdesk.model.document import Document

FINE, NOT_VALID, BAD_INPUT = 0, 1, 2


class UsageError(Exception):
    """The command cannot be done as it was given, or on this machine."""


@dataclass(frozen=True)
class Console:
    as_json: bool

    def result(self, data: dict[str, Any], lines: Iterable[str]) -> None:
        print(json.dumps(data) if self.as_json else "\n".join(lines), flush=True)

    def fail(self, error: Exception) -> None:
        print(f"shelfdesk: {error}", file=sys.stderr)
        if self.as_json:
            place = asdict(error.place) if isinstance(error, FileError) else {}
            print(json.dumps({"error": str(error), **place}))


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a workbook or .shelfdesk document")


def add_output(parser: argparse.ArgumentParser, help: str, *, required: bool = True) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", required=required, help=help)


def add_racks(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rack", action="append", metavar="NAME", help="only this rack; may be repeated"
    )


def chosen_racks(arguments: argparse.Namespace, document: Document) -> list[str]:
    if not document.racks:
        raise FileError(arguments.file, "there are no shelves in it")
    for name in arguments.rack or ():
        if name not in document.rack_by_name:
            raise FileError(arguments.file, f"there is no rack “{name}”")
    return list(dict.fromkeys(arguments.rack or document.rack_by_name))


@contextmanager
def needing_qt() -> Iterator[None]:
    """Around the late import of anything that draws."""
    try:
        yield
    except ImportError as error:
        advice = "Running “python3 packaging/run.py” installs or names what is missing"
        raise UsageError(f"Qt cannot be loaded ({error}). {advice}") from error
