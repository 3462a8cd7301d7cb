"""What the ribbon's buttons ask of Python."""

from collections.abc import Callable
from typing import Any

import xlwings as xw

from cdsxl.addin.strip.planning import plan
from cdsxl.addin.strip.request import Request
from cdsxl.addin.strip.steps import Block
from cdsxl.errors import CdsError
from cdsxl.jobs.read import NOT_USED, Line, lines_of
from cdsxl.reading.describe import describe
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.quantities import RECOVERY
from cdsxl.reading.values.table import as_table, read_single
from cdsxl.writing.results import Rows, failure_text

_SELECTION = "the selection"
_ROOM_IN_A_MESSAGE = 880  # of the 1,024 characters that MsgBox shows; the rest is for the closing line


def callable_from_vba(function: Callable[..., Rows]) -> Callable[..., Rows]:
    exposed: Callable[..., Rows] = xw.func(xw.arg("cells", "raw")(xw.ret("raw")(function)))
    return exposed


@callable_from_vba
def strip(cells: Any, sheet: Any, top: Any, left: Any, beside: Any, recovery: Any, model: Any, today: Any) -> Rows:
    """The steps that strip `cells`, whose first cell is at `top` and `left` on `sheet`; or failure text."""
    try:
        table = as_table(cells, _SELECTION)
        source = Block(int(top), int(left), len(table.rows), table.width)
        prefix = "" if beside else "'" + sheet.replace("'", "''") + "'!"
        rate = read_single(recovery, "the Recovery box", RECOVERY.read)
        return plan(Request(table, source, prefix, rate, None if model == "default" else model, today)).rows()
    except CdsError as error:
        return [[f"{failure_text(error)}."]]


@callable_from_vba
def check(cells: Any, address: Any) -> Rows:
    """What cdsRead says of `cells`, as one message; or failure text."""
    try:
        settings = read_settings(None)
        found = describe(as_table(cells, _SELECTION), settings)
        lines = lines_of(found, settings)
    except CdsError as error:
        return [[f"{failure_text(error)}."]]

    # Where not all fits, the layout and the doubts come first, then the columns that are not used.
    first = 4 if found.counts else 1
    count = len(found.column_map.filled) + len(found.column_map.passed_over) if found.column_map else 0
    columns = range(first, first + count)
    room, kept = _ROOM_IN_A_MESSAGE, []
    for at in sorted(range(len(lines)), key=lambda at: (at in columns, at in columns and lines[at][1] != NOT_USED)):
        room -= len(_sentence(lines[at])) + 1
        if room < 0:
            break
        kept.append(at)
    more = f"{len(lines) - len(kept):,} more lines. " if len(kept) < len(lines) else ""
    closing = f"{more}To have it all on the sheet, or to try settings, type =cdsRead({address})."
    return [["\n".join([*(_sentence(lines[at]) for at in sorted(kept)), "", closing])]]


def _sentence(line: Line) -> str:
    label, text, unit = (f"{cell:,.0f}" if isinstance(cell, float) else cell for cell in line)
    return (f"{label}: {text}" if label else text) + (f" ({unit})" if unit else "")
