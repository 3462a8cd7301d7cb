"""The macro module of the sample workbooks, with a stand-in for the add-in that can be made to refuse."""

import pytest
from pyopenvba.apps.excel import ExcelApplication

from cdsxl.addin.shim import shim_text

ADDIN = """
Public refusing As Boolean
Public Function RunInAddin(ByVal macro As String, ParamArray arguments() As Variant) As Variant
    If refusing Then Err.Raise 1004, , "Cannot run the macro"
    RunInAddin = "from " & macro
End Function
Public Function RefusedOnce() As Variant
    refusing = True
    Range("A2").Value = cdsMaturity(1, 1)
    refusing = False
End Function
Public Function Explained(ByVal cells As String) As String
    Explained = cdsError(Range(cells))
End Function
"""


@pytest.fixture
def sample():
    """A sample in which one call, in A2, was refused."""
    app = ExcelApplication()
    app.add_workbook()
    text = shim_text("Forwarders.bas").replace("Application.Run(", "RunInAddin(").replace('"cdsxl.xlam"', '"Book1"')
    app.add_module(text, name="Forwarders")
    app.add_module(ADDIN, name="Addin")
    app.run("RefusedOnce")
    return app


@pytest.mark.parametrize("cells", ["A2", "A1:B3"])
def test_a_refused_call_is_explained_by_the_sample(sample, cells):
    reason = sample.run("Explained", cells)
    assert all(words in reason for words in ("Cannot run the macro", "Ctrl+Alt+F9", "older than this workbook"))


@pytest.mark.parametrize("cells", ["A1", "B1:C3"])
def test_after_a_refusal_the_addin_still_explains_other_cells(sample, cells):
    assert sample.run("Explained", cells) == "from Book1!cdsError"


def test_after_a_refusal_the_addin_still_gives_its_version(sample):
    assert sample.run("cdsVersion") == "from Book1!cdsVersion"
