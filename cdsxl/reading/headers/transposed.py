"""The one rule for transposing: a table is turned if its side makes a better header than its top."""

from itertools import islice

from cdsxl.errors import InputError
from cdsxl.market.conventions import Settings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.header import columns_headed
from cdsxl.reading.headers.headings import is_text, role_of, tenor_heading, tenor_mentioned
from cdsxl.reading.values.cells import is_blank
from cdsxl.reading.values.maturities import maturity_in, shows_date, tenor_in
from cdsxl.reading.values.roles import ANY_QUOTE_ROLES, MATURITY_ROLES, Role
from cdsxl.reading.values.table import SAMPLE, Row, Table, filled

_STANDS_FOR = {**dict.fromkeys(ANY_QUOTE_ROLES, Role.QUOTE), Role.MATURITY: Role.TENOR, Role.TENOR: Role.MATURITY}
_DEPTH = 50
_DATES_FROM = 18_264  # 1 January 1950


def is_transposed(table: Table, settings: Settings, roles: tuple[Role, ...], needed: int, by_maturity: bool) -> bool:
    """A header has the wordings of `roles`. Where the rows go `by_maturity`, maturities run at right angles to it."""
    top = table.top_row()[:SAMPLE]
    if by_maturity and len(top) == needed and _is_a_pillar(top):
        return False
    across = _count_roles(top, settings, roles)
    if across >= max(2, needed):
        return False
    rows = [row[:SAMPLE] for row in table.rows[:_DEPTH] if type(row[-1]) is float or filled(row)]
    columns = [column for column in zip(*rows, strict=True) if type(column[-1]) is float or filled(column)]
    if not columns:
        return False
    down = max(_count_roles(side, settings, roles) for side in islice(columns, 1 if by_maturity else 2))
    if not by_maturity:
        return down > across
    top, side = [column[0] for column in columns], columns[0]
    across += 2 * _has_maturities(side, len(top))
    down += 2 * _has_maturities(top, len(side))
    return down > across or (down == across and len(side) == needed != len(top) and not is_header(top))


def _is_a_pillar(row: Row) -> bool:
    """A maturity, and then a figure that is no date."""
    return type(row[-1]) is float and row[-1] < _DATES_FROM and (type(row[0]) is float or bool(tenor_heading(row[0])))


def is_header(cells: Row) -> bool:
    """All words, and the first of them no maturity, as CDS 5Y would be."""
    if type(cells[0]) is float or not all(is_blank(cell) or is_text(cell) for cell in cells):
        return False
    return not tenor_heading(filled(cells)[0])


def _count_roles(cells: Row, settings: Settings, roles: tuple[Role, ...]) -> int:
    if str not in map(type, cells):
        return 0
    found = {role_of(cell, roles) for cell in cells}
    found |= {Role(role) for role, heading in settings.columns if columns_headed(cells, heading)}
    return len({role if role in roles else _STANDS_FOR.get(role) for role in found if role}.intersection(roles))


def _has_maturities(line: Row, width: int) -> bool:
    """After its first cell. A number counts as a date only after another, since a spread may be as large."""
    if type(line[-1]) is float and type(line[0]) is float:
        return width > 1 and len(line) > 1 and min(line[0], line[-1]) > _DATES_FROM
    return any(shows_date(cell) or (isinstance(cell, str) and tenor_in(cell)) for cell in line[1:3])


def tenors_run_down(builder: ColumnMapBuilder) -> bool:
    """Whether a grid's tenors make its side the better header. A lone tenor proves little, as 3M is a company."""
    header = [cell for cell in builder.headed.header[:SAMPLE] if not is_blank(cell)]
    across = sum(map(bool, map(tenor_heading, header)))
    if across < 2 and Role.MATURITY in builder.header.stated:
        return True
    if builder.peek(*MATURITY_ROLES) is None and any(
        tenor_mentioned(cell) for cell in header if cell not in builder.header.open
    ):
        return False  # the user has named the column of one tenor
    sides = list(islice(filter(None, map(builder.sample, range(len(builder.headed.header)))), 2))
    down = max((sum(map(bool, map(tenor_heading, side))) for side in sides), default=0)
    if (across > 1) != (down > 1):
        return down > 1
    may_run_across = across > 0 or any(map(maturity_in, header)) or (not down and any(map(tenor_mentioned, header)))
    corner = role_of(header[0])
    may_run_down = down > 0 or (
        bool(sides) and (maturity_in(sides[0][0]) is not None or (corner in MATURITY_ROLES and not may_run_across))
    )
    if not (may_run_across and may_run_down):
        return may_run_down
    if down and corner not in (*MATURITY_ROLES, Role.NAME, Role.DATE):
        raise InputError("the tenors could run across or down: write Name above the names, or Tenor above the tenors")
    return corner in MATURITY_ROLES
