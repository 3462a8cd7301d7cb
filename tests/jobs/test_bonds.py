"""What cdsBonds and cdsBondCurve take, and how they fail. The bonds and quotes are illustrative."""

import pandas as pd
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import BONDS, GRID, NA, TODAY, TRADES, assert_failure, assert_refused, changed, column, turned

USD = "currency=USD"
RATES = [["Currency", "Rate"], ["USD", 0.03], ["EUR", 0.02], ["GBP", 0.035]]


def valued(bonds=BONDS, quotes=GRID, settings=USD, rates=0.03, recovery=0.4):
    return udfs.cdsBonds(TODAY, bonds, quotes, recovery, rates, settings)


def curve(bonds=BONDS, settings=USD, rates=0.03):
    return udfs.cdsBondCurve(TODAY, bonds, 0.4, rates, settings)


def beside(heading, *cells, bonds=BONDS):
    return [[*row, cell] for row, cell in zip(bonds, (heading, *cells), strict=True)]


def coupons(*cells, heading="Coupon"):
    return [[*row[:2], cell, row[3]] for row, cell in zip(BONDS, (heading, *cells), strict=True)]


def same(rows):
    return [pytest.approx(row, abs=1e-8) for row in rows]


@pytest.mark.parametrize(
    ("bonds", "code", "words"),
    [
        (changed(BONDS, 1, 0, None), "#VALUE!", ["Name"]),
        (changed(BONDS, 1, 1, "Perpetual"), "#VALUE!", ["Maturity", "perpetual"]),
        (changed(BONDS, 1, 1, "2026-01-15"), "#VALUE!", ["matures on 2026-01-15"]),
        (changed(BONDS, 1, 1, "2026-05-08"), "#VALUE!", ["settles on 2026-05-08"]),
        (changed(BONDS, 1, 1, "2199-05-08"), "#VALUE!", ["100 years"]),
        (changed(BONDS, 1, 2, "SOFR+120"), "#VALUE!", ["Coupon", "floating"]),
        (changed(BONDS, 1, 2, 500), "#VALUE!", ["Coupon", "bp"]),
        (changed(BONDS, 1, 2, None), "#VALUE!", ["Coupon", "empty"]),
        (changed(BONDS, 1, 3, 1.006), "#VALUE!", ["Price", "per 100"]),
        (changed(BONDS, 1, 3, NA), "#N/A", ["Price"]),
        (beside("Frequency", 3, 2, None), "#VALUE!", ["Frequency", "1, 2, 4 or 12"]),
        (beside("Day count", "ACT/360", "30/360", None), "#VALUE!", ["Day count", "ACT/ACT"]),
        (beside("Settlement", "2026-05-01", "2026-05-08", None), "#VALUE!", ["Settlement", "before the trade date"]),
        (beside("Callable", "Yes", "No", None), "#VALUE!", ["callable", "Workout date"]),
        (beside("Workout date", "2029-01-01", None, None), "#VALUE!", ["Workout date", "after"]),
        (beside("Coupon type", "Floating", "Fixed", None), "#VALUE!", ["floating"]),
        (beside("Bond type", "Convertible", "Bullet", "Corp"), "#VALUE!", ["convertible"]),
        (beside("Maturity type", "CALLABLE", "AT MATURITY", None), "#VALUE!", ["Workout date"]),
        (beside("Next call date", "2027-11-15", None, "n/a"), "#VALUE!", ["callable", "Workout date"]),
        (changed(BONDS, 1, 0, "Alpha FRN"), "#VALUE!", ["floating"]),
        (beside("Perpetual", "Y", "N", "N"), "#VALUE!", ["perpetual"]),
        (beside("Currency", "EUR", "USD", "USD"), "#VALUE!", ["none for EUR"]),
    ],
)
def test_a_bad_bond_fails_its_own_row(bonds, code, words):
    _, bad, *good = valued(bonds)
    for cell in bad[1:]:
        assert_failure(cell, code, "bonds row 2", *words)
    assert good == same(valued()[2:])
    _, bad, *good = curve(bonds)
    assert_failure(bad[2], code, *words)
    assert [row[:5] for row in good] == same(curve([BONDS[0], *BONDS[2:]])[1:])


