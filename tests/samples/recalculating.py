from openpyxl.utils import get_column_letter


def recalculated(book):
    """Every cell that shows something, by sheet and address. An error is None."""
    book.recalculate()
    return {
        (sheet, f"{get_column_letter(column)}{row}"): value
        for sheet in book.sheet_names()
        for row, values in enumerate(book.values(sheet), 1)
        for column, value in enumerate(values, 1)
        if value != ""
    }


def column(book, sheet, address):
    return [value for [value] in book.values(sheet, address)]
