"""Published figures that may not be copied into the project. CDSXL_REFERENCE names their folder."""

import csv
import json
import os
from pathlib import Path

import pytest

FOLDER = os.environ.get("CDSXL_REFERENCE")


def _text(name):
    if not FOLDER:
        pytest.skip("CDSXL_REFERENCE is not set")
    return (Path(FOLDER) / name).read_text(encoding="utf-8")


def _typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def rows(name):
    return [{key: _typed(cell) for key, cell in row.items()} for row in csv.DictReader(_text(name).splitlines())]


def document(name):
    return json.loads(_text(name))


def swap_market(curve_id):
    """The `rates` and `settings` arguments of a published curve."""
    (convention,) = (row for row in rows("rate_conventions.csv") if row["curve_id"] == curve_id)
    rates = [[row["tenor"], row["rate"]] for row in rows("rate_quotes.csv") if row["curve_id"] == curve_id]
    return rates, f"currency={convention['currency']}; rate curve={convention['family']}"


def cases(name):
    """A parameter for each case of a file, named by what it is about; or one that is skipped."""
    if not FOLDER:
        return [pytest.param(None, marks=pytest.mark.skip(reason="CDSXL_REFERENCE is not set"))]
    return [pytest.param(case, id=case["about"]) for case in document(name)]
