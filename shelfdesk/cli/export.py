"""Write a file as a workbook, a document or a picture."""

import argparse

from shelfdesk.cli.console import (
    FINE,
    Console,
    UsageError,
    add_file,
    add_output,
    add_racks,
    chosen_racks,
    needing_qt,
)
from shelfdesk.files.storage import (
    DOCUMENT_ENDING,
    WORKBOOK_ENDING,
    check_ending,
    read_document,
    write_document,
)

_ENDINGS = (WORKBOOK_ENDING, ".png", DOCUMENT_ENDING)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    add_output(parser, f"the file to write; its ending ({', '.join(_ENDINGS)}) picks the format")
    add_racks(parser)


def run(arguments: argparse.Namespace, console: Console) -> int:
    output = arguments.output
    check_ending(output, *_ENDINGS)
    document = read_document(arguments.file)
    if output.suffix.lower() == ".png":
        racks = chosen_racks(arguments, document)
        with needing_qt():
            from shelfdesk.render.headless import ensure_qt
            from shelfdesk.render.pictures import write_png
        ensure_qt()
        write_png(document, racks, output)
    elif arguments.rack:
        raise UsageError(
            f"--rack does not apply to {output.suffix}, which holds the whole document"
        )
    else:
        write_document(document, output)
    console.result({"output": str(output)}, [f"Wrote {output}"])
    return FINE
