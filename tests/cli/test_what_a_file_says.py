"""Bands, titles and spare columns of a file that bear on what its figures mean."""

import pytest

from tests.cli.running import assert_refused, run, write

MARKET = "--trade-date", "2026-05-07", "--rates", "3%"


def strip(tmp_path, text, *flags):
    return run("strip", write(tmp_path / "q.csv", text.replace("|", "\n")), *flags, "--format", "csv")


@pytest.mark.parametrize(
    ("text", "same_as", "flags"),
    [
        (",Maturity,A|0,1,50|1,5,90", "Name,1,5|A,50,90", ()),
        (",Tenor,Spread|0,1Y,50|1,5Y,90", "Tenor,Spread|1Y,50|5Y,90", ()),
        ("Name,Spread (bp),,Change (bp),|,3Y,5Y,1M,3M|A,50,90,2,4", "Name,3Y,5Y|A,50,90", ()),
        (
            "Name,Recovery,Upfront (%),|,,1Y,5Y|A,0.4,5,9",
            "Name,1Y,5Y|A,5,9",
            ("--set", "quote=upfront", "--set", "coupon=500"),
        ),
        ("Trade Date,Ticker,5Y|2026-05-04,A,50|2026-05-05,A,51", "Date,5Y|2026-05-04,50|2026-05-05,51", ()),
        ("Date,Counterparty,5Y|2026-05-07,A,50|2026-05-07,B,51", "Name,5Y|A,50|B,51", ()),
    ],
)
def test_read_like_the_plain_file(text, same_as, flags, tmp_path):
    ours, plain = (strip(tmp_path, each, *MARKET, *flags) for each in (text, same_as))
    assert (ours.status, ours.out) == (0, plain.out)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name,Upfront,|,1Y,5Y|A,5,9", ["Upfront", "quote"]),
        ("Name,Quoted spread,|,1Y,5Y|A,500,900", ["quote=quoted spread"]),
        ("Tenor,Spread,LGD|1Y,50,0.75|5Y,90,0.75", ["LGD"]),
        ("Assumes 25% recovery|Name,1Y,5Y|A,50,90", ["--recovery"]),
        ("RR = 25%|Name,1Y,5Y|A,50,90", ["--recovery"]),
        ("All figures in percent|Name,1Y,5Y|A,0.5,1.9", ["spread unit"]),
    ],
)
def test_refused(text, words, tmp_path):
    assert_refused(strip(tmp_path, text, *MARKET), *words)


def test_titles_of_rates_and_trades(tmp_path):
    quotes = write(tmp_path / "q.csv", "Name,5Y\nA,90\n")
    rates = write(tmp_path / "r.csv", "Rates in percent\nTenor,Rate\n1Y,0.05\n5Y,0.2\n")
    assert_refused(run("strip", quotes, *MARKET[:3], rates, "--set", "currency=JPY"), "4.25%")
    trades = write(tmp_path / "t.csv", "CDS book (in $m)\nName,Side,Notional,Maturity,Coupon\nA,Buy,10,5Y,100\n")
    assert_refused(run("book", trades, quotes, *MARKET), "10m")
