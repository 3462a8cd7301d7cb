"""`cdsxl book`: reads its files, has the trades valued, and writes them."""

import argparse
from collections.abc import Sequence

from cdsxl.cli.calculating import conclude, destination_of, market_flags, report_facts, write_data
from cdsxl.cli.command_text import QUOTES_FILE
from cdsxl.cli.destination import Destination, whole_file
from cdsxl.cli.files import Files
from cdsxl.cli.inputs import Inputs
from cdsxl.cli.plain_table import write_facts, write_table
from cdsxl.cli.progress_bar import progress_bar
from cdsxl.errors import CdsError, Doubt, InputError, all_of
from cdsxl.jobs.books.value import NOT_ADDED
from cdsxl.jobs.commands.book import value_book
from cdsxl.jobs.commands.kinds import QUOTES
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table
from cdsxl.writing.book_columns import Pick
from cdsxl.writing.book_listings import ValuedBook, failures_of, listing, totals
from cdsxl.writing.listings import Line


def run(arguments: argparse.Namespace, files: Files) -> int:
    destination = destination_of(arguments, *filter(None, (arguments.trades, arguments.quotes)))
    inputs = Inputs(arguments, files)
    trades, quotes, valued = _valued(inputs)
    shows_identity = destination.form == "table" and not (valued.picks or valued.groups)
    inputs.note_unused_columns([pick.heading for pick in valued.identity if shows_identity])
    if destination.path and destination.form == "xlsx":
        from cdsxl.writing.book_report import write_book_report

        sources = [("Book", trades.name), ("Quotes", quotes.name if quotes else "each trade's own")]
        with whole_file(destination.path) as draft, progress_bar("Writing") as progress:
            write_book_report(valued, report_facts([*sources, *valued.assumptions], inputs), draft, progress)
    elif destination.form == "table":
        _write_tables(destination, valued)
    else:
        picks = valued.picks or valued.columns(valued.shown)
        texts = [*(valued.shown.names or ()), *(cell for heading, cells in picks for cell in (heading, *(cells or ())))]
        write_data(destination, listing(valued.shown, picks), texts)
    is_of_groups = valued.groups and not failures_of(valued.trades)
    result, what = (valued.shown, "groups") if is_of_groups else (valued.trades, "trades")
    return conclude(inputs, destination, valued.assumptions, failures_of(result), listing(result, ()).length, what)


def trial(arguments: argparse.Namespace, files: Files) -> list[CdsError]:
    """The failures of its trades, with nothing written."""
    return [error for _, error in failures_of(_valued(Inputs(arguments, files))[2].trades)]


def _valued(inputs: Inputs) -> tuple[Table, Table | None, ValuedBook]:
    arguments = inputs.arguments
    trades = inputs.table(arguments.trades, "--trades-", Layout.TRADES)
    quotes = inputs.table(arguments.quotes, "--quotes-", QUOTES) if arguments.quotes else None
    if quotes is None:
        inputs.check_no_part_of("quotes", "QUOTES")
    flags = market_flags(inputs)
    try:
        with progress_bar("Valuing") as progress:
            return trades, quotes, value_book(trades, quotes, flags, arguments.by, arguments.columns, progress)
    except Doubt as doubt:
        raise (doubt if quotes else all_of(list(map(_asking_for_a_file, doubt.each)))) from None


def _asking_for_a_file(error: InputError) -> InputError:
    """Where no column of the trades is headed as a quote, it is a second file that the command lacks."""
    if isinstance(error, Doubt) and error.setting == Role.QUOTE.setting and not any(map(role_of, error.choices)):
        return Doubt(str(error), QUOTES_FILE)
    return error


def _write_tables(destination: Destination, valued: ValuedBook) -> None:
    result = valued.shown
    identity = () if valued.groups else valued.identity
    usual = valued.columns(result, buckets=False), valued.columns(result, values=False)
    no_totals = [Pick(figure) for figure in NOT_ADDED if valued.groups]
    halves = [[name, *identity, *(pick for pick in rest if pick not in no_totals)] for name, *rest in usual]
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
