"""What the add-in does as workbooks open and change: wizard help, and links."""

import pytest

from cdsxl.addin.generated import CDS_ERROR
from cdsxl.addin.shim import macro_parts, packed
from cdsxl.catalog import FUNCTIONS

ACTIVATE = "host_WorkbookActivate ActiveWorkbook"
SAMPLE = r"C:\Users\O'Neil\Desk.xlsm"


def test_the_wizard_is_told_of_every_function_once_a_workbook_is_visible(excel):
    application = excel.app.application
    application.refused.add("MacroOptions")
    excel.run("Workbook_Open")
    application.refused.clear()
    excel.run(f"{ACTIVATE}\n{ACTIVATE}")
    wanted = []
    for function in [*FUNCTIONS.values(), CDS_ERROR]:
        helps = [argument.help for argument in function.arguments]
        macro = f"'Book1'!{function.name}"
        wanted.append(("MacroOptions", macro, function.summary, "cdsxl", *([helps] if helps else [])))
    assert sorted(application.requests) == sorted(wanted)


def test_only_links_to_another_copy_of_the_addin_are_mended(excel):
    here = r"C:\Users\me\cdsxl.xlam"
    kept = [here.upper(), r"C:\Users\you\mycdsxl.xlam", r"C:\cdsxl.xlam\prices.xlsx", SAMPLE]
    excel.app.run("MendLinks", excel.book, here)
    excel.book.links = [r"C:\Users\you\CDSXL.xlam", *kept, "file:///d/cdsxl.xlam"]
    excel.app.run("MendLinks", excel.book, here)
    assert excel.book.links == [here, *kept, here]


def test_links_that_protected_view_would_not_let_go_are_mended_at_activation(excel):
    theirs = "C:\\Users\\you\\" + excel.value("ThisWorkbook.Name")
    excel.book.links = [theirs]
    excel.app.application.refused.add("ChangeLink")
    excel.run("host_WorkbookOpen ActiveWorkbook")
    assert excel.book.links == [theirs]
    excel.app.application.refused.clear()
    excel.run(ACTIVATE)
    assert excel.book.links == [excel.value("ThisWorkbook.FullName")]


@pytest.mark.parametrize(
    ("pasted", "wanted"),
    [
        ("=Desk.xlsm!cdsMaturity(A1,B1)-Desk.xlsm!cdsMaturity(A1,C1)", "=cdsMaturity(A1,B1)-cdsMaturity(A1,C1)"),
        (r"=SUM('C:\Users\O''Neil\Desk.xlsm'!hazardRates(A1:C5,0.4))", "=SUM(hazardRates(A1:C5,0.4))"),
        ("=Desk.xlsm!cdsMaturity(Desk.xlsm!TradeDate,B1)", "=cdsMaturity(Desk.xlsm!TradeDate,B1)"),
        ("=MyDesk.xlsm!cdsBook(A1)+Desk.xlsm!Mine(A1)", "=MyDesk.xlsm!cdsBook(A1)+Desk.xlsm!Mine(A1)"),
    ],
)
def test_calls_lose_the_samples_name_and_nothing_else_does(excel, pasted, wanted):
    assert excel.app.run("Untied", pasted, SAMPLE) == wanted


def paste_from(excel, link):
    excel.run("""Application.Calculation = xlCalculationManual
        Range("A1").Formula2 = "=Desk.xlsm!cdsVersion()"
        Range("B1:B3").FormulaArray = "=Desk.xlsm!cdsError(D1)"
        Range("C1").Value = "see Desk.xlsm!cdsVersion()" """)
    excel.book.links = [link]


each_event = pytest.mark.parametrize("event", [ACTIVATE, 'host_SheetChange ActiveSheet, Range("A1:C9")'])


@each_event
def test_formulas_copied_out_of_a_sample_are_untied(excel, event, tmp_path):
    excel.app.save(tmp_path / "addin.xlsx")
    paste_from(excel, str(tmp_path / "Desk.xlsm"))
    excel.run(event)
    assert excel.value("[A1:C1].Formula2") == [["=cdsVersion()", "=cdsError(D1)", "see Desk.xlsm!cdsVersion()"]]
    assert excel.value("[B2].CurrentArray.Address") == "$B$1:$B$3"


@each_event
def test_a_users_own_file_with_a_samples_name_keeps_its_calls(excel, event, tmp_path):
    excel.app.save(tmp_path / "addin.xlsx")
    paste_from(excel, str(tmp_path / "mine/Desk.xlsm"))
    excel.run(event)
    assert excel.value("[A1:B1].Formula2") == [["=Desk.xlsm!cdsVersion()", "=Desk.xlsm!cdsError(D1)"]]


def test_an_open_sample_is_known_by_its_name_alone(excel, tmp_path):
    excel.app.save(tmp_path / "addin.xlsx")
    (tmp_path / "Desk.xlsm").write_bytes(packed(macro_parts(".xlsm", {})))
    excel.run(f'Workbooks.Open "{tmp_path / "Desk.xlsm"}"\nWorkbooks(1).Activate')
    paste_from(excel, "Desk.xlsm")
    excel.run(ACTIVATE)
    assert excel.value("[A1].Formula2") == "=cdsVersion()"
