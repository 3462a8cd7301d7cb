import dataclasses
import datetime as dt

import numpy as np
import pandas as pd
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import CURVE, GRID, MONEY, SWAPS, TODAY, TRADES, changed, close, column


def frame(rows):
    return pd.DataFrame(rows[1:], columns=rows[0])


def test_a_curve_answers_in_the_shape_asked():
    curve = cdsxl.strip(np.array(CURVE), 0.4)
    survivals = [curve.survival()[-1], curve.survival(5)]
    assert survivals == pytest.approx([0.8994425400613766] * 2, abs=1e-13)  # the VBA function
    assert [np.shape(curve.hazard(at)) for at in ("2Y", [1, "2Y"], np.ones((3, 2)), pd.Series([1.0]))] == [
        (),
        (2,),
        (3, 2),
        (1,),
    ]
    assert curve.to_frame()["Par spread"].tolist() == pytest.approx(column(CURVE, 2))
    with pytest.raises(dataclasses.FrozenInstanceError):
        curve._stripped = None
    curve.hazard()[:] = 9
    assert curve.hazard(1) < 0.01


@pytest.mark.parametrize(
    "curves",
    [
        pd.DataFrame(CURVE),
        pd.DataFrame(CURVE, columns=["t", "df", "spread"])[["spread", "t", "df"]],
        pd.DataFrame(CURVE, columns=["Maturity", "Price", "Spread"]).set_index("Maturity"),
        pd.DataFrame(CURVE, columns=["a", "b", "c"], index=[9, 7, 5, 3, 1]).convert_dtypes(),
    ],
)
def test_dataframes_read_as_ranges_do(curves):
    assert cdsxl.strip(curves, "40%").survival().tolist() == close(column(udfs.survivalProbability(CURVE, 0.4)))


def test_failures_are_exceptions():
    with pytest.raises(cdsxl.InputError, match="recovery"):
        cdsxl.strip(CURVE, 40)
    with pytest.raises(cdsxl.NoCurveError, match="floor"):
        cdsxl.strip(changed(CURVE, 4, 2, 10), 0.4)
    with pytest.raises(cdsxl.InputError, match="at"):
        cdsxl.strip(CURVE, 0.4).survival([1, -1])
    with pytest.raises(cdsxl.InputError, match="Beta"):
        cdsxl.grid(TODAY, changed(GRID, 2, 2, -1), 0.4, 0.03)


def test_a_failed_name_can_be_reported_instead():
    result = cdsxl.grid(TODAY, frame(changed(GRID, 2, 3, 5)), 0.4, 0.03, on_error="report")
    assert result.loc["Beta"].isna().tolist() == [False, False, True, True, False]
    assert ["floor" in reason for reason in result["Error"]] == [False, True, False]


@pytest.mark.parametrize("quotes", [frame(GRID), frame(GRID).set_index("Name"), frame(GRID).set_index("Name").T])
def test_grids_and_books_equal_the_worksheet(quotes):
    trades = frame(TRADES).astype({"Maturity": "datetime64[ns]"})
    for ours, theirs in (
        (cdsxl.grid(pd.Timestamp(TODAY), quotes, None, 0.03), udfs.cdsGrid(TODAY, GRID, 0.4, 0.03)),
        (cdsxl.book(TODAY, trades, quotes, 0.4, 0.03), udfs.cdsBook(TODAY, TRADES, GRID, 0.4, 0.03)),
        (cdsxl.buckets(TODAY, trades, quotes, 0.4, 0.03), udfs.cdsBuckets(TODAY, TRADES, GRID, 0.4, 0.03)),
    ):
        assert [list(ours.reset_index().columns), *ours.reset_index().values.tolist()] == close(theirs, MONEY)


def test_contracts():
    usd = {"currency": "USD", "holidays": [dt.date(2026, 5, 11)]}
    assert cdsxl.maturity(np.datetime64(TODAY), "5Y") == dt.date(2031, 6, 20)
    assert cdsxl.schedule(TODAY, "1Y", 100, 1e7)["Payment date"].iloc[-1] == pd.Timestamp("2027-06-21")
    figures = cdsxl.ticket(TODAY, "5Y", 100, 141, 0.4, SWAPS, 1e7, settings=usd)
    assert figures["Settlement date"] == dt.date(2026, 5, 13)
    factors = cdsxl.discount_curve(TODAY, SWAPS, settings=usd)
    points = cdsxl.upfront(TODAY, "5Y", 100, [141, 300], 0.4, factors, settings=usd)
    assert points[0] == pytest.approx(figures["Points upfront"], abs=1e-13)
    assert cdsxl.quoted_spread(TODAY, "5Y", 100, points, 0.4, SWAPS, settings=usd) == pytest.approx([141, 300])
