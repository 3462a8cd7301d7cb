"""The factors of a proxy: the columns of labels that both the quoted and the unquoted names have."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.errors import InputError
from cdsxl.reading.headers import wordings
from cdsxl.reading.headers.header import ask_to_ignore, could_each_be
from cdsxl.reading.headers.headings import role_of, tenor_mentioned
from cdsxl.reading.quotes.identity import LABEL_READERS
from cdsxl.reading.values.cells import Cell, error_code, is_blank, looks_numeric, shown, squeezed, unreadable
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.labels import GRADES, letter_grade
from cdsxl.reading.values.maturities import shows_date
from cdsxl.reading.values.names import as_text, name_keys, on_one_line
from cdsxl.reading.values.roles import Role
from cdsxl.reading.values.table import SAMPLE

Columns = Mapping[str, Sequence[Cell]]  # by heading

RATING = "Rating"
# Markit's short forms.
_SAME_LEVEL = {"namer": "northamerica", "latamer": "latinamerica", "latam": "latinamerica", "eeur": "easterneurope"}


class Factor(NamedTuple):
    heading: str  # among the unquoted names
    quoted_heading: str
    levels: Sequence[str]  # as they are shown, in order
    quoted: Integers  # each quoted name's level, or -1 if it has none
    unquoted: Integers
    unread: Mapping[int, InputError]  # why an unquoted name has none


def family_of(heading: Cell) -> tuple[str, int] | None:
    """Such as Rating for AvRating, and how narrow the wording is."""
    word = squeezed(heading) if isinstance(heading, str) else ""
    matches = (
        (family, rank)
        for family, spellings in wordings.PROXY_FACTORS.items()
        for rank, wording in enumerate(spellings)
        if re.fullmatch(wording, word)
    )
    return next(matches, None)


def shared_factors(quoted: Columns, unquoted: Columns) -> list[Factor]:
    """In the order of the unquoted names' columns."""
    quoted, unquoted = _of_labels(quoted), _of_labels(unquoted)
    partners = dict(_pairs(list(quoted), list(unquoted)))
    _check_none_is_dropped(quoted, unquoted, partners)
    shared = [heading for heading in unquoted if heading in partners]
    filled = [each for each in shared if not all(map(is_blank, (*unquoted[each], *quoted[partners[each]])))]
    return [_factor(heading, partners[heading], quoted, unquoted) for heading in filled]


def _check_none_is_dropped(quoted: Columns, unquoted: Columns, partners: Mapping[str, str]) -> None:
    """Two columns that are left unpaired may be one factor, as their headings or most of their labels show."""
    has_rating = any(map(_is_rating, partners))
    for ours, theirs in product(unquoted.keys() - partners.keys(), quoted.keys() - set(partners.values())):
        own, other = (set(name_keys(cells[:SAMPLE])) - {""} for cells in (unquoted[ours], quoted[theirs]))
        shorter, longer = sorted((squeezed(ours), squeezed(theirs)), key=len)
        are_ratings = _is_rating(ours) and _is_rating(theirs)
        if (
            not has_rating
            if are_ratings
            else len(other) > 1
            and (
                shorter in longer
                or (2 * len(own & other) > len(own) and not own <= {"y", "n", "yes", "no", "true", "false"})
            )
        ):
            doubt = f"{shown(ours)} and {shown(theirs)} may both be {'the rating' if are_ratings else 'one factor'}"
            raise ask_to_ignore(f"{doubt}. Head them alike, or pass over one", [ours])


def _is_rating(heading: str) -> bool:
    return (family_of(heading) or ("",))[0] == RATING or "rating" in heading.casefold()


def candidates(columns: Columns) -> str:
    """The headings that could be factors, for a message."""
    return ", ".join(map(shown, list(_of_labels(columns))[:8])) or "none"


def _of_labels(columns: Columns) -> Columns:
    return {heading: cells for heading, cells in columns.items() if _holds_labels(heading, cells)}


