"""Column labels that are dates, which a program may also look up by their serial numbers."""

import datetime as dt
from typing import Any

import pandas as pd

from cdsxl.market.dates import serial


class DateLabels(pd.Index):
    """Releases up to 0.2.0 labelled such a column 48019, so `table[48019]` still finds 20 June 2031."""

    _should_fallback_to_positional = False  # or else pandas 2 takes row[48019] for a position

    def __new__(cls, *args: Any, **kwargs: Any) -> Any:
        index = pd.Index(*args, **kwargs)
        if type(index) is pd.Index:  # pandas picks the class by the labels, whichever was asked for
            index.__class__ = cls
        return index

    def _label(self, key: Any) -> Any:
        if not pd.api.types.is_number(key):
            return key
        return next((label for label in self if isinstance(label, dt.date) and serial(label) == key), key)

    def __contains__(self, key: Any) -> bool:
        return super().__contains__(self._label(key))

    def get_loc(self, key: Any) -> Any:
        return super().get_loc(self._label(key))

    def get_indexer(self, target: Any, *args: Any, **kwargs: Any) -> Any:
        return super().get_indexer(pd.Index(list(map(self._label, target))), *args, **kwargs)

    def insert(self, loc: int, item: Any) -> Any:
        return DateLabels(super().insert(loc, item))
