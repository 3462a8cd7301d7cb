"""The arguments `by` and `columns`, which name headings."""

import difflib
import re
from collections.abc import Callable, Iterable, Sequence

from cdsxl.errors import InputError
from cdsxl.reading.records import NamedRows
from cdsxl.reading.values.cells import Cell, shown, squeezed
from cdsxl.reading.values.names import read_heading
from cdsxl.reading.values.table import Given, as_range, read_single

_LISTED = 30


def read_by(by: Given) -> str:
    """The heading, or "" if it is left out."""
    return read_single(by, "by", read_heading)


def read_columns(columns: Given, is_heading: Callable[[str], bool]) -> list[str]:
    """From a range, or from text with commas. A cell that is a heading as it stands is not split."""
    cells = [read_single(cell, "columns", read_heading) for row in as_range(columns, "columns").rows for cell in row]
    parts = (part for cell in cells if cell for part in ([cell] if is_heading(cell) else re.split("[,;]", cell)))
    return [part.strip() for part in parts if part.strip()]


def column_of(table: NamedRows, heading: str) -> tuple[str, Sequence[Cell]] | None:
    """The column, under the table's spelling of `heading` if it has one."""
    found = table.column(heading)
    return found and (found[0] if squeezed(found[0]) == squeezed(heading) else heading, found[1])


def no_such_heading(argument: str, heading: str, choices: Iterable[str]) -> InputError:
    distinct = list({squeezed(choice): choice for choice in choices if choice}.values())
    listed = ", ".join(distinct[:_LISTED]) + (" and others" if len(distinct) > _LISTED else "")
    hint = nearest_heading(heading, distinct)
    return InputError(f"{argument}: there is no column {shown(heading)}. {hint}The choices are {listed}")


def nearest_heading(heading: str, choices: Iterable[str]) -> str:
    """A question that offers it, or "" if none is near."""
    spellings = {squeezed(choice): choice for choice in choices if squeezed(choice) != squeezed(heading)}
    nearest = difflib.get_close_matches(squeezed(heading)[:60], spellings, n=1)
    return f"Did you mean {spellings[nearest[0]]}? " if nearest else ""
