"""The add-ins and workbooks of releases 0.1.0 (260d8ca) and 0.2.0 (042bb35), which users still have. Never rebuilt."""

import re
from pathlib import Path

from pyopenvba import ExcelFile

FOLDER = Path(__file__).parent
RELEASES = ["0.1.0", "0.2.0"]


def released_modules(target, release):
    """The add-in's VBA, as if it had been installed for `target`."""
    with ExcelFile(FOLDER / release / "cdsxl.xlam") as addin:
        modules = {name: text.replace("\r\n", "\n") for name, text in addin.vba_modules().items() if name != "Sheet1"}
    modules = {name: re.sub(r"(?m)^Attribute .*\n", "", text) for name, text in modules.items()}
    return modules | {"Target": target.as_vba()}
