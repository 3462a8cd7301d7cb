"""The samples, saved again in each way that people keep them, give the very same results."""

import csv
import datetime
import re
import shutil
import subprocess
from decimal import Decimal
from functools import cache

import openpyxl
import pytest

from tests.cli.running import DATED, MARKET, QUOTES, RATES, TRADES, UNICREDIT, run, write
from tests.reading.files.saving import Formatted, as_text, each_number, in_columns, load, save_xls, save_xlsx
from tests.support import MONEY, ROUNDING, close, parsed

COMMANDS = {
    UNICREDIT: lambda path: ("strip", path),
    QUOTES: lambda path: ("strip", path, *MARKET),
    TRADES: lambda path: ("book", path, QUOTES, *MARKET),
    RATES: lambda path: ("strip", QUOTES, *DATED, "--rates", path),
}
TENOR = r"\d+[MY]"
every_sample = pytest.mark.parametrize("sample", COMMANDS, ids=lambda path: path.stem)
both_formats = pytest.mark.parametrize("save", [save_xlsx, save_xls])


def results(sample, path, *flags):
    outcome = run(*COMMANDS[sample](path), "--format", "csv", *flags)
    assert outcome.status == 0, outcome.err
    return sorted(outcome.out.splitlines())


@cache
def original(sample):
    return results(sample, sample)


def assert_same_figures(lines, expected):
    noise = MONEY if any("principal" in line for line in expected) else ROUNDING
    assert parsed(list(csv.reader(lines))) == close(parsed(list(csv.reader(expected))), noise)


