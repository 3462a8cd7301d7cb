"""The parts of the manual that are made from the code."""

import math
import re
from collections import defaultdict
from importlib import import_module
from itertools import groupby
from pathlib import Path

import cdsxl
from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS
from tests.accuracy.register import CHECKS, REMARKS
from tests.docs.formulas import block
from tests.support import TEXTBOOK_MODELS, TODAY

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

_CURVE = "{1,0.97,50;2,0.94,77;3,0.92,94}, 40%"
_DATE = f'"{TODAY}"'
_GRID = '{"Name","1Y","5Y";"Alpha",35,70;"Beta",210,427}'
_TRADES = '{"Name","Side","Notional","Maturity","Coupon";"Alpha","Buy","10m","2030-12-20",100}'
EXAMPLES = {
    "survivalProbability": _CURVE,
    "hazardRates": f'{_CURVE}, "exact", {{0.5,"18M",10}}',
    "breakevenSpread": f'{_CURVE}, "exact", "3Y", , "1Y"',
    "defaultProbability": f'{_CURVE}, , , , "marginal"',
    "riskyAnnuity": f'{_CURVE}, "isda", , "valuation date={TODAY}"',
    "cdsMaturity": f'{_DATE}, {{"6M","5Y"}}',
    "cdsSchedule": f'{_DATE}, "6M", 100, 10000000',
    "cdsDiscountCurve": f'{_DATE}, {{"1Y",0.036;"2Y",0.035;"5Y",0.036}}, "currency=USD"',
    "cdsUpfront": f'{_DATE}, {{"3Y","5Y"}}, 100, {{60;141}}, 40%, 3%',
    "cdsQuotedSpread": f'{_DATE}, "5Y", 500, 12.5, 40%, 3%',
    "cdsTicket": f'{_DATE}, "5Y", 100, 141, 40%, 3%, 10000000',
    "cdsLegs": f'{_DATE}, "6M", 100, 141, 40%, 3%, 10000000',
    "cdsCurve": f'{_DATE}, {{"1Y",35;"5Y",70}}, 40%, 3%',
    "cdsGrid": f"{_DATE}, {_GRID}, 40%, 3%",
    "cdsBook": f"{_DATE}, {_TRADES}, {_GRID}, 40%, 3%",
    "cdsBuckets": f"{_DATE}, {_TRADES}, {_GRID}, 40%, 3%",
    "cdsHistory": '{"Date","Alpha","Beta";"2026-05-06",70,427;"2026-05-07",71,430}, 40%, 3%, "tenor=5Y", "cumulative"',
    "cdsScenarios": f'{_DATE}, {_TRADES}, {_GRID}, 40%, 3%, {{"Scenario","Spread factor";"Double",2;"Half",0.5}}',
    "cdsCarry": f'{_DATE}, {_TRADES}, {_GRID}, 40%, 3%, "1M"',
    "cdsPnl": f'"2026-04-30", {_DATE}, {_TRADES}, {{"Name","1Y","5Y";"Alpha",33,64}}, {_GRID}, 40%, 3.1%, 3%',
    "cdsHedge": f"{_DATE}, {_TRADES}, {_GRID}, 40%, 3%",
    "cdsProxy": '{"Name","Rating","5Y";"P","A",40;"Q","A",90;"R","BB",200}, {"Name","Rating";"X","A-"}',
}
EXAMPLES_ELSEWHERE = {
    "cdsRead": "layouts.md#seeing-how-a-table-is-read",
    "cdsIndex": "indices.md",
    "cdsIndexCurves": "indices.md#fitting-the-names-to-the-index",
    "cdsCva": "counterparties.md#cdscva",
    "cdsBonds": "bonds.md",
    "cdsBondCurve": "bonds.md#a-curve-from-bonds",
    "cdsOption": "options.md",
    "cdsOptionVol": "options.md#the-volatility-of-a-quote",
}
# Each task's file under cdsxl/worksheet, and the page that explains it.
TASKS = {
    "curves": "models.md",
    "grids": "layouts.md",
    "tickets": "conventions.md",
    "books": "books.md",
    "daily": "daily.md",
    "indices": "indices.md",
    "bonds": "bonds.md",
    "options": "options.md",
    "counterparties": "counterparties.md",
    "checks": "troubleshooting.md",
}


