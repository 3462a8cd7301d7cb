"""The workbook of `cdsxl book`."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from cdsxl.progress import Progress, counted
from cdsxl.reading.values.names import as_text, name_keys
from cdsxl.writing.book_columns import Pick
from cdsxl.writing.book_listings import BUCKET, NOT_AMOUNTS, ValuedBook, failures_of, listing, totals, with_terms
from cdsxl.writing.listings import NAME, Column, Line, Listing
from cdsxl.writing.report_pages import NAVY, Page, Report, new_report, plain
from cdsxl.writing.results import Facts

_CHARTED_NAMES = 10
_AMOUNTS = "In {}, for the holder of each trade: a positive value is an asset or a gain"
_CS01 = Column("cs01", "CS01", 0)


def write_book_report(valued: ValuedBook, facts: Facts, path: Path, progress: Progress) -> None:
    """A summary of totals with charts, then any groups, then each trade's value and risk, then its CS01 by tenor."""
    failures, sheets = failures_of(valued.trades), _sheets(valued)
    count, amounts = sheets["Trades"].length, _AMOUNTS.format(valued.report_currency or "the currency of the notionals")
    with new_report(path) as report:
        summary = Page(report, "Summary")
        summary.heading("CDS book", size=16)
        summary.facts([("Trades", f"{count:,}"), ("Amounts", amounts), *facts])
        summary.problems(failures or failures_of(valued.shown))
        _add_totals(summary, valued)
        done, length = 0, sum(sheet.length for sheet in sheets.values())
        for title, sheet in sheets.items():
            failed = failures_of(valued.shown) if title == "Groups" else failures
            lines = counted(sheet.lines(), length, progress, start=done)
            Page(report, title).whole_table(sheet.columns, lines, reasons=bool(failed))
            done += sheet.length
        if len(failures) < count:
            _add_charts(report, summary, valued)


def _sheets(valued: ValuedBook) -> dict[str, Listing]:
    trades, groups = valued.trades, valued.groups
    sheets = {"Groups": listing(groups, valued.picks or valued.columns(groups))} if groups else {}
    usual = with_terms(valued, listing(trades, [*valued.columns(trades, buckets=False), *valued.further]))
    sheets["Trades"] = listing(trades, valued.picks) if valued.picks and not groups else usual
    return sheets | {"CS01 by tenor": listing(trades, valued.columns(trades, values=False))}


def _figures(valued: ValuedBook, *, buckets: bool) -> list[str]:
    return [heading for heading in (valued.trades.header or ())[1:] if heading.startswith(BUCKET) == buckets]


def _add_totals(summary: Page, valued: ValuedBook) -> None:
    every = _figures(valued, buckets=False)
    columns = zip(every, listing(valued.trades, list(map(Pick, every))).columns, strict=True)
    added = {figure: column for figure, column in columns if column not in NOT_AMOUNTS}
    lines: list[Line] = [[name, *sums] for name, sums in totals(valued, list(added)).values()]
    summary.table([Column("book", "Book"), *added.values()], lines)


def _add_charts(report: Report, summary: Page, valued: ValuedBook) -> None:
    """A pair for each currency."""
    page, buckets, charts = report.chart_data(), _figures(valued, buckets=True), []
    by_currency = totals(valued, buckets)
    for currency, (name, sums) in by_currency.items():
        by_tenor: list[Line] = [
            [bucket.removeprefix(BUCKET), total] for bucket, total in zip(buckets, sums, strict=True)
        ]
        by_name, which = _largest_by_name(valued, currency), f": {name.lower()[0]}{name[1:]}" * (name != "Total")
        if by_name and by_tenor:
            charts += [
                _bars(report, page, "column", f"CS01 by tenor{which}", Column("tenor", "Tenor"), by_tenor),
                _bars(report, page, "bar", f"Net CS01 by name, largest {len(by_name)}{which}", NAME, by_name),
            ]
    summary.charts(charts)


def _largest_by_name(valued: ValuedBook, currency: str) -> list[Line]:
    trades = valued.trades
    cs01, names = trades.values[:, list(trades.header or ()).index(_CS01.title) - 1], trades.names or []
    sums: dict[str, float] = defaultdict(float)
    spellings: dict[str, str] = {}
    for row, key in enumerate(name_keys(names)):
        if valued.currencies[row] == currency and np.isfinite(cs01[row]):
            sums[spellings.setdefault(key, as_text(names[row]).strip())] += float(cs01[row])
    return [[name, total] for name, total in sorted(sums.items(), key=lambda item: -abs(item[1]))[:_CHARTED_NAMES]]


def _bars(report: Report, page: Page, kind: str, title: str, label: Column, lines: Sequence[Line]) -> Any:
    first, last = page.row + 1, page.row + len(lines)
    page.table([label, _CS01], lines)
    labels = {"label_position": "low", "reverse": kind == "bar"}
    amounts = {"num_format": "#,##0", "label_position": "high" if kind == "bar" else "low"}
    chart = report.chart(kind, title, *((amounts, labels) if kind == "bar" else (labels, amounts)), legend=False)
    chart.add_series(
        {
            "categories": [page.title, first, 0, last, 0],
            "values": [page.title, first, 1, last, 1],
            "categories_data": [plain(str(line[0])) for line in lines],
            "values_data": [line[1] for line in lines],
            "fill": {"color": NAVY},
            "gap": 60,
        }
    )
    return chart
