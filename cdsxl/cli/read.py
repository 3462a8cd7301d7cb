"""`cdsxl read`: prints how a file is understood."""

import argparse
from dataclasses import replace

from rich.cells import cell_len

from cdsxl.cli.destination import choose_destination
from cdsxl.cli.files import Files
from cdsxl.cli.inputs import Inputs
from cdsxl.cli.messages import printable
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.commands.assumptions import one_date
from cdsxl.jobs.read import HEADER, Line, lines_of
from cdsxl.reading.describe import describe
from cdsxl.reading.settings import read_settings
from cdsxl.writing.listings import Column
from cdsxl.writing.text_output import write_csv, write_json

_COLUMNS = [Column(key, title) for key, title in zip(("item", "reading", "unit_or_setting"), HEADER, strict=True)]
_WIDEST_PADDING = 44


def run(arguments: argparse.Namespace, files: Files) -> int:
    destination = choose_destination(arguments.format, arguments.out, [arguments.file])
    if destination.form == "xlsx":
        raise InputError("cdsxl read writes no report: give --out a name that ends in .csv, .json or .txt")
    lines = _lines(Inputs(arguments, files))
    with destination.text_file(accents=not str(lines).isascii()) as file:
        if destination.form != "table":
            (write_csv if destination.form == "csv" else write_json)(_COLUMNS, [list(line) for line in lines], file)
            return 0
        texts = [[f"{cell:,.0f}" if isinstance(cell, float) else printable(cell) for cell in line] for line in lines]
        readings = [cell_len(line[1]) for line in texts if line[2]]  # only those with a unit after them line up
        widths = (
            min(max(cell_len(line[0]) for line in texts), _WIDEST_PADDING),
            max((width for width in readings if width <= _WIDEST_PADDING), default=0),
            0,
        )
        for line in texts:
            padded = [text + " " * (width - cell_len(text)) for text, width in zip(line, widths, strict=True)]
            file.write("  ".join(padded).rstrip() + "\n")
    return 0


def trial(arguments: argparse.Namespace, files: Files) -> list[CdsError]:
    """Raises its refusal, with nothing written. A table's doubts are its result, and no failure."""
    _lines(Inputs(arguments, files))
    return []


def _lines(inputs: Inputs) -> list[Line]:
    table, settings = inputs.table(inputs.arguments.file, "--"), read_settings(inputs.settings)
    settings = replace(settings, valuation_date=one_date(inputs.arguments.trade_date, settings))
    return lines_of(describe(table, settings), settings)