def _table(*rows):
    header, *body = ("| " + " | ".join(row) + " |" for row in rows)
    return "\n".join([header, "|" + "---|" * len(rows[0]), *body])


def functions():
    by_task = {task: [] for task in TASKS}
    for name in FUNCTIONS:
        by_task[getattr(udfs, name).__module__.rpartition(".")[2]].append(name)
    titles = {task: import_module(f"cdsxl.worksheet.{task}").__doc__.rstrip(".") for task in TASKS}
    contents = (
        (f"[{titles[task]}]({page})", ", ".join(f"[{name}](#{name.lower()})" for name in by_task[task]))
        for task, page in TASKS.items()
    )
    parts = [_table(("Task, and its rules", "Functions"), *contents)]
    for task, names in by_task.items():
        parts += [f"## {titles[task]}", *(part for name in names for part in _entry(name))]
    return "\n\n".join([*parts, "## Arguments", _arguments()])


def _entry(name):
    function = FUNCTIONS[name]
    signature = ", ".join(f"[{each.name}]" if each.optional else each.name for each in function.arguments)
    yield from (f"### {name}", f"`{name}({signature})`", function.summary)
    if name in EXAMPLES_ELSEWHERE:
        yield f"See [the example]({EXAMPLES_ELSEWHERE[name]})."
    elif function.arguments:  # cdsVersion's result differs from one machine to the next
        yield block(f"={name}({EXAMPLES[name]})")


def _arguments():
    """Where a name means several things, each says in which functions."""
    meanings = defaultdict(lambda: defaultdict(list))
    for function in FUNCTIONS.values():
        for argument in function.arguments:
            meanings[argument.name][argument.help].append(function.name)
    rows = []
    for name in sorted(meanings, key=str.lower):
        *others, (usual, _) = sorted(meanings[name].items(), key=lambda meaning: len(meaning[1]))
        rows += [(f"`{name}`", usual), *((f"`{name}` of {', '.join(users)}", text) for text, users in others)]
    return _table(("Argument", "Takes"), *rows)


def distance_from_isda():
    def default(model, spread):
        curves = [[years, math.exp(-0.03 * years), spread] for years in (1, 3, 5, 7, 10)]
        curve = cdsxl.strip(curves, 0.4, model=model, settings={"valuation date": TODAY})
        return 100 * curve.default_probability("2031-06-20")

    spreads = (50, 200, 1000)
    rows = [
        (f"`{model}`", *(f"{default(model, spread) - default('isda', spread):+.3f}" for spread in spreads))
        for model in TEXTBOOK_MODELS
    ]
    isda = ("`isda`, in %", *(f"{default('isda', spread):.3f}" for spread in spreads))
    return _table(("Model", *(f"{spread:,} bp" for spread in spreads)), isda, *rows)


def accuracy():
    parts = []
    ordered = sorted(CHECKS, key=lambda check: [each.source for each in CHECKS].index(check.source))
    for source, checks in groupby(ordered, lambda check: check.source):
        rows = []
        for check in checks:
            misses = check.misses()
            figures = f"{len(misses):,}", check.unit, f"{check.tolerance:g} ({check.why})", f"{misses.max():.2g}"
            rows.append((check.what, *figures))
        parts += [f"**{source}**", _table(("What", "Figures", "Unit", "Tolerance", "Largest miss"), *rows)]
        parts += [REMARKS[source]] if source in REMARKS else []
    return "\n\n".join(parts)


def refreshed(text):
    """The page with every example's result and every generated part made again."""
    makers = {maker.__name__: maker for maker in (functions, distance_from_isda, accuracy)}
    text = re.sub(r"```excel\n(=.*)\n[^`]*```", lambda found: block(found[1]), text)
    return re.sub(
        r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}\n{makers[found[2]]()}\n\n{found[3]}",
        text,
        flags=re.DOTALL,
    )