def _holds_labels(heading: str, cells: Sequence[Cell]) -> bool:
    """Words or codes, but no amounts or dates."""
    if re.fullmatch(wordings.NO_PROXY_FACTOR, squeezed(heading)) or tenor_mentioned(heading):
        return False
    if role_of(heading) not in (None, Role.COUNTRY, Role.KIND, *LABEL_READERS):
        return False
    sample = list(islice((cell for cell in cells if not (is_blank(cell) or error_code(cell))), SAMPLE))
    if family_of(heading) or not sample:  # a rating that failed to be looked up is still a factor
        return bool(sample) or (role_of(heading) not in LABEL_READERS and (any(cells) or bool(family_of(heading))))
    return not any(shows_date(cell) or (looks_numeric(cell) and not _is_code(cell)) for cell in sample)


def _is_code(cell: Cell) -> bool:
    return re.fullmatch(r"\d{1,2}", as_text(cell).strip()) is not None


def _pairs(quoted: list[str], unquoted: list[str]) -> Iterator[tuple[str, str]]:
    """Headings that are spelled alike, and then a pair from each family that has none yet."""
    spelled = {squeezed(heading): heading for heading in quoted}
    alike = [heading for heading in unquoted if squeezed(heading) in spelled]
    yield from ((heading, spelled[squeezed(heading)]) for heading in alike)
    for family in wordings.PROXY_FACTORS:
        ours, theirs = _plainest(unquoted, family), _plainest(quoted, family)
        if ours and theirs and not _plainest(alike, family):
            for rivals in (ours, theirs):
                if len(rivals) > 1:
                    raise ask_to_ignore(f"{could_each_be(family, rivals)}. Pass over all but one", rivals[1:])
            yield ours[0], theirs[0]


def _plainest(headings: Sequence[str], family: str) -> list[str]:
    ranks = {heading: found[1] for heading in headings if (found := family_of(heading)) and found[0] == family}
    return [heading for heading, rank in ranks.items() if rank == min(ranks.values())]


def _factor(heading: str, quoted_heading: str, quoted: Columns, unquoted: Columns) -> Factor:
    read = _reader(heading)
    theirs, ours = read_distinct(quoted[quoted_heading], read), read_distinct(unquoted[heading], read)
    texts = sorted({text for text in {*theirs, *ours} if isinstance(text, str)}, key=_in_order)
    spellings = {_key(text): text for text in reversed(texts)}
    levels = sorted(spellings.values(), key=_in_order)
    places = {_key(text): place for place, text in enumerate(levels)}
    numbers: dict[str | InputError, int] = {text: places[_key(text)] for text in texts}
    quoted_levels, own_levels = (np.array([numbers.get(text, -1) for text in side]) for side in (theirs, ours))
    unread = {row: text for row, text in enumerate(ours) if isinstance(text, InputError)}
    return Factor(heading, quoted_heading, levels, quoted_levels, own_levels, unread)


def _reader(heading: str) -> Callable[[Cell], str]:
    plain = LABEL_READERS.get(role_of(heading) or Role.NAME, _grade if _is_rating(heading) else on_one_line)
    return partial(_level, plain, heading)


def _level(read: Callable[[Cell], str], heading: str, cell: Cell) -> str:
    # NA is North America or Namibia, as often as it is a missing value.
    text = "" if error_code(cell) and cell != "NA" else read(cell)
    if not squeezed(text):
        raise InputError(str(unreadable(cell, f"its {heading[:40]}: fill it in")), error_code(cell) or "#N/A")
    return text


def _grade(cell: Cell) -> str:
    return "NR" if cell == "NA" else letter_grade(on_one_line(cell)) or on_one_line(cell)


def _key(text: str) -> str:
    word = squeezed(text.replace("&", "and")) + ("" if text[-1] not in "+-" else text[-1])
    return _SAME_LEVEL.get(word, word)


def _in_order(text: str) -> tuple[int, str, str]:
    return GRADES.index(text) if text in GRADES else len(GRADES), text.casefold(), text
