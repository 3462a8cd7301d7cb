"""Whatever was written against a release keeps its answer. `remake.py` says where the record comes from."""

import json
import re

import pytest

from tests.released.answers import RECORDS, answer, lines_of

CASES = [
    pytest.param(call, recorded, id=f"{record.parent.name}/{record.name}:{number}")
    for record in RECORDS
    for number, (call, recorded) in enumerate(lines_of(record), 1)
]


def near(recorded, noise):
    match recorded:
        case dict():
            return {key: near(each, noise) for key, each in recorded.items()}
        case list():
            return [near(each, noise) for each in recorded]
        case float():
            return pytest.approx(recorded, rel=1e-10, abs=noise)
    return recorded


def keys_in_order(value):
    if isinstance(value, list):
        return [key for each in value for key in keys_in_order(each)]
    return list(value) if isinstance(value, dict) else []


@pytest.mark.parametrize(("call", "recorded"), CASES)
def test_the_answer_is_as_released(call, recorded):
    # Risk is the difference of two values of millions, so its noise does not shrink with it: allow 0.001 of a cent.
    noise = 1e-5 if re.search("book|buckets|ticket|scenarios|carry|pnl|hedge|cva", call, re.IGNORECASE) else 1e-11
    found, expected = answer(call), json.loads(recorded)
    assert found == near(expected, noise), call
    assert keys_in_order(found) == keys_in_order(expected), call
