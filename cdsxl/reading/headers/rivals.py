"""Columns that may hold a role though no plain heading says so. One is taken if its cells can mean nothing else. Any
other is a doubt if it matters, which is when taking it would change a figure."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from cdsxl.core.curves import Flags, Floats
from cdsxl.errors import Doubt
from cdsxl.market.conventions import Currency
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.column_map import ColumnMapBuilder
from cdsxl.reading.headers.header import ask_for_column, ask_to_ignore, could_each_be
from cdsxl.reading.headers.headings import hinted_roles, is_just, says, spaced
from cdsxl.reading.headers.observations import dates_among
from cdsxl.reading.values.cells import Cell, shown
from cdsxl.reading.values.dates import any_date_in, settled_order
from cdsxl.reading.values.figures import Quantity, distinct, read_as_floats, read_distinct
from cdsxl.reading.values.labels import (
    are_tiers,
    ends_a_trade,
    is_clause,
    is_tier,
    letter_grade,
    read_clause,
    read_currency,
    read_is_live,
    read_tier,
    read_yes_or_no,
    status_if_yes,
    status_in,
)
from cdsxl.reading.values.maturities import tenor_in
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.quantities import BARE_OR_PERCENT, NOTIONAL
from cdsxl.reading.values.roles import Role

Matters = Callable[[ColumnMapBuilder, int, int | None], bool]  # of a rival column, and the one that was taken

_A_WEEK = 7  # days by which a date may be moved to a business day, and more


def take_role(builder: ColumnMapBuilder, role: Role) -> int | None:
    """Gives the role to the column that its heading, or else its cells, show to have it."""
    column = builder.take(role, *((Role.TENOR,) if role is Role.MATURITY else ()))
    is_open = column is None and role in _SHOWN_BY_CELLS and len(builder.uses) < len(builder.header.cells)
    return builder.use(shown_by_cells(builder, role), role) if is_open else column


def shown_by_cells(builder: ColumnMapBuilder, role: Role) -> int | None:
    """A column with no known heading whose cells can only be this role's, as SNRFOR, 5Y and Terminated can."""
    unknown = (at for at in builder.spare() if builder.header.role(at) in (None, Role.KIND) and builder.sample(at))
    return next((at for at in unknown if _SHOWN_BY_CELLS[role](builder, at) and is_of_the_row(builder, at)), None)


def is_of_the_row(builder: ColumnMapBuilder, column: int) -> bool:
    """Whether its heading leaves it to be about what the row holds, as Margin status and Base currency do not."""
    heading = spaced(builder.header.cells[column])
    own = re.sub("(?i)bond", "", heading) if Role.WORKOUT_DATE in builder.roles else heading
    return not says(own, wordings.OF_SOMETHING_ELSE)


def doubt_rivals(builder: ColumnMapBuilder) -> None:
    """Notes a doubt for each unused column that has a word for one of the table's roles, if it matters."""
    header = builder.header
    starts = [at for at, use in builder.uses.items() if use.role is Role.EFFECTIVE_DATE]  # it may date the trade too
    for column in (*builder.spare(), *starts):
        heading = header.open[column]
        if not isinstance(heading, str) or not builder.sample(column):
            continue
        is_own = is_of_the_row(builder, column) or Role.EPE in hinted_roles(heading)  # even net of collateral
        hinted = [header.role(column), *hinted_roles(heading), Role.CURRENCY] if is_own else []
        hinted = [Role.TRADE_DATE] if column in starts else [*hinted, Role.STATUS]
        for role in dict.fromkeys(hinted):
            if role and role in builder.roles and role in _MATTERS and role not in header.stated:
                taken = builder.taken(role)
                if _MATTERS[role](builder, column, taken):
                    builder.doubt(ask_about(builder, role, column, taken))
                    break


