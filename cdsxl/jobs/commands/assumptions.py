"""What the jobs of the command line share: its defaults, and the assumptions that it prints."""

from dataclasses import fields

from cdsxl.errors import Doubt, InputError
from cdsxl.jobs.markets import read_trade_date
from cdsxl.market.conventions import DEFAULT_RECOVERY, ModelName, Settings
from cdsxl.market.dates import to_date
from cdsxl.reading.headers.titles import stated_recovery
from cdsxl.reading.values.cells import shown
from cdsxl.reading.values.quantities import RECOVERY, rate_quantity
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table


def or_default(recovery: str | None, quotes: Table | None = None, *, has_column: bool = False) -> str | float:
    """The recovery given, or else the default; but not in place of another that stands around the table of quotes."""
    stated = None if quotes is None or recovery is not None or has_column else stated_recovery(quotes)
    if stated and quotes and stated[1] != DEFAULT_RECOVERY:
        reason = f"{quotes.name} says {shown(stated[0])} outside its table, where nothing is read"
        raise Doubt(f"{reason}: give the rate as --recovery", "--recovery", [f"{stated[1]:g}"])
    return DEFAULT_RECOVERY if recovery is None else recovery


def one_date(trade_date: str | None, settings: Settings) -> int | None:
    if trade_date is None:
        return settings.valuation_date
    today = read_trade_date(trade_date)
    if settings.valuation_date not in (None, today):
        raise InputError("--trade-date and the setting valuation date differ: keep one")
    return today


def require(what: str, today: int | None, rates: str | Table | None) -> None:
    needs = {"--trade-date, such as 2026-05-07": today, "--rates, a file or a flat rate such as 3.5%": rates}
    if missing := [flag for flag, value in needs.items() if value is None]:
        raise InputError(f"{what}, which needs {', and '.join(missing)}")


def assumptions_of(
    model: ModelName,
    today: int | None,
    recovery: str | None,
    rates: str | Table | None,
    settings: Settings,
    *,
    has_recoveries: bool,
) -> list[tuple[str, str]]:
    recovered = f"{100 * RECOVERY.read(or_default(recovery)):g}%" + (" (the default)" if recovery is None else "")
    if has_recoveries:
        recovered = f"from the Recovery column, else {recovered}"
    lines = [("Model", str(model)), ("Recovery", recovered)]
    if today:
        lines.append(("Trade date", to_date(today).isoformat()))
    if rates is not None:
        lines.append(
            (
                "Rates",
                rates.name if isinstance(rates, Table) else f"{100 * rate_quantity(settings).read(rates):g}% flat",
            )
        )
    for field in fields(settings):
        value = getattr(settings, field.name)
        if field.name == "columns":
            lines += [(Role(role).setting.capitalize(), heading) for role, heading in value]
        elif value != field.default and field.name != "valuation_date":
            values = map(to_date, value) if field.name == "holidays" else value if type(value) is tuple else [value]
            text = ", ".join(map(str, values))
            lines.append((field.name.replace("_", " ").capitalize(), text.removesuffix(".0")))
    return lines