@pytest.mark.parametrize(
    ("bonds", "settings"),
    [
        (coupons(4.25, 5, 7.875), USD),
        (coupons("4.25%", 0.05, "7.875 %"), USD),
        (coupons(4.25, "5%", "7.875", heading="Coupon (%)"), USD),
        (coupons(0.0425, 0.05, 0.07875, heading="Cpn %"), f"{USD}; bond coupon unit=decimal"),
        (beside("Ccy", "USD", None, "USD"), None),
        (beside("Frequency", "Semi-annual", "S/A", 2.0), USD),
        (beside("Settlement", "T+1", 1, "2026-05-08"), f"{USD}; settlement days=3"),
        (beside("Basis", "30/360", "30/360", "30/360"), "currency=USD; bond day count=ACT/ACT"),
        (beside("Clean price", *column(BONDS[1:], 3), bonds=changed(BONDS, 1, 3, 103)), USD),
        (changed(BONDS, 0, 3, "PX_LAST"), USD),
        (changed(BONDS, 0, 3, "Bond price"), USD),
        (changed(BONDS, 0, 3, "Level"), f"{USD}; price column=Level"),
        (beside("ISIN", "XS1", "XS2", "XS3"), USD),
        ([["Issuer", "Maturity date", "Coupon rate", "Clean price"], *BONDS[1:]], USD),
        (pd.DataFrame(BONDS[1:], columns=BONDS[0]).set_index("Name"), USD),
    ],
)
def test_the_same_bonds_written_another_way(bonds, settings):
    assert valued(bonds, settings=settings) == same(valued())


def test_the_result_lies_beside_the_bonds():
    header, first, *rest = valued()
    gaps = [[None] * 4, *BONDS[:2], [None] * 4, *BONDS[2:]]
    assert valued(gaps) == same([[""] * 8, header, first, [""] * 8, *rest])
    assert valued(turned(BONDS)) == same(turned(valued()))


def test_a_coupon_in_the_wrong_unit_is_not_valued_in_silence():
    _, percent, fraction, other = valued(coupons(4.25, 0.05, 7.875))
    assert_failure(fraction[1], "#VALUE!", "0.05 looks like a fraction", "bond coupon unit")
    assert [percent, other] == same(valued()[1::2])
    assert_failure(valued(coupons(4.25, 0.125, 7.875))[2][1], "#VALUE!", "fraction")  # at 102.4, it pays no 0.125%
    low = changed(coupons(4.25, 0.125, 7.875), 2, 3, 75)
    assert valued(low) == same(valued(changed(low, 2, 2, "0.125%")))
    assert_failure(valued(coupons(4.25, 0.05, 0.07), settings=f"{USD}; bond coupon unit=decimal")[1][1], "#VALUE!")
    assert_refused(valued(coupons(0.125, 0.25, 0.1, heading="Coupon (%)")), "bond coupon unit")
    assert_refused(valued(coupons(12.5, 20, 25, heading="Coupon (bp)")), "bp")


def test_a_dirty_price_is_not_taken_for_a_clean_one():
    assert_refused(valued(changed(BONDS, 0, 3, "Dirty price")), "price")
    assert_refused(valued(changed(BONDS, 0, 3, "Price (dirty)")), "clean")


def test_a_workout_date_serves_as_the_maturity():
    called = beside("Workout date", "2028-11-15", None, None, bonds=changed(BONDS, 1, 1, "2040-11-15"))
    assert valued(beside("Callable", "Y", "N", "", bonds=called)) == same(valued())


def test_each_currency_has_its_rates_and_its_usual_terms():
    _, dollars, euros, pounds = valued(beside("Currency", "USD", "EUR", "GBP"), settings=None, rates=RATES)
    terms = "bond frequency=1; bond day count=ACT/ACT; settlement days=2"
    assert [dollars, euros] == same([valued()[1], valued(settings=terms, rates=0.02)[2]])
    assert_failure(pounds[1], "#VALUE!", "GBP", "bond frequency", "bond day count", "settlement days")
    assert_refused(valued(beside("Currency", "USD", "EUR", "USD"), settings=None), "EUR and USD", "one set of rates")
    assert_refused(valued(beside("Frequency", 2, 2, 2), settings=None), "bond day count", "settlement days")


def test_a_bond_finds_its_curve_as_a_trade_does():
    quotes = [
        ["Name", "Tier", "Currency", "Recovery", "5Y"],
        *(["ALPHA", "SNRFOR", "EUR", 0.4, 70], ["Alpha", "SUBLT2", "EUR", 0.2, 150]),
    ]
    _, senior, junior, unknown = valued(beside("Tier", "Senior", "Sub", "Senior"), quotes, None, RATES)
    in_euros = {"settings": "currency=EUR", "rates": 0.02}
    assert senior == pytest.approx(valued(quotes=[["Name", "5Y"], ["Alpha", 70]], **in_euros)[1])
    assert junior == pytest.approx(valued(quotes=[["Name", "5Y"], ["Alpha", 150]], recovery=0.2, **in_euros)[2])
    assert_failure(unknown[1], "#N/A", "Beta", "not among the names")
    assert_failure(valued(BONDS, quotes, None, RATES)[1][1], "#VALUE!", "the bond's Tier")
    assert_failure(valued(beside("Recovery", 0.3, 0.4, None))[1][1], "#VALUE!", "0.3", "0.4")


