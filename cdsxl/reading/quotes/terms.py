"""The columns of a table of quotes that say whose they are, when they were seen, and on what terms."""

import re

from cdsxl.errors import Doubt, InputError
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.header import ask_to_ignore, typed
from cdsxl.reading.headers.headings import is_just, kind_in, role_of, said_in, says
from cdsxl.reading.headers.observations import dates_among
from cdsxl.reading.headers.units import check_coupons
from cdsxl.reading.headers.wordings import ANY_QUOTE_ROLES, LABEL_ROLES, Role
from cdsxl.reading.values.cells import Cell, is_blank, shown
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.labels import read_yes_or_no
from cdsxl.reading.values.names import name_keys
from cdsxl.reading.values.quantities import SPREAD_UNITS
from cdsxl.reading.values.table import cells_of

_STAND_INS = (Role.COUNTRY, Role.COUNTERPARTY)  # they name a quote where nothing else does
_GROUPS = r"rating|sector|industry|region|comment|note|source|contributor"


def take_terms(builder: ColumnMapBuilder) -> None:
    """Tier, currency, clause, kind of quote, recovery, coupon, weight and default."""
    builder.take_all(LABEL_ROLES)
    builder.take(Role.VERSION)
    builder.use(next((column for column in builder.spare() if _holds_kinds(builder, column)), None), Role.KIND)
    _check_column_of_units(builder)
    defaulted = builder.find(Role.DEFAULTED)
    if defaulted is not None and (
        not is_just(builder.header.cells[defaulted], "default.{0,4}") or _holds_defaults(builder, defaulted)
    ):
        builder.take(Role.DEFAULTED)
    elif (status := builder.find(Role.STATUS)) is not None and any(
        map(says_defaulted, cells_of(builder.headed.columns[status]))
    ):
        builder.use(status, Role.DEFAULTED)
    if builder.take(Role.RECOVERY) is None:
        _refuse_lookalikes(builder, Role.RECOVERY, wordings.RECOVERY_WORDS)
    if not builder.settings.quote_kind.needs_coupon:
        return
    if (coupon := builder.take(Role.COUPON)) is None:
        _refuse_lookalikes(builder, Role.COUPON, wordings.COUPON_WORDS)
        return
    try:
        heading, cells = builder.headed.header[coupon], builder.headed.columns[coupon]
        check_coupons(heading, cells, builder.table.decimal_mark, builder.settings)
    except InputError as error:
        builder.doubt(error)


def says_defaulted(cell: Cell) -> bool:
    return is_just(cell, "(in )?default(ed)?|credit event")


def _holds_kinds(builder: ColumnMapBuilder, column: int) -> bool:
    """Under a heading such as Type, one kind of quote shows it. Under any other, every cell must be one."""
    role, cells = builder.header.role(column), builder.sample(column)
    if role is Role.KIND:
        return any(kind_in(cell) or says(cell, wordings.ONE_SIDE) for cell in cells)
    are_kinds = (role_of(cell) in ANY_QUOTE_ROLES or is_just(cell, "par|quoted|conv(entional)?") for cell in cells)
    return role is None and all(are_kinds) and any(map(kind_in, cells))


def _check_column_of_units(builder: ColumnMapBuilder) -> None:
    for column in builder.spare():
        if is_just(builder.header.cells[column], "units?") and builder.settings.quote_kind.is_spread:
            units = {unit for cell in builder.sample(column) for unit in said_in(cell, wordings.UNITS)}
            if units == {"%"} and builder.settings.spread_unit is None:
                builder.doubt(SPREAD_UNITS.asked(f"the column {shown(builder.header.cells[column])} says %"))
            elif units == {"%", "bp"}:
                builder.doubt(InputError("some quotes are in % and some in bp: give all in one unit"))


def _holds_defaults(builder: ColumnMapBuilder, column: int) -> bool:
    """Under a bare Default may as well stand a probability or a loss."""
    cells = builder.sample(column)
    answers = [answer for answer in read_distinct(cells, read_yes_or_no) if isinstance(answer, bool)]
    return says(builder.header.cells[column], "defaulted") or len(answers) + len(dates_among(cells)) == len(cells)


def _refuse_lookalikes(builder: ColumnMapBuilder, role: Role, words: str) -> None:
    for column in builder.spare():
        heading = builder.header.open[column]
        if says(heading, words) and not role_of(heading) and builder.has_figures(column):
            builder.doubt(not_understood(heading, role))


def not_understood(heading: Cell, plain: str) -> InputError:
    doubt = f"the heading {shown(heading)} is not understood"
    if plain in (Role.RECOVERY, Role.COUPON) and not says(heading, r"lgd|loss"):
        setting = f"{plain.lower()} column"
        cure = f"If it is the {plain}, add the setting {setting}={typed(heading)}; if not, list it in ignore columns"
        return Doubt(f"{doubt}. {cure}", setting, [typed(heading)])
    return ask_to_ignore(f"{doubt}: write {plain} to use it, or pass over it", [heading])


def unheaded_name(builder: ColumnMapBuilder, *, may_repeat: bool) -> int | None:
    """Where no heading says Name: the first column of words that tells rows apart, or else the likeliest one."""
    spare = [column for column in builder.spare() if builder.sample(column)]
    words = [column for column in spare if builder.has_words(column)]
    if words and not may_repeat and not _repeats(builder, words[0]):
        return words[0]
    likely = [
        column
        for column in words
        if builder.header.role(column) in (None, *_STAND_INS) and not says(builder.header.cells[column], _GROUPS)
    ]
    return next(iter(likely or words or spare), None)


def stand_in_name(builder: ColumnMapBuilder) -> int | None:
    column = builder.peek(*_STAND_INS)
    return column if column is not None and builder.has_words(column) else None


def is_row_numbers(builder: ColumnMapBuilder, column: int) -> bool:
    """Whole numbers that count up by one, or that never repeat under a heading such as Unnamed: 0."""
    heading, cells = builder.header.cells[column], builder.sample(column)
    counts = [int(float(cell)) for cell in cells if re.fullmatch(r"[0-9]{1,9}(\.0)?", str(cell).strip())]
    if not len(cells) == len(counts) == len(set(counts)) > 0:
        return False
    counts_up = counts[0] <= 1 < len(counts) and counts == list(range(counts[0], counts[0] + len(counts)))
    return counts_up or is_blank(heading) or is_just(heading, wordings.ROW_NUMBERS)


def _repeats(builder: ColumnMapBuilder, column: int) -> bool:
    keys = name_keys(builder.sample(column))
    return len(set(keys)) < len(keys)


def varies(builder: ColumnMapBuilder, column: int | None) -> bool:
    return column is not None and len(set(name_keys(cells_of(builder.headed.columns[column]))) - {""}) > 1
