"""`cdsxl strip` on a list of bonds: each name's curve at the maturities of its own bonds."""

from collections.abc import Iterator, Sequence

import numpy as np

from cdsxl.errors import Doubt, all_of
from cdsxl.jobs.bonds.curves import curve
from cdsxl.jobs.choices import read_model
from cdsxl.jobs.commands.assumptions import MarketFlags
from cdsxl.market.conventions import ModelName
from cdsxl.market.dates import to_date
from cdsxl.market.maturities import Clock
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table
from cdsxl.writing.results import StrippedCurves


def strip_bonds(table: Table, flags: MarketFlags, model: str | None, at: Sequence[str] | None) -> StrippedCurves:
    """A row a bond, in the order given."""
    if unusable := list(_unusable_flags(table, model, at)):
        raise all_of(unusable)
    flags.require(f"{table.name}, {Layout.BONDS},")
    assert flags.today is not None
    figures, labels, _ = curve(flags.today, table, flags.recovery_or_default, flags.rates, flags.settings)
    kept = np.delete(np.arange(len(figures.values)), list(figures.blanks))
    maturities, survival, hazard, spread = figures.values[kept].T[:, :, None]

    # One name's curves are told apart as those of quotes are: by the labels in which they differ.
    differing = [cells for heading, cells in labels.items() if heading != Role.RECOVERY]
    differing = [cells for cells in differing if _tell_a_name_apart(figures.names or (), cells)]
    names = [" ".join(filter(None, map(as_text, cells))) for cells in zip(figures.names or (), *differing, strict=True)]
    ends, clock = maturities[:, 0].tolist(), Clock(flags.today)
    facts = flags.assumptions(ModelName.ISDA, flags.today, has_recoveries=Role.RECOVERY.value in labels)
    return StrippedCurves(
        [names[row] for row in kept.tolist()],
        ["" if np.isnan(end) else to_date(end).isoformat() for end in ends],
        np.nan_to_num(clock.times(ends)),
        *(survival, 1 - survival, hazard, spread),
        {int(kept.searchsorted(row)): error for row, error in figures.failures.items() if row not in figures.blanks},
        [("Curves from", "the clean prices of bonds"), *facts],
        is_by_bond=True,
    )


def _unusable_flags(table: Table, model: str | None, at: Sequence[str] | None) -> Iterator[Doubt]:
    what = f"{table.name} is {Layout.BONDS}, whose curves are"
    if read_model(model, ModelName.ISDA) is not ModelName.ISDA:
        yield Doubt(f"{what} in the model isda: leave out --model", "--model", [""])
    if at:
        cure = "leave out --at. For other maturities, write the result with --out curves.csv, and strip that file"
        yield Doubt(f"{what} given at the bonds' own maturities: {cure}", "--at", [""])


def _tell_a_name_apart(names: Sequence[object], labels: Sequence[object]) -> bool:
    return len(set(zip(names, labels, strict=True))) > len(set(names))
