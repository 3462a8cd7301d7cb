"""The one route that every table takes: find the header, orient the table, map its columns, and raise its doubts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat

from cdsxl.errors import Doubt, InputError, all_of
from cdsxl.market.conventions import DateNumbers, Settings
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.bonds_or_cds import NO_CDS_QUOTES, are_plainly_bonds
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout, Use
from cdsxl.reading.headers.finding import find_table
from cdsxl.reading.headers.header import NO_HEADER, ask_for_column, columns_headed
from cdsxl.reading.headers.headings import is_just, is_text, role_of, says
from cdsxl.reading.headers.observations import are_dates
from cdsxl.reading.headers.rivals import doubt_rivals, take_role
from cdsxl.reading.headers.titles import doubt_stated_units
from cdsxl.reading.headers.transposed import is_header, is_transposed
from cdsxl.reading.values.cells import Cell, is_blank, plain_number, shown
from cdsxl.reading.values.dates import counted_from_1970, in_order_stated
from cdsxl.reading.values.roles import MATURITY_ROLES, QUOTE_ROLES, Role
from cdsxl.reading.values.table import Given, Table, as_table, filled, no_rows

Rule = Callable[[ColumnMapBuilder], ColumnMapBuilder | None]  # it may return another view of the table
Arguments = Mapping[Role, float | None]

_HEADER_DEPTH = 12  # rows or columns in which a header may stand
_MOST_CHOICES = 20  # columns that a question lists
# A column that is headed as one of these is never taken for something else by its position.
_OTHER_FIGURES = {
    *(*MATURITY_ROLES, *QUOTE_ROLES, Role.NAME, Role.DATE, Role.SIDE, Role.NOTIONAL, Role.COUPON, Role.RECOVERY),
    *(Role.CURRENCY, Role.PRICE, Role.BOND_PRICE, Role.RATE, Role.ZERO_RATE),
}


@dataclass(frozen=True)
class Schema:
    """A kind of table: its roles, and any rules of its own."""

    layout: Layout
    wanted: str  # completes "it needs"
    needed: tuple[Role, ...]
    optional: tuple[Role, ...] = ()
    others: tuple[Role, ...] = ()  # which only its own rules take
    choose: Rule | None = None  # takes columns before their headings are left to decide
    check: Rule | None = None  # looks at the columns once they are taken
    by_position: bool = False  # it has a row a maturity, and needs no header if it has just the needed columns

    @cached_property
    def roles(self) -> tuple[Role, ...]:
        return (*self.needed, *self.optional, *self.others)


def read_tables(*others: Given, **tables: Given) -> list[Table]:
    """A call's tables, by the names that messages give them. A setting may name a column of any, or of `others`."""
    found = [find_table(as_table(given, name.replace("_", " "))) for name, given in tables.items()]
    return [replace(table, titles=table.titles or (), others=(*found, *others)) for table in found]


def bind(schema: Schema, table: Table, settings: Settings, given: Arguments | None = None) -> ColumnMap:
    """What each column is. Every doubt about that is raised, in one refusal."""
    builder = oriented(schema, table, settings, given)
    if not builder.headed.has_header and len(builder.headed.columns) == len(schema.needed):
        builder.uses = dict(enumerate(map(Use, schema.needed)))
    else:
        builder = (schema.choose and schema.choose(builder)) or builder
        if Role.QUOTE in schema.roles and are_plainly_bonds(builder):
            raise InputError(f"{table.name} {NO_CDS_QUOTES}")
        _take_columns(builder, schema)
    if not len(builder.headed.columns[0]) and not builder.doubts:
        raise no_rows(table.name, schema.wanted)
    if schema.check and {use.role for use in builder.uses.values()}.issuperset(schema.needed):
        with builder.noting():
            schema.check(builder)
    if builder.headed.has_header or builder.table.titles:
        doubt_rivals(builder)
        doubt_stated_units(builder)
    builder.doubts[:0] = _stated_but_absent(builder, schema.needed if schema.by_position else schema.roles)
    column_map = builder.column_map(schema.layout)
    if table.on_read:
        table.on_read(column_map)
    if column_map.doubts:
        raise all_of(column_map.doubts)
    return column_map


def oriented(schema: Schema, table: Table, settings: Settings, given: Arguments | None = None) -> ColumnMapBuilder:
    """The table with its header across the top, and no column taken yet."""
    table = with_dates_as_stated(find_table(table), settings)
    if type(table.rows[0][-1]) is not float and not table.top_row():
        raise InputError(f"{table.name} is empty: it needs {schema.wanted}")
    if schema.needed and is_transposed(table, settings, schema.roles, len(schema.needed), schema.by_position):
        table = table.transposed()
    headed = table.headed()
    if schema.by_position and not is_header(headed.header):
        headed = headed.without_header()
    return ColumnMapBuilder(table, headed, settings, schema.roles, given or {})


