"""Tables that could give a plausible wrong number, from the reference folder. Each is read rightly or refused."""

import pytest

from cdsxl import udfs
from tests import reference


@pytest.mark.parametrize("case", reference.cases("doubts.json"))
def test_a_doubtful_table(case):
    result = getattr(udfs, case["function"])(*case["args"])
    row, column = case["cell"]
    cell = result[0][0] if len(result) == 1 == len(result[0]) else result[row][column]
    if isinstance(cell, str):
        assert case["mentions"], cell
        assert cell.startswith("#") and "internal fault" not in cell, cell
        assert all(word.lower() in cell.lower() for word in case["mentions"]), cell
    else:
        assert cell == pytest.approx(case["right"], rel=1e-8)  # the file's own tolerance