def test_quotes_may_be_of_several_kinds():
    price = 100 - float(cdsxl.upfront(TODAY, "5Y", 500, 427, 0.4, 0.03, settings=USD))
    mixed = [
        ["Name", "Tenor", "Coupon", "Spread", "Price"],
        ["Alpha", "5Y", 100, 70, None],
        ["Beta", "5Y", 500, None, price],
    ]
    assert valued(quotes=mixed) == same(valued(quotes=[["Name", "5Y"], ["Alpha", 70], ["Beta", 427]]))


def test_a_quote_that_no_curve_fits_fails_only_the_bonds_that_reach_it():
    _, short, long, _ = valued(quotes=changed(GRID, 1, 4, 5))
    assert [short] == same(valued()[1:2])
    assert_failure(long[1], "#NUM!", "quotes row 2", "10Y", "floor")


def test_a_bond_dearer_than_a_riskless_one_keeps_its_other_figures():
    _, row, *_ = valued(changed(BONDS, 1, 3, 104))
    assert_failure(row[5], "#NUM!", "riskless")
    assert row[7] == row[5]
    assert row[3] < 0 < row[6]
    ceiling = float(row[5].split("ceiling of ")[1].split(",")[0])
    assert valued(changed(BONDS, 1, 3, ceiling), None)[1][5] == pytest.approx(0, abs=0.01)


def test_two_bonds_with_one_maturity_fail_their_name():
    _, first, second, other = curve(changed(BONDS, 2, 1, "2028-11-15"))
    assert_failure(first[2], "#VALUE!", "2028-11-15", "twice")
    assert [second[2], other] == [first[2], pytest.approx(curve()[3])]


def test_a_bond_that_needs_a_negative_hazard_follows_the_setting():
    bonds = [*changed(BONDS, 2, 3, 111), ["Alpha", "2036-05-15", 0.05, 99]]
    _, short, dear, _, longer = curve(bonds)
    assert [short] == same(curve()[1:2])
    assert_failure(dear[2], "#NUM!", "bonds row 3", "ceiling of", "negative hazard")
    assert longer[2] == dear[2]
    assert curve(bonds, f"{USD}; negative hazard=floor")[2][2:4] == pytest.approx([short[2], 0])
    allowed = curve(bonds, settings := f"{USD}; negative hazard=allow")
    assert allowed[2][3] < 0
    assert column(valued(bonds, allowed, settings)[1:], 4) == pytest.approx(column(bonds[1:], 3))


def test_a_curve_keeps_what_tells_it_apart():
    bonds = beside("Recovery", 0.4, 0.2, None, bonds=beside("Tier", "Senior", "Sub", "Senior"))
    bonds = beside("Currency", "USD", "EUR", "USD", bonds=changed(bonds, 2, 3, 110))
    result = curve(bonds, None, RATES)
    assert result[0][5:] == ["Tier", "Currency", "Recovery"]
    assert column(valued(bonds, result, None, RATES)[1:], 7) == pytest.approx([0] * 3, abs=1e-7)
    assert_failure(curve(beside("Recovery", 0.4, 0.2, 0.4))[1][2], "#VALUE!", "Recovery")


def test_python_raises_or_reports():
    bonds = changed(BONDS, 1, 1, "soon")
    with pytest.raises(cdsxl.InputError, match="soon"):
        cdsxl.bond_curve(TODAY, bonds, 0.4, 0.03, settings=USD)
    table = cdsxl.bond_curve(TODAY, bonds, 0.4, 0.03, settings=USD, on_error="report")
    assert table["Maturity"].tolist() == [pd.NaT, pd.Timestamp("2033-02-28"), pd.Timestamp("2030-08-01")]
    assert (table["Error"] != "").tolist() == [True, False, False]
    alone = cdsxl.bonds(TODAY, BONDS, None, 0.4, 0.03, settings=USD)
    assert alone.columns[alone.isna().all()].tolist() == ["CDS price", "CDS spread", "Basis"]


def test_cds_read_knows_a_list_of_bonds():
    account = {item: rest for item, *rest in udfs.cdsRead(beside("Face", 1e6, 1e6, 1e6, bonds=coupons(4.25, 5, 7.875)))}
    assert account["Layout"][0] == "a list of bonds"
    assert [account["Coupon"][1], account["Price"][1], account["Face"][0]] == ["percent", "clean, per 100", "not used"]
    assert "Frequency, Day count, Settlement" in account["Check"][0]
    assert "Fails" in column(udfs.cdsRead(beside("Callable", "Y", "N", "N")))


