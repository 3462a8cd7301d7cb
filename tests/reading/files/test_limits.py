"""Oversized files are refused with their reason, in a process whose memory and processor time are capped."""

import zipfile

import pytest
import xlsxwriter

from tests.cli.running import MARKET, QUOTES, assert_refused, spawn, write
from tests.reading.files.saving import save_xlsx

resource = pytest.importorskip("resource", reason="caps need a POSIX system")

MEMORY_BYTES = 1_000_000_000
PROCESSOR_SECONDS = 30
SHEET_ROWS = 1_048_576
FILE_BYTES = 250_000_000


def capped(*words):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))

    # Each of numpy's threads reserves address space, which would make the cap depend on the machine.
    return spawn(*words, preexec_fn=cap, environment={"OPENBLAS_NUM_THREADS": "1"})


def curve_of(pillars):
    return "".join(f"{n / 20},{0.999**n},100\n" for n in range(1, pillars + 1))


def test_a_thousand_pillars_and_no_more(tmp_path):
    outcome = capped("strip", write(tmp_path / "q.csv", curve_of(1_000)), "--format", "csv")
    assert (outcome.status, len(outcome.records())) == (0, 1_000)
    assert_refused(capped("strip", write(tmp_path / "q.csv", curve_of(1_001))), "1,000")


def test_a_hundred_years_and_no_more(tmp_path):
    assert capped("strip", write(tmp_path / "q.csv", "100,0.05,100\n"), "--model", "exact").status == 0
    assert_refused(capped("strip", write(tmp_path / "q.csv", "101,0.05,100\n"), "--model", "exact"), "100 years")


def test_more_names_than_a_sheet_has_rows(tmp_path):
    path = write(tmp_path / "q.csv", "Name,5Y\n" + "A,50\n" * SHEET_ROWS)
    assert_refused(capped("strip", path, *MARKET), "1,048,576 rows")


def test_more_trades_than_a_sheet_has_rows(tmp_path):
    path = write(tmp_path / "t.csv", "Name,Side,Notional,Maturity,Coupon\r" + "A,Buy,1m,5Y,100\r" * SHEET_ROWS)
    assert_refused(capped("book", path, QUOTES, *MARKET), "1,048,576 rows")


def test_a_file_too_large(tmp_path):
    with (tmp_path / "q.csv").open("wb") as file:
        file.truncate(FILE_BYTES + 1)
    assert_refused(capped("strip", tmp_path / "q.csv"), "250 MB")


def test_a_small_workbook_too_large_when_unpacked(tmp_path):
    path = save_xlsx(tmp_path / "q.xlsx", {"Data": [["1", "0.98", "50"]]})
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet2.xml", "w") as part,
    ):
        for _ in range(FILE_BYTES // 1_000_000):
            part.write(b" " * 1_000_000)
    assert_refused(capped("strip", path), "250 MB")


def test_one_endless_row(tmp_path):
    assert_refused(capped("strip", write(tmp_path / "q.csv", "1,2,3\n" + "1," * 20_000_001)), "20,000,000 cells")


def test_a_wide_header_over_many_short_rows(tmp_path):
    path = write(tmp_path / "q.csv", "Name,5Y" + ",x" * 10_000 + "\n" + "A,50\n" * 20_000)
    assert_refused(capped("strip", path, *MARKET), "20,000,000 cells")


def test_a_stray_cell_in_the_last_corner_of_a_sheet(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "q.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [1, 0.98, 50])
        sheet.write("XFD1048576", "x")
    assert_refused(capped("strip", tmp_path / "q.xlsx"), "20,000,000 cells", "stray")
    assert capped("strip", tmp_path / "q.xlsx", "--range", "A:C").status == 0