def ask_about(builder: ColumnMapBuilder, role: Role, column: int, taken: int | None) -> Doubt:
    """The question whether an unused column has the role, in place of any that was `taken`."""
    heading, (choice,) = builder.header.cells[column], builder.header.choices([column])
    if taken is not None:
        doubt = f"{could_each_be(role, [builder.header.cells[taken], heading])}, and they differ"
        return ask_for_column(doubt, role, builder.header.choices([taken, column]))
    if says(heading, "lgd|loss"):
        return ask_to_ignore(
            f"the column {shown(heading)} is not read: give a {role} instead, or pass over it", [choice]
        )
    cure = f"If it is, add the setting {role.setting}={choice}; if not, ignore columns={choice}"
    reason = f"the column {shown(heading)} may be the {role}, which would change the figures. {cure}"
    return Doubt(reason, role.setting, [choice], otherwise=("ignore columns", choice))


def _is_own_status(heading: Cell) -> bool:
    return Role.STATUS in hinted_roles(as_text(heading)) and is_just(spaced(heading), wordings.OWN_STATUS)


def _is_status(builder: ColumnMapBuilder, column: int) -> bool:
    """Closed will do under a heading such as Trade state. With no word for a status, it takes one such as Unwound."""
    heading = builder.header.cells[column]
    is_own = _is_own_status(heading)
    if any(status_in(cell) is None for cell in builder.sample(column)[:20]):
        return False
    if not is_own and Role.STATUS in hinted_roles(as_text(heading)):
        return False
    return any(ends_a_trade(cell) or (is_own and status_in(cell) is False) for cell in distinct(builder.cells(column)))


def _is_the_one_currency(builder: ColumnMapBuilder, column: int) -> bool:
    """One code throughout, under a heading such as Risk ccy."""
    heading = as_text(builder.header.cells[column])
    if Role.CURRENCY not in hinted_roles(heading) or says(heading, "settle|book"):
        return False
    codes = set(_currencies(builder, column)) - {""}
    return len(codes) == 1 and codes <= set(Currency) and builder.settings.currency in (None, *codes)


_SHOWN_BY_CELLS: dict[Role, Callable[[ColumnMapBuilder, int], bool]] = {
    Role.TIER: lambda builder, column: are_tiers(builder.sample(column)[:20]),
    Role.MATURITY: lambda builder, column: all(tenor_in(as_text(cell)) for cell in builder.sample(column)),
    Role.STATUS: _is_status,
    Role.CURRENCY: _is_the_one_currency,
}


def _figures(builder: ColumnMapBuilder, column: int | None, quantity: Quantity = BARE_OR_PERCENT) -> Floats:
    """NaN wherever there is none, or the row is idle."""
    if column is None:
        return np.full(len(builder.headed.columns[0]), np.nan)
    values = quantity.read_column(builder.headed.columns[column], builder.table.decimal_mark)[0]
    values[list(builder.idle_rows)] = np.nan
    return values


def _dates(builder: ColumnMapBuilder, column: int | None) -> Floats:
    """Likewise. A date that reads two ways is taken one of them, and one such as 1900-01-01 stands for none."""
    if column is None or not dates_among(builder.sample(column)[:50]):
        return _figures(builder, None)
    day_first = settled_order(builder.cells(column)) is not False
    values = read_as_floats(builder.cells(column), lambda cell: any_date_in(cell, day_first) or np.nan)[0]
    values[list(builder.idle_rows)] = np.nan
    is_amounts = np.count_nonzero(_figures(builder, column) > 1) > np.count_nonzero(values > 0)
    return _figures(builder, None) if is_amounts else values


def _currencies(builder: ColumnMapBuilder, column: int | None) -> list[str]:
    """By row, with "" for a cell that is no code."""
    codes = read_distinct(builder.cells(column), read_currency)
    return [
        code if isinstance(code, str) and re.fullmatch("[A-Z]{3}", code) and not letter_grade(code) else ""
        for code in codes
    ]


def _differ(one: Floats, other: Floats | float) -> Flags:
    """Beyond the rounding of a report. NaN differs from nothing."""
    return np.abs(one - other) > 1e-4 * np.abs(other) + 1e-12


