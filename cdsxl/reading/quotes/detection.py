"""Tells which layout a table of quotes has, and hands it to the file that knows that layout's columns."""

from collections.abc import Sequence
from dataclasses import replace

from cdsxl.market.conventions import QuoteKind, Settings
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.binding import Rule, Schema, bind, oriented
from cdsxl.reading.headers.column_map import ColumnMap, ColumnMapBuilder, Layout
from cdsxl.reading.headers.headings import is_text, is_ticker, role_of, says, tenor_heading, tenor_mentioned
from cdsxl.reading.headers.observations import are_dates, are_trading_days, dates_among, run_like_a_history
from cdsxl.reading.headers.transposed import is_transposed
from cdsxl.reading.headers.units import are_bond_prices
from cdsxl.reading.quotes.grid import grid_columns, loose_tenor
from cdsxl.reading.quotes.history import history_columns
from cdsxl.reading.quotes.kinds import take_their_coupons
from cdsxl.reading.quotes.long import list_columns
from cdsxl.reading.quotes.shapes import curve_or_grid
from cdsxl.reading.quotes.terms import quote_roles, stand_in_name, take_terms
from cdsxl.reading.quotes.times import Times, date_column, find_times, heads_a_name
from cdsxl.reading.values.cells import Cell, is_blank, looks_numeric
from cdsxl.reading.values.keys import is_market_datum, key_in, market_data_line
from cdsxl.reading.values.maturities import maturity_in
from cdsxl.reading.values.quantities import recovery_in
from cdsxl.reading.values.roles import ANY_QUOTE_ROLES, LABEL_ROLES, MATURITY_ROLES, QUOTE_ROLES, Role
from cdsxl.reading.values.table import SAMPLE, Given, Table, filled

_WANTED = "quotes, such as a header of tenors and then a row a name"


def layout_of(table: Table, settings: Settings, today: int | None) -> Layout:
    """The layout of quotes that may be one curve or many. `today` is the trade date, if one is given."""
    if not table.top_row():
        return Layout.CURVE_WITH_PRICES
    start = oriented(Schema(Layout.GRID, _WANTED, (), (), quote_roles(settings)), table, settings)
    layout, builder = _by_its_rows(start, today)
    if layout is None or (layout is Layout.LONG and _is_one_curve(builder, today)):
        return curve_or_grid(start.table, settings, has_trade_date=today is not None)
    return layout


def quote_columns(
    table: Table,
    settings: Settings,
    today: int | None,
    *,
    standard: bool,
    recovery: Given = None,
    named_by: str = "",
    also: tuple[Role, ...] = (),
    check: Rule | None = None,
) -> ColumnMap:
    """The columns of a table of many curves. `standard` is whether they are stripped in the ISDA model."""

    def choose(start: ColumnMapBuilder) -> ColumnMapBuilder:
        layout, builder = _by_its_rows(start, today)
        builder.layout = layout
        if layout is None:
            builder = grid_columns(builder, named_by, standard=standard)
        elif layout is Layout.HISTORY:
            history_columns(builder, standard=standard)
        else:
            list_columns(builder, named_by, standard=standard)
        take_their_coupons(builder)
        return builder

    schema = Schema(Layout.GRID, _WANTED, (), (), quote_roles(settings, also), choose, check)
    return bind(schema, table, settings, {Role.DATE: today, Role.RECOVERY: recovery_in(recovery)})


def _by_its_rows(builder: ColumnMapBuilder, today: int | None) -> tuple[Layout | None, ColumnMapBuilder]:
    """A layout with a row a day or a row a quote, or else None for a curve or a grid."""
    if (table := _with_lines_split(builder.table)) is not builder.table:
        builder = builder.viewing(table, table.headed())
    header = builder.header.open
    if sum(map(bool, map(tenor_heading, header[:SAMPLE]))) > 1:
        return None, builder
    for candidate in _other_views(builder, today):
        if layout := _keys(candidate) or _days_or_quotes(candidate, today):
            return layout, candidate
    return None, builder


