"""The worksheet functions as the add-in calls them: those of `cdsxl.udfs`, with users' text made safe to show.

The shim turns any text that starts with # into an error, and takes a leading apostrophe off any other.
"""

import functools
from collections.abc import Callable
from typing import Any

from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS
from cdsxl.reading.values.table import as_range, is_omitted
from cdsxl.writing.results import FailureText, Rows

# Both in UTF-16 units. A failure's text never stands in an array: the shim keeps it, and cdsError gives it alone.
_LONGEST_IN_ARRAY = 255  # one longer text turns the whole result into #VALUE!
_LONGEST_REASON = 8_000  # well within the 32,767 that a cell holds, and more than anyone reads
_GAP = " ... "


def _for_the_shim(function: Callable[..., Rows]) -> Callable[..., Rows]:
    """The function, with a result that the shim can show.

    The shim adds one more argument, True, if it took the header of an Excel Table along with `curves`.
    """
    names = [argument.name for argument in FUNCTIONS[function.__name__].arguments]

    @functools.wraps(function)  # which also copies the options that xlwings reads
    def call(*arguments: Any) -> Rows:
        if len(arguments) > len(names):
            rows = _level_with_body(function, dict(zip(names, arguments, strict=False)))
        else:
            rows = function(*arguments)
        for at, row in enumerate(rows):  # in place, as a second whole result keeps the garbage collector busy
            rows[at] = [cell if type(cell) is float else _marked(cell) for cell in row]
        return rows

    return call


def _level_with_body(function: Callable[..., Rows], given: dict[str, Any]) -> Rows:
    """A result for the rows that the user selected, though `curves` has their header too."""
    if not is_omitted(given["at"]):
        return function(**given)
    height, starts = len(given["curves"]), as_range(given.get("start"), "start").rows
    if len(starts) == height - 1 > 1:
        given["start"] = [[None] * len(starts[0]), *starts]
    rows = function(**given)
    return rows[1:] if len(rows) == height else rows


def _marked(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    if isinstance(cell, FailureText):
        return _shortened(str(cell), _LONGEST_REASON)
    text = _shortened(cell, _LONGEST_IN_ARRAY)
    return "'" + text if cell.startswith(("#", "'")) else text


def _shortened(text: str, longest: int) -> str:
    """Text of at most that many UTF-16 units. It is cut in the middle, as a message ends with its cure."""
    if 2 * len(text) <= longest:  # a character takes two units at most
        return text
    units = text.encode("utf-16-le", "surrogatepass")
    if len(units) <= 2 * longest:
        return text
    kept = (longest - len(_GAP)) // 2 * 2  # bytes at each end
    return units[:kept].decode("utf-16-le", "ignore") + _GAP + units[-kept:].decode("utf-16-le", "ignore")


globals().update({name: _for_the_shim(getattr(udfs, name)) for name in FUNCTIONS})
