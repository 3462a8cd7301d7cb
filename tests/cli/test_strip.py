import json

import openpyxl
import pytest

from cdsxl import udfs
from tests.cli.running import DATED, MARKET, QUOTES, RATES, UNICREDIT, assert_refused, run, write
from tests.reading.files.saving import load
from tests.support import close

# Output of Katajamaki's VBA function survivalProbability on the UniCredit sample, at 40% recovery.
VBA_SURVIVAL = {0.5: 0.9947774185525988, 5: 0.8745937636590296, 30: 0.3829391834347491}
ONE_BAD_NAME = "Name,1Y,5Y\nGood,50,60\nDead,#N/A N/A,60\n\nInverted,900,100\n"


def test_a_real_curve_matches_the_vba_function():
    outcome = run("strip", UNICREDIT, "--format", "csv")
    assert outcome.status == 0
    assert outcome.out.splitlines()[0] == "maturity,survival,default,hazard,spread"
    by_maturity = {float(record["maturity"]): record for record in outcome.records()}
    for maturity, survival in VBA_SURVIVAL.items():
        assert float(by_maturity[maturity]["survival"]) == pytest.approx(survival, abs=1e-13)
        assert float(by_maturity[maturity]["default"]) == pytest.approx(1 - survival, abs=1e-13)


def test_the_table_is_rounded_and_says_what_was_assumed():
    outcome = run("strip", UNICREDIT)
    assert "Recovery: 40% (the default)" in outcome.out
    assert ["5", "87.4594%", "12.5406%"] in [line.split()[:3] for line in outcome.out.splitlines()]
    assert outcome.err == ""


def test_data_formats_say_what_was_assumed_on_standard_error():
    assert "Recovery: 40% (the default)" in run("strip", UNICREDIT, "--format", "json").err


@pytest.mark.parametrize(
    ("key", "function"),
    [
        ("survival", udfs.survivalProbability),
        ("default", udfs.defaultProbability),
        ("hazard", udfs.hazardRates),
        ("spread", udfs.breakevenSpread),
    ],
)
def test_flags_reach_the_same_figures_as_the_worksheet(key, function):
    flags = ("--recovery", "25%", "--model", "discrete", "--set", "frequency=2", "--set", "default steps=4")
    cells = function(load(UNICREDIT)[1:], 0.25, "discrete", None, "frequency=2; default steps=4")
    records = json.loads(run("strip", UNICREDIT, *flags, "--format", "json").out)
    assert [[record[key]] for record in records] == close(cells)


def test_a_grid_matches_the_worksheet_at_full_precision():
    header, *rows = udfs.cdsGrid("2026-05-07", load(QUOTES), 0.4, load(RATES), "currency=USD")
    expected = [(row[0], tenor, value) for row in rows for tenor, value in zip(header[1:], row[1:], strict=True)]
    as_csv = run("strip", QUOTES, *MARKET, "--format", "csv").records()
    as_json = json.loads(run("strip", QUOTES, *MARKET, "--format", "json").out)
    for records in (as_csv, as_json):
        assert list(records[0]) == ["name", "maturity", "survival", "default", "hazard", "spread"]
        assert [(record["name"], record["maturity"], float(record["survival"])) for record in records] == close(
            expected
        )


def test_a_negative_flat_rate_is_not_taken_for_a_flag():
    assert "Rates: -0.5% flat" in run("strip", QUOTES, *DATED, "--rates", "-0.5%").out


def test_failed_names_are_explained_and_the_rest_written(tmp_path):
    outcome = run("strip", write(tmp_path / "q.csv", ONE_BAD_NAME), *MARKET, "--format", "csv")
    assert outcome.status == 1
    spreads = {(record["name"], record["maturity"]): record["spread"] for record in outcome.records()}
    assert float(spreads["Good", "5Y"]) == pytest.approx(60, abs=1e-9)
    assert float(spreads["Inverted", "1Y"]) == pytest.approx(900, abs=1e-9)
    assert spreads["Dead", "5Y"].startswith("#N/A q.csv row 3")
    assert spreads["Inverted", "5Y"].startswith("#NUM! q.csv row 5")
    assert "2 of 3 names failed" in outcome.err


def test_json_has_null_and_a_reason_for_a_failure(tmp_path):
    good, _, dead, *_ = json.loads(
        run("strip", write(tmp_path / "q.csv", ONE_BAD_NAME), *MARKET, "--format", "json").out
    )
    assert "error" not in good
    assert dead["survival"] is None
    assert dead["error"].startswith("#N/A ")


def test_an_impossible_pillar_leaves_the_shorter_ones(tmp_path):
    outcome = run("strip", write(tmp_path / "q.csv", "1,0.98,900\n5,0.9,100\n"))
    assert outcome.status == 1
    shorter, longer = outcome.out.splitlines()[-2:]
    assert shorter.endswith("900.00")
    assert longer.split() == ["5", *["#NUM!"] * 4]
    assert "below the floor" in outcome.err


