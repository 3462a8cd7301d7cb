"""A refusal lists all that is needed, and the command that it ends with works once it is filled in."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from cdsxl.cli import files
from tests import reference
from tests.cli.running import SAMPLES, assert_refused, run, write
from tests.support import close, parsed

MARKET = "--trade-date 2026-05-07 --rates 3%"
TRADES = "Name,Side,Notional,Maturity,Coupon"
FILES = {
    "grid.csv": "Name,1Y,5Y|Ash,50,90|Yew,200,400",
    "trades.csv": f"{TRADES}|Ash,Buy,2m,2031-06-20,100|Yew,Sell,1m,2029-06-20,500",
    "swaps.csv": "Tenor,Rate|1Y,0.036|5Y,0.035",
    "bonds.csv": "Name,Maturity,Coupon,Price|Ash,2028-11-15,4.25,100.6|Ash,2033-02-28,5,102.4",
    "history.csv": "Date,Ash,Yew|2026-05-05,44,210|2026-05-06,45,215|2026-05-07,47,220",
}
FREE = {"YYYY-MM-DD": "2026-05-07", "rate or file": "3%", "file of quotes": "grid.csv", "your recovery": "0.4"}
FREE |= {"your quotes": "grid.csv", "your trades": "trades.csv"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        save(name, text)
    for name in ("exposure", "unquoted", "peers"):
        shutil.copy(SAMPLES / f"{name}.csv", tmp_path)
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name in ("swaps", "trades", "grid"):
        sheet = book.create_sheet(f"Our {name}")
        for line in FILES[f"{name}.csv"].split("|"):
            sheet.append(line.split(","))
    book.save("all.xlsx")


def save(name, text):
    write(Path(name), text.replace("|", "\n") + "\n")


def offered(outcome):
    """The words of the command that ends the message."""
    program, *words = shlex.split(outcome.err.splitlines()[-1])
    assert program == "cdsxl", outcome.err
    return words


def filled_in(words, answers=()):
    """Each blank gets the one of its choices that is among `answers`. Where it lists none, any value may be given."""

    def answer(blank):
        if blank[1] in FREE:
            return dict(each for each in answers if isinstance(each, tuple)).get(blank[1], FREE[blank[1]])
        choices = re.split(r"\|| or ", blank[1].removeprefix("such as "))
        (chosen,) = [choice for choice in choices if choice in answers or len(choices) == 1]
        return chosen

    return [re.sub("<(.*)>", answer, word) for word in words]


def figures(words):
    outcome = run(*words, "--format", "csv")
    assert outcome.status == 0, outcome.err
    rows = [
        [cell for cell in row if isinstance(cell, float)] for row in parsed([x.split(",") for x in outcome.out.split()])
    ]
    return [figure for row in rows for figure in row]


# The command, its file a.csv, the user's answers, and a plain command with the same figures.
CASES = {
    "no flags": ("strip grid.csv", "", [], f"strip grid.csv {MARKET}"),
    "a unit and the flags": ("strip a.csv", "Name,1Y,5Y|Ash,0.5,0.9|Yew,2,4", ["percent"], f"strip grid.csv {MARKET}"),
    "a wrong unit is replaced": (
        f'strip a.csv {MARKET} --set "roll=semiannual; Spread Unit=percent"',
        "Name,1Y,5Y|Ash,0.005,0.009|Yew,0.002,0.004",
        [],
        f"strip a.csv {MARKET} --set spread_unit=decimal",
    ),
    "a tenor, a unit, two words for no quote, and rates": (
        "strip a.csv",
        "Date,Ash,Yew,Oak|2026-05-05,0.44,2.1,NA|2026-05-06,0.45,2.15,-|2026-05-07,0.47,2.2,NA",
        ["percent"],
        "strip history.csv --rates 3% --set tenor=5Y",
    ),
    "a history with a trade date": (
        f"strip history.csv {MARKET}",
        "",
        [],
        "strip history.csv --rates 3% --set tenor=5Y",
    ),
    "every date reads two ways": (
        "strip a.csv --rates 3% --set tenor=5Y",
        "Date,Ash,Yew|05/05/26,44,210|06/05/26,45,215|07/05/26,47,220",
        ["day first"],
        "strip history.csv --rates 3% --set tenor=5Y",
    ),
    "one of many columns": (
        "strip a.csv",
        "Issuer,Wgt,SW_X,cds_flat|Ash,0.8,500,90|Yew,0.8,100,400",
        ["cds_flat"],
        f"strip grid.csv {MARKET} --set quote_column=5Y",
    ),
    "upfronts by a title": ("strip a.csv", "Points upfront|Name,1Y,5Y|Ash,2.5,6", ["upfront", "500"], ""),
    "a recovery under the table, and swaps": (
        "strip a.csv --rates swaps.csv",
        f"{FILES['grid.csv']}||Recovery rate,25%",
        ["EUR"],
        "strip grid.csv --trade-date 2026-05-07 --rates swaps.csv --set currency=EUR --recovery 25%",
    ),
    "flags that cannot be read": (
        "strip grid.csv --recovery 40 --trade-date 07/05/2026 --rates 3",
        "",
        [],
        f"strip grid.csv {MARKET}",
    ),
    "rates beside bond prices": ("strip a.csv --rates 3%", "1,0.97,50|5,0.86,125", [], "strip a.csv"),
    "one curve of prices": ("strip a.csv", "Maturity,Coupon,Price|2029-06-20,500,96|2031-06-20,500,92", ["price"], ""),
    "old maturities": (
        "strip a.csv",
        "Maturity,Spread|2015-06-20,0.5|2019-06-20,0.9",
        ["percent", ("YYYY-MM-DD", "2014-05-07")],
        "",
    ),
    "two tables, both in percent": (
        "strip a.csv",
        "Name,1Y,5Y|Ash,0.5,0.9|Yew,2,4||Name,3Y,7Y|Oak,0.6,0.8",
        ["A1:C3", "percent"],
        f"strip grid.csv {MARKET}",
    ),
    "a sheet": ("strip all.xlsx", "", [], f"strip grid.csv {MARKET}"),
    "a misspelt sheet": (f"strip all.xlsx --sheet Grid {MARKET}", "", [], f"strip grid.csv {MARKET}"),
    "a sheet of a text file": (f"strip grid.csv --sheet Data {MARKET}", "", [], f"strip grid.csv {MARKET}"),
    "a sheet to read": ("read all.xlsx", "", ["Our trades"], "read trades.csv"),
    "three sheets and a currency": (
        "book all.xlsx all.xlsx --rates all.xlsx",
        "",
        ["USD"],
        "book trades.csv grid.csv --trade-date 2026-05-07 --rates swaps.csv --set currency=USD",
    ),
    "a book given to strip": ("strip trades.csv --rates 3%", "", [], f"book trades.csv grid.csv {MARKET}"),
    "a book with its own quotes given to strip": (
        "strip a.csv",
        f"{TRADES},Quoted spread|Ash,Buy,2m,2031-06-20,1,90",
        ["percent"],
        "",
    ),
    "files swapped": ("book grid.csv trades.csv", "", [], f"book trades.csv grid.csv {MARKET}"),
    "sheets swapped": (
        f'book all.xlsx all.xlsx --trades-sheet "Our grid" --quotes-sheet "Our trades" {MARKET}',
        "",
        [],
        f"book trades.csv grid.csv {MARKET}",
    ),
    "a rival, a unit and a status": (
        "book a.csv grid.csv",
        "Name,Side,Notional,Current notional $m,Maturity,Coupon,Status|Ash,Buy,2m,1m,2031-06-20,1,Amber"
        "|Yew,Sell,1m,1m,2029-06-20,5,Live",
        ["Notional", "percent", "live status=Amber"],
        f"book trades.csv grid.csv {MARKET}",
    ),
    "a heading with a dollar": (
        f"book a.csv grid.csv {MARKET}",
        "Name,Side,Notional,Notional $USD,Maturity,Coupon|Ash,Buy,3m,2m,2031-06-20,100|Yew,Sell,1m,1m,2029-06-20,500",
        ["Notional USD"],
        f"book trades.csv grid.csv {MARKET}",
    ),
    "quotes of other days, with a gap": (
        "book trades.csv a.csv --rates swaps.csv",
        "Date,Name,1Y,5Y|2024-03-04,Ash,50,90|2024-03-05,Ash,n/a,90|2024-03-05,Yew,200,400",
        ["USD", ("YYYY-MM-DD", "2024-03-05")],
        "",
    ),
    "bonds": ("strip bonds.csv --at 5Y --set currency=USD", "", [], f"strip bonds.csv {MARKET} --set currency=USD"),
    "bonds with no terms": ("strip bonds.csv", "", ["USD", "2", "30/360"], ""),
    "exposure given to strip": (
        "strip exposure.csv --rates 3% --set tenor=5Y",
        "Tenor,Spread|5Y,90",
        ["discounted", ("your quotes", "a.csv")],
        "",
    ),
    "scenarios given to strip": (f"strip a.csv {MARKET}", "Scenario,Spread shift|Wider,25", [], ""),
    "unquoted names given to strip": ("strip unquoted.csv", "", [("your quotes", "peers.csv")], ""),
    "rates given to strip": ("strip swaps.csv", "", ["GBP"], "call cdsDiscountCurve 2026-05-07 swaps.csv currency=GBP"),
    "a call with a name that has no quote": (
        'call cdsGrid 2026-05-07 a.csv 0.4 swaps.csv "" hazard',
        "Name,1Y,5Y|Ash,0.5,0.9|Oak,NA,NA|Yew,2,4",
        ["USD", "percent"],
        "call cdsGrid 2026-05-07 grid.csv 0.4 swaps.csv currency=USD hazard",
    ),
    "a call with a wrong setting in its argument": (
        'call cdsGrid 2026-05-07 a.csv 0.4 -0.5% "spread unit=percent"',
        "Name,1Y,5Y|Ash,0.005,0.009|Yew,0.002,0.004",
        [],
        "call cdsGrid 2026-05-07 a.csv 0.4 -0.5% spread_unit=decimal",
    ),
    "a call with its files swapped": (
        "call cdsBook 2026-05-07 grid.csv trades.csv 0.4 3%",
        "",
        [],
        "call cdsBook 2026-05-07 trades.csv grid.csv 0.4 3%",
    ),
    "a call that stops short": ("call cdsGrid 2026-05-07 grid.csv", "", [], "call cdsGrid 2026-05-07 grid.csv 0.4 3%"),
    "a call on a workbook": (
        "call cdsBook 2026-05-07 all.xlsx all.xlsx 0.4 3%",
        "",
        [],
        "call cdsBook 2026-05-07 trades.csv grid.csv 0.4 3%",
    ),
}


@pytest.mark.parametrize(("command", "text", "answers", "plain"), CASES.values(), ids=CASES)
def test_the_command_that_is_offered_works_at_once(command, text, answers, plain):
    save("a.csv", text)
    refusal = run(*shlex.split(command))
    assert refusal.status != 0
    found = figures(filled_in(offered(refusal), answers))
    assert found
    if plain:
        assert found == close(figures(shlex.split(plain)), 1e-6)


def test_real_layouts_with_no_flags_are_asked_for_just_what_they_need():
    """Each blank is filled from the command with which the file is known to be read."""
    tried = 0
    for case in reference.document("layouts.json"):
        words = case["run"]["words"]
        for name, text in case["run"]["files"].items():
            write(Path(name), text)
        first = next((at for at, word in enumerate(words) if word.startswith("--")), len(words))
        pairs = list(zip(words[first::2], words[first + 1 :: 2], strict=True))
        known = dict(value.split("=") if flag == "--set" else (flag, value) for flag, value in pairs)
        bare = [*words[:first], *["--rates", known.get("--rates")] * (known.get("--rates") in case["run"]["files"])]
        if (
            run(*words).status == 0
            and "your answer in place" in (refusal := run(*bare)).err
            and "Mend" not in refusal.err
        ):
            command = offered(refusal)
            for at in (at for at, word in enumerate(command) if "<" in word):
                label, _, blank = command[at].partition("=")
                if label.endswith(" column") and "|" not in blank:  # the only heading that is offered
                    known.setdefault(label, blank.strip("<>"))
                command[at] = f"{label}={known[label]}" if command[at - 1] == "--set" else known[command[at - 1]]
            assert figures(command), case["about"]
            tried += 1
    assert tried >= 20


def test_another_script_is_asked_for_its_encoding(tmp_path):
    write(tmp_path / "a.csv", "Name,5Y\n{},0.5\n".format("Ромашка"), "cp1251")
    words = filled_in(offered(run("strip", "a.csv")), ["cp1251", "percent"])
    assert json.loads(run(*words, "--format", "json").out)[0]["name"] == "Ромашка"


def test_no_reading_is_put_forward_as_known():
    save("a.csv", "Date,Ash|2026-05-06,0.45|2026-05-07,0.47")
    words = offered(run("strip", "a.csv"))
    assert {"tenor=<such as 5Y>", "spread unit=<percent|decimal|bp>", "<rate or file>"} <= set(words)
    assert_refused(run(*words), "put your answer in place of <rate or file> and <such as 5Y>")


def test_what_comes_only_of_a_wrong_guess_is_not_asked():
    save("a.csv", CASES["one of many columns"][1])
    assert "spread unit" not in run("strip", "a.csv").err


def test_a_table_that_cannot_be_read_is_not_asked_for_a_trade_date():
    save("a.csv", "Who,What|Ash,soon|Yew,later")
    outcome = run("strip", "a.csv")
    assert_refused(outcome, '"Ash"')
    assert "--trade-date" not in outcome.err
    in_a_book = run("book", "a.csv", "grid.csv").err
    assert in_a_book.index("lacks") < in_a_book.index("--trade-date")


def test_a_fault_that_comes_of_a_stand_in_is_not_reported():
    save("a.csv", f"{TRADES},Currency|Ash,Buy,2m,2031-06-20,100,USD|Yew,Sell,1m,2029-06-20,500,EUR")
    assert_refused(run("book", "a.csv", "grid.csv"), "2 things need settling")
    save("a.csv", "Date,Name,5Y|2024-03-04,Ash,90|2024-03-05,Ash,91")
    assert_refused(run("book", "trades.csv", "a.csv"), "2 things need settling")


def test_a_tranche_is_not_offered_a_way_to_be_valued():
    save("a.csv", f"{TRADES},Attachment|Ash,Buy,2m,2031-06-20,100,3%|Yew,Sell,1m,2029-06-20,500,")
    outcome = run("book", "a.csv", "grid.csv", *MARKET.split())
    assert (outcome.status, outcome.err.splitlines()[-1]) == (1, "1 of 2 trades failed")


def test_rows_that_all_fail_alike_are_reported_once():
    save("a.csv", "|".join([TRADES, *(f"Pine {row},Buy,1m,5Y,100" for row in range(60))]))
    outcome = run("book", "a.csv", "grid.csv", *MARKET.split(), "--format", "csv")
    assert (outcome.status, len(outcome.records()), outcome.err.count("a.csv row")) == (1, 60, 1)
    assert "All 60 trades failed alike" in outcome.err
    save("a.csv", f"{TRADES}|Pine,Buy,1m,5Y,100|Ash,Hold,1m,5Y,100")
    assert run("book", "a.csv", "grid.csv", *MARKET.split()).err.count("a.csv row") == 2


def test_a_name_that_is_not_quoted_is_a_note_but_an_empty_one_fails():
    save("a.csv", "Name,1Y,5Y|Ash,50,90|Oak,NA,NA")
    words = "strip", "a.csv", *MARKET.split(), "--set", "not quoted=NA"
    outcome = run(*words)
    assert (outcome.status, "Oak" in outcome.out) == (0, False)
    assert outcome.err == "Note: there are no quotes, and so no figures, for Oak\n"
    assert [row["name"] for row in run(*words, "--format", "csv").records()] == ["Ash", "Ash", "Oak", "Oak"]
    assert json.loads(run(*words, "--format", "json").out)[-1]["survival"] is None
    for text in ("Name,1Y,5Y|Ash,50,90|Oak,,|Yew,NA,80", "Name,1Y,5Y|Oak,NA,NA"):
        save("a.csv", text)
        assert run(*words).status == 1


def test_a_name_that_a_history_never_quotes_gets_a_note():
    save("a.csv", "Date,Ash,Oak|2026-05-06,45,NA|2026-05-07,47,NA")
    outcome = run("strip", "a.csv", "--rates", "3%", "--set", "tenor=5Y; not quoted=NA")
    assert (outcome.status, outcome.err) == (0, "Note: there are no quotes, and so no figures, for Oak\n")


def test_terms_under_the_table_get_a_note_however_far_down():
    save("a.csv", "|".join([FILES["grid.csv"], "", *(f"Note: remark {letter}" for letter in "abcdefgh"), "Coupon,500"]))
    assert '"Coupon, 500"' in run("strip", "a.csv", *MARKET.split()).err
    save("a.csv", f"{TRADES},Quoted spread|Ash,Buy,2m,2031-06-20,100,90||Recovery,25%")
    assert_refused(run("book", "a.csv", *MARKET.split()), "--recovery")


def test_a_book_whose_quotes_can_be_stripped_still_is_with_a_note():
    save("a.csv", f"{TRADES},Spread|Ash,Buy,2m,2031-06-20,100,90")
    outcome = run("strip", "a.csv", *MARKET.split())
    assert (outcome.status, "cdsxl book" in outcome.err) == (0, True)
    save("a.csv", "Name,Tenor,Notional,Spread|Ash,1Y,5m,50|Ash,5Y,5m,90")
    assert offered(run("strip", "a.csv"))[0] == "strip"


def test_trials_read_each_file_once_and_write_nothing(monkeypatch, tmp_path):
    sources, read_table = [], files.read_table
    monkeypatch.setattr(files, "read_table", lambda source, *rest: sources.append(source) or read_table(source, *rest))
    save("a.csv", "Closing levels|" + CASES["a unit and the flags"][1])
    outcome = run("strip", "a.csv", "--rates", "swaps.csv", "--out", "result.csv")
    assert_refused(outcome, "3 things need settling", "--out result.csv")
    assert (len(sources), outcome.err.count("Note:"), (tmp_path / "result.csv").exists()) == (2, 1, False)


@pytest.mark.parametrize("name", ["Q1 & Q2 (final).csv", "it's 5%, café.csv", "a;b^c#~{d}.csv", "US$m `x` !.csv"])
def test_a_shell_hands_on_the_words_as_they_were(name):
    save(name, "Name,1Y,5Y|Ash,0.5,0.9")
    line = run("strip", name, "--rates", "-0.5%", "--at", "1Y,3Y").err.splitlines()[-1]
    echo = f'"{sys.executable}" -c "import sys, json; print(json.dumps(sys.argv[1:]))"'
    words = json.loads(subprocess.run(line.replace("cdsxl", echo, 1), shell=True, capture_output=True).stdout)
    assert run(*filled_in(words, ["percent"])).status == 0
    # cmd knows no other quotes, and they are not enough for sh where a name has a dollar.
    assert f'"{name}"' in line or "$" in name