def _notional_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    """Not if it is the notional after the factor, or the same in another currency."""
    heading = builder.header.cells[column]
    rival, own = (np.abs(_figures(builder, at, NOTIONAL)) for at in (column, taken))
    factors = np.nan_to_num(_figures(builder, builder.taken(Role.FACTOR)), nan=1.0)
    differs = _differ(rival, own) & _differ(rival, own * factors)
    names_a_currency = says(heading, rf"\b{wordings.CURRENCY_WORDS}\b")
    if names_a_currency and (codes := _currencies(builder, builder.taken(Role.CURRENCY))):
        differs &= np.array([says(heading, rf"\b{code.lower()}\b") for code in codes])
    elif names_a_currency and len(own) > 1 and np.ptp(rival / np.maximum(own, 1)) < 1e-4:
        return False  # at one exchange rate
    return Role.NOTIONAL in hinted_roles(as_text(heading)) and bool(differs.any())


def _currency_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    """Under a heading with no word for it, or one for settlement, only if several currencies would be taken for one."""
    heading = as_text(builder.header.cells[column])
    is_own = Role.CURRENCY in (builder.header.role(column), *hinted_roles(heading)) and not says(heading, "settle|book")
    if not is_own and (taken is not None or not distinct(builder.sample(column)[:20]) <= set(Currency)):
        return False
    rival = _currencies(builder, column)
    codes = set(rival) - {""}
    if taken is not None:
        return any(one and one != other for one, other in zip(rival, _currencies(builder, taken), strict=True))
    is_of_countries = Role.NOTIONAL not in builder.roles and says(heading, "local") and not codes <= set(Currency)
    return len(codes) > (not is_own) and not is_of_countries


def _factor_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    """It may be in percent, and 0 on single names."""
    rival = _figures(builder, column)
    rival = np.where(rival == 0, np.nan, np.where(rival >= 50, rival / 100, rival))
    is_factor = not ((rival < 0) | (rival > 1)).any()
    return is_factor and bool(_differ(rival, np.nan_to_num(_figures(builder, taken), nan=1.0)).any())


def _recovery_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    rival, own, given = _figures(builder, column), _figures(builder, taken), builder.given.get(Role.RECOVERY)
    if ((rival < 0) | (rival > 100)).any():
        return False
    rival = np.where(rival > 1, rival / 100, rival)
    rival = 1 - rival if says(builder.header.cells[column], "lgd|loss") else rival
    return bool(_differ(rival, np.nan_to_num(own, nan=-1 if given is None else given)).any())


def _coupon_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    is_read = taken is None and builder.settings.quote_kind.needs_coupon
    return is_read and bool(_differ(_figures(builder, column), builder.settings.coupon or -1).any())


def _tier_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    has_tiers = any(is_tier(as_text(cell)) for cell in builder.sample(column))
    if taken is None:
        return builder.varies(column) and (has_tiers or says(builder.header.cells[column], "senior|subord"))
    rival, own = (read_distinct(builder.cells(at), read_tier) for at in (column, taken))
    return has_tiers and any(one and other and one != other for one, other in zip(rival, own, strict=True))


def _clause_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    clauses = read_distinct(builder.sample(column), read_clause)
    return taken is None and builder.varies(column) and any(is_clause(str(clause)) for clause in clauses)


def _weight_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    return taken is None and builder.has_figures(column) and builder.varies(column)


def _default_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    answers = read_distinct(builder.sample(column), read_yes_or_no)
    return taken is None and True in answers and all(isinstance(answer, bool) for answer in answers)


