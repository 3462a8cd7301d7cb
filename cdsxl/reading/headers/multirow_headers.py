"""Joins into one row a header that stands on several, as terminals, pandas and reports write it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cdsxl.market.conventions import Currency
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.headings import (
    is_just,
    is_label,
    is_no_quote,
    is_text,
    role_of,
    says,
    series_in,
    tenor_heading,
)
from cdsxl.reading.headers.wordings import CURRENCY_WORDS, SCALES, TICKER_SUFFIXES
from cdsxl.reading.values.cells import Cell, is_blank
from cdsxl.reading.values.labels import is_clause, is_tier
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import LABEL_ROLES, Role
from cdsxl.reading.values.table import Row

_DEEPEST = 15


class Stack(NamedTuple):
    header: list[Cell]  # for each column, all that the rows say of it
    last: int
    read: list[Row]  # the rows that went into it, unlike an export's start and end dates


def stacked_header(rows: Sequence[Row]) -> Stack | None:
    """The header of a history whose names, tenors and fields each have a row."""
    first = next((index for index, row in enumerate(rows[:_DEEPEST]) if _starts_with_a_date(row)), 0)
    above = [row for row in rows[:first] if not all(map(is_blank, row))]
    if len(above) < 2 or not _is_stack(above):
        return None
    labels = [row for row in above if role_of(_first_filled(row)) in LABEL_ROLES]
    said = [row for row in above if row not in labels and (not _is_export_detail(row) or any(map(_is_part, row)))]
    header: list[Cell] = []
    name = ""  # it may stand once for several columns, over the first of them or over their dates
    for column in range(max(map(len, (*above, rows[first])))):
        cells = _column(said, column)
        if _is_date(next(iter(_column([rows[first]], column)), None)):
            name = as_text(next(filter(_is_security, cells), ""))
            header.append(Role.DATE.value)
            continue
        parts = [str(cell) for cell in cells if _is_part(cell) and not _is_the_company_3m(cell, cells)]
        name = _name_among([cell for cell in cells if cell not in parts]) or (name if parts else "")
        header.append(_joined(name, parts, _column(labels, column)))
    read = [row for row in said if any(map(_is_part, row)) or any(map(_is_security, row)) or sum(map(is_text, row)) > 1]
    return Stack(header, first - 1, [*read, *labels])


def _column(rows: Sequence[Row], column: int) -> list[Cell]:
    return [row[column] for row in rows if column < len(row)]


def _is_export_detail(row: Row) -> bool:
    return is_just(_first_filled(row), wordings.EXPORT_DETAIL)


def _name_among(cells: Sequence[Cell]) -> str:
    """A security, or else the words nearest to the figures."""
    names = [str(cell) for cell in cells if is_text(cell) or cell == "3M"]
    return next(filter(_is_security, names), names[-1] if names else "")


def _joined(name: str, parts: Sequence[str], labels: Sequence[Cell]) -> str:
    """As a terminal's ticker would say it."""
    known = [
        cell
        for cell in labels
        if isinstance(cell, str) and (is_tier(cell) or is_clause(cell) or cell in tuple(Currency))
    ]
    kept = [part for part in parts[-2:] if not is_just(part, wordings.MID_FIELD)]
    words = [name, *(["CDS", *(cell.replace(" ", "") for cell in known)] if known else ()), *kept]
    return " ".join(words).strip() or next(iter(parts), "")


def _is_stack(above: Sequence[Row]) -> bool:
    """Fields, or tenors that repeat, under another row; or securities above the last."""
    if any(_is_security(cell) for row in above[:-1] for cell in row[1:]) and not any(map(tenor_heading, above[-1])):
        return True
    for row in above[1:]:
        tenors = [cell for cell in row if tenor_heading(cell)]
        if any(is_just(cell, wordings.TERMINAL_FIELD) for cell in row):
            return not any(role_of(cell) in (Role.NAME, Role.TENOR, Role.MATURITY) for cell in row)
        if len(set(tenors)) < len(tenors) and len(tenors) >= sum(not is_blank(cell) for cell in row) - 1:
            return not any(says(cell, "spread|upfront|change|chg") for cell in above[0][1:])
    return False


def _is_part(cell: Cell) -> bool:
    return is_just(cell, wordings.TERMINAL_FIELD) or tenor_heading(cell) is not None


def _is_the_company_3m(cell: Cell, column: Sequence[Cell]) -> bool:
    return cell == "3M" and any(tenor_heading(below) for below in column[column.index(cell) + 1 :])


def _is_security(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    series = series_in(cell)
    return bool(series.name and series.tenor and says(cell, "cds")) or says(cell, rf" ({TICKER_SUFFIXES})$")


def _first_filled(row: Row) -> Cell:
    return next((cell for cell in row if not is_blank(cell)), None)


def _is_date(cell: Cell) -> bool:
    maturity = maturity_in(cell)
    return maturity is not None and maturity.date is not None


def _starts_with_a_date(row: Row) -> bool:
    """A date alone on its row is a title."""
    return _is_date(_first_filled(row)) and sum(not is_blank(cell) for cell in row[:50]) > 1


_UNIT = re.compile(
    rf"\s*[(\[]?(?:in )?(?:-|(bps?|%|pct|percent|years|yrs|months|days|{SCALES}|{CURRENCY_WORDS}|[$€£]))[)\]]?\s*",
    re.IGNORECASE,
)


def joined_header(rows: Sequence[Row], top: int) -> dict[int, Row]:
    """The rows that change as the header takes in what stands just above it, and a row of units just below."""
    header = list(rows[top])
    if top > 0:
        _adopt_bands(header, rows[top - 1])
        _adopt_headings(header, rows[top - 1])
    if top + 1 < len(rows) and _adopt_units(header, rows[top + 1]):
        return {top: header, top + 1: ()}
    return {} if header == list(rows[top]) else {top: header}


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else ""


def _adopt_headings(header: list[Cell], above: Row) -> None:
    """Over a row of tenors, Name and Recovery often stand a row higher."""
    if sum(not is_blank(cell) for cell in above) > 1:
        for column, (cell, upper) in enumerate(zip(header, above, strict=False)):
            if is_blank(cell) and is_label(upper):
                header[column] = upper


def _adopt_bands(header: list[Cell], above: Row) -> None:
    """Upfront or Change over a run of tenors says what each of them holds."""
    band = ""
    for column, cell in enumerate(header):
        band = (_text(above[column]).strip() if column < len(above) else "") or band
        if not tenor_heading(cell):
            band = ""
        elif band and (tenor_heading(f"{band} {cell}") or is_no_quote(band)):
            header[column] = f"{band} {cell}"


def _adopt_units(header: list[Cell], below: Row) -> bool:
    """Whether the row below holds nothing but units, which are then added to their headings."""
    units = {column: _UNIT.fullmatch(_text(cell)) for column, cell in enumerate(below) if not is_blank(cell)}
    if not units or not all(units.values()):
        return False
    for column, unit in units.items():
        if unit and unit[1] and column < len(header) and _text(header[column]):
            header[column] = f"{header[column]} ({unit[1]})"
    return True
