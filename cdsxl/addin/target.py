"""The Python that an add-in starts: found at install time, written into the add-in, and read back by doctor."""

import ctypes
import re
import site
import sys
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from cdsxl.addin.vba_text import joined_literals, literals
from cdsxl.errors import InputError

_HEADER = """' Which Python the add-in starts. Written when the add-in is built.
Option Explicit
Option Private Module
"""


@dataclass(frozen=True)
class Target:
    xlwings_version: str
    # Both are empty in an add-in built away from Windows, which then asks for cdsxl install.
    command: str
    dll_folder: str

    @property
    def python(self) -> Path:
        return Path(self.command.split('"')[1])

    def dll(self, bits: int) -> Path:
        return Path(self.dll_folder) / _dll_name(bits, self.xlwings_version)

    def as_vba(self) -> str:
        # Messages spell the command out, as an environment's own commands are seldom on PATH.
        cdsxl = f'"{self.python}" -m cdsxl' if self.command else "cdsxl"
        texts = {"ServerCommand": self.command, "DllFolder": self.dll_folder, "CdsxlCommand": cdsxl}
        return _HEADER + "".join(_text_function(name, text) for name, text in texts.items())


def this_python() -> Target:
    try:
        xlwings_version = version("xlwings")
    except PackageNotFoundError:
        raise InputError(f'xlwings is not installed: run "{sys.executable}" -m pip install xlwings') from None
    if sys.platform != "win32":
        return Target(xlwings_version, "", "")
    # Where pip puts the DLLs: for an environment, then for pip install --user.
    folders = [Path(sys.prefix), Path(site.getuserbase())]
    dll_folder = next((f for f in folders if (f / _dll_name(64, xlwings_version)).exists()), folders[0])
    # -E and -P keep PYTHONPATH and the current folder from supplying modules. The DLL fills in $(CLSID).
    command = f'"{_as_the_dll_takes_it(sys.executable)}" -E -P -m cdsxl.addin.server $(CLSID)'
    return Target(xlwings_version, command, str(dll_folder))


def target_in(modules: dict[str, str]) -> Target:
    """The target of a built add-in, from its VBA source."""

    def text_of(function: str) -> str:
        return joined_literals(modules["Target"].split(f"Function {function}()")[1].split("End Function\r\n")[0])

    return Target(
        re.findall(r"xlwings64-(.+?)\.dll", modules["Transport"])[0], text_of("ServerCommand"), text_of("DllFolder")
    )


def _dll_name(bits: int, xlwings_version: str) -> str:
    return f"xlwings{bits}-{xlwings_version}.dll"


def _text_function(name: str, text: str) -> str:
    lines = "".join(f"    text = text & {literal}\n" for literal in literals(text))
    return f"\nPublic Function {name}() As String\n    Dim text As String\n{lines}    {name} = text\nEnd Function\n"


def _as_the_dll_takes_it(path: str) -> str:
    """A spelling of the path for the DLL, which reads its command in the system's code page and expands $(...)."""
    short = ctypes.create_unicode_buffer(32_768)
    ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short))  # type: ignore[attr-defined, unused-ignore]
    for spelling in (path, short.value or path):
        if "$(" not in spelling and spelling.encode("mbcs", "replace").decode("mbcs") == spelling:
            return spelling
    raise InputError(
        f"xlwings cannot start Python from {path}, because of a character in that path: "
        r"install cdsxl into an environment in a folder with a plain name, such as C:\cdsxl"
    )
