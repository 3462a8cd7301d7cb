"""`cdsxl call`: any worksheet function, on files and values."""

import argparse
import inspect
from datetime import date
from typing import TextIO

from cdsxl import udfs
from cdsxl.cli.calculating import Failures, conclude, report_facts
from cdsxl.cli.call_identity import with_identity
from cdsxl.cli.call_inputs import CallInputs
from cdsxl.cli.destination import Destination, choose_destination, whole_file
from cdsxl.cli.files import Files
from cdsxl.cli.plain_table import write_table
from cdsxl.errors import CdsError
from cdsxl.jobs.commands.unquoted import without_quotes
from cdsxl.reading.settings import read_settings
from cdsxl.writing.block_output import write_block_csv, write_block_json, write_block_report
from cdsxl.writing.blocks import Block, block_of, decimals_for
from cdsxl.writing.listings import Column, Value


def run(arguments: argparse.Namespace, files: Files) -> int:
    inputs = CallInputs(arguments, files)
    destination = choose_destination(arguments.format, arguments.out, list(inputs.paths.values()))
    block = _result(inputs)
    headings = set(block.header or ())
    if destination.form == "table" and (listed := inputs.listed_row_by_row()):
        block = with_identity(block, listed)
    inputs.note_unused_columns(set(block.header or ()) - headings)
    failures = block.failures
    if unquoted := _left_unquoted(block, inputs):
        inputs.note(*without_quotes([name for name, _ in unquoted]))
        failures = [failure for failure in failures if not _has_no_quotes(failure[1])]
    if destination.path and destination.form == "xlsx":
        with whole_file(destination.path) as draft:
            write_block_report(block, report_facts(inputs.facts, inputs), draft)
    else:
        _write_text(block, destination)
    count = sum(any(cell is not None for cell in line) for line in block.lines)
    return conclude(inputs, destination, [], failures, count, "rows")


def trial(arguments: argparse.Namespace, files: Files) -> list[CdsError]:
    """The failures of its cells, with nothing written."""
    lines = _result(CallInputs(arguments, files)).lines
    return [cell for line in lines for cell in line if isinstance(cell, CdsError)]


def _result(inputs: CallInputs) -> Block:
    # Unwrapped, a function raises its refusal, as the other commands do.
    rows = inspect.unwrap(getattr(udfs, inputs.function.name))(*inputs.values())
    block = block_of(rows, inputs.function.name)
    if len(rows) == 1 == len(rows[0]) and block.failures:
        raise block.failures[0][1]
    return block


def _left_unquoted(block: Block, inputs: CallInputs) -> Failures:
    """The names of a grid that have no quote under the setting `not quoted`, unless none has one."""
    if block.title != "cdsGrid" or not read_settings(inputs.all_settings()).not_quoted:
        return []
    unquoted = [failure for failure in block.failures if _has_no_quotes(failure[1])]
    return unquoted if len(unquoted) < len(block.lines) else []


def _has_no_quotes(error: CdsError) -> bool:
    return ": there are no quotes:" in str(error)


def _write_text(block: Block, destination: Destination) -> None:
    texts = (value for line in (block.header or (), *block.lines) for value in line if isinstance(value, str))
    with destination.text_file(accents=not all(map(str.isascii, texts))) as file:
        if destination.form == "csv":
            write_block_csv(block, file)
        elif destination.form == "json":
            write_block_json(block, file)
        else:
            _write_table(block, file)


def _write_table(block: Block, file: TextIO) -> None:
    """Where a column mixes amounts, probabilities and dates, each cell has its own format."""
    columns, lines = block.columns(), [list(line) for line in block.lines]
    for at, column in enumerate(columns):
        cells = [line[at] for line in lines]
        if column.decimals is None or not (block.is_labelled or any(isinstance(cell, str | date) for cell in cells)):
            continue
        columns[at], texts = Column(column.key, column.title), list(map(_text, cells))
        width = max(len(text) for text, cell in zip(texts, cells, strict=True) if not isinstance(cell, str))
        for line, text in zip(lines, texts, strict=True):
            line[at] = text.rjust(width)
    write_table(columns, lines, file)


def _text(cell: Value) -> str:
    if isinstance(cell, float):
        return f"{cell:z,.{decimals_for([cell])}f}"
    return cell.code if isinstance(cell, CdsError) else str(cell or "")