def continental(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def padded(rows):
    width = max(map(len, rows))
    return [[*row, *[""] * (width - len(row))] for row in rows]


ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
DIALECTS = {
    "crlf": lambda rows: as_text(rows, line_end="\r\n"),
    "cr": lambda rows: as_text(rows, line_end="\r"),
    "mixed line ends": lambda rows: as_text(rows[:3], line_end="\r\n") + as_text(rows[3:]),
    "no last line end": lambda rows: as_text(rows).rstrip(),
    "ctrl-z": lambda rows: as_text(rows) + "\x1a",
    "tabs": lambda rows: as_text(rows, "\t"),
    "semicolons": lambda rows: as_text(rows, ";"),
    "bars": lambda rows: as_text(rows, "|"),
    "sep line": lambda rows: "sep=;\n" + as_text(rows, ";"),
    "all quoted": lambda rows: as_text(rows, quoting=csv.QUOTE_ALL),
    "spaces around": lambda rows: as_text(rows).replace(",", " , "),
    "no-break spaces": lambda rows: as_text(rows).replace(" ", "\xa0"),
    "thousands commas": lambda rows: as_text(each_number(rows, "{:,}".format)),
    "decimal commas": lambda rows: as_text(each_number(rows, lambda n: str(n).replace(".", ",")), ";"),
    "quoted decimal commas": lambda rows: as_text(each_number(rows, lambda n: str(n).replace(".", ","))),
    "thousands points": lambda rows: as_text(each_number(rows, continental), ";"),
    "thousands spaces": lambda rows: as_text(each_number(rows, lambda n: continental(n).replace(".", "\xa0")), ";"),
    "ragged title and notes": lambda rows: f"# Close; London\n\n{as_text(rows)}Source: desk, indicative only\n",
}
LAYOUTS = {
    "plain": lambda rows: rows,
    "title": lambda rows: [["Credit desk"], [], *rows],
    "export details": lambda rows: [["As of", "2026-05-07"], ["Currency", "USD"], ["Recovery", "40%"], *rows],
    "notes": lambda rows: [*rows, [], ["Indicative only"], ["Checked by", "Risk"], ["Exported", "2026-05-07"]],
    "empty rows": lambda rows: [[], *rows[:3], [], [" "], *rows[3:], [], []],
    "empty columns": lambda rows: [["", *row[:1], "", *row[1:], ""] for row in rows],
    "upper case header": lambda rows: [[f" {cell.upper()} " for cell in rows[0]], *rows[1:]],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "rows reversed": lambda rows: [rows[0], *rows[:0:-1]],
    "extra column": lambda rows: [[*rows[0], "Comment"], *([*row, "checked; fine"] for row in rows[1:])],
    "index column": lambda rows: [["", *rows[0]], *([str(index), *row] for index, row in enumerate(rows[1:]))],
    "header repeated": lambda rows: [*rows[:3], rows[0], *rows[3:]],
    "group headings": lambda rows: [["Details", "Values"], *rows],
    "units row": lambda rows: [rows[0], ["-"] * len(rows[0]), *rows[1:]],
    "turned": lambda rows: [list(column) for column in zip(*rows, strict=True)],
}


@every_sample
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings(sample, encoding, tmp_path):
    path = write(tmp_path / "saved.csv", "Clôture à Paris\n" + sample.read_text(), encoding)
    assert_same_figures(results(sample, path), original(sample))


@every_sample
@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialects(sample, dialect, tmp_path):
    assert_same_figures(
        results(sample, write(tmp_path / "saved.csv", DIALECTS[dialect](load(sample)))), original(sample)
    )


@every_sample
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_in_text_and_workbooks(sample, layout, tmp_path):
    rows = padded(LAYOUTS[layout](load(sample)))
    assert_same_figures(results(sample, write(tmp_path / "saved.csv", as_text(rows))), original(sample))
    assert_same_figures(
        results(sample, save_xlsx(tmp_path / "saved.xlsx", {"Data": rows}, top=2, left=1)), original(sample)
    )


@every_sample
@both_formats
@pytest.mark.parametrize("date_1904", [False, True])
def test_workbooks_whatever_their_name(sample, save, date_1904, tmp_path):
    path = save(
        tmp_path / "saved.XLSM",
        {"Read me": [["Closing levels"], ["Owner", "Credit desk"]], "Empty": [], "Data": load(sample)},
        date_1904=date_1904,
    )
    assert_same_figures(results(sample, path), original(sample))


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("suffix", ["xls", "xlsm"])
def test_workbooks_saved_by_libreoffice(suffix, tmp_path):
    files = [save_xlsx(tmp_path / f"{sample.stem}.xlsx", {"Data": load(sample)}) for sample in COMMANDS]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", tmp_path, *files]
    subprocess.run(convert, check=True, capture_output=True, timeout=180)
    for sample in COMMANDS:
        assert_same_figures(results(sample, tmp_path / f"{sample.stem}.{suffix}"), original(sample))


@both_formats
def test_one_workbook_with_every_table(save, tmp_path):
    market = [[*quotes, "", *rates] for quotes, rates in zip(padded(load(QUOTES) + [[]] * 7), load(RATES), strict=True)]
    path = save(tmp_path / "desk.xlsx", {"Trades": load(TRADES), "Market data": market}, top=3, left=1)
    outcome = run(
        *("book", path, path, *DATED, "--rates", path, "--format", "csv", "--trades-sheet", "trades"),
        *("--quotes-sheet", "Market data", "--quotes-range", "$B$4:$K$10"),
        *("--rates-sheet", "Market data", "--rates-range", "m:n"),
    )
    assert_same_figures(sorted(outcome.out.splitlines()), original(TRADES))


def headed(rows, spell):
    return [[spell(cell) if re.fullmatch(TENOR, cell) else cell for cell in rows[0]], *rows[1:]]


def renamed(rows, *headings):
    return [[*headings, *rows[0][len(headings) :]], *rows[1:]]


def dates_as(spelling):
    return lambda rows: in_columns(rows, "Maturity", lambda cell: f"{datetime.date.fromisoformat(cell):{spelling}}")


def percent(cell, power):
    return f"{Decimal(cell).scaleb(power):f}%"


HABITS = {
    "Ticker": (QUOTES, lambda rows: renamed(rows, "Ticker", "RecoveryRate")),
    "Spread5y": (QUOTES, lambda rows: headed(rows, lambda tenor: f"Spread{tenor.lower()}")),
    "CDS 5Y": (QUOTES, lambda rows: headed(rows, "CDS {}".format)),
    "0.7025%": (QUOTES, lambda rows: in_columns(rows, TENOR, lambda cell: percent(cell, -2))),
    "125 bp": (QUOTES, lambda rows: in_columns(rows, TENOR, "{} bp".format)),
    "40%": (QUOTES, lambda rows: in_columns(rows, "Recovery", lambda cell: percent(cell, 2))),
    "header on two rows": (QUOTES, lambda rows: padded([["Name", "Recovery", "Spreads"], *renamed(rows, "", "")])),
    "bp under the tenors": (QUOTES, lambda rows: [rows[0], ["", "", *["(bp)"] * 8], *rows[1:]]),
    "10m": (TRADES, lambda rows: in_columns(rows, "Notional", lambda cell: f"{cell[:-6]}m")),
    "10MM": (TRADES, lambda rows: in_columns(rows, "Notional", lambda cell: f"{cell[:-6]}MM")),
    "trade wording": (TRADES, lambda rows: renamed(rows, "Reference Entity", "Buy/Sell", "Nominal", "End date")),
    "blotter wording": (TRADES, lambda rows: renamed(rows, "Underlying", "Way", "Notional Amt", "Mat Date")),
    "curve wording": (
        UNICREDIT,
        lambda rows: [row[::-1] for row in renamed(rows, "Term", "Disc. factor", "Par CDS spread in basis points")],
    ),
    "20. 06. 2031": (TRADES, dates_as("%d. %m. %Y")),
    "20th of June 2031": (TRADES, dates_as("%dth of %B %Y")),
    "2031年06月20日": (
        TRADES,
        lambda rows: in_columns(rows, "Maturity", lambda cell: "{}年{}月{}日".format(*cell.split("-"))),
    ),
    "20/06/2031": (TRADES, dates_as("%d/%m/%Y")),
    "06/20/2031": (TRADES, dates_as("%m/%d/%Y")),
    "20.06.2031": (TRADES, dates_as("%d.%m.%Y")),
    "20-Jun-31": (TRADES, dates_as("%d-%b-%y")),
    "June 20, 2031": (TRADES, dates_as("%B %d, %Y")),
    "20310620": (TRADES, dates_as("%Y%m%d")),
    "with a time": (TRADES, dates_as("%Y-%m-%d 00:00:00")),
    "3.65%": (RATES, lambda rows: in_columns(rows, "Swap rate", lambda cell: percent(cell, 2))),
    "no header": (UNICREDIT, lambda rows: rows[1:]),
    "title and no header": (UNICREDIT, lambda rows: [["UniCredit"], ["Date", "23 January 2017"], *rows[1:]]),
    "unknown headings": (UNICREDIT, lambda rows: [["UniCredit"], *renamed(rows, "Laufzeit", "Kurs", "Aufschlag")]),
}


@pytest.mark.parametrize("habit", HABITS)
def test_vendor_habits(habit, tmp_path):
    sample, change = HABITS[habit]
    assert_same_figures(results(sample, write(tmp_path / "saved.csv", as_text(change(load(sample))))), original(sample))


@both_formats
@pytest.mark.parametrize(("number_format", "power"), [("0.00%", -4), ('0.00"%"', -2), ('0.0" bp"', 0), ("#,##0", 0)])
def test_spreads_in_formatted_cells(save, number_format, power, tmp_path):
    rows = in_columns(load(QUOTES), TENOR, lambda cell: Formatted(float(Decimal(cell).scaleb(power)), number_format))
    rows = in_columns(rows, "Recovery", lambda cell: Formatted(float(cell), "0%"))
    assert_same_figures(results(QUOTES, save(tmp_path / "saved.xls", {"Data": rows})), original(QUOTES))


@pytest.mark.parametrize(("number_format", "divisor"), [('0"M"', 1e6), ('#,##0.0,,"M"', 1), ("[$$-409]#,##0", 1)])
def test_notionals_in_formatted_cells(number_format, divisor, tmp_path):
    rows = in_columns(load(TRADES), "Notional", lambda cell: Formatted(float(cell) / divisor, number_format))
    assert_same_figures(results(TRADES, save_xlsx(tmp_path / "saved.xlsx", {"Data": rows})), original(TRADES))


@every_sample
@pytest.mark.parametrize("spell", [continental, "{:,}".format], ids=["1.250,5", "1,250.5"])
def test_numbers_kept_as_text_in_a_workbook(sample, spell, tmp_path):
    book = openpyxl.Workbook()
    for row in each_number(load(sample), spell):
        book.active.append(row)
    book.save(tmp_path / "saved.xlsx")
    assert_same_figures(results(sample, tmp_path / "saved.xlsx"), original(sample))


def test_a_history_has_dates_for_names(tmp_path):
    rows = load(QUOTES)
    days = {row[0]: f"2026-04-{day}" for day, row in enumerate(rows[1:], 20)}
    history = [["Date", "Ticker", *rows[0][1:]], *([days[row[0]], "ALDER", *row[1:]] for row in rows[1:])]
    expected = sorted(re.sub("^[^,]+", lambda name: days.get(name[0], name[0]), line) for line in original(QUOTES))
    assert_same_figures(results(QUOTES, write(tmp_path / "history.csv", as_text(history))), expected)
    assert_same_figures(results(QUOTES, save_xlsx(tmp_path / "history.xlsx", {"Data": history})), expected)
