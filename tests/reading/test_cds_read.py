import json

import pytest

import cdsxl
from cdsxl import udfs
from tests.cli.running import SAMPLES, assert_refused, run, write
from tests.support import CURVE, GRID, SWAPS, TRADES, turned

HISTORY = [["Date", "ORVM CDS USD SR 5Y D14 Corp", "Volume"], ["2026-05-06", 230, 1], ["2026-05-07", 233, 2]]


def test_a_history():
    assert udfs.cdsRead(HISTORY) == [
        ["Layout", "a history with dates down and names across", ""],
        ["Names", 1, ""],
        ["Dates", 2, ""],
        ["Maturities", 1, ""],
        ["Date", "date", ""],
        [HISTORY[0][1], "quote of ORVM SR USD at 5Y", "par spread, bp"],
        ["Volume", "not used", ""],
    ]


@pytest.mark.parametrize(
    ("table", "word", "counts"),
    [
        (CURVE, "bond price", [1, 0, 5]),
        ([["Date", "Spread"], ["2029-06-20", 50], ["2031-06-20", 70]], "no bond prices", [1, 0, 2]),
        (GRID, "grid", [3, 0, 4]),
        (turned(GRID), "grid", [3, 0, 4]),
        (TRADES, "trades", [3, 0, 3]),
        ([["Ccy", "Tenor", "Rate"], *(["USD", *row] for row in SWAPS)], "rates", [0, 0, 5]),
        ([["T", "DF", "A", "B"], [1, 0.97, 50, 60]], "several names", [2, 0, 1]),
    ],
)
def test_each_kind_of_table(table, word, counts):
    layout, *lines = udfs.cdsRead(table)
    assert word in layout[1]
    assert [line[1] for line in lines[:3]] == counts
    assert "Doubt" not in [line[0] for line in lines]


def test_every_doubt_is_shown_with_its_setting():
    lines = udfs.cdsRead([["Date", "A", "B"], ["2026-05-06", 0.5, 2.5], ["2026-05-07", 0.6, 2.6]])
    assert [line[2] for line in lines if line[0] == "Doubt"] == ["tenor", "spread unit"]
    assert ["A", "quote of A", "in doubt"] in lines
    assert max(len(str(cell)) for line in lines for cell in line) <= 255


def test_the_command_and_python_say_the_same(tmp_path):
    path = write(tmp_path / "h.csv", "\n".join(",".join(map(str, row)) for row in HISTORY))
    expected = udfs.cdsRead(HISTORY)
    assert [list(line.values()) for line in json.loads(run("read", path, "--format", "json").out)] == expected
    assert cdsxl.read(HISTORY).values.tolist() == expected
    assert run("read", path).out.splitlines()[-1].split() == ["Volume", "not", "used"]


def test_a_title_that_changes_the_figures_is_a_doubt(tmp_path):
    outcome = run("read", write(tmp_path / "q.csv", "Spreads in %\nName,5Y\nA,1.5\n"))
    assert "spread unit=percent" in outcome.out


@pytest.mark.parametrize(("file", "function"), [("exposure.csv", "cdsCva"), ("scenarios.csv", "cdsScenarios")])
def test_other_tables_are_not_taken_for_quotes(file, function):
    assert_refused(run("strip", SAMPLES / file), function)
