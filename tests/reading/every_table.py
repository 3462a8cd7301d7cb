"""Each table of each worksheet function, with its header, inside a call that works."""

import inspect
from typing import NamedTuple

from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS
from cdsxl.errors import CdsError, Doubt, InputError
from cdsxl.writing.results import FailureText
from tests.addin.every_function import CALLS, INDEX
from tests.support import CURVE

RATES = [["Tenor", "Zero rate (continuous)"], ["1Y", 0.036], ["5Y", 0.034], ["10Y", 0.038]]
_TABLES = ("curves", "quotes", "rates", "trades", "index", "constituents", "exposure", "names", "scenarios", "bonds")


class Case(NamedTuple):
    function: str
    argument: str
    arguments: dict

    @property
    def table(self):
        return self.arguments[self.argument]

    def outcome(self, table, settings=""):
        """The figures and the codes of failed cells, in order; or the settings that a refusal asks for."""
        given = self.arguments | {self.argument: table}
        if settings:
            given["settings"] = "; ".join(filter(None, (given.get("settings"), settings)))
        try:
            rows = inspect.unwrap(getattr(udfs, self.function))(**given)
        except CdsError as error:
            each = error.each if isinstance(error, InputError) else [error]
            return {doubt.setting if isinstance(doubt, Doubt) else doubt.code for doubt in each}
        cells = (cell for row in rows for cell in row if type(cell) is float or isinstance(cell, FailureText))
        return [cell.split()[0] if isinstance(cell, str) else cell for cell in cells]


def _with_its_header(name, value):
    if name.lower().endswith("rates"):
        return RATES
    if not isinstance(value, list) or all(isinstance(cell, str) for cell in value[0]):
        return value
    if value is CURVE:
        return [["Maturity", "Bond price", "Spread"], *value]
    return [["Maturity" if value is INDEX else "Tenor", "Spread"], *value]


def _cases():
    for function, values in CALLS.items():
        given = dict(zip((each.name for each in FUNCTIONS[function].arguments), values, strict=False))
        tables = [name for name in given if name.lower().endswith(_TABLES)]
        given |= {name: _with_its_header(name, given[name]) for name in tables}
        if isinstance(given.get("settings"), list):
            given["settings"] = "; ".join(f"{label}={value}" for label, value in given["settings"])
        yield from (Case(function, name, given) for name in tables if isinstance(given[name], list))


CASES = {f"{case.function}-{case.argument}": case for case in _cases()}


def beside(table, heading, cells):
    """With one more column, whose cells repeat as often as it takes."""
    return [[*table[0], heading], *([*row, cells[at % len(cells)]] for at, row in enumerate(table[1:]))]
