"""What the calculating commands share: their market flags, their output, and their last words."""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from cdsxl.cli.destination import Destination, choose_destination
from cdsxl.cli.inputs import Inputs
from cdsxl.cli.messages import say
from cdsxl.cli.plain_table import write_facts, write_table
from cdsxl.cli.progress_bar import progress_bar
from cdsxl.cli.refusals import offer_cure
from cdsxl.errors import CdsError
from cdsxl.jobs.commands.assumptions import MarketFlags, read_market_flags
from cdsxl.progress import counted
from cdsxl.version import __version__
from cdsxl.writing.listings import Listing
from cdsxl.writing.results import Facts
from cdsxl.writing.text_output import write_csv, write_csv_runs, write_json

_SOME_FAILED = 1
_SHOWN_FAILURES = 50
_PARTICULARS = re.compile(r'"[^"]*"|\([^()]*\)|Did you mean [^?]*|[\d\W]')

Failures = Sequence[tuple[str, CdsError]]  # each with the name of its row


def destination_of(arguments: argparse.Namespace, *files: Path) -> Destination:
    return choose_destination(arguments.format, arguments.out, [*files, Path(arguments.rates or "")])


def market_flags(inputs: Inputs) -> MarketFlags:
    return read_market_flags(inputs.arguments.trade_date, inputs.arguments.recovery, inputs.rates(), inputs.settings)


def report_facts(facts: Facts, inputs: Inputs) -> Facts:
    return [*facts, *(("Note", note) for note in inputs.notes), ("Made by", f"cdsxl {__version__}")]


def write_tables(destination: Destination, assumptions: Facts, listings: Sequence[Listing]) -> None:
    with destination.text_file() as file:
        write_facts(assumptions, file)
        for listing in listings:
            write_table(listing.columns, listing.lines(), file)


def write_data(destination: Destination, listing: Listing, names: Sequence[object]) -> None:
    write = write_csv if destination.form == "csv" else write_json
    with destination.text_file(accents=not all(str(name).isascii() for name in names)) as file:
        if file.isatty():  # a bar would be drawn over the results
            write(listing.columns, listing.lines(), file)
        else:
            with progress_bar("Writing") as progress:
                if listing.runs and destination.form == "csv":
                    write_csv_runs(listing.columns, listing.runs(), listing.length, file, progress)
                else:
                    write(listing.columns, counted(listing.lines(), listing.length, progress), file)


def conclude(
    inputs: Inputs, destination: Destination, assumptions: Facts, failures: Failures, count: int, what: str
) -> int:
    """Says what the results themselves did not show, and returns the exit status. There were `count` of `what`."""
    if destination.path or destination.form != "table":
        write_facts(assumptions, sys.stderr)
    if len(failures) == count > 1 and len({_kind_of_failure(*failure) for failure in failures}) == 1:
        say(f"All {count:,} {what} failed alike. The first is {_with_its_name(*failures[0])}")
    else:
        for failure in failures[:_SHOWN_FAILURES]:
            say(_with_its_name(*failure))
        if len(failures) > _SHOWN_FAILURES:
            say(f"and {len(failures) - _SHOWN_FAILURES:,} more: .xlsx, CSV and JSON results give every reason")
        if any(name for name, _ in failures):
            say(f"{len(failures):,} of {count:,} {what} failed")
    if destination.path:
        say(f"Wrote {destination.path}")
    offer_cure((error for _, error in failures), inputs.arguments, inputs.files)
    return _SOME_FAILED if failures else 0


def _with_its_name(name: str, error: CdsError) -> str:
    return str(error) if name in str(error) else f"{name}: {error}"


def _kind_of_failure(name: str, error: CdsError) -> str:
    """Its text without what is particular to one row: the name, the figures, and the cells that it quotes."""
    return _PARTICULARS.sub("", str(error).replace(f"({name})", ""))
