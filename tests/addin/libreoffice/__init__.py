"""LibreOffice standing in for Excel, with the add-in loaded and real Python behind it.

    with running_office(tmp_path) as office:          # a few seconds to start: share one in a module-scoped fixture
        with office.open(workbook_path) as book:      # works on a copy
            book.set("Curve", "C7", 125)
            book.recalculate()
            rows = book.values("Curve", "E6:E13")     # with no address, the whole sheet from A1
            book.export_pdf(pdf_path)

The workbook must hold the project of `cdsxl.samples.workbooks.project`. The add-in is built from the shim's own text,
but for Transport, Charts and RESPELLINGS. `running_office` skips the test where LibreOffice is absent.

What differs from Excel: an empty cell reads as ""; an error from the shim is the text "Error 2015" (#VALUE!),
"Error 2036" (#NUM!) and so on, which ISERROR does not see; and so cdsError always gives "". An argument skipped
between two commas arrives as 0, so write "" in its place. Array formulas are recalculated on loading, so read the
values that a file holds with openpyxl.
"""

import io
import json
import os
import re
import secrets
import select
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import xlsxwriter
from pyopenvba import ExcelFile
from xlsxwriter.utility import xl_cell_to_rowcol

from cdsxl.addin.shim import ADDIN_NAME
from cdsxl.addin.target import this_python
from cdsxl.addin.xlam import addin_file, addin_modules
from cdsxl.samples.workbooks.project import forwarding_project
from tests.addin.released import released_modules

HERE = Path(__file__).parent
SYSTEM_PYTHON = "/usr/bin/python3"
PATIENCE = 120  # seconds: an error in Basic can hang rather than fail

# What LibreOffice 7.4 lacks, and the nearest thing it has.
RESPELLINGS = {
    ".Value2": ".Value",
    "book.Date1904": "NullDateIs1904(book)",
    "CVErr(": "ErrorAsText(",
    "sheet.ListObjects": "Array()",
    "FormulaArray = formulaText": """FormulaArray = Replace(formulaText, "'!", "'.")""",
}
RECTANGULAR = (HERE / "Rectangular.bas").read_text()

SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>1</value></prop></item>
</oor:items>
"""  # 1: never recalculate on loading, so that a test can read the saved values first


class Book:
    def __init__(self, office, path):
        self._office, self._name = office, path.name
        self._ask = lambda request, *arguments: office.ask(request, str(path), *arguments)

    def sheet_names(self):
        return self._ask("sheet_names")

    def values(self, sheet, address=None):
        return self._ask("values", sheet, address or self._ask("used_address", sheet))

    def formulas(self, sheet, address=None):
        return self._ask("formulas", sheet, address or self._ask("used_address", sheet))

    def set(self, sheet, address, value):
        """Write one value, or rows of them in the shape of the address."""
        self._ask("set_values", sheet, address, value if isinstance(value, list) else [[value]])

    def set_array_formula(self, sheet, address, formula):
        """In LibreOffice's spelling, with semicolons between arguments."""
        self._ask("set_array_formula", sheet, address, formula)

    def recalculate(self):
        self._ask("recalculate")

    def strip(self, sheet, address, recovery="40%", model="default"):
        """What the ribbon's Strip button does, with its message, if any, raised instead of shown."""
        problem = self._office.ask(
            "run", self._office.addin, "Transport.StripIn", [self._name, sheet, address, recovery, model]
        )
        assert problem == "", problem

    def export_pdf(self, pdf):
        self._ask("export_pdf", str(Path(pdf).resolve()))