def _other_views(builder: ColumnMapBuilder, today: int | None) -> Sequence[ColumnMapBuilder]:
    """The table as it stands, as having no header, or turned."""
    table, headed, settings = builder.table, builder.headed, builder.settings
    top = [cell for cell in headed.header[:SAMPLE] if not is_blank(cell)]
    if any(key_in(cell) or is_market_datum(cell) for cell in top) or _is_a_day(top):
        return [builder.viewing(table, headed.without_header())]
    is_long = is_transposed(table, settings, (Role.NAME, *MATURITY_ROLES, *QUOTE_ROLES), 3, by_maturity=False)
    corner = role_of(top[0])
    has_days = len(top) > 2 and corner not in MATURITY_ROLES and _are_days(top[1:], corner, settings, today)
    views = [builder.viewing(table, headed)]
    return [builder.viewing(flipped := table.transposed(), flipped.headed()), *views] if is_long or has_days else views


def _is_a_day(top: Sequence[Cell]) -> bool:
    """Whether the top row is a date and its quotes, and so no header."""
    return len(top) > 1 and are_dates(top[:1]) and all(map(looks_numeric, top[1:])) and not are_dates(top[1:])


def _are_days(cells: Sequence[Cell], corner: Role | None, settings: Settings, today: int | None) -> bool:
    """Whether dates across the top are days of observation: they are headed Date, or run like a history."""
    if not are_dates(cells):
        return False
    if corner is Role.DATE or settings.quote_kind in (QuoteKind.SURVIVAL, QuoteKind.HAZARD):
        return corner is Role.DATE
    days = sorted(set(dates_among(cells)))
    if today is not None and days[0] > today and settings.tenor is None:
        return are_trading_days(days)  # a grid's maturities may be as close together as they like
    return run_like_a_history(days, headed=False)


def _with_lines_split(table: Table) -> Table:
    """The table in columns, if it is market data that was pasted with a whole line in each cell."""
    if table.width != 1 or not any(market_data_line(row[0]) for row in table.rows[:SAMPLE]):
        return table
    rows: list[Sequence[Cell]] = [market_data_line(row[0]) or (None, row[0], None) for row in table.rows]
    return replace(table, rows=rows, decimal_mark=".")


def _keys(builder: ColumnMapBuilder) -> Layout | None:
    has_quotes = builder.peek(*ANY_QUOTE_ROLES) is not None
    for column in builder.spare()[:20]:
        cells = [cell for cell in builder.sample(column)[:20] if isinstance(cell, str) and not cell.startswith("#")]
        is_market_data = len(cells) < 2 * sum(map(is_market_datum, cells))
        if is_market_data or any(key_in(cell) or (has_quotes and is_ticker(cell)) for cell in cells):
            builder.use(date_column(builder), Role.DATE)
            builder.use(column, Role.KEY)
            return Layout.KEYS
    return None


def _days_or_quotes(builder: ColumnMapBuilder, today: int | None) -> Layout | None:
    """A layout with a row a day or a row a quote, if there is one. Its dates and maturities are then taken."""
    times = find_times(builder, today)
    name = _name_column(builder, times)
    tenors = [] if name is None else list(filter(tenor_heading, builder.sample(name)))
    if len(tenors) > 1 or (tenors not in ([], ["3M"]) and builder.peek(*ANY_QUOTE_ROLES) is None):
        return None  # the corner of a turned grid
    if _has_maturities_across(builder, may_have_issuers=name is None and times.date is not None):
        return None
    layout = _layout(builder, times, has_names=_has_names(builder, name, times), today=today)
    if layout and times.maturity is not None:
        if builder.header.role(times.maturity) in MATURITY_ROLES:
            builder.take(*MATURITY_ROLES)  # to note any rival
        builder.use(times.maturity, Role.MATURITY)
    builder.use(times.date if layout else None, Role.DATE)
    return layout


