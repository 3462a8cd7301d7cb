"""Runs a worksheet formula as the manual prints it, and shows its result as text."""

import re

from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS
from cdsxl.market.dates import to_date

_ARGUMENT = re.compile(r'\s*(\{[^}]*\}|"[^"]*"|[^,]*?)\s*,')
_RANGE = re.compile(r"([A-Z])(\d+):([A-Z])(\d+)")
_DATED = re.compile(r"^(Maturity|Date|Accrual start|Accrual end|Payment date|Settlement date)$")
_RISK = re.compile(r"CS01|IR01|Recovery01")
_ALL_MONEY = ("cdsBuckets", "cdsScenarios", "cdsCarry", "cdsPnl", "cdsHedge")


def _cells(sheet):
    """From a picture of cells, with numbers down its side and a letter where each column starts."""
    top, *lines = sheet.splitlines() or [""]
    starts = {found[0]: found.start() for found in re.finditer(r"[A-Z]", top)}
    cells = {}
    for line in filter(None, lines):
        for letter, start in starts.items():
            text = line[start:].split("  ")[0]
            cells[int(line.split()[0]), letter] = _value(text) if re.fullmatch(r"[\d.]*%?", text) else text
    return cells


def _value(text, cells=None):
    if corners := _RANGE.fullmatch(text):
        left, top, right, bottom = corners.groups()
        letters = [chr(code) for code in range(ord(left), ord(right) + 1)]
        return [[cells[row, letter] for letter in letters] for row in range(int(top), int(bottom) + 1)]
    if text.startswith("{"):
        return [_values(row) for row in text[1:-1].split(";")]
    if text.startswith('"'):
        return text[1:-1]
    if text.endswith("%"):
        return float(text[:-1]) / 100
    return float(text) if text else None


def _values(text, cells=None):
    return [_value(part, cells) for part in _ARGUMENT.findall(text + ",")] if text else []


def result_of(formula, sheet=""):
    name, arguments = re.fullmatch(r"=(\w+)\((.*)\)", formula).groups()
    assert name in FUNCTIONS
    rows = getattr(udfs, name)(*_values(arguments, _cells(sheet)))

    def shown(cell, is_heading, *labels):
        if isinstance(cell, str):
            return cell
        is_dated_heading = is_heading and rows[0][0] == "Name"
        if (
            name == "cdsMaturity"
            or is_dated_heading
            or (name != "cdsRead" and any(_DATED.match(str(label)) for label in labels))
        ):
            return to_date(cell).isoformat()
        if abs(cell) >= 100 or name in _ALL_MONEY or any(_RISK.search(str(label)) for label in labels):
            return f"{round(cell, 2) + 0:,.2f}"
        return f"{round(cell, 6) + 0:.6f}".rstrip("0").rstrip(".")

    cells = [[shown(cell, row is rows[0], row[0], top) for cell, top in zip(row, rows[0], strict=True)] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def block(formula, sheet=""):
    return f"```excel\n{sheet}{formula}\n\n{result_of(formula, sheet)}\n```"
