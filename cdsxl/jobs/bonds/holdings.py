"""A list of bonds, each with its market and its terms: what both functions on bonds start from."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cdsxl.core.curves import Flags, Floats, Integers
from cdsxl.errors import CdsError, Doubt, InputError, NoCurveError, all_of
from cdsxl.jobs.books.portfolio import named_by, unless_empty
from cdsxl.jobs.markets import Markets, read_markets, read_trade_date
from cdsxl.market.bond_flows import Bonds
from cdsxl.market.conventions import BondDayCount
from cdsxl.market.dates import add_business_days, to_date
from cdsxl.market.isda import IsdaModel
from cdsxl.reading.headers.binding import bind, read_tables
from cdsxl.reading.tables.bonds import BondList, bond_schema, read_bonds
from cdsxl.reading.values.names import with_name
from cdsxl.reading.values.quantities import read_recovery, recovery_in
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given, Table

_DAY_COUNTS = list(BondDayCount)
_USUAL = {"USD": (2, BondDayCount.THIRTY_360, 1), "EUR": (1, BondDayCount.ACT_ACT, 2)}
_TERMS: dict[str, Sequence[str]] = {
    "bond frequency": ("2", "1", "4", "12"),
    "bond day count": _DAY_COUNTS,
    "settlement days": ("1", "2"),
}


@dataclass(frozen=True, eq=False)
class Holdings:
    """A list of bonds on a trade date."""

    today: int
    markets: Markets
    table: BondList
    failures: dict[int, CdsError]  # by row; added to as the work goes on

    def standing(self, rows: Integers) -> Integers:
        return rows[~np.isin(rows, list(self.failures))]

    def fail(self, rows: Integers, reason: Callable[[int], CdsError]) -> None:
        """A row keeps its first failure."""
        self.failures.update({row: reason(row).at(self.place(row)) for row in self.standing(rows).tolist()})

    def recoveries(self, recovery: Given) -> Floats:
        """Each bond's own, or else the argument."""
        usual = read_recovery(recovery, has_column=Role.RECOVERY in self.table.column_map.by_role)
        values = np.where(np.isnan(self.table.recoveries), usual, self.table.recoveries)
        empty = InputError("its Recovery is empty, and so is the argument: fill in one of them")
        self.fail(np.flatnonzero(np.isnan(values)), lambda _: empty)
        return values

    def place(self, row: int) -> str:
        return with_name(self.table.place(row), self.table.names[row])

    def by_currency(self, of_curves: Sequence[str] = ()) -> Iterator[tuple[IsdaModel, Bonds, Integers]]:
        """A currency's model, all the bonds with its usual terms, and the rows that are in it and can be valued.

        A bond is in the currency that it states, else in its curve's, else in the only one that there is.
        """
        table, markets, rows = self.table, self.markets, self.standing(self.table.filled)
        codes = np.array(table.labels.get(Role.CURRENCY, [""] * len(table.names)))
        codes = np.where(codes == "", of_curves, codes) if of_curves else codes
        known = sorted(set(codes[rows].tolist()) - {""})
        if markets.settings.currency or len(markets.rates.entries) == 1:
            markets.on(self.today)  # the one set of rates, if it cannot be read, refuses all and not each bond
        if not markets.names_currencies and not markets.settings.currency:
            if len(known) > 1:
                raise InputError(
                    f"{table.column_map.table.name}: the bonds are in both {known[0]} and {known[1]}, but there is one "
                    "set of rates. Give the rates of each in one table with a Currency column"
                )
            codes = np.full(len(codes), known[0] if known else "")
        for code in np.unique(codes[rows]).tolist():
            its_rows = rows[codes[rows] == code]
            try:
                market = markets.on(self.today, code)
                bonds = self._with_terms(its_rows, market.currency)
            except CdsError as error:
                if len(its_rows) == len(rows):
                    raise
                self.failures.update({row: error.at(self.place(row)) for row in its_rows.tolist()})
                continue
            yield market.isda, bonds, self.standing(its_rows)

    def _with_terms(self, rows: Integers, currency: str) -> Bonds:
        """What a bond does not say is as the settings say, or else as is usual in its currency."""
        table, settings = self.table, self.markets.settings
        frequency, day_count, days = _USUAL.get(currency, (None, None, None))
        frequency, day_count = settings.bond_frequency or frequency, settings.bond_day_count or day_count
        days = days if settings.settlement_days is None else settings.settlement_days
        settlement = None if days is None else add_business_days(self.today, days, settings.holidays)
        usual = np.array([frequency, _DAY_COUNTS.index(day_count) if day_count else None, settlement], dtype=float)
        own = np.column_stack((table.frequencies, table.day_counts, table.settlements))
        terms = np.where(np.isnan(own), usual, own)
        lacking = np.isnan(terms)
        if lacking[rows].all(axis=0).any():
            raise _ask_for_terms(lacking[rows], currency)
        self.fail(rows[lacking[rows].any(axis=1)], lambda row: _ask_for_terms(lacking[[row]], currency))

        maturities, frequencies, day_counts, settlements = np.nan_to_num([table.maturities, *terms.T]).astype(np.intp)
        self.fail(
            rows[maturities[rows] <= settlements[rows]],
            lambda row: InputError(
                f"it matures on {to_date(maturities[row])}, and settles on {to_date(settlements[row])}, so nothing "
                "is left to pay: leave it out"
            ),
        )
        return Bonds(
            settlements, maturities, table.coupons, frequencies, np.array(_DAY_COUNTS)[day_counts], table.prices
        )


