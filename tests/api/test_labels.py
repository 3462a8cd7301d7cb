import datetime as dt
import pickle

import pandas as pd
import pytest

import cdsxl
from tests.support import TODAY, TRADES, day

DATE = dt.date(2031, 6, 20)
QUOTES = [["Name", "1Y", "2031-06-20", "Rating"], ["Alpha", 40, 70, "A"], ["Beta", 90, 160, "A"]]
OWN_QUOTES = [[*TRADES[0], "Spread"], ["Alpha", "Buy", 1e7, DATE, 100, 70]]
CALLS = {
    "grid": lambda: cdsxl.grid(TODAY, QUOTES, 0.4, 0.03, on_error="report"),
    "history": lambda: cdsxl.history([["Date", *QUOTES[0][1:3]], [TODAY, 40, 70]], 0.4, 0.03),
    "buckets": lambda: cdsxl.buckets(TODAY, TRADES[:2], QUOTES, 0.4, 0.03),
    "buckets on own quotes": lambda: cdsxl.buckets(TODAY, OWN_QUOTES, None, 0.4, 0.03, by="Total"),
    "hedge": lambda: cdsxl.hedge(TODAY, TRADES[:2], QUOTES, 0.4, 0.03),
    "proxy": lambda: cdsxl.proxy(QUOTES, [["Name", "Rating", "Recovery"], ["X", "A", 0.4]]),
}


@pytest.mark.parametrize("call", CALLS)
def test_a_dated_column_is_labelled_by_its_date_and_found_by_its_serial_number_too(call):
    table, serial = CALLS[call](), day(DATE)
    assert DATE in list(table.columns)
    assert serial in table.columns
    assert serial + 1 not in table.columns
    first = table[DATE].iloc[0]
    for each in (table, table.copy(), table.iloc[:1], pickle.loads(pickle.dumps(table))):
        row = each.index[0]
        assert each[serial].iloc[0] == each.loc[row, serial] == each.loc[row][serial] == first
        assert each[[serial]].iloc[0, 0] == first
    with pytest.raises(KeyError):
        table[serial + 1]


def test_such_a_result_serves_as_quotes():
    survival = cdsxl.grid(TODAY, QUOTES, 0.4, 0.03)
    spreads = cdsxl.grid(TODAY, survival, 0.4, 0.03, settings="quote=survival", measure="spread")
    assert spreads[DATE].tolist() == pytest.approx([70, 160])


@pytest.mark.parametrize(("levels", "name"), [(["Name", "Tenor"], "Spread"), ([None, None], None)])
def test_a_series_by_name_and_tenor_is_a_long_table(levels, name):
    index = pd.MultiIndex.from_product([["Alpha", "Beta"], ["1Y", "5Y"]], names=levels)
    result = cdsxl.grid(TODAY, pd.Series([40.0, 70, 90, 160], index, name=name), 0.4, 0.03, measure="spread")
    assert result.loc["Beta"].to_dict() == pytest.approx({"1Y": 90, "5Y": 160})
