import re

import pytest

from cdsxl.errors import InputError
from cdsxl.reading.files.loading import read_table
from cdsxl.reading.files.source import Source
from tests.cli.running import MARKET, QUOTES, assert_refused, run, write


@pytest.fixture
def read(tmp_path):
    def table_and_notes(text, saved_as="utf-8", **choices):
        remarks = []
        table = read_table(Source(write(tmp_path / "q.csv", text, saved_as), **choices), remarks)
        return table, " ".join(remarks)

    return table_and_notes


def names(table):
    return [row[0] for row in table.rows[1:]]


def test_cells_stay_text_and_rows_keep_their_numbers(read):
    table, _ = read('Closing levels\n\nName,5Y\n007,50\n\n"Smith, ""Jones""\n& Co",60\n')
    assert table.first_row == 3
    assert table.rows == [["Name", "5Y"], ["007", "50"], [None, None], ['Smith, "Jones"\n& Co', "60"]]


def test_an_assumed_code_page_is_reported(read):
    table, notes = read("Name,5Y\nSociété Générale,50\n", "cp1252")
    assert names(table) == ["Société Générale"]
    assert "cp1252" in notes


@pytest.mark.parametrize(("name", "code_page"), [("Газпром", "cp1251"), ("日本製鉄", "cp932"), ("中国银行", "gbk")])
def test_another_script_needs_its_code_page_named(read, name, code_page):
    text = f"Name,5Y\n{name},50\n"
    with pytest.raises(InputError, match=r"line 2.*--encoding"):
        read(text, code_page)
    assert names(read(text, code_page, encoding=code_page)[0]) == [name]


def test_accents_stored_apart_are_joined(read):
    assert names(read("Name,5Y\nSocie\u0301te\u0301,50\n")[0]) == ["Société"]


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        ("Name;1Y;5Y\nA;1.250;12,5", ","),
        ("Name;1Y;5Y\nA;1.250;12.5", "."),
        ("Name;1Y;5Y\nA;1,250;0,125", ","),
        ("Name\t1Y\t5Y\nA\t1,250\t1,250,000", "."),
        ('Name,1Y,5Y\nA,"1,250",900', "."),
        ("Name;1Y;5Y\nA;1250;900", None),
        ("0,5;63,5\n1,5;70,5", ","),
    ],
)
def test_the_files_own_numbers_settle_its_decimal_mark(read, text, mark):
    assert read(text)[0].decimal_mark == mark


@pytest.mark.parametrize("row", ["A;900;1.250", "A;900;1,250", "A;12.5;1.250\nB;12,5;900"])
def test_a_number_that_reads_two_ways_is_refused(row, tmp_path):
    outcome = run("strip", write(tmp_path / "q.csv", f"Name;1Y;5Y\n{row}\n"), *MARKET)
    assert outcome.status != 0
    assert re.search(r'row 2.*"1[.,]250".*thousands', outcome.err)


@pytest.mark.parametrize("row", ["B,1,250,900", "Smith, Jones,50,60"])
def test_a_stray_comma_does_not_shift_a_row(read, row):
    with pytest.raises(InputError, match="row 3 has 4 cells, but row 1 has 3"):
        read(f"Name,1Y,5Y\nA,50,60\n{row}\n")


def test_a_short_row_is_reported(read):
    assert "row 3 has fewer cells" in read("Name,1Y,5Y\nA,50,60\nB,50\n")[1]


def test_an_open_quotation_mark_does_not_swallow_rows(read):
    with pytest.raises(InputError, match="row 2 has a quotation mark"):
        read('Name,5Y\n"A,50\nB,60\n')


def test_every_row_left_out_is_reported(read):
    table, notes = read("Closing levels\nName,1Y,5Y\nA,50,60\n\nDelta,,\nSource: desk\n")
    assert names(table) == ["A"]
    assert 'row 1 "Closing levels"; row 5 "Delta"; row 6 "Source: desk"' in notes


@pytest.mark.parametrize("last", ["Delta,,", "\nDelta,,60", "\nDelta,#N/A N/A,", "\nDelta,n/a,", "Source Energy,,60"])
def test_a_last_row_that_may_be_data_is_kept(read, last):
    table, notes = read(f"Name,1Y,5Y\nA,50,60\n{last}\n")
    assert names(table)[-1] == last.strip().split(",")[0]
    assert not notes


@pytest.mark.parametrize("first", ["1,0.98,", "1Y,,", "1Y,#N/A,#N/A", "2027-06-20,0.98,"])
def test_a_first_row_that_may_be_data_is_kept(read, first):
    assert read(f"{first}\n2,0.96,60\n3,0.94,70\n")[0].first_row == 1


