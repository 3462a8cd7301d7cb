"""Curves from bonds: cdsBondCurve."""

from collections import defaultdict

import numpy as np

from cdsxl.core.curves import Floats, Integers
from cdsxl.errors import CdsError, InputError
from cdsxl.jobs.bonds.holdings import Holdings, no_hazard, read_holdings
from cdsxl.limits import MAX_PILLARS
from cdsxl.market.bonds import Knots, stripped
from cdsxl.market.conventions import SpreadUnit
from cdsxl.market.dates import to_date
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Given
from cdsxl.writing.labelled import Labelled
from cdsxl.writing.results import Result

_HEADER = ("Name", "Maturity", "Survival", "Hazard", "Par spread")


def curve(trade_date: Given, bonds: Given, recovery: Given, rates: Given, settings: Given) -> Labelled:
    """A row a bond, in the order given, and then the columns with which the result reads back as quotes."""
    held, _ = read_holdings(trade_date, bonds, None, recovery, rates, settings)
    table, recoveries = held.table, held.recoveries(recovery)
    values = np.full((len(table.names), len(_HEADER) - 1), np.nan)
    values[:, 0] = table.maturities
    for model, terms, rows in held.by_currency():
        if not (names := _by_name(held, rows, recoveries)):
            continue
        ordered, numbers = np.concatenate(names), np.arange(len(names)).repeat(list(map(len, names)))
        knots = stripped(model, terms.of(ordered), numbers, recoveries[ordered], held.markets.settings.negative_hazard)
        values[ordered, 1:] = np.column_stack((knots.survival, knots.hazards, knots.par_spreads))
        _explain_gaps(held, ordered, numbers, knots)
    labels = {role.value: cells for role in (*table.labels, Role.RECOVERY) if (cells := table.column_map.cells(role))}
    # The same settings will serve whatever reads the result, so it has to say that it is in bp.
    in_bp = held.markets.settings.spread_unit in (None, SpreadUnit.BP)
    header = _HEADER if in_bp else (*_HEADER[:-1], f"{_HEADER[-1]} (bp)")
    return Labelled(Result(values, held.failures, table.blanks, header, table.names), labels)


def _by_name(held: Holdings, rows: Integers, recoveries: Floats) -> list[Integers]:
    """The rows of each curve, shortest first. A name whose bonds cannot make one curve fails whole."""
    table, names, good = held.table, defaultdict(list), []
    for row in rows[np.argsort(table.maturities[rows], kind="stable")].tolist():
        names[table.keys[row], *(labels[row] for labels in table.labels.values())].append(row)
    for its_rows in map(np.array, names.values()):
        row, fault = its_rows[0], ""
        if (twins := its_rows[1:][np.diff(table.maturities[its_rows]) == 0]).size:
            row, fault = twins[0], f"its maturity, {to_date(table.maturities[twins[0]])}, is given twice: keep one bond"
        elif np.ptp(recoveries[its_rows]) > 1e-12:
            fault = "its bonds differ in their Recovery, but a curve has one: make them agree"
        elif len(its_rows) > MAX_PILLARS:
            fault = f"it has {len(its_rows):,} bonds, and the limit for a curve is {MAX_PILLARS:,}: leave some out"
        if fault:
            held.failures.update(dict.fromkeys(its_rows.tolist(), InputError(f"{held.place(row)}: {fault}")))
        else:
            good.append(its_rows)
    return good


def _explain_gaps(held: Holdings, rows: Integers, names: Integers, knots: Knots) -> None:
    """The first bond that no hazard fits fails the longer ones of its name too."""
    reasons: dict[int, CdsError] = {}
    for at in np.flatnonzero(np.isnan(knots.hazards)).tolist():
        if names[at] not in reasons:
            ceiling_of = "this bond with no default after any shorter ones"
            cure = ", leave it out, or use the setting negative hazard=floor or allow"
            reason = no_hazard(held.table.prices[rows[at]], knots.ceilings[at], knots.floors[at], ceiling_of, cure)
            reasons[names[at]] = reason.at(held.place(rows[at]))
        held.failures[rows.item(at)] = reasons[names[at]]
