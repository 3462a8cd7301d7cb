"""Splits the text of a CSV or TSV file into rows of text cells."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from cdsxl.errors import InputError
from cdsxl.reading.files.limits import check_cells, check_rows
from cdsxl.reading.headers.headings import is_label
from cdsxl.reading.values.cells import looks_numeric

_SEPARATORS = "\t;|,"  # the comma loses a tie, as it may be part of a number
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)  # a first line that Excel obeys
_SNIFFED_CHARACTERS = 50_000
_SNIFFED_ROWS = 200


def split_rows(text: str, name: str) -> tuple[list[list[str]], str]:
    """The rows, each as long as it was written, and the separator."""
    text = text.rstrip("\x1a\0\r\n ")  # old exports end with Ctrl+Z or padding
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _find_separator(text[:_SNIFFED_CHARACTERS])
    check_rows(1 + text.count("\n") + text.count("\r") - text.count("\r\n"), name)
    check_cells(text.count(separator), name)
    rows: list[list[str]] = []
    try:
        rows.extend(_records(text, separator))
    except csv.Error:
        raise InputError(
            f'{name} row {len(rows) + 1} has a quotation mark (") out of place, or an overlong cell: '
            "mend that row, or save the file again from Excel"
        ) from None
    return rows, separator


def check_widths(rows: Sequence[Sequence[str]], first_row: int, name: str, notes: list[str]) -> None:
    """A stray or missing separator moves every later cell of its row under the wrong heading."""
    width = len(rows[0])
    headed = max(column for column, cell in enumerate(rows[0], 1) if cell.strip())
    short = []
    for number, row in enumerate(rows, first_row):
        if len(row) > width and any(cell.strip() for cell in row[width:]):
            raise InputError(
                f"{name} row {number} has {len(row)} cells, but row {first_row} has {width}: give every row the same "
                'columns, and put quotation marks around a name or number that holds a comma ("1,250")'
            )
        if len(row) < headed and any(cell.strip() for cell in row):
            short.append(number)
    if short:
        others = f" (and {len(short) - 1:,} more)" if len(short) > 1 else ""
        notes.append(
            f"{name} row {short[0]}{others} has fewer cells than row {first_row}: its last columns were taken as empty"
        )


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")  # str.splitlines also splits at characters a name may hold
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=True)


def _find_separator(text: str) -> str:
    """The separator that leaves most of the text in whole numbers and headings.

    csv.Sniffer counts characters instead, and so splits `0,5;63,5` at its decimal commas.
    """

    def legibility(separator: str) -> tuple[int, int]:
        recognised = split = 0
        with suppress(csv.Error):  # the wrong separator, or the end of the sample inside quotation marks
            for row in islice(_records(text, separator), _SNIFFED_ROWS):
                if len(row) > 1:
                    split += 1
                    recognised += sum(len(cell) for cell in row if looks_numeric(cell) or is_label(cell))
        return recognised, split

    return max(_SEPARATORS, key=legibility)
