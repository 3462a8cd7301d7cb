"""The names of a grid or a book: how they match, and how they are handed back."""

import datetime as dt
import re
import unicodedata
from collections.abc import Sequence
from typing import cast

from cdsxl.errors import InputError
from cdsxl.market.dates import serial
from cdsxl.reading.values.cells import Cell, error_value, is_blank, plain_number, unreadable

_OBLIGATION = re.compile(r"[\s,(]+\d{1,2}([.,]\d+)?( \d/\d)? ?%.*\d.*|[\s*†‡]*[*†‡]$")


def name_keys(names: Sequence[Cell]) -> list[str]:
    """What is compared: not letter case, outer spaces, or the apostrophe that keeps 007 as text. No name is ""."""
    texts = cast(Sequence[str], names)
    if set(map(type, names)) == {str} and (text := "".join(texts)).isascii() and "'" not in text:
        return list(map(str.lower, map(str.strip, texts)))  # the same, at a third of the cost
    return [
        name.strip().lower().removeprefix("'") if type(name) is str and name.isascii() else _key(name) for name in names
    ]


def _key(name: Cell) -> str:
    """No-break spaces, and accents typed as two characters, match their plain forms."""
    return (
        ""
        if name is None or error_value(name)
        else unicodedata.normalize("NFKC", as_text(name)).strip().casefold().removeprefix("'")
    )


def without_obligation(key: str) -> str:
    """The issuer of "gap inc. 8.800%, 12/15/08*"."""
    return _OBLIGATION.sub("", " ".join(key.split()))


def missing_name(name: Cell) -> InputError:
    return unreadable(name, "a name")


def as_cell(name: Cell) -> Cell:
    """The name as a result holds it: text or a finite number, with a date as its serial number."""
    if isinstance(name, str):
        return name
    if isinstance(name, dt.date) and name == name:  # pandas' NaT is no date
        return float(serial(name))
    number = plain_number(name)
    return as_text(name) if number is None else number


def as_text(name: Cell) -> str:
    if type(name) is str:
        return name if name.strip() else ""
    if is_blank(name):
        return ""
    if isinstance(name, dt.date):
        return name.isoformat()[:10]
    number = plain_number(name)
    return error_value(name) or (str(name) if number is None else f"{number:.15g}")


def on_one_line(cell: Cell) -> str:
    return " ".join(as_text(cell).split())


def read_heading(cell: Cell) -> str:
    if error_value(cell):
        raise unreadable(cell, "a heading")
    return on_one_line(cell)


def with_name(place: str, name: Cell) -> str:
    """For a message, such as "quotes row 3 (Alpha)"."""
    return f"{place} ({as_text(name)[:60]})"
