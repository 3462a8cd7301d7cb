"""Where the VBA text is, and how it becomes a VBA project."""

import io
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB

ADDIN_NAME = "cdsxl.xlam"
# The last is opened on top.
SAMPLE_NAMES = ("SelfTest.xlsm", "Counterparty.xlsm", "History.xlsm", "Desk.xlsm", "HSBC.xlsm", "Barclays.xlsm")

_PROJECT_PART = "xl/vbaProject.bin"
# MS-OVBA 2.3.4.1: a writer must give the version 0xFFFF and no cache, or Office may run the cache and not the source.
_NO_CACHE = bytes.fromhex("CC61 FFFF 00 0100")

_PACKAGED = Path(__file__).parent / "vba_shim"  # where a wheel has it
SHIM_FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "vba_shim"


def shim_text(file_name: str) -> str:
    return (SHIM_FOLDER / file_name).read_text(encoding="ascii")


def without_cache(project: bytes) -> bytes:
    """A vbaProject.bin that Office must compile from its source."""
    container = CFB.from_bytes(project)
    container.write_stream_in_storage("VBA", "_VBA_PROJECT", _NO_CACHE)
    return bytes(container.to_bytes())


def macro_parts(suffix: str, modules: Mapping[str, str]) -> dict[str, bytes]:
    """An otherwise empty .xlam or .xlsm that holds the modules, and the documents ThisWorkbook and Sheet1."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"new{suffix}"
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            for name, text in modules.items():
                source = text.replace("\n", "\r\n")
                if name in project.module_names():
                    book.set_module(name, source)
                else:
                    project.add_module(name, source)
            book.save()
        with zipfile.ZipFile(path) as package:
            parts = {name: package.read(name) for name in package.namelist()}
    return parts | {_PROJECT_PART: without_cache(parts[_PROJECT_PART])}


def packed(parts: Mapping[str, bytes]) -> bytes:
    """The parts zipped into one file, byte for byte the same each time."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as package:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name)  # dated 1980, not now
            entry.create_system = 0
            package.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return file.getvalue()
