"""Settles how a file's text is written: its encoding, and whether its decimal mark is the point or the comma."""

import codecs
import locale
import re
import sys
from collections.abc import Sequence

from cdsxl.errors import Doubt, InputError
from cdsxl.reading.files.source import Source
from cdsxl.reading.values.cells import DecimalMark

_WESTERN = "cp1252"
_EXAMPLES = ("cp1251", "cp1252")  # the first has a letter for nearly every byte, which suits a trial
_MARKS = (  # UTF-32 comes before UTF-16, whose mark begins its own
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text has its accents one or two at a time. Longer runs are another script, and such a pair is UTF-8.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{3}|[\xc2-\xc5][\x80-\xbf]")
_SNIFFED_BYTES = 1_000
_THREE_DIGITS_ON = r"[1-9]\d{0,2}[.,]\d{3}(?!\d)"  # 1.250 is a little over one, or over a thousand


def decode(data: bytes, source: Source, notes: list[str]) -> str:
    """The file's text. A code page that had to be assumed is reported in `notes`."""
    encoding = _marked_encoding(data) or source.encoding or _unmarked_utf16(data)
    if encoding is None:
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError as error:
            encoding = _local_code_page()
            if encoding == _WESTERN and _NOT_WESTERN.search(data):
                raise _undecodable(source, error) from None
        notes.append(f"{source.name} is not UTF-8 and was read as {encoding}: if names look wrong, give --encoding")
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        raise _undecodable(source, error) from None
    except (LookupError, UnicodeError):
        reason = f'--encoding is "{encoding}": give one such as utf-8, cp1252, cp1251, cp932 or gbk'
        raise Doubt(reason, "--encoding", _EXAMPLES) from None


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators have a zero in every other byte."""
    head = data[:_SNIFFED_BYTES]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return None


def _local_code_page() -> str:
    """The code page in which Excel on this machine saves plain CSV."""
    code_page = locale.getencoding() if sys.platform == "win32" else _WESTERN
    return _WESTERN if code_page.lower() in ("cp65001", "utf-8") else code_page


def not_a_table(source: Source) -> InputError:
    return InputError(f"{source.path.name} is neither CSV nor a workbook: save its table from Excel as .xlsx or CSV")


def _undecodable(source: Source, error: UnicodeDecodeError) -> InputError:
    if b"\0\0" in error.object[:_SNIFFED_BYTES]:
        return not_a_table(source)
    line = len(error.object[: error.start + 1].splitlines())
    return Doubt(
        f"{source.name} has letters in an unknown encoding at line {line}: save it from Excel as CSV UTF-8, "
        "or give --encoding (cp1252 Western, cp1250 Central European, cp1251 Cyrillic, cp932 Japanese, gbk Chinese)",
        "--encoding",
        _EXAMPLES,
    )


def _cell(number: str) -> re.Pattern[str]:
    """Finds a line that holds just this number, with any sign and unit."""
    return re.compile(rf"^ *[-+(]?(?:{number})[ \xa0]?(?:%|bps?|k|m|mm|mn|bn|\))? *$", re.IGNORECASE | re.MULTILINE)


def _proof(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} \xa0\u202f']\d{{3}})+[{decimal}]\d+"
    millions = rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}}){{2,}}"
    return _cell(rf"(?!{_THREE_DIGITS_ON})\d+[{decimal}]\d+|{grouped}|{millions}")


_POINT = _proof(".", ",")
_COMMA = _proof(",", ".")
# With no mark, the table layer itself refuses 1,250, but takes a point for a decimal point.
_DOUBTFUL_POINT = _cell(rf"(?=\d+\.){_THREE_DIGITS_ON}")


def find_decimal_mark(rows: Sequence[Sequence[str]], separator: str | None, first_row: int, name: str) -> DecimalMark:
    """The mark that the file's own numbers prove. Without one, a number that reads two ways is refused."""
    text = "\n".join(map("\n".join, rows))
    point, comma = _POINT.search(text), "," in text and _COMMA.search(text)
    if comma and not point:
        return ","
    # Excel separates with commas only where the decimal mark is the point.
    if not comma and (point or separator == ","):
        return "."
    if unsettled := _DOUBTFUL_POINT.search(text):
        found = unsettled[0]
        row = next(number for number, cells in enumerate(rows, first_row) if any(found in cell for cell in cells))
        raise InputError(
            f'{name} row {row} has "{found.strip()}", and the file does not settle whether that point is for decimals '
            "or thousands: leave out a thousands separator (1250), or add a zero to a decimal (1.2500)"
        )
    return None
