"""Lays results out for people to read in a terminal.

rich's own tables cut numbers short in a narrow window, and take minutes over a large grid.
"""

from collections.abc import Iterable, Sequence
from typing import TextIO

from rich.cells import cell_len

from cdsxl.cli.messages import printable
from cdsxl.errors import CdsError
from cdsxl.writing.listings import MATURITY, Column, Line, Value, maturity_label
from cdsxl.writing.results import Facts

_GAP = "  "
_WIDEST_PADDING = 60  # one absurd name does not widen every line


def write_facts(facts: Facts, file: TextIO) -> None:
    for label, text in facts:
        file.write(printable(f"{label}: {text}") + "\n")


def write_table(columns: Sequence[Column], lines: Iterable[Line], file: TextIO, totals: Sequence[Line] = ()) -> None:
    """Labels to the left and numbers to the right, below an empty line."""

    def shown(line: Line) -> list[str]:
        return [_text(value, column) for value, column in zip(line, columns, strict=True)]

    header = [column.title for column in columns]
    body = [shown(line) for line in lines]
    footer = [shown(total) for total in totals]
    widths = [
        min(max(_width(row[place]) for row in (header, *body, *footer)), _WIDEST_PADDING)
        for place in range(len(columns))
    ]
    rule = ["-" * width for width in widths]
    file.write("\n")
    for row in (header, rule, *body, *([rule, *footer] if footer else [])):
        file.write(_GAP.join(map(_padded, row, widths, columns)).rstrip() + "\n")


def _text(value: Value, column: Column) -> str:
    if value is None:
        return ""
    if isinstance(value, CdsError):
        return value.code
    if column.decimals is None:
        is_own_figure = isinstance(value, float) and column is not MATURITY
        return f"{value:.15g}" if is_own_figure else printable(maturity_label(value))
    return f"{value:z,.{column.decimals}{'%' if column.percent else 'f'}}"


def _width(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def _padded(text: str, width: int, column: Column) -> str:
    padding = " " * (width - _width(text))
    return text + padding if column.decimals is None else padding + text
