"""`cdsxl strip`: reads its file, has the curves stripped, and writes them."""

import argparse

from cdsxl.cli.calculating import conclude, destination_of, market_flags, report_facts, write_data, write_tables
from cdsxl.cli.destination import whole_file
from cdsxl.cli.files import Files
from cdsxl.cli.inputs import Inputs
from cdsxl.cli.progress_bar import progress_bar
from cdsxl.errors import CdsError
from cdsxl.jobs.commands.kinds import QUOTES
from cdsxl.jobs.commands.strip import strip_table
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.values.table import Table
from cdsxl.writing.listings import curve_failures, curve_listing
from cdsxl.writing.results import StrippedCurves


def run(arguments: argparse.Namespace, files: Files) -> int:
    destination, inputs = destination_of(arguments, arguments.file), Inputs(arguments, files)
    table, curves = _stripped(inputs, with_quoted_spread=destination.form in ("table", "xlsx"))
    inputs.note_unused_columns()
    for note in curves.notes:
        inputs.note(note)
    if destination.path and destination.form == "xlsx":
        from cdsxl.writing.curve_report import write_curve_report
        from cdsxl.writing.history_report import write_history_report

        facts = report_facts([("Quotes", table.name), *curves.assumptions], inputs)
        with whole_file(destination.path) as draft, progress_bar("Writing") as progress:
            if curves.by_day:
                write_history_report(curves, curves.by_day, facts, draft, progress)
            else:
                write_curve_report(curves, facts, draft, progress)
    elif destination.form == "table":
        write_tables(destination, curves.assumptions, [curve_listing(curves, for_people=True)])
    else:
        write_data(destination, curve_listing(curves), curves.names or [])
    what = "bonds" if curves.is_by_bond else "curves" if curves.by_day else "names"
    return conclude(inputs, destination, curves.assumptions, curve_failures(curves), len(curves.survival), what)


def trial(arguments: argparse.Namespace, files: Files) -> list[CdsError]:
    """The failures of its rows, with nothing written."""
    return [error for _, error in curve_failures(_stripped(Inputs(arguments, files))[1])]


def _stripped(inputs: Inputs, *, with_quoted_spread: bool = False) -> tuple[Table, StrippedCurves]:
    arguments = inputs.arguments
    table, flags = inputs.table(arguments.file, "--", QUOTES, Layout.BONDS), market_flags(inputs)
    with progress_bar("Stripping") as progress:
        return table, strip_table(
            table, flags, arguments.model, arguments.at, progress, with_quoted_spread=with_quoted_spread
        )
