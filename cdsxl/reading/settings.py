"""The settings block: two columns of label and value, text such as "currency=USD; coupon=500", or a mapping."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from functools import partial
from typing import Any, TypeVar

from cdsxl.core.equations import NegativeHazard
from cdsxl.errors import InputError, located
from cdsxl.market.conventions import (
    Compounding,
    Currency,
    DateNumbers,
    DateOrder,
    ExposureBasis,
    ExposureTiming,
    FxRate,
    IndexQuote,
    MaturityUnit,
    NotionalUnit,
    PremiumDayCount,
    ProxyMethod,
    QuoteKind,
    RateFamily,
    RateKind,
    RateUnit,
    Settings,
    SpreadUnit,
    UpfrontUnit,
)
from cdsxl.market.maturities import Maturity, Roll
from cdsxl.reading.values.bond_terms import read_day_count, read_frequency, read_settlement_days
from cdsxl.reading.values.cells import Cell, is_blank, read_word, shown, squeezed, unreadable
from cdsxl.reading.values.dates import read_date, settled_order
from cdsxl.reading.values.figures import Quantity
from cdsxl.reading.values.labels import read_yes_or_no
from cdsxl.reading.values.maturities import read_maturity
from cdsxl.reading.values.names import as_text, read_heading
from cdsxl.reading.values.quantities import coupon_quantity
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, as_range, is_left_out, read_single

Choice = TypeVar("Choice", bound=StrEnum)

_DEFAULTS = Settings()
_FREQUENCY = Quantity("1, 2, 4 or 12 premium payments a year", {"": 0}, lambda x: x in (1, 2, 4, 12))
_STEPS = Quantity("a whole number of steps a year, from 1 to 365", {"": 0}, lambda x: 1 <= x <= 365 and x % 1 == 0)
_SYNONYMS = {"bps": "bp", "basispoints": "bp", "act365": "ACT/365F", "pointsupfront": "upfront"}
_EXCHANGE_RATE = Quantity("an exchange rate above 0", {"": 0}, lambda x: 0 < x < 1e9)
_FX_RATE = re.compile(r"\b([a-z]{3})[ /]?([a-z]{3})[\s:=]*(-?[\d.,]*\d(?:e-?\d+)?)", re.IGNORECASE)
_CURRENCIES = {currency.value: currency for currency in Currency}
_OTHER_CURRENCY = "For any other, leave it out and give a flat rate or discount factors. "
_HEADERS = {"setting", "settings", "label", "name", "option", "parameter", "value", "values"}
_BETWEEN_SETTINGS = re.compile(r"[;\n]|,(?! *(?!COUPON)[A-Z]{6} *=)(?=[a-zA-Z _]+=)")  # not before USDJPY=150
_BETWEEN_DATES = re.compile(r",(?!\s*\d{4}\s*(?:,|$))")  # not the comma of "May 7, 2026"


def _choice(choices: type[Choice], what: str, cell: Cell) -> Choice:
    if isinstance(cell, str):
        cell = "percent" if cell.strip() == "%" else _SYNONYMS.get(squeezed(cell), cell)
    return read_word(cell, {choice.value: choice for choice in choices}, what)


def _tenor(cell: Cell) -> Maturity:
    tenor = read_maturity(cell)
    if tenor.date is None and not (tenor.years or tenor.days):
        raise unreadable(cell, "a tenor such as 5Y")
    return tenor if tenor.date else tenor._replace(is_tenor=True)


def _currency_code(cell: Cell) -> str:
    if isinstance(cell, str) and re.fullmatch(r"[A-Za-z]{3}", cell.strip()):
        return cell.strip().upper()
    raise unreadable(cell, "a currency such as USD")


def _dates(cells: list[Cell]) -> tuple[int, ...]:
    parts = [part for cell in cells for part in (_BETWEEN_DATES.split(cell) if isinstance(cell, str) else [cell])]
    day_first = settled_order(parts)
    return tuple(sorted({read_date(part, day_first) for part in parts if not is_blank(part)}))


def _texts(cells: list[Cell]) -> tuple[str, ...]:
    parts = (" ".join(part.split()) for cell in cells for part in as_text(cell).split(","))
    return tuple(dict.fromkeys(filter(None, parts)))


def _fx_rates(cells: list[Cell]) -> tuple[FxRate, ...]:
    """From text, or from cells that hold a pair and then its rate."""
    text = " ".join(map(as_text, cells))
    if _FX_RATE.sub("", text).strip(" ,"):
        raise unreadable(text, "pairs as the market writes them, such as EURUSD 1.08, USDJPY 150")
    rates: dict[frozenset[str], FxRate] = {}
    for base, counter, figure in _FX_RATE.findall(text):
        rate = FxRate(base.upper(), counter.upper(), _EXCHANGE_RATE.read(figure))
        if rate.base == rate.counter:
            raise InputError(f"{rate} is no pair: give two currencies, such as EURUSD 1.08")
        if (other := rates.setdefault(frozenset(rate[:2]), rate)) != rate:
            raise InputError(f"{other} and {rate} are the same pair: keep one")
    return tuple(rates.values())


_NOT_STATED = (Role.GROUP, Role.FILTER, Role.COUNTRY, Role.COUNTERPARTY, Role.LAST, Role.SURVIVAL, Role.HAZARD)
_ROLES = {role.setting: role for role in reversed(Role) if role not in _NOT_STATED}
_ROLES |= {f"{role.lower()} column": _ROLES[role.setting] for role in Role if role.setting in _ROLES}
_READERS: dict[str, Callable[[Cell], Any]] = {
    "valuation date": read_date,
    "day count": partial(_choice, PremiumDayCount, "a day count"),
    "frequency": lambda cell: int(_FREQUENCY.read(cell)),
    "default steps": lambda cell: int(_STEPS.read(cell)),
    "quote": partial(_choice, QuoteKind, "a kind of quote"),
    "spread unit": partial(_choice, SpreadUnit, "a spread unit"),
    "negative hazard": partial(_choice, NegativeHazard, "a policy"),
    "currency": lambda cell: read_word(cell, _CURRENCIES, "a known currency", _OTHER_CURRENCY),
    "rate curve": partial(_choice, RateFamily, "a rate curve"),
    "roll": partial(_choice, Roll, "a roll rule"),
    "tenor": _tenor,
    **dict.fromkeys(_ROLES, read_heading),
    "coupon unit": partial(_choice, SpreadUnit, "a coupon unit"),
    "upfront unit": partial(_choice, UpfrontUnit, "an upfront unit"),
    "rate unit": partial(_choice, RateUnit, "a rate unit"),
    "notional unit": partial(_choice, NotionalUnit, "a notional unit"),
    "maturity unit": partial(_choice, MaturityUnit, "a maturity unit"),
    "compounding": partial(_choice, Compounding, "a compounding"),
    "rate kind": partial(_choice, RateKind, "a kind of rate"),
    "date order": partial(_choice, DateOrder, "a date order"),
    "date numbers": lambda cell: _choice(DateNumbers, "a way to count dates", as_text(cell)),
    "report currency": _currency_code,
    "index quote": partial(_choice, IndexQuote, "a kind of index quote"),
    "exposure": partial(_choice, ExposureBasis, "a kind of exposure"),
    "exposure timing": partial(_choice, ExposureTiming, "an exposure timing"),
    "first to default": read_yes_or_no,
    "bond frequency": read_frequency,
    "bond day count": read_day_count,
    "settlement days": read_settlement_days,
    "bond coupon unit": partial(_choice, RateUnit, "a bond coupon unit"),
    "proxy": partial(_choice, ProxyMethod, "a proxy method"),
}
# These take several values, which may go on in further cells and rows.
_LIST_READERS: dict[str, Callable[[list[Cell]], Any]] = {
    "holidays": _dates,
    "ignore columns": _texts,
    "not quoted": _texts,
    "live status": _texts,
    "ended status": _texts,
    "fx": _fx_rates,
    "start fx": _fx_rates,
}
_LABELS = {
    label: _ROLES[label].setting if label in _ROLES else label for label in (*_READERS, "coupon", *_LIST_READERS)
}
_LISTED = (
    ", ".join(label for label in _LABELS if label not in _ROLES and "bond" not in label) + ", name column and the like"
)
_SQUEEZED_LABELS, _SQUEEZED_LISTS = frozenset(map(squeezed, _LABELS)), frozenset(map(squeezed, _LIST_READERS))


def read_settings(value: Given) -> Settings:
    if is_left_out(value):
        return _DEFAULTS
    if isinstance(value, Settings):
        return value
    given: dict[str, list[Cell]] = {}
    for label, cell in _pairs(value):
        label = read_single(label, "settings", lambda x: read_word(x, _LABELS, "a setting", listed=_LISTED))
        if not is_blank(cell):
            given.setdefault(label, []).append(cell)
    coupons = given.pop("coupon", None)
    values = {label: _value(label, cells) for label, cells in given.items()}
    fields: dict[str, Any] = {label.replace(" ", "_"): value for label, value in values.items() if label not in _ROLES}
    fields["columns"] = tuple(sorted((_ROLES[label], value) for label, value in values.items() if label in _ROLES))
    if coupons:
        fields["coupon"] = _one_value("coupon", coupons, coupon_quantity(fields.get("spread_unit")).read)
    return Settings(**fields)


def with_setting(settings: Settings, label: str, value: Cell) -> Settings:
    """The settings with one more. It replaces an earlier value, or joins an earlier list."""
    field = "columns" if label in _ROLES else label.replace(" ", "_")
    earlier, given = getattr(settings, field), getattr(read_settings({label: value}), field)
    if label in _ROLES:
        given = tuple(dict((*earlier, *given)).items())
    change: dict[str, Any] = {field: (*earlier, *given) if label in _LIST_READERS else given}
    return replace(settings, **change)


def _value(label: str, cells: list[Cell]) -> Any:
    if label in _READERS:
        return _one_value(label, cells, _READERS[label])
    flat = [cell for value in cells for row in as_range(value, label).rows for cell in row if not is_blank(cell)]
    with located(f"settings, {label}"):
        return _LIST_READERS[label](flat)


def _one_value(label: str, cells: list[Cell], read: Callable[[Cell], Any]) -> Any:
    values = [read_single(cell, f"settings, {label}", read) for cell in cells]
    for cell, value in zip(cells, values, strict=True):
        if value != values[0]:
            raise InputError(f"settings: {label} is given as both {shown(cells[0])} and {shown(cell)}: keep one")
    return values[0]


def _pairs(value: Given) -> Iterator[tuple[Cell, Cell]]:
    if isinstance(value, Mapping):
        yield from value.items()
        return
    table = as_range(value, "settings")
    rows = [row for row in table.rows if not all(map(is_blank, row))]
    if _labels_run_across(rows):
        rows = [column for column in zip(*rows, strict=True) if not all(map(is_blank, column))]
    margin = min((next(i for i, cell in enumerate(row) if not is_blank(cell)) for row in rows), default=0)
    last_label = ""
    for number, (label, *values) in enumerate(row[margin:] for row in rows):
        filled = [cell for cell in (label, *values) if not is_blank(cell)]
        if all(isinstance(cell, str) and "=" in cell for cell in filled):
            yield from (pair for cell in filled for pair in _from_text(str(cell)))
        elif number == 0 and all(isinstance(cell, str) and squeezed(cell) in _HEADERS for cell in filled):
            continue
        elif not values:
            raise unreadable(label, 'two columns of label and value, or text such as "currency=USD"').at("settings")
        else:
            label = last_label if is_blank(label) and last_label in _SQUEEZED_LISTS else label
            last_label = squeezed(label) if isinstance(label, str) else ""
            # Further cells are more of a list or a second value, and are never dropped unread.
            yield from ((label, cell) for cell in values)


def _labels_run_across(rows: list[Sequence[Cell]]) -> bool:
    """A value may read as a label too, as in "maturity column, Tenor", so the second row has a say."""
    if len(rows) != 2 or sum(map(_is_setting, rows[0])) < 2:
        return False
    return not _is_setting(next(cell for cell in rows[1] if not is_blank(cell))) or len(rows[0]) > 2


def _is_setting(cell: Cell) -> bool:
    return isinstance(cell, str) and squeezed(cell) in _SQUEEZED_LABELS


def _from_text(text: str) -> Iterator[tuple[str, str]]:
    for part in _BETWEEN_SETTINGS.split(text):
        label, equals, value = part.partition("=")
        if equals:
            yield label, value
        elif not is_blank(part):
            raise unreadable(part, 'label=value, such as "currency=USD; coupon=500"').at("settings")