@pytest.mark.parametrize(
    "settings", [None, "quote=price", "quote=price; coupon unit=decimal", "quote=price; coupon=100; coupon unit=bp"]
)
@pytest.mark.parametrize("bonds", [BONDS, beside("Spread", 90, 130, 450), turned(BONDS)])
def test_bonds_are_never_read_as_cds_quotes(bonds, settings):
    assert_refused(udfs.cdsGrid(TODAY, bonds, 0.4, 0.03, settings), "list of bonds", "cdsBondCurve")
    assert_refused(udfs.cdsBook(TODAY, TRADES, bonds, 0.4, 0.03, settings), "list of bonds")
    assert_refused(udfs.cdsCurve(TODAY, [row[1:] for row in BONDS[:3]], 0.4, 0.03, settings), "list of bonds")


@pytest.mark.parametrize(("coupon", "unit"), [(500, "bp"), (5, "percent"), (0.05, "decimal")])
def test_a_list_of_cds_prices_stays_one(coupon, unit):
    prices = [BONDS[0], ["Alpha", "2029-06-20", coupon, 104], ["Alpha", "2031-06-20", coupon, 105]]
    assert "bonds" not in udfs.cdsRead(prices)[0][1]
    assert 0.5 < udfs.cdsGrid(TODAY, prices, 0.4, 0.03, f"quote=price; coupon unit={unit}")[1][2] < 1


@pytest.mark.parametrize(
    ("bonds", "setting"),
    [
        (beside("Cpn frq", 1, 1, 1), "frequency column"),
        (beside("Expected settle", "2026-05-12", None, None), "settlement column"),
        (beside("Loss given default", 0.8, 0.8, 0.8), "Recovery"),
        (beside("Price", 99, 98, 97), "price column"),
        ([[*row[:3], "Level" if row is BONDS[0] else row[3]] for row in BONDS], "price column"),
    ],
)
def test_a_column_that_may_change_the_figures_is_a_doubt(bonds, setting):
    assert_refused(valued(bonds), setting)


def test_a_bond_with_no_cds_says_how_to_get_its_other_figures():
    assert_failure(valued(quotes=GRID[:2])[3][2], "#N/A", "Beta", "quotes left empty")


def test_the_limit_on_maturities_is_for_each_curve():
    def quotes(names):
        return [["Name", "Maturity", "Spread"], *([f"N{at % names}", 46_500 + at, 100] for at in range(1_001))]

    trade = [TRADES[0], ["N0", "Buy", 1e7, 46_500, 100]]
    assert udfs.cdsBook(TODAY, trade, quotes(250), 0.4, 0.03)[1][4] == pytest.approx(100)
    assert_refused(udfs.cdsBook(TODAY, trade, quotes(1), 0.4, 0.03), "a curve", "1,001", "1,000")


def test_a_cds_spread_of_zero_gives_no_basis():
    alpha, _, beta = valued(quotes=[["Name", "5Y"], ["Alpha", 0], ["Beta", 400]])[1:]
    assert_failure(alpha[-1], "#VALUE!", "Alpha", "is 0")
    assert beta[-1] == pytest.approx(beta[-2] - beta[-3])


def test_names_with_maturities_of_their_own_are_valued_together_as_each_is_alone():
    def bonds_of(name):
        return [[f"N{name}", 46_500 + 900 * step + 7 * name, 0.05, 100 - step] for step in range(2 + name % 2)]

    bonds = [BONDS[0], *(bond for name in range(30) for bond in bonds_of(name))]
    together, alone = curve(bonds), curve([BONDS[0], *bonds_of(3)])
    trade = [TRADES[0], ["N3", "Buy", 1e7, "2030-12-20", 100]]
    book, hedge = (
        [function(TODAY, trade, quotes, 0.4, 0.03) for quotes in (together, alone)]
        for function in (cdsxl.book, cdsxl.hedge)
    )
    assert book[0].to_numpy() == pytest.approx(book[1].to_numpy())
    assert hedge[0][hedge[1].columns].to_numpy() == pytest.approx(hedge[1].to_numpy())
    assert column(valued(bonds, together)[1:], 4) == pytest.approx(column(bonds[1:], 3))
    survival = cdsxl.grid(TODAY, together, 0.4, 0.03)
    assert [survival[row[1]][row[0]] for row in alone[1:]] == pytest.approx(column(alone[1:], 2))


def test_a_curve_from_bonds_is_not_read_back_in_another_spread_unit():
    settings = "currency=USD; spread unit=percent"
    curves = udfs.cdsBondCurve(TODAY, BONDS, 0.4, 0.03, settings)
    assert_refused(udfs.cdsGrid(TODAY, curves, 0.4, 0.03, settings), "Par spread (bp)", "spread unit")
