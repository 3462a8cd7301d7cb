"""Tells what kind of table a file holds, and which commands and arguments take that kind."""

from dataclasses import replace

from cdsxl.market.conventions import Settings
from cdsxl.reading.describe import any_layout
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.values.table import Table

QUOTES = None  # in any of their layouts
# By the name of the argument that takes it.
KINDS = {
    "trades": Layout.TRADES,
    "rates": Layout.RATES,
    "exposure": Layout.EXPOSURE,
    "scenarios": Layout.SCENARIOS,
    "names": Layout.NAMES,
    "bonds": Layout.BONDS,
}
_ROWS_THAT_TELL = 1_000


def kind_of(table: Table, settings: Settings) -> Layout | None:
    """One of KINDS, or else QUOTES."""
    layout = any_layout(replace(table, rows=table.rows[:_ROWS_THAT_TELL], on_read=None), settings)
    return layout if layout in KINDS.values() else QUOTES


def kind_taken_by(argument: str) -> Layout | None:
    """For an argument such as trades or startRates."""
    return next((kind for name, kind in KINDS.items() if argument.lower().endswith(name)), QUOTES)
