"""`cdsxl strip`."""

import argparse

from cdsxl.cli.calculating import conclude, destination_of, market_flags, report_facts, write_data, write_tables
from cdsxl.cli.destination import whole_file
from cdsxl.cli.inputs import Inputs
from cdsxl.cli.progress_bar import progress_bar
from cdsxl.jobs.commands.strip import strip_table
from cdsxl.writing.listings import curve_failures, curve_listing


def strip(arguments: argparse.Namespace) -> int:
    destination = destination_of(arguments, arguments.file)
    inputs = Inputs(arguments)
    table = inputs.quotes(arguments.file, "--")
    market = market_flags(arguments, inputs)
    with inputs.noting_unused_columns(), progress_bar("Stripping") as progress:
        curves = strip_table(table, model=arguments.model, at=arguments.at, progress=progress, **market)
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
        write_tables(destination, curves.assumptions, [curve_listing(curves)])
    else:
        write_data(destination, curve_listing(curves), curves.names or [])
    count = f"{len(curves.survival):,} {'curves' if curves.by_day else 'names'}"
    return conclude(destination, curves.assumptions, curve_failures(curves), count)