def _status_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    """If it may end a trade that is otherwise live. A word that is not known may do so only as the trade's own."""
    heading, words = builder.header.cells[column], builder.sample(column)[:20]
    is_hinted = Role.STATUS in hinted_roles(as_text(heading)) and is_of_the_row(builder, column)
    is_flag = status_if_yes(heading) is not None
    has_statuses = 2 * sum(status_in(cell) is not None or ends_a_trade(cell) for cell in words) >= len(words)
    if not (is_hinted or is_flag or has_statuses) or says(spaced(heading), wordings.EARLIER):
        return False
    cells = list({cell for row, cell in enumerate(builder.cells(column)) if row not in builder.idle_rows})
    live = read_distinct(cells, partial(read_is_live, heading=heading, settings=builder.settings))
    has_unknown = taken is None and has_statuses and _is_own_status(heading) and not all(each is True for each in live)
    return has_unknown or any(map(ends_a_trade, cells)) or ((is_hinted or is_flag) and False in live)


def _start_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    return bool((_dates(builder, column) > (builder.given.get(Role.DATE) or np.inf) + 1).any())


def _trade_date_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    """Over a period, if it makes a trade new or old. A heading that is surer than a bare Date is not doubted."""
    start = builder.given.get(Role.TRADE_DATE) or np.inf
    if taken is not None and not is_just(builder.header.cells[taken], "date.*"):
        return False
    rival = _dates(builder, column) - (builder.taken(Role.EFFECTIVE_DATE) == column)  # cover starts the day after
    differs = ~np.isnan(rival) & ((rival > start) != (_dates(builder, taken) > start))
    return bool((differs & ~(rival > (builder.given.get(Role.DATE) or np.inf) + _A_WEEK)).any())


def _maturity_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    """For trades. A date that has passed is left to the rule for unwinds."""
    rival = _dates(builder, column)
    is_ahead = rival > (builder.given.get(Role.DATE) or np.inf)
    is_of_trades = Role.NOTIONAL in builder.roles and Role.MATURITY in hinted_roles(
        as_text(builder.header.cells[column])
    )
    return is_of_trades and bool((is_ahead & (np.abs(rival - _dates(builder, taken)) > _A_WEEK)).any())


def _unwind_matters(builder: ColumnMapBuilder, column: int, taken: int | None) -> bool:
    """If it has passed, well before the maturity. One date on every row is the day of the file."""
    rival, maturities = _dates(builder, column), _dates(builder, builder.taken(Role.MATURITY))
    has_passed = (rival <= (builder.given.get(Role.DATE) or 0)) & ~(rival > maturities - _A_WEEK)
    is_of_the_file = len(rival) > 1 and (rival == rival[0]).all() and says(builder.header.cells[column], "clos|end")
    return taken is None and bool(has_passed.any()) and not is_of_the_file


_MATTERS: dict[Role, Matters] = {
    Role.NOTIONAL: _notional_matters,
    Role.CURRENCY: _currency_matters,
    Role.FACTOR: _factor_matters,
    Role.RECOVERY: _recovery_matters,
    Role.COUPON: _coupon_matters,
    Role.TIER: _tier_matters,
    Role.CLAUSE: _clause_matters,
    Role.WEIGHT: _weight_matters,
    Role.DEFAULTED: _default_matters,
    Role.STATUS: _status_matters,
    Role.EFFECTIVE_DATE: _start_matters,
    Role.TRADE_DATE: _trade_date_matters,
    Role.MATURITY: _maturity_matters,
    Role.UNWIND_DATE: _unwind_matters,
    **dict.fromkeys(
        (Role.FREQUENCY, Role.DAY_COUNT, Role.SETTLEMENT, Role.WORKOUT_DATE), lambda _, __, taken: taken is None
    ),
    Role.EPE: lambda builder, column, taken: bool(_differ(_figures(builder, column), _figures(builder, taken)).any()),
}


def may_be_a_term(builder: ColumnMapBuilder, column: int) -> bool:
    """Whether figures that could pass for quotes are more likely a recovery or a coupon, as under Recov."""
    hinted = set(hinted_roles(as_text(builder.header.open[column]))).intersection(builder.roles)
    return Role.COUPON in hinted or (Role.RECOVERY in hinted and not (_figures(builder, column) > 100).any())
