"""Reaches Python the way the add-in does, through xlwings' DLL and COM server. Windows only."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pythoncom

from cdsxl.addin.target import Target

_START, _STOP = 1, -1


class Variant(ctypes.Structure):
    """COM's VARIANT, as far as pointers and small integers need."""

    _fields_ = (("kind", ctypes.c_ushort), ("reserved", ctypes.c_ushort * 3), ("payload", ctypes.c_void_p * 2))


@contextmanager
def com_server(target: Target) -> Iterator[Any]:
    """A running Python, started by the DLL. Raises OSError if the DLL does not load or Python does not start."""
    library = ctypes.WinDLL(str(target.dll(8 * ctypes.sizeof(ctypes.c_void_p))))  # type: ignore[attr-defined, unused-ignore]
    command, outcome = target.command.encode("mbcs"), Variant()
    if library.XLPyDLLActivateAuto(ctypes.byref(outcome), command, _START):
        raise OSError(ctypes.wstring_at(outcome.payload[0]))
    try:
        yield pythoncom.ObjectFromAddress(outcome.payload[0], pythoncom.IID_IDispatch)
    finally:
        library.XLPyDLLActivateAuto(ctypes.byref(outcome), command, _STOP)


def call(server: Any, module: str, function: str, *arguments: Any) -> Any:
    return server.Invoke(
        server.GetIDsOfNames("CallUDF"), 0, pythoncom.DISPATCH_METHOD, True, module, function, arguments
    )
