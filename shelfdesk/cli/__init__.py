"""The command line. Each command is a module with `add_arguments` and `run`."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType

from shelfdesk import __version__
from shelfdesk.cli import window
from shelfdesk.cli.console import BAD_INPUT, Console, UsageError
from shelfdesk.files.errors import FileError

_COMMANDS = {
    "solve": "solve",
    "distribute": "distribute",
    "check": "check",
    "import": "importing",
    "export": "export",
    "pick-area": "pick_area",
    "pallets": "pallets",
}
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console's code page may lack a name's letters
    console = Console(as_json="--json" in words)
    if words[:1] == ["--json"]:
        words.append(words.pop(0))
    try:
        if words and words[0] in _COMMANDS:
            return int(
                _command(words[0]).run(_command_parser(words[0]).parse_args(words[1:]), console)
            )
        return window.run(_window_parser().parse_args(words).file)
    except (FileError, UsageError) as error:
        console.fail(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        sys.stdout = None
        return _INTERRUPTED


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> None:  # type: ignore[override]
        raise UsageError(f"{message} (see “{self.prog} --help”)")


class _WindowParser(_Parser):
    def format_help(self) -> str:
        commands = "".join(f"  {name:<12}{_command(name).__doc__}\n" for name in _COMMANDS)
        return f"{super().format_help()}\ncommands (each has --help):\n{commands}"


def _command(name: str) -> ModuleType:
    """Loaded when asked for, so that neither the window nor a command waits for the others."""
    return import_module(f"{__name__}.{_COMMANDS[name]}")


def _command_parser(name: str) -> argparse.ArgumentParser:
    command = _command(name)
    # An abbreviation that works today could clash with a later option.
    parser = _Parser(prog=f"shelfdesk {name}", description=command.__doc__, allow_abbrev=False)
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    return parser


def _window_parser() -> argparse.ArgumentParser:
    parser = _WindowParser(
        prog="shelfdesk",
        usage="shelfdesk [FILE]\n       shelfdesk COMMAND ...",
        description="Plan the shelves of a distribution centre. With no command, opens the window.",
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a file to open")
    parser.add_argument("--version", action="version", version=f"Shelfdesk {__version__}")
    return parser
