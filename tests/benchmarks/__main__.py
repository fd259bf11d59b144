"""Runs a benchmark: `python -m tests.benchmarks NAME [--json]`.

Each `bench_NAME.py` here has `run(arguments)`, which gives its figures, and may have
`add_arguments(parser)`. Run them on an otherwise idle machine.
"""

import argparse
import importlib
import json
from pathlib import Path

from tests.benchmarks.measuring import machine


def main():
    names = sorted(
        path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
    )
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("name", choices=[name.replace("_", "-") for name in names])
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    first = argparse.ArgumentParser(add_help=False)
    first.add_argument("name", nargs="?", default="")
    name = first.parse_known_args()[0].name.replace("-", "_")
    benchmark = importlib.import_module(f"tests.benchmarks.bench_{name}") if name in names else None
    if hasattr(benchmark, "add_arguments"):
        benchmark.add_arguments(parser)
    arguments = parser.parse_args()
    figures = benchmark.run(arguments) | {"machine": machine()}
    print(json.dumps(figures) if arguments.json else as_text(figures))


def as_text(figures):
    lines = []
    for name, value in figures.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            columns = list(dict.fromkeys(key for row in value for key in row))
            rows = [columns, *([str(row.get(key, "")) for key in columns] for row in value)]
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            lines += ["  ".join(map(str.rjust, row, widths)) for row in rows]
        else:
            lines.append(f"{name}: {value}")
    return "\n".join(lines)


if __name__ == "__main__":
    main()
