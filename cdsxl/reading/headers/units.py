"""Whether figures are in the unit, and of the kind, that they would be read as. If in doubt, the setting is asked for.

A unit in a heading is never applied instead: under Rate (%), a cell may hold 4.25, or 0.0425 shown as 4.25%.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import MaturityUnit, QuoteKind, Settings, SpreadUnit
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.header import columns_headed, typed
from cdsxl.reading.headers.headings import kind_in, may_hold, said_in, says, tenor_mentioned
from cdsxl.reading.values.cells import Cell, looks_numeric, shown
from cdsxl.reading.values.figures import Quantity, is_bare_number
from cdsxl.reading.values.maturities import is_bare_count
from cdsxl.reading.values.quantities import (
    BARE_OR_PERCENT,
    quote_quantity,
)
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Column, cells_of


def has_bare_numbers(cells: Iterable[Cell]) -> bool:
    """Figures that do not say their own unit, as 1.25% and 10m do."""
    return any(map(is_bare_number, cells))


def hold_bond_prices(cells: Sequence[Cell]) -> bool:
    """Numbers near 1, which as spreads would be refused."""
    figures = [cell.replace(",", ".") if isinstance(cell, str) else cell for cell in cells if looks_numeric(cell)]
    return bool(figures) and bool((BARE_OR_PERCENT.read_column(figures, ".")[0] < 1.5).all())


def are_bond_prices(heading: Cell, cells: Sequence[Cell]) -> bool:
    """A vendor writes the price of a CDS as 106.02%, under a heading such as Composite Price."""
    return hold_bond_prices(cells) and (has_bare_numbers(cells) or not says(heading, wordings.CDS_PRICE))


def check_unit(heading: Cell, cells: Column, quantity: Quantity) -> None:
    """Asks for the unit if the heading says another than bare numbers would be read in."""
    others = [unit for unit in said_in(heading, wordings.UNITS) if unit not in quantity.headed]
    if others and has_bare_numbers(cells_of(cells)):
        units = quantity.units
        if others[0] in units.choices:  # the heading rules out the other multiples
            units = units._replace(choices=(others[0], "units"))
        raise units.asked(f"the heading {shown(heading)} says {others[0]}")


def under_tenor_heading(heading: Cell, settings: Settings) -> Settings:
    """Under "5Y (bp)" a figure can only be in bp, so cdsProxy's result is read whatever a sheet's spread unit."""
    says_bp = settings.spread_unit is not None and said_in(heading, wordings.UNITS) == ["bp"]
    return replace(settings, spread_unit=SpreadUnit.BP) if says_bp else settings


def maturity_unit(heading: Cell, cells: Column, settings: Settings) -> MaturityUnit | None:
    """What a bare number under this heading counts. A heading that says years means them, whatever the setting."""
    said = said_in(heading, wordings.MATURITY_UNITS)
    if said == ["years"]:
        return None
    if said and said[0] != settings.maturity_unit and any(map(is_bare_count, cells_of(cells))):
        doubt = (
            f"under the heading {shown(heading)}, a bare number would be read as {settings.maturity_unit or 'years'}"
        )
        if said[0] not in tuple(MaturityUnit):
            raise InputError(f"{doubt}. Write tenors such as 6M, or give years under the heading Maturity")
        if settings.maturity_unit is not MaturityUnit.YEARS:
            cure = f"Add the setting maturity unit={said[0]}, or write tenors such as 6M"
            raise Doubt(f"{doubt}. {cure}", "maturity unit", said[:1])
    return settings.maturity_unit


def check_quote_heading(heading: Cell, cells: Column, settings: Settings, *, standard: bool) -> None:
    """Both the kind of quote and its unit. In the `standard` model, quoted and par spreads give different curves."""
    if not isinstance(heading, str):
        return
    kind, said = settings.quote_kind, kind_in(heading)
    is_named = columns_headed([heading], settings.column(Role.QUOTE) or "")
    is_stated = settings.quote and (is_named or (said is QuoteKind.PRICE and tenor_mentioned(heading)))
    if not (is_stated or may_hold(heading, kind)):
        doubt = other_kind(f"the figures under {shown(heading)} would be read as {kind} quotes", said, heading)
        if said is QuoteKind.PRICE and settings.quote and kind.is_spread:
            # A sheet's settings serve all its tables, so the kind alone must not turn any Price into spreads.
            raise Doubt(str(doubt), Role.QUOTE.setting, [typed(heading)], otherwise=("quote", said))
        raise doubt
    if standard and settings.quote is None and said is QuoteKind.QUOTED_SPREAD:
        raise Doubt(
            f"the figures under {shown(heading)} would be read as par spreads. "
            "Add the settings quote=quoted spread and coupon, or quote=par spread",
            "quote",
            (QuoteKind.QUOTED_SPREAD, QuoteKind.PAR_SPREAD),
        )
    check_unit(heading, cells, quote_quantity(kind, settings))


def other_kind(doubt: str, said: QuoteKind | None, heading: Cell = None) -> Doubt:
    if said is None:
        return Doubt(
            f"{doubt}. Say what they are with the setting quote, or correct the heading", "quote", [*QuoteKind]
        )
    cure = f"add the setting quote={said}" + (", with their coupon" if said.needs_coupon else "")
    kinds = [said]
    if said is QuoteKind.PRICE and heading:
        kinds.append(QuoteKind.PAR_SPREAD)
        cure += "; if they are spreads, add quote=par spread"
        cure += "" if tenor_mentioned(heading) else f" and quote column={typed(heading)}"
    what = "prices per 100" if said is QuoteKind.PRICE else f"{said} quotes"
    return Doubt(f"{doubt}. If they are {what}, {cure}", "quote", kinds)
