"""The small files of layouts.json and messages.json, each beside a plain file with the same figures."""

import pytest

from tests import reference
from tests.cli.running import run, write


def figures(case, folder):
    for name, text in case["files"].items():
        write(folder / name, text)
    outcome = run(*(folder / word if word in case["files"] else word for word in case["words"]), "--format", "csv")
    cells = [record.get("survival", record.get("principal")) for record in outcome.records()]
    return outcome, [float(cell) for cell in cells if not cell.startswith("#")]


@pytest.mark.parametrize("case", [*reference.cases("layouts.json"), *reference.cases("messages.json")])
def test_a_file_is_read_as_its_plain_twin_or_refused_with_its_cure(case, tmp_path):
    outcome, ours = figures(case["run"], tmp_path)
    if "same_as" not in case or ("mentions" in case and not ours):
        assert (outcome.status != 0, ours) == (True, [])
        assert all(word.lower() in outcome.err.lower() for word in case["mentions"]), outcome.err
        return
    expected = [figure for plain in case["same_as"] for figure in figures(plain, tmp_path)[1]]
    assert outcome.status == 0, outcome.err
    assert 0 < len(expected) <= len(ours) <= len(expected) + case["gaps"]
    for figure in expected:
        assert pytest.approx(figure, rel=1e-12) in ours