class Office:
    def __init__(self, driver, folder):
        self._driver = driver
        self._folder = folder / "open"
        self.addin = str(folder / ADDIN_NAME)

    def ask(self, *request):
        print(json.dumps(request), file=self._driver.stdin, flush=True)
        if not select.select([self._driver.stdout], [], [], PATIENCE)[0]:
            raise TimeoutError(f"LibreOffice did not answer {request}")
        reply = json.loads(self._driver.stdout.readline())
        if "fault" in reply:
            raise RuntimeError(reply["fault"])
        return reply["value"]

    @contextmanager
    def open(self, path):
        copy = shutil.copyfile(path, self._folder / Path(path).name)  # keeps lock files out of the checkout
        with ExcelFile(copy) as book:
            if "Forwarders" in book.module_names():  # LibreOffice's Application.Run passes results through UNO
                text = re.sub(r"(Application\.Run\(.*\))", r"Rectangular(\1)", book.get_module("Forwarders"))
                book.set_module("Forwarders", text + RECTANGULAR.replace("\n", "\r\n"))
                book.save()
        self.ask("load", str(copy))
        try:
            yield Book(self, copy)
        finally:
            self.ask("close", str(copy))


def workbook(folder, rows, corner="A1", **options):
    with xlsxwriter.Workbook(folder / "quotes.xlsm", options) as book:
        book.add_vba_project(io.BytesIO(forwarding_project(1)), is_stream=True)
        sheet = book.add_worksheet("Quotes")
        top, left = xl_cell_to_rowcol(corner)
        for offset, row in enumerate(rows):
            sheet.write_row(top + offset, left, row)
    return folder / "quotes.xlsm"


def shim_for_libreoffice(*, release=None):
    modules = released_modules(this_python(), release) if release else addin_modules(this_python())
    del modules["ThisWorkbook"]  # LibreOffice has no application events
    modules["Charts"] = (HERE / "Charts.bas").read_text()
    modules["Transport"] = (HERE / "Transport.bas").read_text() + RECTANGULAR
    if release == "0.1.0":  # there SendCall is a function
        modules["Transport"] = modules["Transport"].replace("SendCall", "Send") + (HERE / "Released.bas").read_text()
    for excel, libreoffice in RESPELLINGS.items():
        modules = {name: text.replace(excel, libreoffice) for name, text in modules.items()}
    return modules


@contextmanager
def running_office(folder, *, with_addin=True, release=None):
    if not shutil.which("soffice") or subprocess.run([SYSTEM_PYTHON, "-c", "import uno"], check=False).returncode:
        pytest.skip("needs libreoffice-calc and python3-uno: tests/run installs them")
    folder = Path(folder).resolve()
    profile = folder / "profile"
    (profile / "user/Scripts/python").mkdir(parents=True)
    shutil.copy(HERE / "bridge.py", profile / "user/Scripts/python")
    (profile / "user/registrymodifications.xcu").write_text(SETTINGS)
    (folder / "open").mkdir()

    pipe = f"cdsxl{secrets.token_hex(6)}"
    # LibreOffice's Python takes its home from the first python3 on PATH.
    environment = os.environ | {
        "PATH": "/usr/bin:" + os.environ["PATH"],
        "CDSXL_TEST_SERVER": json.dumps(
            ["env", f"PYTHONPATH={HERE.parents[2]}", sys.executable, "-P", str(HERE.parent / "converters.py")]
        ),
    }
    arguments = ["--headless", "--norestore", f"-env:UserInstallation={profile.as_uri()}"]
    soffice = subprocess.Popen(
        ["soffice", *arguments, f"--accept=pipe,name={pipe};urp;"], env=environment, start_new_session=True
    )
    driver = subprocess.Popen(
        [SYSTEM_PYTHON, HERE / "driver.py", pipe], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )
    try:
        office = Office(driver, folder)
        if with_addin:
            (folder / ADDIN_NAME).write_bytes(addin_file(shim_for_libreoffice(release=release)))
            office.ask("load", office.addin)
        yield office
    finally:
        driver.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            soffice.wait(10)
        with suppress(ProcessLookupError):
            os.killpg(soffice.pid, signal.SIGKILL)
        driver.kill()
        driver.wait()
        soffice.wait()
        driver.stdout.close()
