"""Lets a caller see how each table was read, to tell the user which columns were not used."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace

from cdsxl.reading.headers.column_map import ColumnMap, Use
from cdsxl.reading.headers.wordings import Role

_READINGS: ContextVar[list[ColumnMap] | None] = ContextVar("readings", default=None)


@contextmanager
def watching() -> Iterator[list[ColumnMap]]:
    """A list that gains the Reading of every table that is read inside the block."""
    readings: list[ColumnMap] = []
    token = _READINGS.set(readings)
    try:
        yield readings
    finally:
        _READINGS.reset(token)


def note(column_map: Callable[[], ColumnMap]) -> None:
    """`reading` is called only if somebody is watching."""
    if (readings := _READINGS.get()) is not None:
        readings.append(column_map())


def also_used(column_map: ColumnMap, column: int, role: Role) -> None:
    """For a column that only some jobs read."""
    readings = _READINGS.get() or []
    for index, seen in enumerate(readings):
        if seen.headed is column_map.headed:
            readings[index] = replace(seen, uses={**seen.uses, column: Use(role)})
