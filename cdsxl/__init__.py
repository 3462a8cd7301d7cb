"""CDS curves, upfronts and risk. The names below are the whole Python API; `cdsxl.udfs` has the worksheet functions."""

from cdsxl.api.bonds import bond_curve, bonds
from cdsxl.api.books import book, buckets
from cdsxl.api.counterparties import cva, proxy
from cdsxl.api.curves import Curve, isda_curve, strip
from cdsxl.api.daily import carry, hedge, pnl, scenarios
from cdsxl.api.desk import discount_curve, grid, history, legs, maturity, quoted_spread, read, schedule, ticket, upfront
from cdsxl.api.indices import index, index_curves
from cdsxl.api.options import option, option_vol
from cdsxl.api.refusals import ask_once_in as _ask_once_in
from cdsxl.errors import CdsError, InputError, NoCurveError
from cdsxl.version import __version__

__all__ = [
    "CdsError",
    "Curve",
    "InputError",
    "NoCurveError",
    "__version__",
    "bond_curve",
    "bonds",
    "book",
    "buckets",
    "carry",
    "cva",
    "discount_curve",
    "grid",
    "hedge",
    "history",
    "index",
    "index_curves",
    "isda_curve",
    "legs",
    "maturity",
    "option",
    "option_vol",
    "pnl",
    "proxy",
    "quoted_spread",
    "read",
    "scenarios",
    "schedule",
    "strip",
    "ticket",
    "upfront",
]

_ask_once_in(globals())
