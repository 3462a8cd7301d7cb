"""Finds the command that a refused one should have been: another for that table, or its own set right."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from cdsxl.cli.arguments import parse
from cdsxl.cli.files import Files
from cdsxl.cli.inputs import Inputs
from cdsxl.errors import InputError
from cdsxl.jobs.commands.kinds import KINDS, QUOTES, kind_of
from cdsxl.market.conventions import Settings
from cdsxl.reading.describe import describe
from cdsxl.reading.headers.column_map import Layout
from cdsxl.reading.settings import read_settings
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import Table

_FUNCTIONS = {
    Layout.EXPOSURE: ("cdsCva", "gives its CVA"),
    Layout.SCENARIOS: ("cdsScenarios", "applies them to a book"),
    Layout.NAMES: ("cdsProxy", "estimates their spreads from quoted names"),
    Layout.RATES: ("cdsDiscountCurve", "shows their curve, and cdsxl strip takes them as --rates beside quotes"),
}
_SHARED_FLAGS = ("set", "format", "out", "encoding")
_MARKET_FLAGS = ("recovery", "trade_date", "rates", "rates_sheet", "rates_range")


class Redirect(NamedTuple):
    reason: str
    arguments: Namespace
    can_be_tried: bool = True  # it lacks no file
    needs: Sequence[InputError] = ()  # where it cannot be tried


def redirected(arguments: Namespace, files: Files) -> Redirect | None:
    inputs = Inputs(arguments, files)
    try:
        settings = read_settings(inputs.settings)
        if arguments.command == "strip":
            return _not_quotes(inputs, settings)
        if arguments.command == "call":
            return _lacking_arguments(arguments) or _swapped(inputs, settings)
        if arguments.command == "book":
            return _swapped(inputs, settings)
    except InputError:  # the refusal says so already
        pass
    return None


def _not_quotes(inputs: Inputs, settings: Settings) -> Redirect | None:
    given, table = inputs.arguments, inputs.table(inputs.arguments.file, "--")
    kind = kind_of(table, settings)
    if kind is Layout.TRADES and not _may_be_quotes(table, settings):
        book = _like(given, parse(["book", "TRADES"]), (*_SHARED_FLAGS, *_MARKET_FLAGS))
        book.trades, book.trades_sheet, book.trades_range = given.file, given.sheet, given.range
        return Redirect(f"{table.name} is {kind}, not a table of quotes, and cdsxl book values it", book)
    if kind is None or kind not in _FUNCTIONS:
        return None
    name, does = _FUNCTIONS[kind]
    reason = f"{table.name} reads as {kind}, not as CDS quotes. The function {name} {does}"
    return Redirect(reason, _as_call(given, name, kind), False, describe(table, settings).doubts)


def _may_be_quotes(table: Table, settings: Settings) -> bool:
    """A list of quotes may show notionals, but has no side."""
    column_map = describe(table, settings).column_map
    return column_map is not None and Role.QUOTE in column_map.by_role and Role.SIDE not in column_map.by_role


def _as_call(given: Namespace, function: str, kind: Layout) -> Namespace:
    """The function's command, with the file and the flags that were given in their places."""
    from cdsxl.cli.call_inputs import blank_for, function_named  # slow to import

    place = next(name for name, its_kind in KINDS.items() if its_kind is kind)
    known = {"tradeDate": given.trade_date, "recovery": given.recovery, "rates": given.rates, place: given.file}
    needed = [argument for argument in function_named(function).arguments if not argument.optional]
    call = _like(given, parse(["call", function]), _SHARED_FLAGS)
    call.values = [str(known.get(argument.name) or blank_for(argument)) for argument in needed]
    if any(argument.name == "rates" for argument in needed):
        call.rates_sheet, call.rates_range = given.rates_sheet, given.rates_range
    vars(call).update({f"{place}_sheet": given.sheet, f"{place}_range": given.range})
    return call


def _lacking_arguments(given: Namespace) -> Redirect | None:
    from cdsxl.cli.call_inputs import blank_for, function_named, signature_of  # slow to import

    function = function_named(given.function)
    lacking = [blank_for(argument) for argument in function.arguments[len(given.values) :] if not argument.optional]
    reason = (
        f"{function.name} takes {signature_of(function)}, in that order, but was given {len(given.values)}. "
        f'Write "" to skip one; cdsxl call {function.name} --help says what each is'
    )
    return Redirect(reason, Namespace(**vars(given) | {"values": given.values + lacking}), False) if lacking else None


def _like(given: Namespace, other: Namespace, flags: Sequence[str]) -> Namespace:
    return Namespace(**vars(other) | {flag: getattr(given, flag) for flag in flags})


def _swapped(inputs: Inputs, settings: Settings) -> Redirect | None:
    given = inputs.arguments
    if given.command == "book":
        paths: dict[str, Path] = {"trades": given.trades} | ({"quotes": given.quotes} if given.quotes else {})
    else:
        from cdsxl.cli.call_inputs import CallInputs  # slow to import

        paths = (call := CallInputs(given, inputs.files)).paths
    if not {"trades", "quotes"} <= paths.keys():
        return None
    first, second = (inputs.table(paths[name], f"--{name}-") for name in ("trades", "quotes"))
    if (kind_of(first, settings), kind_of(second, settings)) != (QUOTES, Layout.TRADES):
        return None
    right = Namespace(**vars(given))
    for one, other in (("trades", "quotes"), ("quotes", "trades")):
        vars(right).update({f"{one}_{part}": vars(given).get(f"{other}_{part}") for part in ("sheet", "range")})
        if given.command == "book":
            setattr(right, one, paths[other])
        else:
            right.values = [
                str(paths[other]) if name == one else x for name, x in zip(call.words, right.values, strict=False)
            ]
    return Redirect(f"the trades and the quotes are swapped: {second.name} has the trades, which come first", right)
