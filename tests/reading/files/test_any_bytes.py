"""However a file is spoiled, the result is finite numbers or a reason."""

import math

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cli.running import MARKET, QUOTES, TRADES, UNICREDIT, run

SCRAPS = [b"", b",", b";", b"\t", b'"', b"\n", b"\r", b"\n\n", b"\0", b"\xff", b"\xe9", b"%", b"#N/A", b"5Y", b"Name"]
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 40), st.sampled_from(SCRAPS)), min_size=1, max_size=4)
COMMANDS = {UNICREDIT: ("strip", ()), QUOTES: ("strip", MARKET), TRADES: ("book", (QUOTES, *MARKET))}


@settings(max_examples=200)
@given(st.sampled_from(list(COMMANDS)), EDITS)
def test_a_spoiled_sample(tmp_path, sample, edits):
    data = sample.read_bytes()
    for where, length, scrap in edits:
        start = int(where * len(data))
        data = data[:start] + scrap + data[start + length :]
    (tmp_path / "spoiled.csv").write_bytes(data)
    command, rest = COMMANDS[sample]
    outcome = run(command, tmp_path / "spoiled.csv", *rest, "--format", "csv")
    assert "internal fault" not in outcome.err
    assert (outcome.status == 2) == (outcome.out == "")
    cells = [cell for record in outcome.records() for key, cell in record.items() if key not in ("name", "maturity")]
    assert all(cell.startswith("#") or math.isfinite(float(cell)) for cell in cells)
    assert (outcome.status == 1) == any(cell.startswith("#") for cell in cells)
