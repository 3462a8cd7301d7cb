"""Names that have no quotes, and get a note rather than fail."""

from collections.abc import Sequence

import numpy as np

from cdsxl.core.curves import Flags
from cdsxl.market.conventions import Settings
from cdsxl.reading.records import QuoteTable
from cdsxl.reading.values.names import on_one_line
from cdsxl.reading.values.table import cell_at

_NAMES_IN_A_NOTE = 20


def left_unquoted(quotes: QuoteTable, settings: Settings) -> Flags:
    """The rows that have no quote because of the setting `not quoted`, unless that leaves none with one."""
    texts, found = {text.casefold() for text in settings.not_quoted}, np.zeros(len(quotes.names), dtype=bool)
    if texts and not quotes.unquoted[quotes.filled].all():
        for row in np.flatnonzero(quotes.unquoted).tolist():
            cells = (cell_at(column, quotes.source_rows[row]) for column in quotes.column_map.headed.columns)
            found[row] = any(on_one_line(cell).casefold() in texts for cell in cells)
    return found


def without_quotes(names: Sequence[str]) -> list[str]:
    """The note on names that have no quote, if there are any."""
    listed = "; ".join(names[:_NAMES_IN_A_NOTE])
    more = f"; and {len(names) - _NAMES_IN_A_NOTE:,} more" * (len(names) > _NAMES_IN_A_NOTE)
    return [f"there are no quotes, and so no figures, for {listed}{more}"] * bool(names)
