"""What the two workbook formats share: reading a cell as the user sees it."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from cdsxl.errors import InputError
from cdsxl.reading.files.source import Source
from cdsxl.reading.values.cells import Cell, is_blank, looks_numeric

# Quoted text, an escaped character, then what shows nothing: padding, colours, conditions and locales.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_UNITS = {"%", "bp", "bps", "y", "yr", "yrs", "m", "mm", "k", "bn"}
_SCALED_BY_THOUSANDS = re.compile(r"[0#?],+(?![,0#?])")


class Formatted(str):
    """A number with the unit of its format. Nobody typed it, so it says nothing of the user's decimal mark."""


def shown_number(number: float, number_format: str) -> Cell:
    """The number, or exact text such as 0.7025% where its format gives it a unit."""
    shift, unit = _unit(number_format)
    if not unit:
        return number
    digits = f"{Decimal(repr(number)).scaleb(shift).normalize():f}"
    if len(digits.partition(".")[2]) == 3:
        digits += "0"  # so that 1.125 is not taken for thousands in a workbook with decimal commas
    return Formatted(digits + unit)


@lru_cache(maxsize=256)
def _unit(number_format: str) -> tuple[int, str]:
    """The power of ten by which a format multiplies, and the unit it shows."""
    positive = number_format.split(";")[0]
    codes = _LITERAL.sub("", positive)
    if "%" in codes:
        return 2, "%"
    label = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive)).strip()
    # A format that shows 10,000,000 as 10M leaves the cell's own number right.
    return 0, label if label.lower() in _UNITS and not _SCALED_BY_THOUSANDS.search(codes) else ""


def holds_table(rows: Iterable[Sequence[Cell]]) -> bool:
    """Whether some row has a figure beside another cell, as a cover sheet or a page of notes does not."""
    return any(sum(not is_blank(cell) for cell in row) > 1 and any(map(looks_numeric, row)) for row in rows)


def fill_merged(rows: list[list[Cell]], merged: Iterable[tuple[int, int, int]]) -> None:
    """Give a cell merged downwards, such as one recovery beside three names, to each row in use that it spans.

    `merged` holds the top row, the row after the last, and the column, all counted from zero.
    """
    for top, end, column in merged:
        if top < len(rows) and column < len(rows[top]):
            for row in rows[top + 1 : end]:
                if any(cell is not None for cell in row):
                    row.extend([None] * (column + 1 - len(row)))
                    row[column] = rows[top][column]


def damaged(source: Source) -> InputError:
    return InputError(
        f"{source.path.name} is damaged, has a password, or is not a kind of workbook that cdsxl reads: "
        "open it in Excel and save it as .xlsx or CSV, with no password"
    )
