"""cdsRead: how a table is understood, in words."""

import textwrap
from collections.abc import Iterator

from cdsxl.errors import Doubt
from cdsxl.market.conventions import Settings
from cdsxl.reading.describe import Description, describe, unit_of
from cdsxl.reading.headers.column_map import ColumnMap, Layout, Use
from cdsxl.reading.quotes.keys import with_known_units
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, as_table

HEADER = ("Item", "Reading", "Unit or setting")
NOT_USED = "not used"
_LONGEST_CELL = 240  # Excel takes no more than 255 characters in a cell of an array
_SHOWN_FAILURES = 5

Line = list[str | float]


def read(table: Given, settings: Given) -> list[Line]:
    """Three cells a line: the layout and its counts, then each column, then each doubt."""
    chosen = read_settings(settings)
    return lines_of(describe(as_table(table, "table"), chosen), chosen)


def lines_of(found: Description, settings: Settings) -> list[Line]:
    lines: list[Line] = [["Layout", found.layout.value, ""]]
    if counts := found.counts:
        lines += [
            [label, float(count), ""]
            for label, count in (("Names", counts.names), ("Dates", counts.dates), ("Maturities", counts.maturities))
        ]
    if found.column_map:
        lines += _columns(
            found.column_map,
            with_known_units(found.column_map, settings),
            {doubt.setting for doubt in found.doubts if isinstance(doubt, Doubt)},
        )
    for doubt in found.doubts:
        lines += _wrapped("Doubt", str(doubt), doubt.setting if isinstance(doubt, Doubt) else "")
    for remark in found.column_map.remarks if found.column_map else ():
        lines += _wrapped("Check", remark, "")
    failures = counts.failures if counts else ()
    for failure in failures[:_SHOWN_FAILURES]:
        lines += _wrapped(
            "Fails", str(failure), failure.setting if isinstance(failure, Doubt) and not failure.otherwise else ""
        )
    if len(failures) > _SHOWN_FAILURES:
        lines.append(["Fails", f"and {len(failures) - _SHOWN_FAILURES:,} more", ""])
    return lines


def _columns(column_map: ColumnMap, settings: Settings, doubted: set[str]) -> Iterator[Line]:
    for column in column_map.filled:
        use = column_map.uses.get(column)
        if use is None:
            yield [column_map.title(column), NOT_USED, ""]
        else:
            is_optional = use.role is Role.QUOTE and column_map.layout is Layout.TRADES
            unit = "in doubt" if doubted & _SETTLED_BY.get(use.role, set()) else unit_of(use.role, column_map, settings)
            yield [column_map.title(column), _role(use, settings), "only with no other quotes" if is_optional else unit]
    for title in column_map.passed_over:
        yield [title, NOT_USED, ""]


_SETTLED_BY = {
    Role.QUOTE: {"quote", "spread unit", "upfront unit"},
    Role.COUPON: {"coupon unit", "bond coupon unit"},
    Role.NOTIONAL: {"notional unit"},
    Role.MATURITY: {"maturity unit"},
    Role.RATE: {"rate unit"},
    Role.ZERO_RATE: {"rate unit", "compounding"},
}


def _role(use: Use, settings: Settings) -> str:
    whose = " ".join(filter(None, (use.series.name, *use.series[2:]))) if use.series else ""
    maturity = use.maturity or (settings.tenor if use.series else None)
    return " ".join(filter(None, (use.role.lower(), whose and f"of {whose}", maturity and f"at {maturity}")))


def _wrapped(label: str, text: str, setting: str) -> Iterator[Line]:
    for number, part in enumerate(textwrap.wrap(text, _LONGEST_CELL, break_on_hyphens=False)):
        yield ["", part, ""] if number else [label, part, setting]
