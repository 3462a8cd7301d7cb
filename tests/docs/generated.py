"""The parts of the manual that are made from the code."""

import math
import re
from collections import defaultdict
from importlib import import_module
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
# The arguments of each example. The other functions have theirs on their task's page.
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
    "cdsCurve": f'{_DATE}, {{"1Y",35;"5Y",70}}, 40%, 3%',
    "cdsGrid": f"{_DATE}, {_GRID}, 40%, 3%",
    "cdsHistory": '{"Date","Alpha","Beta";"2026-05-06",70,427;"2026-05-07",71,430}, 40%, 3%, "tenor=5Y", "cumulative"',
    "cdsBuckets": f"{_DATE}, {_TRADES}, {_GRID}, 40%, 3%",
    "cdsCarry": f'{_DATE}, {_TRADES}, {_GRID}, 40%, 3%, "1M"',
    "cdsHedge": f"{_DATE}, {_TRADES}, {_GRID}, 40%, 3%",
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
# Those that several functions take, and whose names do not say all. A task's page explains the rest.
_SHARED_ARGUMENTS = ("at", "coupon", "curves", "maturity", "measure", "model", "notional", "rates", "settings", "start")
_COMPARISON_HEADER = ("What (how many figures)", "Unit", "Tolerance (why)", "Largest miss")
# The files under tests/accuracy that hold each subject's comparisons.
SUBJECTS = {
    "The ISDA model": ("isda_grids", "isda_opengamma", "yen_and_forwards", "quantlib"),
    "The textbook models": ("textbook",),
    "Indices, hedges and CVA": ("indices", "hedges", "cva"),
    "Bonds": ("bonds",),
    "Options": ("options",),
}


def _table(*rows):
    header, *body = ("| " + " | ".join(row) + " |" for row in rows)
    return "\n".join([header, "|" + "---|" * len(rows[0]), *body])


def _file_of(function):
    return function.__module__.rpartition(".")[2]


def functions():
    by_task = {task: [] for task in TASKS}
    for name in FUNCTIONS:
        by_task[_file_of(getattr(udfs, name))].append(name)
    parts = []
    for task, names in by_task.items():
        title = import_module(f"cdsxl.worksheet.{task}").__doc__.rstrip(".")
        parts += [f"## [{title}]({TASKS[task]})", *(part for name in names for part in _entry(name))]
    return "\n\n".join(parts)


def _entry(name):
    function = FUNCTIONS[name]
    signature = ", ".join(f"[{each.name}]" if each.optional else each.name for each in function.arguments)
    yield f"**`{name}({signature})`**\\\n{function.summary}"
    if name in EXAMPLES:
        yield block(f"={name}({EXAMPLES[name]})")


def arguments():
    """Each shared argument's help, from the first function that takes it and from any that takes it otherwise."""
    meanings = defaultdict(dict)
    for function in FUNCTIONS.values():
        if _file_of(getattr(udfs, function.name)) in ("curves", "grids", "tickets"):
            for argument in function.arguments:
                meanings[argument.name].setdefault(argument.help, []).append(function.name)
    rows = []
    for name in _SHARED_ARGUMENTS:
        *others, (usual, _) = sorted(meanings[name].items(), key=lambda meaning: len(meaning[1]))
        rows += [(f"`{name}`", usual), *((f"`{name}` of {', '.join(users)}", text) for text, users in others)]
    return _table(("Argument", "What it takes"), *rows)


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
    by_subject = {subject: defaultdict(list) for subject in SUBJECTS}
    subject_of = {file: subject for subject, files in SUBJECTS.items() for file in files}
    for check in CHECKS:
        by_subject[subject_of[_file_of(check.pairs)]][check.source].append(check)
    parts = []
    for subject, by_source in by_subject.items():
        parts.append(f"## {subject}")
        rows = []
        for source, checks in by_source.items():
            rows += [(f"**{source}**",), *map(_comparison, checks)]
            if source in REMARKS or source == [*by_source][-1]:  # a remark stands right under its source's figures
                parts += [_table(_COMPARISON_HEADER, *rows), REMARKS.get(source)]
                rows = []
    return "\n\n".join(filter(None, parts))


def _comparison(check):
    misses = check.misses()
    why = "" if check.why == "a tenth of a cent" else f" ({check.why})"  # the page says that once
    largest = f"{misses.max():.2g}" if misses.max() < 100 else f"{misses.max():,.0f}"
    return f"{check.what} ({len(misses):,})", check.unit, f"{check.tolerance:g}{why}", largest


def refreshed(text):
    """The page with every example's result and every generated part made again."""
    makers = {maker.__name__: maker for maker in (functions, arguments, distance_from_isda, accuracy)}
    text = re.sub(r"```excel\n([^`=]*)(=.*)\n[^`]*```", lambda found: block(found[2], found[1]), text)
    return re.sub(
        r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}\n{makers[found[2]]()}\n\n{found[3]}",
        text,
        flags=re.DOTALL,
    )
