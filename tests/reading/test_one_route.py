"""The same cells give the same figures, or the same doubt, as a range, a CSV file, a workbook and a DataFrame."""

import random

import openpyxl
import pandas as pd
import pytest

from cdsxl import udfs
from cdsxl.reading.files.loading import read_table
from cdsxl.reading.files.source import Source
from tests.reading.every_table import CASES, beside
from tests.reading.files.saving import as_text
from tests.support import MONEY, changed, close, turned


def line(table, *cells):
    return [*cells, *[None] * (len(table[0]) - len(cells))]


HARMLESS = {
    "as it is": lambda table: table,
    "transposed": turned,
    "under a title": lambda table: [line(table, "Illustrative figures"), line(table), *table],
    "over a note": lambda table: [*table, line(table), line(table, "Source: illustrative")],
    "with a row of units": lambda table: [table[0], line(table, *"-" * len(table[0])), *table[1:]],
    "with a footnote's mark": lambda table: changed(table, 0, 0, f"{table[0][0]} (1)"),
    "with comments": lambda table: beside(table, "Comment", ["checked", None]),
}
DOUBTFUL = {
    "in percent by a title": lambda table: [line(table, "Figures in %"), *table],
    "with a column of units": lambda table: beside(table, "Unit", ["%"]),
    "in two currencies": lambda table: beside(table, "Local currency", ["USD", "JPY"]),
    "with other recoveries": lambda table: beside(table, "Recov", [0.1, 0.2]),
    "in default": lambda table: beside(table, "Defaulted", ["Yes"]),
    "with a bad cell": lambda table: changed(table, 1, len(table[0]) - 1, "oops"),
    "over a second table": lambda table: [*table, line(table), line(table, "Tenor", "Rate"), line(table, "1Y", 0.03)],
}


def in_each_form(table, folder):
    (folder / "table.csv").write_text(as_text(table), encoding="utf-8")
    book = openpyxl.Workbook()
    for row in table:
        book.active.append(row)
    book.save(folder / "table.xlsx")
    files = {name: read_table(Source(folder / f"table.{name}"), []) for name in ("csv", "xlsx")}
    return files | {"DataFrame": pd.DataFrame(table[1:], columns=table[0])}


@pytest.mark.parametrize("name", CASES)
def test_every_form_of_a_table_reads_alike(name, tmp_path):
    case, chance = CASES[name], random.Random(name)
    plain = case.outcome(case.table)
    assert isinstance(plain, list) and float in map(type, plain)
    for change, changing in (*HARMLESS.items(), *chance.sample(sorted(DOUBTFUL.items()), 4)):
        table = changing(case.table)
        expected = case.outcome(table)
        if change in HARMLESS:  # a transposed table may have a transposed result
            assert isinstance(expected, list), (change, expected)
            assert all(type(cell) is float for cell in expected), change
            assert sorted(expected) == close(sorted(plain), MONEY), change
        if change == "over a second table":
            assert expected == {"#VALUE!"}
            assert case.outcome(pd.DataFrame(table[1:], columns=table[0])) == expected
            continue  # a file is refused as it is opened, with each table's range
        for form, given in in_each_form(table, tmp_path).items():
            assert case.outcome(given) == close(expected, MONEY), (change, form)


@pytest.mark.parametrize("name", CASES)
def test_cds_read_gives_a_role_to_each_column_that_a_function_reads(name):
    table = CASES[name].table
    lines = {label: reading for label, reading, _ in udfs.cdsRead(table, CASES[name].arguments.get("settings"))}
    assert "Doubt" not in lines
    unused = [heading for heading in table[0] if lines[heading] == "not used"]
    assert unused == (["Rating"] if name == "cdsProxy-quotes" else [])  # a factor is one only beside the other table
