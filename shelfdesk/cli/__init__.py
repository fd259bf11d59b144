"""The command line. Each command is a module with `add_arguments` and `run`."""

import argparse
import atexit
import gc
import logging
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType

from shelfdesk import __version__
from shelfdesk.cli import window
from shelfdesk.cli.console import BAD_INPUT, Console, UsageError, set_output_encoding
from shelfdesk.files.errors import FileError
from shelfdesk.log import start_logging

_COMMANDS = {
    "solve": "solve",
    "compare": "compare",
    "distribute": "distribute",
    "check": "check",
    "import": "importing",
    "export": "export",
    "labour": "labour",
    "reslot": "reslot",
    "pick-area": "pick_area",
    "pallets": "pallets",
}
_INTERRUPTED = 130

_log = logging.getLogger(__name__)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, or open the window, and return the exit status.

    `arguments` are the words after `shelfdesk`. The default is those of this process.
    """
    start_logging()
    if arguments is None:
        atexit.register(gc.freeze)  # or Python searches every loaded module for garbage at its end
    words = list(sys.argv[1:] if arguments is None else arguments)
    set_output_encoding()
    console = Console(as_json="--json" in words)
    if words[:1] == ["--json"]:
        words.append(words.pop(0))
    try:
        if words and words[0] in _COMMANDS:
            parsed = _command_parser(words[0]).parse_args(words[1:])
            return int(_command(words[0]).run(parsed, console))
        return window.run(_window_parser().parse_args(words).file)
    except (FileError, UsageError) as error:
        _log.info("Bad input: %s", error)
        console.fail(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # the program that reads the output, such as `head`, has closed it
        sys.stdout = None
        return _INTERRUPTED
    except Exception:
        _log.exception("Unexpected error in: %s", " ".join(["shelfdesk", *words]))
        raise


class _Parser(argparse.ArgumentParser):
    """Raises `UsageError` for wrong arguments, so that `--json` can report them too."""

    def error(self, message: str) -> None:  # type: ignore[override]
        raise UsageError(f"{message} (see “{self.prog} --help”)")


class _WindowParser(_Parser):
    """The parser for `shelfdesk` without a command. Its help lists the commands."""

    def format_help(self) -> str:
        commands = "".join(f"  {name:<12}{_command(name).__doc__}\n" for name in _COMMANDS)
        return f"{super().format_help()}\ncommands (each has --help):\n{commands}"


def _command(name: str) -> ModuleType:
    """Import a command's module. Each is loaded only when needed, to keep the start fast."""
    return import_module(f"{__name__}.{_COMMANDS[name]}")


def _command_parser(name: str) -> argparse.ArgumentParser:
    command = _command(name)
    # An abbreviation that works today could clash with a new option.
    parser = _Parser(prog=f"shelfdesk {name}", description=command.__doc__, allow_abbrev=False)
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    return parser


def _window_parser() -> argparse.ArgumentParser:
    parser = _WindowParser(
        prog="shelfdesk",
        usage="shelfdesk [FILE]\n       shelfdesk COMMAND ...",
        description="Plan a distribution centre's shelves. Without a command, the window opens.",
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a file to open")
    parser.add_argument("--version", action="version", version=f"Shelfdesk {__version__}")
    return parser
