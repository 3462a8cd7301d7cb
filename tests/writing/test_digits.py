"""Long CSV results are written by column. Python's own repr and csv module say what the text must be."""

import io

import numpy as np
import pytest

from cdsxl.errors import NoCurveError
from cdsxl.progress import no_progress
from cdsxl.writing.digits import comma_separated
from cdsxl.writing.listings import curve_listing
from cdsxl.writing.results import StrippedCurves
from cdsxl.writing.text_output import write_csv, write_csv_runs

DICE = np.random.default_rng(15)
ANY_SIZE = 10 ** DICE.uniform(-4.2, 4.2, 60_000)
EDGES = np.concatenate((10.0 ** np.arange(-6, 18), 2.0 ** np.arange(-20, 20), np.arange(10_001.0)))
FIGURES = {
    "any size": ANY_SIZE,
    "few digits": np.array([float(f"{x:.{1 + i % 16}g}") for i, x in enumerate(ANY_SIZE.tolist())]),
    "edges": np.concatenate((EDGES, np.nextafter(EDGES, np.inf), np.nextafter(EDGES, -np.inf), -EDGES)),
}


@pytest.mark.parametrize("kind", FIGURES)
@pytest.mark.parametrize("width", [1, 4])
def test_figures_are_written_as_repr_writes_them(kind, width):
    figures = FIGURES[kind].reshape(-1, width)
    assert comma_separated(figures) == [",".join(map(repr, row)) for row in figures.tolist()]


def test_a_figure_half_way_between_two_spellings_reads_back_exactly():
    figures = DICE.integers(1, 2**30, (20_000, 1)) / 2.0 ** DICE.integers(17, 24, (20_000, 1))
    assert list(map(float, comma_separated(figures))) == figures.ravel().tolist()


def test_writing_by_column_changes_no_character():
    names = ["Plain", "", "=1+1", 'A "B", C', "two\nlines", "007", " x ", "Société"] * 200
    measures = DICE.random((4, len(names), 3))
    measures[:, 5::7, 1:], measures[2, 3::11], measures[3, 4::13] = np.nan, -0.0, -1e-7
    unasked = DICE.random((len(names), 3)) < 0.2
    unasked[:700] = True
    failures = dict.fromkeys(range(5, len(names), 7), NoCurveError('too high, at "5Y"'))
    days = ["2026-05-07"] * len(names)
    curves = StrippedCurves(names, [0.5, "5Y", "2036-06-20"], None, *measures, failures, [], days=days, unasked=unasked)
    listing, by_line, by_column = curve_listing(curves), io.StringIO(), io.StringIO()
    write_csv(listing.columns, listing.lines(), by_line)
    write_csv_runs(listing.columns, listing.runs(), listing.length, by_column, no_progress)
    assert by_column.getvalue().split("\r\n") == by_line.getvalue().split("\r\n")
    assert by_line.getvalue().count("\r\n") == 1 + (~unasked).sum()
    assert ",'=1+1," in by_line.getvalue()
    assert '"#NUM! too high, at ""5Y"""' in by_line.getvalue()
