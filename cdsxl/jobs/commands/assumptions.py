"""What the jobs of the command line share: its market flags, their defaults, and the assumptions that it prints."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any, NamedTuple

from cdsxl.errors import Doubt, InputError, all_of
from cdsxl.jobs.markets import read_trade_date
from cdsxl.market.conventions import DEFAULT_RECOVERY, DateNumbers, ModelName, Settings
from cdsxl.market.dates import to_date
from cdsxl.reading.headers.headings import role_of
from cdsxl.reading.headers.titles import stated_recovery
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.cells import shown
from cdsxl.reading.values.quantities import rate_quantity, read_recovery
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import SAMPLE, Table, read_single

_LABELS = {"fx": "FX", "start_fx": "Start FX"}
_UNITS = {"coupon": " bp", "frequency": " a year", "default_steps": " a year", "bond_frequency": " a year"}


class MarketFlags(NamedTuple):
    """The flags that `strip` and `book` share, as read. None is one that was not given."""

    today: int | None
    recovery: float | None
    rates: str | Table | None
    settings: Settings

    @property
    def recovery_or_default(self) -> float:
        return DEFAULT_RECOVERY if self.recovery is None else self.recovery

    def check_default_recovery(self, table: Table) -> None:
        """The default is not taken in place of another recovery that a title or a note of the table states."""
        stated = stated_recovery(table) if self.recovery is None else None
        if stated is None or stated[1] == DEFAULT_RECOVERY or self.settings.column(Role.RECOVERY):
            return
        if Role.RECOVERY not in map(role_of, (*table.rows[0], *(row[0] for row in table.rows[:SAMPLE]))):
            reason = f"{table.name} says {shown(stated[0])} outside its table, where nothing is read"
            raise Doubt(f"{reason}: give the rate as --recovery", "--recovery", [f"{stated[1]:g}"])

    def require(self, what: str, *, needs_date: bool = True) -> None:
        """Refuses for a missing trade date and missing rates together. `what` is the subject of "needs"."""
        missing = []
        if needs_date and self.today is None:
            missing.append(Doubt(f"{what} needs a trade date: give --trade-date, such as 2026-05-07", "--trade-date"))
        if self.rates is None:
            cure = "give --rates, a flat rate such as 3.5% or a file (swap rates also need their currency)"
            missing.append(Doubt(f"{what} needs interest rates: {cure}", "--rates"))
        if missing:
            raise all_of(missing)

    def assumptions(self, model: ModelName, today: int | None, *, has_recoveries: bool) -> list[tuple[str, str]]:
        recovered = f"{100 * self.recovery_or_default:g}%" + " (the default)" * (self.recovery is None)
        lines = [("Model", str(model)), ("Recovery", "from the Recovery column, else " * has_recoveries + recovered)]
        if today:
            lines.append(("Trade date", to_date(today).isoformat()))
        if isinstance(self.rates, Table):
            lines.append(("Rates", self.rates.name))
        elif self.rates is not None:
            lines.append(("Rates", f"{100 * rate_quantity(self.settings).read(self.rates):g}% flat"))
        return [*lines, *_stated(self.settings)]


def read_market_flags(
    trade_date: str | None, recovery: str | None, rates: str | Table | None, settings: str | None
) -> MarketFlags:
    chosen = read_settings(settings)
    today = one_date(trade_date, chosen)
    with _asking_again("--recovery"):
        rate = None if recovery is None else read_recovery(recovery, has_column=False)
    if isinstance(rates, str):
        with _asking_again("--rates"):
            read_single(rates, "--rates", rate_quantity(chosen).read)
    return MarketFlags(today, rate, rates, chosen)


def one_date(trade_date: str | None, settings: Settings) -> int | None:
    """The trade date, from its flag or from the setting valuation date."""
    if trade_date is None:
        return settings.valuation_date
    with _asking_again("--trade-date"):
        today = read_trade_date(trade_date)
    if settings.valuation_date not in (None, today):
        raise InputError("--trade-date and the setting valuation date differ: keep one")
    return today


@contextmanager
def _asking_again(flag: str) -> Iterator[None]:
    """A flag that cannot be read is asked for, as one that is missing is."""
    try:
        yield
    except InputError as error:
        raise Doubt(str(error), flag) from None


def _stated(settings: Settings) -> Iterator[tuple[str, str]]:
    """Each setting that is not at its default, in words."""
    for field in fields(settings):
        name, value = field.name, getattr(settings, field.name)
        if name == "columns":
            yield from ((Role(role).setting.capitalize(), heading) for role, heading in value)
        elif value != field.default and name != "valuation_date":
            values = map(to_date, value) if name == "holidays" else value if type(value) is tuple else [value]
            label = _LABELS.get(name, name.replace("_", " ").capitalize())
            yield label, ", ".join(map(_in_words, values)) + _UNITS.get(name, "")


def _in_words(value: Any) -> str:
    if value is DateNumbers.SINCE_1970:
        return "days since 1970"
    return "yes" if value is True else f"{value:g}" if isinstance(value, float) else str(value)
