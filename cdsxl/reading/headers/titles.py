"""Refuses to pass over a title or note, outside a file's table, that says what its figures mean."""

import re
from collections.abc import Iterator, Sequence

from cdsxl.errors import InputError
from cdsxl.market.conventions import DEFAULT_RECOVERY, Settings
from cdsxl.reading.headers.headings import role_of, said_in
from cdsxl.reading.headers.units import has_bare_numbers
from cdsxl.reading.headers.wordings import CURRENCY_WORDS, RECOVERY_WORDS, SCALES, UNITS, Role
from cdsxl.reading.values.cells import Cell, shown
from cdsxl.reading.values.table import SAMPLE, Table

# A title is prose, so these ask for more than the same words would need in a heading.
_FIGURE = r"(?<![\d/-])(\d{1,2}(?:[.,]\d+)?)(?![\w/-])"
_RECOVERY = re.compile(rf"(?:{RECOVERY_WORDS})\D{{0,20}}{_FIGURE}|{_FIGURE} ?% (?:{RECOVERY_WORDS})")
_PERCENT = re.compile(r"(spreads?|quotes?|cds|values|units?|levels|figures|rates)\W+(are\W+)?(in\W+)?(%|per ?cent|pct)")
_UPFRONT = re.compile(r"points? up-?front|up-?front (points|quotes)|\bupfronts\b|^up-?front$")
_SCALED = re.compile(rf"(\bin |\(|[$€£]|\b{CURRENCY_WORDS})\W*{SCALES}\b|000'?s? ?omitted")


def check_quote_titles(titles: Sequence[str], table: Table, recovery: str | None, settings: Settings) -> None:
    has_recovery = (
        recovery is not None
        or settings.recovery_column
        or any(Role.RECOVERY in headings for headings, _ in _cells(table))
    )
    for title in titles:
        stated = None if has_recovery else _RECOVERY.search(title.casefold())
        figure = stated and float(stated[stated.lastindex or 0].replace(",", "."))
        if figure not in (None, DEFAULT_RECOVERY, 100 * DEFAULT_RECOVERY):
            raise _unread(table, title, "give the rate as --recovery")
        if _PERCENT.search(title.casefold()) and settings.spread_unit is None and not _has_percent_figures(table):
            raise _unread(table, title, 'add --set "spread unit=percent" (for 1.25), or decimal (0.0125), or bp')
        if _UPFRONT.search(title.casefold()) and settings.quote is None:
            raise _unread(table, title, 'add --set "quote=upfront", or --set "quote=par spread"')


def check_rate_titles(titles: Sequence[str], table: Table, settings: Settings) -> None:
    for title in titles:
        if _PERCENT.search(title.casefold()) and settings.rate_unit is None and not _has_percent_figures(table):
            raise _unread(table, title, 'add --set "rate unit=percent" (for 4.25), or decimal (0.0425, shown as 4.25%)')


def check_trade_titles(titles: Sequence[str], table: Table, settings: Settings) -> None:
    notionals = [cell for headings, cell in _cells(table) if Role.NOTIONAL in headings]
    for title in titles:
        if (
            _SCALED.search(title.casefold())
            and settings.notional_unit is None
            and (has_bare_numbers(notionals) or not notionals)
        ):
            said = "thousands" if "thousands" in said_in(title, UNITS) else "millions"
            raise _unread(table, title, f'add --set "notional unit={said}" if they are, or write notionals as 10m')


def _has_percent_figures(table: Table) -> bool:
    others = {Role.RECOVERY, Role.COUPON, Role.PRICE, Role.BOND_PRICE}
    return any(str(cell).endswith("%") and not headings & others for headings, cell in _cells(table))


def _cells(table: Table) -> Iterator[tuple[set[Role | None], Cell]]:
    """The first cells of the body, each with the headings above it and at the start of its row."""
    for row in table.rows[1:SAMPLE]:
        for column, (above, cell) in enumerate(zip(table.rows[0], row, strict=True)):
            yield {role_of(above), role_of(row[0]) if column else None}, cell


def _unread(table: Table, title: str, remedy: str) -> InputError:
    return InputError(f"{table.name} says {shown(title)} outside its table, where nothing is read: {remedy}")
