"""The VBA modules that are written from the Python functions. `python -m cdsxl.addin.generated` refreshes them."""

from collections.abc import Iterable, Sequence

import cdsxl.udfs  # noqa: F401  (fills FUNCTIONS)
from cdsxl.addin.shim import ADDIN_NAME, SAMPLE_NAMES, SHIM_FOLDER
from cdsxl.addin.vba_text import expression
from cdsxl.catalog import FUNCTIONS, Argument, Function

CDS_ERROR = Function(
    "cdsError",
    "Why a cell shows an error, or nothing if it shows none. Given a range, the reason for its first error.",
    (Argument("cell", "The cell that failed.", optional=False),),
)

_NOTICE = "' Written by python -m cdsxl.addin.generated from cdsxl/udfs.py. Do not edit.\nOption Explicit\n"

_FORWARDING = f"""
Private Const ADDIN_NAME As String = "{ADDIN_NAME}"
Private Const CURE As String = "Close Excel, run cdsxl install (or double-click install.cmd), " & _
    "open this workbook again and press Ctrl+Alt+F9."
Private Const NOT_LOADED As String = "The cdsxl add-in is not loaded. " & CURE

Private refusal As String ' what Excel said when it last could not call the add-in

' Asked first, because Application.Run would open any file of that name in the current folder.
Private Function AddinIsOpen() As Boolean
    On Error Resume Next
    AddinIsOpen = (Len(Application.Workbooks(ADDIN_NAME).Name) > 0)
End Function

' A refused call leaves #NAME? in its cells. The add-in explains every other error itself.
Private Function WasRefused(ByVal cell As Variant) As Boolean
    Dim values As Variant, item As Variant
    If Len(refusal) = 0 Then Exit Function
    If IsObject(cell) Then values = cell.Value Else values = cell
    If Not IsArray(values) Then values = Array(values)
    For Each item In values
        If CStr(item) = CStr(CVErr(xlErrName)) Then WasRefused = True
    Next item
End Function

Public Function cdsError(ByVal cell As Variant) As Variant
    If Not AddinIsOpen() Then
        cdsError = NOT_LOADED
    ElseIf WasRefused(cell) Then
        cdsError = "Excel could not call the cdsxl add-in (" & refusal & "). Press Ctrl+Alt+F9. " & _
            "If this text stays, the add-in is older than this workbook. " & CURE
    Else
        cdsError = Application.Run(ADDIN_NAME & "!cdsError", cell)
    End If
End Function
"""


def modules() -> dict[str, str]:
    functions = sorted(FUNCTIONS.values(), key=lambda function: function.name)
    everything = [*functions, CDS_ERROR]
    wrappers = [*map(_wrapper, functions), _procedure(CDS_ERROR, ["cdsError = Explanation(cell)"])]
    return {
        "Functions": "' The worksheet functions.\n" + _NOTICE + "".join(wrappers),
        "Descriptions": "' The names of the functions and samples, and help for the function wizard.\n"
        + _NOTICE
        + "Option Private Module\n"
        + _names("FunctionNames", (function.name for function in everything))
        + _names("SampleNames", SAMPLE_NAMES)
        + _descriptions(everything),
        "Forwarders": "' For the sample workbooks: calls the add-in by name, wherever it is installed.\n"
        + _NOTICE
        + _FORWARDING
        + "".join(map(_forwarder, functions)),
    }


def _wrapper(function: Function) -> str:
    """The add-in's function. Each table that is the body of an Excel Table brings its header."""
    names = [argument.name for argument in function.arguments]

    def call(*extra: str) -> str:
        return f'{function.name} = CallFunction("{function.name}", Array({", ".join([*names, *extra])}))'

    body = [f"TakeHeaderAlong {each.name}" for each in function.arguments if each.is_table and each.name != "curves"]
    if "curves" not in names:
        return _procedure(function, [*body, call()])
    # These results lie level with `curves`, so Python must be told that it has a row more than the user selected.
    told = ["If TakeHeaderAlong(curves) Then", f"    {call('True')}", "Else", f"    {call()}", "End If"]
    return _procedure(function, [*body, *told])


def _forwarder(function: Function) -> str:
    """A sample workbook's function, which hands its arguments to the add-in's."""
    call = ", ".join([f'ADDIN_NAME & "!{function.name}"', *(argument.name for argument in function.arguments)])
    body = [
        f"{function.name} = {'NOT_LOADED' if function.name == 'cdsVersion' else 'CVErr(xlErrName)'}",
        "On Error GoTo Refused",
        f"If AddinIsOpen() Then {function.name} = Application.Run({call})",
        "Exit Function",
        "Refused:",
        "refusal = Err.Description",
    ]
    return _procedure(function, body)


def _names(function: str, names: Iterable[str]) -> str:
    listed = f"Split({expression('|'.join(names))}, " + '"|")'
    return f"\nPublic Function {function}() As Variant\n    {function} = {listed}\nEnd Function\n"


def _procedure(function: Function, body: Sequence[str]) -> str:
    parameters = ",".join(
        f" _\n        {'Optional ' if argument.optional else ''}ByVal {argument.name} As Variant"
        for argument in function.arguments
    )
    blanks = [f'If IsMissing({a.name}) Then {a.name} = ""' for a in function.arguments if a.optional]
    lines = "".join(f"{line}\n" if line.endswith(":") else f"    {line}\n" for line in [*blanks, *body])
    return f"\nPublic Function {function.name}({parameters}) As Variant\n{lines}End Function\n"


def _descriptions(functions: Sequence[Function]) -> str:
    text = "\nPublic Sub DescribeFunctions()\n"
    for function in functions:
        helps = ",".join(f" _\n            {expression(argument.help)}" for argument in function.arguments)
        text += f'    DescribeFunction "{function.name}", _\n'
        text += f"        {expression(function.summary)}, _\n        Array({helps})\n"
    return text + "End Sub\n"


if __name__ == "__main__":
    for name, source in modules().items():
        (SHIM_FOLDER / f"{name}.bas").write_text(source, encoding="ascii", newline="\n")
