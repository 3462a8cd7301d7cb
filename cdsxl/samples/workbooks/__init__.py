"""The sample workbooks. `python -m cdsxl.samples.workbooks workbooks` remakes the committed copies."""

import io
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

import xlsxwriter

from cdsxl.samples.workbooks.banks import BARCLAYS, HSBC, write_bank
from cdsxl.samples.workbooks.counterparty import write_counterparty
from cdsxl.samples.workbooks.desk import write_desk
from cdsxl.samples.workbooks.history import write_history
from cdsxl.samples.workbooks.project import forwarding_project
from cdsxl.samples.workbooks.self_test import write_self_test
from cdsxl.samples.workbooks.spills import CAN_SPILL, CAN_SPILL_FORMULA
from cdsxl.writing.atomic import replacing
from cdsxl.writing.report_pages import Report

_LAYOUTS: dict[str, Callable[[Report], None]] = {
    "Barclays.xlsm": partial(write_bank, BARCLAYS),
    "HSBC.xlsm": partial(write_bank, HSBC),
    "SelfTest.xlsm": write_self_test,
    "Desk.xlsm": write_desk,
    "History.xlsm": write_history,
    "Counterparty.xlsm": write_counterparty,
}
_CREATED = datetime(2026, 1, 1)  # fixed, so that two builds give the same bytes


def workbook_files() -> dict[str, bytes]:
    return {name: _workbook(layout) for name, layout in _LAYOUTS.items()}


def write_all(folder: Path) -> list[Path]:
    """Write every workbook into `folder`, making it if need be. Raises OSError if Excel holds one of them."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in workbook_files().items():
        with replacing(folder / name) as draft:
            draft.write_bytes(content)
    return [folder / name for name in _LAYOUTS]


def _workbook(layout: Callable[[Report], None]) -> bytes:
    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    book.set_properties({"author": "cdsxl", "created": _CREATED})
    book.set_size(1920, 1200)
    book.define_name(CAN_SPILL, CAN_SPILL_FORMULA)
    layout(Report(book))
    book.add_vba_project(io.BytesIO(forwarding_project(len(book.worksheets()))), is_stream=True)
    book.close()
    return file.getvalue()
