"""What a title, a note or a column of units says of a table's figures. It is asked about, and never passed over."""

import re

from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import QuoteKind, SpreadUnit
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.headings import said_in, says
from cdsxl.reading.headers.units import has_bare_numbers
from cdsxl.reading.headers.wordings import CURRENCY_WORDS, RECOVERY_WORDS, SCALES
from cdsxl.reading.values.cells import shown
from cdsxl.reading.values.quantities import NOTIONAL_UNITS, RATE_UNITS, SPREAD_UNITS
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table

# A title is prose, so these ask for more than the same words would need in a heading.
_FIGURE = r"(?<![\d/-])(\d{1,2}(?:[.,]\d+)?)(?![\w/-])"
_RECOVERY = re.compile(rf"(?:{RECOVERY_WORDS})\D{{0,20}}{_FIGURE}|{_FIGURE} ?% (?:{RECOVERY_WORDS})")
_PERCENT = r"(spreads?|quotes?|cds|values|units?|levels|figures|rates)\W+(are\W+)?(in\W+)?(%|per ?cent|pct)"
_UPFRONT = r"points? up-?front|up-?front (points|quotes)|\bupfronts\b|^up-?front$"
_SCALED = rf"(\bin |\(|[$€£]|\b{CURRENCY_WORDS})\W*{SCALES}\b|000'?s? ?omitted"


def doubt_stated_units(builder: ColumnMapBuilder) -> None:
    """Notes a doubt for each unit that is stated beside the figures, and is not the one they would be read in."""
    settings, header = builder.settings, builder.header
    claims: dict[str, set[str]] = {}  # by where they are made
    for title in builder.table.titles or ():
        place = f"outside its table, {shown(title)}"
        claims[place] = {unit for unit, words in (("%", _PERCENT), ("scaled", _SCALED)) if says(title, words)}
        if says(title, _UPFRONT) and settings.quote is None and builder.taken(Role.QUOTE) is not None:
            kinds = QuoteKind.UPFRONT, QuoteKind.PAR_SPREAD
            builder.doubt(Doubt(f"{place} speaks of upfronts. Add quote=upfront, or quote=par spread", "quote", kinds))
    for column in builder.spare():
        if says(header.open[column], wordings.UNIT_COLUMN):
            units = {unit for cell in set(builder.cells(column)) for unit in said_in(cell, wordings.UNITS)}
            claims[f"the column {shown(header.cells[column])}"] = {x if x in ("%", "bp") else "scaled" for x in units}
    for place, units in claims.items():
        is_spread = settings.quote_kind.is_spread and _has_bare(builder, Role.QUOTE)
        has_rates = _has_bare(builder, Role.RATE, Role.ZERO_RATE)
        if {"%", "bp"} <= units and (is_spread or has_rates):
            builder.doubt(InputError(f"{place} says that some figures are in % and some in bp: give all in one unit"))
        elif "%" in units and is_spread and settings.spread_unit is None:
            builder.doubt(SPREAD_UNITS.asked(f"{place} says %"))
        elif "bp" in units and is_spread and settings.spread_unit not in (None, SpreadUnit.BP):
            builder.doubt(SPREAD_UNITS.asked(f"{place} says bp"))
        elif "%" in units and has_rates and settings.rate_unit is None:
            builder.doubt(RATE_UNITS.asked(f"{place} says %"))
        elif "scaled" in units and settings.notional_unit is None and _has_bare(builder, Role.NOTIONAL):
            builder.doubt(NOTIONAL_UNITS.asked(f"{place} says that amounts are not in full"))


def _has_bare(builder: ColumnMapBuilder, *roles: Role) -> bool:
    return any(has_bare_numbers(builder.sample(at)) for at, use in builder.uses.items() if use.role in roles)


def stated_recovery(table: Table) -> tuple[str, float] | None:
    """A title or note that gives a recovery, and that as a fraction."""
    for title in table.titles or ():
        if stated := _RECOVERY.search(title.casefold()):
            figure = float(stated[stated.lastindex or 0].replace(",", "."))
            return title, figure / 100 if figure >= 1 else figure
    return None
