"""Renders the committed workbooks through LibreOffice, after recalculating them. Needs poppler's pdftoppm.

python -m tests.samples.pictures            # remakes docs/barclays.png
python -m tests.samples.pictures FOLDER     # every sheet of every workbook, to look over
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.addin.libreoffice import running_office
from tests.samples.saved import COMMITTED, NAMES

# In pixels at this resolution: from the title to the foot of the charts.
README_CROP = ["-singlefile", "-r", "130", "-x", "70", "-y", "76", "-W", "952", "-H", "654"]


def render(names, folder, options):
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, running_office(scratch) as office:
        for name in names:
            pdf = Path(scratch) / "printed.pdf"
            with office.open(COMMITTED / name) as book:
                book.recalculate()
                book.export_pdf(pdf)
            subprocess.run(["pdftoppm", "-png", *options, pdf, folder / Path(name).stem.lower()], check=True)


if __name__ == "__main__":
    if sys.argv[1:]:
        render(NAMES, Path(sys.argv[1]), ["-r", "100"])
    else:
        render(["Barclays.xlsm"], COMMITTED.parent / "docs", README_CROP)
