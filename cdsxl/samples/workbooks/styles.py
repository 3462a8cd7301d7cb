"""Cell styles, as XlsxWriter's properties. Combine them with |."""

from typing import Any

from cdsxl.writing.report_pages import NAVY

Style = dict[str, Any]

TITLE: Style = {"bold": True, "font_size": 18, "font_color": NAVY, "valign": "vcenter"}
HEADING: Style = {"bold": True, "font_size": 12, "font_color": NAVY}
WRAPPED: Style = {"text_wrap": True, "valign": "top", "align": "left"}
NOTE: Style = WRAPPED | {"font_size": 10, "font_color": "#595959"}
REMARK: Style = NOTE | {"indent": 1, "valign": "bottom"}  # beside a cell
CAUTION: Style = {"bold": True, "font_color": "#9C5700"}
QUIET: Style = {"font_size": 9, "font_color": "#7F7F7F"}
PROBLEM: Style = NOTE | {"font_color": "#C00000"}
ALARM: Style = PROBLEM | {"bold": True}
BOLD: Style = {"bold": True}

HEADER: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True}
RULED: Style = {"bottom": 1, "bottom_color": "#D9D9D9"}
INPUT: Style = {"font_color": "#0000FF", "bg_color": "#FFF9E5", "border": 1, "border_color": "#D9D9D9"}
INPUT_TAB = "#FFD966"

PASSED: Style = {"font_color": "#006100", "bg_color": "#C6EFCE"}
FAILED: Style = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}
NOT_RUN: Style = {"font_color": "#404040", "bg_color": "#E7E6E6"}


def figure(number_format: str) -> Style:
    return {"num_format": number_format, "align": "right"}


TEXT: Style = {"align": "left"}
INDENTED: Style = TEXT | {"indent": 1}  # after a column of figures
GENERAL = figure("General")
DATE = figure("d mmm yyyy")
AMOUNT = figure("#,##0")
YEARS = figure("0.00")
SPREAD = figure("#,##0.00")
FACTOR = figure("0.0000")
PERCENT = figure("0.000%")
RECOVERY = figure("0.0%")
