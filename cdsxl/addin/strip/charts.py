"""Strip's charts, under the inputs. All are drawn against time, and leave out empty and failed cells."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cdsxl.addin.strip.panel import WIDTH, Panel
from cdsxl.addin.strip.steps import DATE, PERCENT, Block, Steps, parts_of, within_one_address
from cdsxl.core.curves import Floats
from cdsxl.writing.results import Result

MOST_SERIES = 8
_HEIGHT = 15
_POINTS, _POINTS_AND_LINES, _LINES = -4169, 74, 75  # Excel's XlChartType: all are scatter charts


class Curve(NamedTuple):
    name: Block
    cells: Block  # one row or column
    drawn: Sequence[int]  # those of them that hold a number


def chart_curves(steps: Steps, panel: Panel, curves: Sequence[Curve], years: Floats, maturities: Block | None) -> None:
    """Draws survival against time. `years` and `maturities` are level with each curve's cells.

    Pass no maturities where some are text, such as 5Y, which a chart would space evenly. The years are then written
    under the chart.
    """
    curves = [curve for curve in curves if curve.drawn]
    if not curves:
        return
    area = _add_chart(steps, panel)
    if maturities is None:
        maturities = Block(area.bottom + 3, area.left, len(years))
        steps.add("text", maturities.cell(-1, 0), "Years, for the chart only")
        for place in np.flatnonzero(np.isfinite(years)).tolist():
            steps.add("text", maturities.cell(place, 0), round(float(years[place]), 3))

    title = "Survival probability" + (f": first {MOST_SERIES} names" if len(curves) > MOST_SERIES else "")
    for curve in curves[:MOST_SERIES]:
        shown = within_one_address(maturities, within_one_address(curve.cells, curve.drawn))
        steps.add("series", parts_of(curve.cells, shown), parts_of(maturities, shown), str(curve.name))
        if len(shown) < len(curve.drawn):
            title = f"Survival probability: first {len(shown)} points"
    in_order = all((np.diff(years[list(curve.drawn)]) > 0).all() for curve in curves[:MOST_SERIES])
    steps.add("title", panel.corner, title, _POINTS_AND_LINES if in_order else _POINTS)


def history_copy_width(result: Result) -> int:
    """The columns needed for a copy of a history with #N/A in its gaps, which a chart would otherwise draw as 0."""
    charted = result.values[:, :MOST_SERIES]
    return 0 if np.isfinite(charted).all() else 1 + charted.shape[1]


def chart_history(steps: Steps, panel: Panel, table: Block, result: Result) -> None:
    area, count = _add_chart(steps, panel), min(table.width - 1, MOST_SERIES)
    figures = Block(table.top + 1, table.left, table.height - 1, 1 + count)
    if history_copy_width(result):
        copy = Block(area.bottom + 3, area.left, figures.height, figures.width)
        steps.add("text", copy.cell(-1, 0), "For the chart only, with #N/A in the gaps")
        steps.add("format", copy, detail=PERCENT)
        steps.add("format", copy.column(0), detail=DATE)
        steps.add("formula", copy, f"=IF(ISNUMBER({figures}),{figures},NA())")
        figures = copy
    for column in range(1, 1 + count):
        steps.add("series", figures.column(column), str(figures.column(0)), str(table.cell(0, column)))
    gaps = np.diff([day for day in result.names or () if not isinstance(day, str)])
    in_order = len(gaps) and ((gaps > 0).all() or (gaps < 0).all())
    some = f": first {count} series" if count < table.width - 1 else ""
    steps.add("title", panel.corner, f"Default probability{some}", _LINES if in_order else _POINTS)


def _add_chart(steps: Steps, panel: Panel) -> Block:
    area = Block(panel.below.top, panel.below.left, _HEIGHT, WIDTH)
    steps.add("chart", area)
    return area
