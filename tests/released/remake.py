"""Answers every call in the record again with the code of its release, taken from git.

    python -m tests.released.remake [RELEASE ...]

Each release has a folder. To add a case, put its call on a line of its own first. The record leaves out
what a later release corrects on purpose: a misreading, or a refusal of a table that is now read.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

COMMITS = {"0.1.0": "260d8ca", "0.2.0": "042bb35"}
ROOT = Path(__file__).parents[2]


def rewrite_records(release, checkout):
    import cdsxl
    from tests.released.answers import ARROW, RECORDS, answer, lines_of

    if not Path(cdsxl.__file__).is_relative_to(checkout):
        sys.exit(f"{cdsxl.__file__} is not the released code")
    for record in (record for record in RECORDS if record.parent.name == release):
        lines = [call + ARROW + json.dumps(answer(call), ensure_ascii=False) for call, _ in lines_of(record)]
        record.write_text("\n".join(lines) + "\n", encoding="utf-8")


def remake(release):
    commit = COMMITS[release]
    with tempfile.TemporaryDirectory() as checkout:
        archive = subprocess.run(["git", "archive", commit, "cdsxl"], cwd=ROOT, stdout=subprocess.PIPE, check=True)
        subprocess.run(["tar", "-x", "-C", checkout], input=archive.stdout, check=True)
        released_first = os.environ | {"PYTHONPATH": os.pathsep.join([checkout, str(ROOT)])}
        code = f"from tests.released.remake import rewrite_records; rewrite_records({release!r}, {checkout!r})"
        subprocess.run([sys.executable, "-P", "-c", code], env=released_first, check=True)


if __name__ == "__main__":
    for each in sys.argv[1:] or COMMITS:
        remake(each)