@pytest.mark.parametrize(
    ("words", "mentions"),
    [
        (("strip", "absent.csv"), "no file absent.csv"),
        (("strip", "."), "folder"),
        (("strip", UNICREDIT, "--recovery", "40"), "40%"),
        (("strip", UNICREDIT, "--recovery", "-5%"), "recovery"),
        (("strip", UNICREDIT, "--model", "exakt"), "exact"),
        (("strip", UNICREDIT, "--set", "frequncy=2"), "frequency"),
        (("strip", UNICREDIT, "--format", "xml"), "csv"),
        (("strip", UNICREDIT, "--rec", "0.4"), "--rec"),
        (("strip", QUOTES), "--trade-date"),
        (("strip", QUOTES, "--rates", "3%", "--trade-date", "03/04/2026"), "2026-04-03"),
        (("strip", QUOTES, *DATED, "--rates", "absent.csv"), "no file absent.csv"),
        (("strip", QUOTES, *DATED, "--rates", ""), "--rates"),
        (("strip", QUOTES, *DATED, "--rates", "3%", "--rates-sheet", "USD"), "--rates-sheet"),
    ],
)
def test_refusals(words, mentions):
    assert_refused(run(*words), mentions)


def test_a_file_of_rates_may_have_a_name_like_a_number(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "20260507.csv", RATES.read_text())
    assert "Rates: 20260507.csv" in run("strip", QUOTES, *DATED, "--rates", "20260507.csv").out


def test_settings_are_printed_in_words():
    settings = "date numbers=1970; start fx=EURUSD 1.1; coupon=500; first to default=yes; ignore columns=v1.0"
    lines = set(run("strip", QUOTES, *MARKET, "--set", settings).out.splitlines())
    assert lines >= {"Date numbers: days since 1970", "Start FX: EURUSD 1.1", "Coupon: 500 bp", "Ignore columns: v1.0"}
    assert "First to default: yes" in lines


BONDS = "Name,Tier,Maturity,Coupon,Price\nAsh,Senior,2033-02-28,5,102.4\nAsh,Senior,2028-11-15,4.25,100.6\n\n"
BONDS += "Ash,Sub,2030-08-01,7.875,99.25\nYew,Senior,2030-08-01,3,120\n"


@pytest.mark.parametrize("settings", [(), ("--set", "quote=price")])
def test_bonds_give_the_curves_of_the_worksheet_and_are_never_read_as_cds(settings, tmp_path):
    path = write(tmp_path / "b.csv", BONDS)
    outcome = run("strip", path, *MARKET, *settings, "--format", "json")
    *fitted, too_dear = json.loads(outcome.out)
    _, *rows = udfs.cdsBondCurve("2026-05-07", load(path), 0.4, load(RATES), "currency=USD")
    assert [[each["survival"], each["hazard"], each["spread"], 1 - each["default"]] for each in fitted] == close(
        [[*row[2:5], row[2]] for row in rows if isinstance(row[2], float)]
    )
    assert [(each["name"], each["maturity"]) for each in fitted] == [
        ("Ash Senior", "2033-02-28"),
        ("Ash Senior", "2028-11-15"),
        ("Ash Sub", "2030-08-01"),
    ]
    assert (outcome.status, too_dear["survival"]) == (1, None)
    assert "b.csv row 6" in too_dear["error"]
    assert "1 of 4 bonds failed" in outcome.err


def test_curves_from_bonds_make_a_report_and_can_be_stripped_again(tmp_path):
    bonds, curves = write(tmp_path / "b.csv", BONDS.rpartition("Yew")[0]), tmp_path / "curves.csv"
    assert run("strip", bonds, *MARKET, "--out", tmp_path / "r.xlsx").status == 0
    report = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert [row[0] for row in report["Curves"].values] == ["Name", "Ash Senior", "Ash Senior", "Ash Sub"]
    assert [len(chart.series) for chart in report["Summary"]._charts] == [2] * 4
    assert run("strip", bonds, *MARKET, "--out", curves).status == 0
    again = json.loads(run("strip", curves, *MARKET, "--at", "2028-11-15", "--format", "json").out)
    assert again[0]["survival"] == pytest.approx(list(report["Curves"].values)[2][2], abs=1e-9)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Tenor,Price|3Y,96|5Y,91.5", (*DATED, "--set", "quote=price; coupon=500")),
        ("Tenor,Upfront,Coupon|3Y,4,500|5Y,8.5,500", (*DATED, "--set", "quote=upfront")),
        ("Name,Coupon,3Y,5Y|Ash,500,4,8.5", (*DATED, "--set", "quote=upfront")),
        ("Date,3Y,5Y|2026-05-06,95,90|2026-05-07,96,91.5", ("--set", "quote=price; coupon=500")),
    ],
)
def test_prices_and_upfronts_show_their_quoted_spread_to_people_alone(text, flags, tmp_path):
    words = "strip", write(tmp_path / "q.csv", text.replace("|", "\n")), *flags, "--rates", "3%"
    ((expected,),) = udfs.cdsQuotedSpread("2026-05-07", "5Y", 500, 8.5, 0.4, 0.03, "currency=USD")
    table = run(*words).out
    assert ("Quoted spread (bp)" in table, table.split()[-1]) == (True, f"{expected:.2f}")
    assert list(run(*words, "--format", "csv").records()[0])[-1] == "spread"
    assert run(*words, "--out", tmp_path / "r.xlsx").status == 0
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet.values for cell in row]
    assert pytest.approx(expected) in cells


def test_a_spread_among_prices_has_no_quoted_spread_and_does_not_fail(tmp_path):
    text = "Name,Tenor,Spread,Price,Coupon\nYew,5Y,,91.5,500\nAsh,5Y,90,,\n"
    outcome = run("strip", write(tmp_path / "q.csv", text), *MARKET)
    assert (outcome.status, [len(line.split()) for line in outcome.out.splitlines()[-2:]]) == (0, [7, 6])
    assert "Quoted spread" not in run("strip", QUOTES, *MARKET).out
