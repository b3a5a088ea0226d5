"""The `madiam-equations` command."""

import argparse
import json
import os
import sys
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

import numpy as np
from rich.console import Console
from rich.table import Table

from madiam.errors import InputError, MadiamError
from madiam.metrics.export import as_json, as_page, assignments, shown
from madiam.metrics.registry import PROVENANCE, entries, find
from madiam.results.files import write_whole

EXAMPLES = """examples:
  madiam-equations show DAM-001
  madiam-equations evaluate CLM-001 C=420
  madiam-equations evaluate CLM-002 B_total=500 t=2020,2030 E=40,30
  madiam-equations export equations.html"""
FORMATS = {"json": as_json, "html": as_page}


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options, rest = parser.parse_known_args(argv)
    if rest and (options.run is not _evaluate or any(word.startswith("-") for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:  # argparse does not go on with a list after an option such as --json
        options.inputs += rest
    try:
        options.run(options, Console(markup=False, highlight=False, emoji=False))
    except MadiamError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # as under `| head`. Python would report it again on flushing at exit
        sys.stdout = None
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="madiam-equations",
        description="Look up and evaluate the equations of the registry.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"madiam {version('madiam')}")
    parser.set_defaults(run=_list)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    commands.add_parser("list", help="list the equations (the default)")

    show = commands.add_parser("show", help="show one equation with all its facts")
    show.set_defaults(run=_show)
    evaluate = commands.add_parser("evaluate", help="compute an equation's results")
    evaluate.set_defaults(run=_evaluate)
    for command in (show, evaluate):
        command.add_argument("id", help="such as EQ-DAM-001 or dam-001")
        command.add_argument("--json", action="store_true", help="print JSON")
    evaluate.add_argument("inputs", nargs="*", metavar="NAME=VALUE", help="a series is 1,2,3 or 1..2000 or FILE:COLUMN")

    export = commands.add_parser("export", help="write the registry as JSON or as an offline page")
    export.set_defaults(run=_export)
    export.add_argument("file", nargs="?", type=Path, help="ends in .json or .html; without it, print")
    export.add_argument("--format", choices=FORMATS, help="if the file's name does not say")
    export.add_argument("--overwrite", action="store_true", help="replace the file if it exists")
    return parser


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    table = Table(box=None, pad_edge=False)
    for index, header in enumerate(headers):
        table.add_column(header, no_wrap=index == 0, overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table


def _list(options: argparse.Namespace, console: Console) -> None:
    rows = ((entry.id, entry.title, entry.field, entry.weight) for entry in entries().values())
    console.print(_table(("Id", "Equation", "Field", "Weight"), rows))


def _show(options: argparse.Namespace, console: Console) -> None:
    entry = find(options.id)
    facts = entry.to_dict()
    if options.json:
        print(json.dumps(facts, indent=2))
        return
    console.print(f"{entry.id}  {entry.title}  ({entry.field}; weight: {entry.weight})", style="bold")
    for result in facts["results"]:
        console.print(f"\n{result['meaning']} [{result['unit']}]")
        console.print("  " + "\n  where ".join(result["formula"]), soft_wrap=True)
    rows = ((v.name, v.meaning, v.unit, v.allowed, shown(v.default)) for v in entry.inputs.values())
    console.print("", _table(("Input", "Meaning", "Unit", "Range", "Default"), rows))
    sections = {
        "Assumptions": entry.assumptions,
        "Uncertainty": [entry.uncertainty],
        "Sources": entry.sources,
        "Derives from": entry.derives_from or ["No other entry"],
        "Notes": entry.notes,
    }
    for title, items in sections.items():
        bullets = Table.grid(padding=(0, 1))
        for item in items:
            bullets.add_row("-", item)
        console.print(f"\n{title}", style="bold")
        console.print(bullets)
    console.print("\nExample", style="bold")
    console.print(f"madiam-equations evaluate {entry.id} {assignments(entry.example['inputs'])}", soft_wrap=True)
    console.print(f"gives {assignments(entry.example['results'])}\n")
    console.print(PROVENANCE, style="dim")


def _evaluate(options: argparse.Namespace, console: Console) -> None:
    entry, given = find(options.id), {}
    for word in options.inputs:
        name, equals, value = word.partition("=")
        if not equals:
            raise InputError(f"Write each input as NAME=VALUE, with no spaces; {word!r} is not.")
        if name in given:
            raise InputError(f"{name} is given twice.")
        given[name] = value
    values = entry.read(given)
    results = entry.evaluate(**{name: values[name] for name in given})
    used = {name for result in results for name in entry.results[result].arguments}
    inputs = {name: np.asarray(value).tolist() for name, value in values.items() if name in used}
    if options.json:
        units = {name: (entry.inputs | entry.results)[name].unit for name in inputs | results}
        print(json.dumps({"id": entry.id, "inputs": inputs, "results": results, "units": units}, indent=2))
        return
    for name, value in results.items():
        print(f"{name} = {shown(value)} [{entry.results[name].unit}]  {entry.results[name].meaning}")
    print("from", ", ".join(f"{name} = {shown(value)} [{entry.inputs[name].unit}]" for name, value in inputs.items()))


def _export(options: argparse.Namespace, console: Console) -> None:
    file: Path | None = options.file
    if file is None:
        print(FORMATS[options.format or "json"](), end="")
        return
    kind = options.format or file.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"End the name {file} in .json or .html, or give --format.")
    if os.path.lexists(file) and not (options.overwrite and file.is_file()):
        raise InputError(f"{file} exists. Choose another name, or replace a file with --overwrite.")
    write_whole(file, FORMATS[kind]())
    print(f"Wrote {len(entries())} equations to {file}")
