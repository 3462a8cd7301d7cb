"""Each limit is usable, and one step beyond it is refused, in a process with capped memory and processor time."""

import subprocess
import sys

import pytest

PRELUDE = """
import math, resource
resource.setrlimit(resource.RLIMIT_DATA, (2 * 2**30, 2 * 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
from cdsxl import udfs

def curve(pillars):
    return [[t, math.exp(-0.02 * t), 100 + t / 10] for t in (100 * (i / pillars) ** 1.1 for i in range(1, pillars + 1))]
"""
TRADE = "['Name', 'Side', 'Notional', 'Maturity', 'Coupon'], *[['A', 'Buy', 1e6, '5Y', 100.0]]"


def last_cell(call):
    code = f"{PRELUDE}\nprint({call}[-1][-1])"
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.strip()


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("udfs.breakevenSpread(curve(1000), 0.4)", 110),
        ("udfs.breakevenSpread(curve(1000), 0.4, 'exact')", 110),
        ("udfs.breakevenSpread(curve(40), 0.4, 'discrete', None, 'default steps=365')", 110),
        ("udfs.breakevenSpread([['100Y', 0.1, 100]], 0.4, 'isda', None, 'valuation date=2026-05-07')", 100),
        ("udfs.cdsGrid('2026-05-07', [['Name', '5Y'], *([i, 0.0] for i in range(1_048_575))], 0.4, 0.03)", 1),
        (f"udfs.cdsBook('2026-05-07', [{TRADE} * 1_048_575], [['Name', '5Y'], ['A', 100]], 0.4, 0.03)", 600_000),
    ],
)
def test_at_the_limit(call, expected):
    assert float(last_cell(call)) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        ("udfs.survivalProbability(curve(1001), 0.4)", "1,000"),
        ("udfs.survivalProbability([[100.01, 0.1, 100]], 0.4)", "100 years"),
        ("udfs.cdsUpfront('2026-05-07', '2127-06-20', 100, 100, 0.4, 0.03)", "100 years"),
        ("udfs.cdsGrid('2026-05-07', [['Name', *range(47000, 48001)], ['A', *[100] * 1001]], 0.4, 0.03)", "1,000"),
        ("udfs.cdsGrid('2026-05-07', [['Name', '5Y'], *[['A', 100]] * 1_048_576], 0.4, 0.03)", "1,048,576"),
        ("udfs.cdsUpfront('2026-05-07', [['5Y'] * 2000], 100, [[100]] * 2000, 0.4, 0.03)", "1,048,576"),
        ("udfs.survivalProbability(curve(5), 0.4, None, [[1]] * 40_000)", "36,600"),
    ],
)
def test_beyond_the_limit(call, limit):
    cell = last_cell(call)
    assert cell.startswith("#VALUE! ")
    assert limit in cell
