"""`cdsxl book`."""

import argparse
from collections.abc import Sequence

from cdsxl.cli.calculating import conclude, destination_of, market_flags, report_facts, write_data
from cdsxl.cli.destination import Destination, whole_file
from cdsxl.cli.inputs import Inputs
from cdsxl.cli.plain_table import write_facts, write_table
from cdsxl.cli.progress_bar import progress_bar
from cdsxl.errors import InputError
from cdsxl.jobs.commands.book import value_book
from cdsxl.writing.book_columns import Pick
from cdsxl.writing.book_listings import ValuedBook, failures_of, listing, totals
from cdsxl.writing.listings import Line


def book(arguments: argparse.Namespace) -> int:
    destination = destination_of(arguments, *filter(None, (arguments.trades, arguments.quotes)))
    if not arguments.quotes and (arguments.quotes_sheet or arguments.quotes_range):
        raise InputError("--quotes-sheet and --quotes-range choose part of a file: give that file as QUOTES")
    inputs = Inputs(arguments)
    trades = inputs.trades()
    quotes = inputs.quotes(arguments.quotes, "--quotes-") if arguments.quotes else None
    market = market_flags(arguments, inputs)
    with inputs.noting_unused_columns(), progress_bar("Valuing") as progress:
        valued = value_book(trades, quotes, by=arguments.by, columns=arguments.columns, progress=progress, **market)
    if destination.path and destination.form == "xlsx":
        from cdsxl.writing.book_report import write_book_report

        files = [("Book", trades.name), ("Quotes", quotes.name if quotes else "each trade's own")]
        with whole_file(destination.path) as draft, progress_bar("Writing") as progress:
            write_book_report(valued, report_facts([*files, *valued.assumptions], inputs), draft, progress)
    elif destination.form == "table":
        _write_tables(destination, valued)
    else:
        picks = valued.picks or valued.columns(valued.shown)
        texts = [*(valued.shown.names or ()), *(cell for heading, cells in picks for cell in (heading, *(cells or ())))]
        write_data(destination, listing(valued.shown, picks), texts)
    failures, count = failures_of(valued.trades), f"{listing(valued.trades, ()).length:,} trades"
    if valued.groups and not failures:
        failures, count = failures_of(valued.groups), f"{listing(valued.groups, ()).length:,} groups"
    return conclude(destination, valued.assumptions, failures, count)


def _write_tables(destination: Destination, valued: ValuedBook) -> None:
    result = valued.shown
    halves = valued.columns(result, buckets=False), valued.columns(result, values=False)
    with destination.text_file() as file:
        write_facts(valued.assumptions, file)
        for picks in [valued.picks] if valued.picks else halves:
            table, footer = listing(result, picks), _total_lines(valued, picks)
            is_repeated = result is valued.groups and table.length == 1 and footer[:1] and footer[0][0] == "Total"
            write_table(table.columns, table.lines(), file, [] if is_repeated else footer)


def _total_lines(valued: ValuedBook, picks: Sequence[Pick]) -> list[Line]:
    """Each is named in the first column of text. With none, there is nowhere to say what a total covers."""
    figures = [heading for heading, cells in picks if cells is None and heading in (valued.shown.header or ())[1:]]
    label = next((heading for heading, _ in picks if heading not in figures), None)
    if label is None or not figures:
        return []
    lines = (
        dict(zip([label, *figures], [name, *sums], strict=True)) for name, sums in totals(valued, figures).values()
    )
    return [[line.get(heading) for heading, _ in picks] for line in lines]