def test_a_second_table_is_not_read_under_the_first_header(read):
    text = "Name,1Y,5Y\nA,50,60\n\nName,3Y,10Y\nB,70,80\n"
    with pytest.raises(InputError, match=r"2 tables, in A1:C2 and A4:C5.*--range"):
        read(text)
    table, _ = read(text, cells="A4:C5")
    assert (table.first_row, table.rows) == (4, [["Name", "3Y", "10Y"], ["B", "70", "80"]])


@pytest.mark.parametrize(
    "text",
    [
        "Spreads in %\nName,1Y,5Y\nA,1.25,2.5\n",
        "Spreads in %\nTenor,A\n1Y,1.25\n5Y,2.5\nRecovery,40%\n",
        "Name,1Y,5Y\n,%,%\nA,1.25,2.5\n",
        "Name,1Y,5Y\nA,1.25,2.5\nNote: quotes are in percent\n",
    ],
)
def test_percent_said_outside_the_header_is_not_taken_for_bp(text, tmp_path):
    path = write(tmp_path / "q.csv", text)
    assert_refused(run("strip", path, *MARKET), "spread unit=percent")
    records = run("strip", path, *MARKET, "--set", "spread unit=percent", "--format", "csv").records()
    assert [float(record["spread"]) for record in records] == pytest.approx([125, 250], abs=1e-9)


def test_a_title_in_percent_over_cells_in_percent_needs_no_flag(tmp_path):
    assert run("strip", write(tmp_path / "q.csv", "Spreads (%)\nName,5Y\nA,1.25%\n"), *MARKET).status == 0


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Recovery,25%\nName,1Y,5Y\nA,50,60\n", ("--recovery", "25%")),
        ("Name,1Y,5Y\nA,50,60\nRecovery,0.25\n", ("--recovery", "25%")),
        ("Points upfront\nName,1Y,5Y\nA,2.5,6\n", ("--set", "quote=upfront", "--set", "coupon=500")),
    ],
)
def test_a_default_does_not_overrule_a_title_or_note(text, flags, tmp_path):
    path = write(tmp_path / "q.csv", text)
    assert_refused(run("strip", path, *MARKET), "outside its table", flags[0])
    assert [record["name"] for record in run("strip", path, *MARKET, *flags, "--format", "csv").records()] == ["A", "A"]


@pytest.mark.parametrize(("notional", "status"), [("10", 2), ("10m", 0)])
def test_notionals_in_millions_by_a_title_are_not_taken_as_they_stand(notional, status, tmp_path):
    text = f"Notionals (USD millions)\nName,Side,Notional,Maturity,Coupon\nAlder Bank,Buy,{notional},5Y,100\n"
    assert run("book", write(tmp_path / "t.csv", text), QUOTES, *MARKET).status == status


def test_a_header_of_one_tenor_is_no_title(read):
    assert read("Close\n,5Y\nA,50\n")[0].first_row == 2


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "has nothing"),
        (b",,\r\n,,\r\n", "has nothing"),
        (b"<html><table><tr><td>1</td></tr></table></html>", "neither CSV nor a workbook"),
        (b'[\n {"name": "A"}]', "neither CSV nor a workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81\x8d\x8f", "neither CSV nor a workbook"),
        (b"1 0.98 50\n2 0.96 60\n", "only one column"),
        (b"PK\x03\x04 cut short", "damaged"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600), "password"),
    ],
)
def test_a_file_that_holds_no_table_is_refused(content, words, tmp_path):
    path = tmp_path / "q.xls"
    path.write_bytes(content)
    assert_refused(run("strip", path), "q.xls", words)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--sheet", "Data"), "has no sheets"),
        (("--range", "Data!A1:C3"), "B4:J20"),
        (("--range", "X50:Z60"), "nothing in X50:Z60"),
        (("--encoding", "klingon"), "cp1252"),
    ],
)
def test_a_choice_that_does_not_fit_the_file_is_refused(flags, words, tmp_path):
    assert_refused(run("strip", write(tmp_path / "q.csv", "1,0.98,50\n"), *flags), words)


def test_a_last_row_of_words_that_fills_the_columns_is_no_note(read):
    table, notes = read("Scenario,Name,Spread shift,Default\nWider,,10,\n\nCrash: Alder,Alder Bank,,Yes\n")
    assert (names(table)[-1], notes) == ("Crash: Alder", "")