def with_dates_as_stated(table: Table, settings: Settings) -> Table:
    """Dates rewritten as the settings `date order` and `date numbers` say, so that they read only one way."""
    if order := settings.date_order:
        table = replace(table, rows=[[in_order_stated(cell, order) for cell in row] for row in table.rows])
    if settings.date_numbers is DateNumbers.SINCE_1970:
        top, stated = table.top_row(), settings.column(Role.DATE)

        def heads_dates(cell: Cell) -> bool:
            return (
                says(cell, wordings.DATE_WORDS) or role_of(cell) is Role.DATE or (cell is not None and cell == stated)
            )

        dated = [heads_dates(cell) or not (at or any(map(heads_dates, top))) for at, cell in enumerate(top)]
        rows = [
            zip(row, dated, repeat(heads_dates(row[0])), strict=False) for row in table.rows
        ]  # it may yet be transposed
        table = replace(table, rows=[[(any(it_is) and counted_from_1970(x)) or x for x, *it_is in row] for row in rows])
    return table


def _take_columns(builder: ColumnMapBuilder, schema: Schema) -> None:
    for role in (*schema.needed, *schema.optional) if builder.headed.has_header else ():
        if builder.taken(role) is None:
            take_role(builder, role)
    if missing := [role for role in schema.needed if builder.taken(role) is None]:
        with builder.noting():
            (_take_by_position if schema.by_position else _ask_for)(builder, missing, schema)


def _ask_for(builder: ColumnMapBuilder, missing: Sequence[Role], schema: Schema) -> None:
    if len(builder.spare()) < len(missing) or not all(map(is_text, filled(builder.header.cells))):
        builder.doubts.clear()  # the header itself is likely missing, and they would only come of that
        raise InputError(f"the header row lacks {', '.join(missing)}; it needs {schema.wanted}. {NO_HEADER}")
    for role in missing:
        builder.doubt(lacking(builder, role))


def lacking(builder: ColumnMapBuilder, role: Role) -> Doubt:
    """The question for a needed column that no heading names."""
    unknown = [column for column in builder.spare() if builder.sample(column)]
    if role is Role.PRICE:  # a spread of 85 would pass for one
        unknown = [column for column in unknown if not says(builder.header.cells[column], wordings.SPREAD_OR_YIELD)]
    hinted = builder.hinted(role)
    unknown.sort(key=lambda column: (column not in hinted, builder.header.role(column) is not None))
    if len(unknown) > _MOST_CHOICES:
        unknown = [column for column in unknown if column in hinted]
    doubt = f"the header row lacks {role}. If a column has it"
    return ask_for_column(doubt, role, builder.header.choices(unknown))


def _take_by_position(builder: ColumnMapBuilder, missing: Sequence[Role], schema: Schema) -> None:
    """The needed columns that no heading names, if no columns are left over to choose from."""
    header, needed, table = builder.header, schema.needed, builder.table
    used = [at for at in range(len(header.cells)) if at not in header.ignored or not builder.headed.has_header]
    if len(header.cells) > len(needed):
        used = [at for at in used if not is_blank(header.cells[at]) or builder.sample(at)]
    spare = [at for at in used if at not in builder.uses or builder.uses[at].role not in needed]
    if len(spare) != len(missing) and not builder.headed.has_header:
        raise InputError(f"found {len(table.rows)} x {table.width} cells, but need {schema.wanted}")
    if len(spare) != len(missing):
        name = Role.SPREAD if missing[0] is Role.QUOTE and builder.settings.quote_kind.is_spread else missing[0]
        doubt = f"no column is headed {name}, and it takes {schema.wanted}"
        if len(spare) < len(missing):
            raise InputError(f"{doubt}: add one")
        free = [column for column in spare if column not in builder.uses]
        raise ask_for_column(f"{doubt}. If one is the {name.lower()}", missing[0], header.choices(free))
    for column, role in zip(spare, missing, strict=True):
        is_out_of_place = used.index(column) != needed.index(role) and not are_dates(builder.sample(column))
        if is_out_of_place or _is_headed_otherwise(builder, column, role):
            raise InputError(
                f"found the column {shown(header.cells[column])} and none headed {role}, but need {schema.wanted}"
            )
        builder.use(column, role)


def _is_headed_otherwise(builder: ColumnMapBuilder, column: int, role: Role) -> bool:
    """Rate is a common word for a spread, and Zero for the price of a zero-coupon bond, which is never small."""
    heading, said = builder.header.cells[column], builder.header.role(column)
    if role is Role.BOND_PRICE and is_just(heading, "zeros?"):
        return not all(0.2 < (plain_number(cell) or 1) < 1.2 for cell in builder.sample(column))
    return said in _OTHER_FIGURES and (role, said) != (Role.QUOTE, Role.RATE) and not is_just(heading, "data")


def _stated_but_absent(builder: ColumnMapBuilder, roles: Sequence[Role]) -> list[InputError]:
    """A column that the settings name, for one of `roles`, must be in one of the call's tables."""
    return [
        InputError(
            f"settings: {Role(role).setting} is {shown(heading)}, but no table has that heading. "
            "Check its spelling, or leave the setting out"
        )
        for role, heading in builder.settings.columns
        if role in roles and role not in builder.header.stated
        if not any(_has_heading(table, heading) for table in (builder.table, *builder.table.others))
    ]


def _has_heading(given: Given, heading: str) -> bool:
    rows = as_table(given, "the table").rows
    edges = [*rows[:_HEADER_DEPTH], [cell for row in rows[:2_000] for cell in row[:3]]]
    return any(columns_headed(cells, heading) for cells in edges)
