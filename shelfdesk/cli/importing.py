"""Read a product or shelf list."""

import argparse

from shelfdesk.cli.console import Console, UsageError, add_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)


def run(arguments: argparse.Namespace, console: Console) -> int:
    raise UsageError("lists cannot be imported on the command line yet")
