"""What is known of each worksheet function: the one source of the VBA wrappers, the wizard and the reference."""

import functools
import inspect
import logging
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ParamSpec, get_type_hints

import xlwings as xw

from cdsxl.errors import CdsError
from cdsxl.reading.doubts import asking_once
from cdsxl.writing.results import Rows, failure_text, failures_in

P = ParamSpec("P")

# The arguments that hold bare values. Any other is a table, so that a new one cannot lose its header.
_BARE_VALUES = re.compile(
    "at|by|columns|coupon|.*date|expiry|horizon|kind|maturity|measure|model|notional|premium|.*recovery|settings"
    "|spread|start|strike|tenors|upfront|volatility",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    optional: bool

    @property
    def is_table(self) -> bool:
        """Whether headings say what its columns are."""
        return not _BARE_VALUES.fullmatch(self.name)


@dataclass(frozen=True)
class Function:
    name: str
    summary: str
    arguments: tuple[Argument, ...]


FUNCTIONS: dict[str, Function] = {}  # filled as cdsxl.udfs is imported


def worksheet_function() -> Callable[[Callable[P, Rows]], Callable[P, Rows]]:
    """Records a function and hands it to xlwings. Its refusal lists every doubt, and is given as failure text."""

    def decorate(function: Callable[P, Rows]) -> Callable[P, Rows]:
        hints = get_type_hints(function, include_extras=True)
        arguments = tuple(
            Argument(name, hints[name].__metadata__[0]["doc"], parameter.default is not parameter.empty)
            for name, parameter in inspect.signature(function).parameters.items()
        )
        summary = " ".join((function.__doc__ or "").split())
        FUNCTIONS[function.__name__] = Function(function.__name__, summary, arguments)

        # Raw values keep error cells apart from text and from blanks, and skip xlwings' work on every cell.
        decorated: Any = xw.ret("raw")(_explained(asking_once(function, failures_in)))
        for argument in arguments:
            decorated = xw.arg(argument.name, "raw")(decorated)
        result: Callable[P, Rows] = xw.func(category="cdsxl")(decorated)
        return result

    return decorate


def _explained(function: Callable[P, Rows]) -> Callable[P, Rows]:
    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> Rows:
        try:
            return function(*args, **kwargs)
        except CdsError as error:
            return [[failure_text(error)]]
        except Exception as error:  # a cell must never show a traceback
            logging.getLogger("cdsxl").exception("%s failed", function.__name__)
            return [[failure_text(CdsError(f"internal fault in cdsxl ({error!r}): please report it, with the inputs"))]]

    return call
