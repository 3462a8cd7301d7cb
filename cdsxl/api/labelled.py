"""A result with columns of text, as a DataFrame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cdsxl.api.shapes import OnError, frame
from cdsxl.writing.labelled import Labelled

if TYPE_CHECKING:
    import pandas as pd


def labelled_frame(result: Labelled, on_error: OnError = "raise", dates: Sequence[str] = ()) -> pd.DataFrame:
    table = frame(result.figures, on_error, dates)
    first = 0 if result.labels_first else result.figures.values.shape[1]
    for place, (heading, cells) in enumerate(result.labels.items(), first):
        table.insert(place, heading, list(cells))
    return table
