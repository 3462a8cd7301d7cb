"""What a title, a note or a column of units says of a table's figures. It is asked about, and never passed over."""

import re

from cdsxl.errors import Doubt, InputError
from cdsxl.market.conventions import IndexQuote, QuoteKind, RateKind
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.headings import is_just, kind_in, said_in, says, spaced
from cdsxl.reading.headers.rivals import is_of_the_row
from cdsxl.reading.headers.units import has_bare_numbers
from cdsxl.reading.headers.wordings import CURRENCY_WORDS, RECOVERY_WORDS, SCALES
from cdsxl.reading.values.cells import shown
from cdsxl.reading.values.figures import distinct
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.quantities import NOTIONAL_UNITS, RATE_UNITS, SPREAD_UNITS
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table

# A title is prose, so these ask for more than the same words would need in a heading.
_FIGURE = r"(?<![\d/-])(\d{1,2}(?:[.,]\d+)?)(?![\w/-])"
_RECOVERY = re.compile(rf"(?:{RECOVERY_WORDS})\D{{0,20}}{_FIGURE}|{_FIGURE} ?% (?:{RECOVERY_WORDS})")

_UNITS = {
    "%": r"(?<![\d.])(?<!\d )%|\b(per ?cent|pct|prozent)\b",
    "bp": wordings.UNITS["bp"],
    "scaled": rf"(\bin |\ben |[(:$€£]|^|\b{CURRENCY_WORDS})\W*{SCALES}\b(?!&)\W*$|000'?s? "
    "?omitted|\b(thousands|millions)\b",
}
_TITLE = "outside its table"
_A_UNIT_ANYWHERE = "%|percent|bps?|thousands|millions"  # which under any heading can mean nothing else


def doubt_stated_units(builder: ColumnMapBuilder) -> None:
    """Notes a doubt for each unit, kind or term that is stated beside the figures, and is not what they are read as."""
    header = builder.header
    for title in builder.table.titles or ():
        place = f"{_TITLE}, {shown(title)}"
        _doubt_kind(builder, place, title)
        for clause in re.split("[,;]| and ", title):
            _doubt_units(builder, place, clause, {unit for unit, words in _UNITS.items() if says(clause, words)})
    for column in builder.spare():
        heading, cells = spaced(header.open[column]), distinct(builder.sample(column))
        is_headed = says(heading, wordings.UNIT_COLUMN)
        if not cells or not (is_headed or len(cells) < 3) or not is_of_the_row(builder, column):
            continue
        place = f"the column {shown(header.cells[column])}"
        if is_headed or all(is_just(cell, _A_UNIT_ANYWHERE) for cell in cells):
            texts = [
                "thousands" if as_text(cell) in ("1000", "1000000") else cell
                for cell in distinct(builder.cells(column))
            ]
            _doubt_units(
                builder, place, heading, {unit for unit, words in _UNITS.items() if any(says(x, words) for x in texts)}
            )
        for cell in cells if is_headed or says(heading, "type|kind|instrument|compounding|dirty") else ():
            _doubt_kind(builder, place, as_text(cell))
    # Where nobody is told what was left out, as in a cell, a note must become a question.
    stated, given = stated_recovery(builder.table), builder.given.get(Role.RECOVERY)
    if (
        stated
        and given is not None
        and not builder.table.on_read
        and builder.taken(Role.RECOVERY) is None
        and abs(stated[1] - given) > 1e-9
    ):
        reason = f"outside its table, {shown(stated[0])} is not the recovery given, {given:g}"
        builder.doubt(InputError(f"{reason}: make them agree, or leave that line out of the range"))


def _doubt_units(builder: ColumnMapBuilder, place: str, subject: str, units: set[str]) -> None:
    """`subject` may say whose units they are."""
    settings, named = builder.settings, said_in(subject, wordings.SUBJECTS)[:1]

    def are_bare(role: Role, *others: Role) -> bool:
        columns = (at for at, use in builder.uses.items() if use.role in (role, *others))
        return named in ([], [role]) and any(has_bare_numbers(builder.sample(column)) for column in columns)

    has_spreads = bool(units) and settings.quote_kind.is_spread and are_bare(Role.QUOTE)
    if {"%", "bp"} <= units and has_spreads:
        builder.doubt(InputError(f"{place} says that some figures are in % and some in bp: give all in one unit"))
    elif has_spreads and (
        "%" in units if settings.spread_unit is None else "bp" in units and settings.spread_unit != "bp"
    ):
        builder.doubt(SPREAD_UNITS.asked(f"{place} says {min(units)}"))
    elif "%" in units and settings.rate_unit is None and are_bare(Role.RATE, Role.ZERO_RATE):
        builder.doubt(RATE_UNITS.asked(f"{place} says %"))
    elif "%" in units and are_bare(Role.SPREAD_SHIFT):
        builder.doubt(InputError(f"{place} says %, but a shift is in bp: give bp, or a Spread factor"))
    elif "scaled" in units and settings.notional_unit is None and are_bare(Role.NOTIONAL):
        builder.doubt(NOTIONAL_UNITS.asked(f"{place} says that amounts are not in full"))


def _doubt_kind(builder: ColumnMapBuilder, place: str, text: str) -> None:
    """A few words, such as Prices or Zero rates, count as the figures' heading would. A sentence may mean anything."""
    settings, is_short = builder.settings, len(text.split()) <= 3
    quotes = [builder.header.cells[at] for at, use in builder.uses.items() if use.role is Role.QUOTE]
    said = kind_in(text) if is_short or says(text, "points? up-?front|upfronts") else None
    is_open = quotes and not (
        settings.quote
        or settings.index_quote
        or (place.startswith(_TITLE) and any(says(x, wordings.ANY_SPREAD) for x in quotes))
    )
    if (
        said
        and not said.is_spread
        and is_open
        and builder.taken(Role.KIND) is None
        and Role.NOTIONAL not in builder.roles
    ):
        setting, kinds = (
            ("index quote", list(IndexQuote))
            if Role.TIER not in builder.roles
            else ("quote", [said, QuoteKind.PAR_SPREAD])
        )
        cure = " or ".join(f"{setting}={kind}" for kind in kinds)
        builder.doubt(
            Doubt(f"{place} says {said}, but the quotes would be read as spreads. Add {cure}", setting, kinds)
        )
    if (
        is_short
        and says(text, "zero|forward|continuous|discount factor")
        and builder.taken(Role.RATE) is not None
        and not settings.rate_kind
    ):
        reason = f"{place} says {shown(text)}, but the rates would be read as swap rates"
        builder.doubt(Doubt(f"{reason}. Say which with the setting rate kind", "rate kind", list(RateKind)))
    if (
        says(text, wordings.DIRTY_PRICE)
        and is_short
        and builder.taken(Role.PRICE) is not None
        and Role.WORKOUT_DATE in builder.roles
    ):
        builder.doubt(InputError(f"{place} says that the prices include accrued interest: give clean prices"))


def stated_recovery(table: Table) -> tuple[str, float] | None:
    """A title or note that gives a recovery, and that as a fraction."""
    for title in table.titles or ():
        if stated := _RECOVERY.search(title.casefold()):
            figure = float(stated[stated.lastindex or 0].replace(",", "."))
            return title, figure / 100 if figure >= 1 else figure
    return None