def _ask_for_terms(lacking: Flags, currency: str) -> InputError:
    """`lacking` has a row a bond and a column a term."""
    needed = [label for label, lacks in zip(_TERMS, lacking.T, strict=True) if lacks.any()]
    if currency:
        cure = "give it in a column, or in a setting such as"
        return all_of(
            [
                Doubt(f"no {label} is assumed for {currency}: {cure} {label}={_TERMS[label][0]}", label, _TERMS[label])
                for label in needed
            ]
        )
    examples = "; ".join(f"{label}={_TERMS[label][0]}" for label in needed)
    return Doubt(
        "nothing gives the bonds' terms. For the usual ones, add the setting currency=USD or currency=EUR; or else "
        f"give them in columns, or in settings such as {examples}",
        "currency",
        list(_USUAL),
    )


def read_holdings(
    trade_date: Given, bonds: Given, quotes: Given, recovery: Given, rates: Given, settings: Given
) -> tuple[Holdings, Table | None]:
    """The bonds, and the table of quotes if there is one."""
    today, markets = read_trade_date(trade_date), read_markets(rates, settings)
    table, quoted = read_tables(rates, bonds=bonds, quotes=quotes)
    schema, given = bond_schema(named_by(table, unless_empty(quoted))), {Role.RECOVERY: recovery_in(recovery)}
    listed = read_bonds(bind(schema, table, markets.settings, given), today, markets.settings)
    return Holdings(today, markets, listed, dict(listed.failures)), unless_empty(quoted)


def no_hazard(price: float, ceiling: float, floor: float, ceiling_of: str, cure: str = "") -> NoCurveError:
    """Why no hazard rate gives a price. Bounds are rounded toward the side that fits, so that typing one works."""
    if price > ceiling:
        bound = f"above the ceiling of {math.floor(ceiling * 1e4) / 1e4:.12g}, which is the price of {ceiling_of}"
        return NoCurveError(f"{price:.12g} is {bound}. Check the price, the coupon and the rates{cure}")
    bound = f" of {math.ceil(floor * 1e4) / 1e4:.12g}" if price < floor < math.inf else ""
    return NoCurveError(
        f"{price:.12g} is below the floor{bound}, which no hazard rate takes this bond under. Check the price, or "
        "lower the recovery"
    )
