"""Every function through xlwings' own converters, which an ordinary call away from Windows never meets."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from cdsxl.catalog import FUNCTIONS
from tests.addin.every_function import CALLS, expected, flat
from tests.support import CURVE, NA, assert_failure, changed, close

MISSING = {"error": -2147352572}


@pytest.fixture(scope="module")
def call():
    command = [sys.executable, "-P", Path(__file__).with_name("converters.py")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:

        def call(function, *arguments):
            print(json.dumps(["cdsxl.addin.functions", function, arguments]), file=server.stdin, flush=True)
            reply = json.loads(server.stdout.readline())
            assert "value" in reply, reply
            return reply["value"]

        yield call


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_function(call, function):
    result = call(function, *CALLS[function])
    assert result == expected(function, CALLS[function])
    assert not any(str(cell).startswith("#") for cell in flat(result))


def test_one_row_is_not_mistaken_for_a_column(call):
    assert call("survivalProbability", CURVE[:1], 0.4) == close(expected("survivalProbability", [CURVE, 0.4])[0][0])


def test_the_word_that_a_header_was_taken_along_comes_through(call):
    headed = [["Spread", "Bond price", "Years"], *(row[::-1] for row in CURVE)]
    assert call("hazardRates", headed, 0.4, "", "", "", True) == close(expected("hazardRates", [CURVE, 0.4]))


def test_missing_arguments(call):
    assert call("hazardRates", CURVE, 0.4, MISSING, 2) == expected("hazardRates", [CURVE, 0.4, None, 2])
    assert_failure(call("hazardRates", CURVE, MISSING), "#VALUE!", "recovery")


@pytest.mark.parametrize(("number", "code"), [(NA, "#N/A"), (-2146826243, "#SPILL!")])
def test_an_error_cell_is_neither_a_blank_nor_a_number(call, number, code):
    assert_failure(call("survivalProbability", changed(CURVE, 1, 2, {"error": number}), 0.4), code, "row 2")


def test_the_server_leaves_pandas_unloaded_yet_loadable():
    program = """
import sys
from cdsxl.addin.server import import_xlwings_alone
import_xlwings_alone()
from cdsxl.addin import functions
functions.survivalProbability([[1, 0.97, 50]], 0.4)
assert "pandas" not in sys.modules
import pandas
"""
    subprocess.run([sys.executable, "-c", program], check=True)