def _layout(builder: ColumnMapBuilder, times: Times, *, has_names: bool, today: int | None) -> Layout | None:
    is_dated = times.date is not None
    if times.maturity is None:
        return Layout.LIST if has_names else Layout.HISTORY if is_dated else None
    has_terms = is_dated or builder.peek(Role.RECOVERY, Role.KIND) is not None
    if has_names or (has_terms and builder.peek(*ANY_QUOTE_ROLES) is not None):
        return Layout.LONG
    return Layout.HISTORY if is_dated and (today is None or builder.varies(times.date)) else None


def _name_column(builder: ColumnMapBuilder, times: Times) -> int | None:
    column = builder.peek(Role.NAME)
    column = stand_in_name(builder) if column is None else column
    if column is None or column in times:
        return None
    among_names = times.date is not None and builder.peek(*ANY_QUOTE_ROLES) is None and heads_a_name(builder, column)
    return None if among_names else column


def _has_names(builder: ColumnMapBuilder, name: int | None, times: Times) -> bool:
    """Whether a column has names. With no heading, they are words that tell repeated dates or maturities apart."""
    has_quotes = builder.peek(*ANY_QUOTE_ROLES) is not None
    if name is not None and (has_quotes or builder.has_words(name)):
        return True
    if not has_quotes and times == (None, None):
        side = next(filter(None, map(builder.sample, builder.spare())), [])
        is_all_words = all(is_text(cell) and not tenor_heading(cell) for cell in (*filled(builder.header.cells), *side))
        return is_all_words and len(side) > 1 and any(says(cell, wordings.ANY_SPREAD) for cell in builder.header.open)
    if not has_quotes:
        return (
            times.maturity is None
            and times.date is not None
            and _has_words(builder, times)
            and builder.repeats(times.date)
        )
    rows = times.date if times.maturity is None else times.maturity
    has_labels = any(builder.varies(builder.find(role)) for role in LABEL_ROLES)
    return has_labels or (_has_words(builder, times) and (rows is None or builder.repeats(rows)))


def _has_words(builder: ColumnMapBuilder, times: Times) -> bool:
    return any(builder.has_words(at) and not builder.header.role(at) and at not in times for at in builder.spare())


def _has_maturities_across(builder: ColumnMapBuilder, *, may_have_issuers: bool) -> bool:
    """Whether the header holds maturities. Among names, a heading 3M is the company."""
    header = [cell for cell in builder.header.open[:SAMPLE] if not is_blank(cell)]
    across = [cell for cell in header if tenor_heading(cell) or loose_tenor(cell) or maturity_in(cell)]
    if (stated := builder.header.stated.get(Role.QUOTE)) is not None:
        has_tenor = tenor_mentioned(builder.header.cells[stated]) is not None and builder.peek(*MATURITY_ROLES) is None
        return has_tenor and (not may_have_issuers or loose_tenor(builder.header.cells[stated]) is not None)
    if not may_have_issuers:
        return bool(across) or (builder.peek(*ANY_QUOTE_ROLES) is None and any(map(tenor_mentioned, header)))
    if [str(cell).strip() for cell in across] != ["3M"]:
        return bool(across)
    figures = [at for at in builder.spare() if is_text(builder.header.open[at]) and builder.has_figures(at)]
    return builder.settings.tenor is None and not any(
        not builder.header.role(at) or heads_a_name(builder, at) for at in figures
    )


def _is_one_curve(builder: ColumnMapBuilder, today: int | None) -> bool:
    """Whether a long table is a single curve. One with its own date and no bond prices is a day of a history."""
    times = Times(builder.taken(Role.DATE), builder.taken(Role.MATURITY))
    prices = builder.peek(Role.BOND_PRICE, Role.PRICE)
    has_prices = prices is not None and are_bond_prices(builder.header.cells[prices], builder.sample(prices))
    if times.date is not None and today is None and not has_prices:
        return False
    name = _name_column(builder, times)
    take_terms(builder)
    tenors_repeat = builder.repeats(times.maturity or 0)
    labels = [name, times.date if tenors_repeat else None, *map(builder.taken, (*LABEL_ROLES, Role.KIND))]
    has_unheaded_names = name is None and _has_words(builder, times) and tenors_repeat
    return not has_unheaded_names and not any(builder.varies(column) for column in labels)
