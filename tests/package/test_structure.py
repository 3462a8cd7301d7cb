import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import cdsxl
from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS

PACKAGE = Path(cdsxl.__file__).parent
INWARD = [
    "version",
    "limits",
    "progress",
    "errors",
    "core",
    "market",
    "reading",
    "writing",
    "jobs",
    "api",
    "catalog",
    "worksheet",
    "udfs",
    "addin",
    "samples",
    "cli",
]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("part", INWARD)
def test_imports_point_toward_the_core(part):
    paths = [*(PACKAGE / part).rglob("*.py"), *PACKAGE.glob(f"{part}.py")]
    assert paths
    for path in paths:
        used = {name.split(".")[1] for name in imports_of(path) if name.startswith("cdsxl.")}
        assert used <= set(INWARD[: INWARD.index(part) + 1]), path


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import cdsxl; cdsxl.upfront('2026-05-07', '5Y', 100, 141, 0.4, 0.03)", "xlwings pandas scipy holidays rich"),
        ("from cdsxl import udfs; udfs.cdsUpfront('2026-05-07', '5Y', 100, 141, 0.4, 0.03)", "scipy holidays"),
    ],
)
def test_an_ordinary_call_imports_nothing_heavy(code, absent):
    script = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not set(absent.split()) & set(loaded)


# Workbooks and programs depend on what follows. It may grow at the end, and never change.
WORKSHEET = """
breakevenSpread curves recovery [model] [at] [settings] [start]
cdsBondCurve tradeDate bonds recovery rates [settings]
cdsBonds tradeDate bonds quotes recovery rates [settings]
cdsBook tradeDate trades quotes recovery rates [settings] [by] [columns]
cdsBuckets tradeDate trades quotes recovery rates [settings] [by]
cdsCarry tradeDate trades quotes recovery rates horizon [settings] [by]
cdsCurve tradeDate quotes recovery rates [settings]
cdsCva tradeDate exposure quotes recovery rates [settings] [ownQuotes] [ownRecovery]
cdsDiscountCurve tradeDate rates [settings]
cdsGrid tradeDate quotes recovery rates [settings] [measure] [model]
cdsHedge tradeDate trades quotes recovery rates [settings]
cdsHistory quotes recovery rates [settings] [measure] [model]
cdsIndex tradeDate index coupon recovery constituents rates [settings]
cdsIndexCurves tradeDate index coupon recovery constituents rates [settings]
cdsLegs tradeDate maturity coupon quotes recovery rates notional [settings]
cdsMaturity tradeDate tenors [settings]
cdsOption tradeDate expiry maturity coupon quotes strike volatility recovery rates [settings]
cdsOptionVol tradeDate expiry maturity coupon quotes strike premium kind recovery rates [settings]
cdsPnl startDate endDate trades startQuotes endQuotes recovery startRates endRates [settings] [by]
cdsProxy quotes names [settings] [measure]
cdsQuotedSpread tradeDate maturity coupon upfront recovery rates [settings]
cdsRead table [settings]
cdsScenarios tradeDate trades quotes recovery rates scenarios [settings] [by]
cdsSchedule tradeDate maturity coupon notional [settings]
cdsTicket tradeDate maturity coupon spread recovery rates notional [settings]
cdsUpfront tradeDate maturity coupon spread recovery rates [settings]
cdsVersion
defaultProbability curves recovery [model] [at] [settings] [measure]
hazardRates curves recovery [model] [at] [settings]
riskyAnnuity curves recovery [model] [at] [settings]
survivalProbability curves recovery [model] [at] [settings]
"""
PYTHON = """
bond_curve trade_date bonds recovery rates settings on_error
bonds trade_date bonds quotes recovery rates settings on_error
book trade_date trades quotes recovery rates settings on_error by columns
buckets trade_date trades quotes recovery rates settings on_error by
carry trade_date trades quotes recovery rates horizon settings by on_error
cva trade_date exposure quotes recovery rates settings own_quotes own_recovery
discount_curve trade_date rates settings
grid trade_date quotes recovery rates settings measure model on_error
hedge trade_date trades quotes recovery rates settings on_error
history quotes recovery rates settings measure model on_error
index trade_date index coupon recovery constituents rates settings on_error
index_curves trade_date index coupon recovery constituents rates settings
isda_curve trade_date quotes recovery rates settings
legs trade_date maturity coupon quotes recovery rates notional settings
maturity trade_date tenor settings
option trade_date expiry maturity coupon quotes strike volatility recovery rates settings on_error
option_vol trade_date expiry maturity coupon quotes strike premium kind recovery rates settings
pnl start_date end_date trades start_quotes end_quotes recovery start_rates end_rates settings by on_error
proxy quotes names settings measure on_error
quoted_spread trade_date maturity coupon upfront recovery rates settings
read table settings
scenarios trade_date trades quotes recovery rates scenarios settings by on_error
schedule trade_date maturity coupon notional settings
strip curves recovery model settings
ticket trade_date maturity coupon spread recovery rates notional settings
upfront trade_date maturity coupon spread recovery rates settings
"""


def test_the_public_surface_is_as_released():
    worksheet = [
        " ".join([name, *(f"[{each.name}]" if each.optional else each.name for each in function.arguments)])
        for name, function in FUNCTIONS.items()
    ]
    assert sorted(worksheet) == sorted(WORKSHEET.strip().splitlines())
    assert sorted(udfs.__all__) == sorted(FUNCTIONS)
    public = [getattr(cdsxl, name) for name in cdsxl.__all__]
    python = [" ".join([f.__name__, *inspect.signature(f).parameters]) for f in public if inspect.isfunction(f)]
    assert python == PYTHON.strip().splitlines()


def test_version():
    assert udfs.cdsVersion()[0][0].startswith(f"cdsxl {cdsxl.__version__}, xlwings ")
