"""The factors of a proxy: the columns of labels that both the quoted and the unquoted names have."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from cdsxl.core.curves import Integers
from cdsxl.errors import InputError
from cdsxl.reading.headers.header import ask_to_ignore
from cdsxl.reading.headers.headings import role_of, tenor_mentioned
from cdsxl.reading.headers.wordings import Role
from cdsxl.reading.quotes.identity import LABEL_READERS
from cdsxl.reading.values.cells import Cell, error_code, is_blank, looks_numeric, shown, squeezed, unreadable
from cdsxl.reading.values.figures import read_distinct
from cdsxl.reading.values.maturities import shows_date
from cdsxl.reading.values.names import as_text, on_one_line
from cdsxl.reading.values.ratings import GRADES, letter_grade
from cdsxl.reading.values.table import SAMPLE

Columns = Mapping[str, Sequence[Cell]]  # by heading

RATING = "Rating"
# Headings of one family match each other. Each has its plain wordings, and then those that are narrower.
_FAMILIES = {
    RATING: (
        r"(av|avg|average|credit|issuer|composite|agency|lt|longterm|counterparty|cpty|current|entity|obligor)?"
        r"(credit)?(ratings?|rtg)(class|bucket|category|band)?|grade|ratinggrade|notation|"
        "bonität|calificación|classificação|格付け?|评级|評級",
        r"(rtg|rating)?(moodys?|sp|sandp|standardpoors|fitch|dbrs|internal|external)(lt)?(rating)?",
    ),
    "Sector": (
        "sector|secteur|sektor|setor|settore|セクター",
        "(gics|bics|icb|markit|industry)sector|industry(group)?|industrie|branche|industria|業種|行业|行業",
    ),
    "Region": ("region|région|región|região|regione|地域|地区|地區", "geography|geographicregion|geo|area|continent"),
    "Country": (
        "country(name)?|pays|land|país|paese|国|国名|国家",
        "country(of)?(risk|domicile|incorporation)|domicile",
    ),
}
# An implied rating comes from the spread. The others identify a row, or say how good its quotes are.
_NO_FACTOR = re.compile(
    r".*(impl(ied|rating|icit)|contributor|depth|composite(level|curve)|comment).*|(market|cds|spread)(rating|rtg)|"
    r"(red|red6|red9|isin|cusip|lei|figi|row|entity|issuer|counterparty)?(id|code|number)?|source|notes?|unnamed\d*"
)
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
        for family, wordings in _FAMILIES.items()
        for rank, wording in enumerate(wordings)
        if re.fullmatch(wording, word)
    )
    return next(matches, None)


def shared_factors(quoted: Columns, unquoted: Columns) -> list[Factor]:
    """In the order of the unquoted names' columns."""
    quoted, unquoted = _of_labels(quoted), _of_labels(unquoted)
    partners = dict(_pairs(list(quoted), list(unquoted)))
    _check_ratings_are_paired(quoted, unquoted, partners)
    shared = [heading for heading in unquoted if heading in partners]
    filled = [each for each in shared if not all(map(is_blank, (*unquoted[each], *quoted[partners[each]])))]
    return [_factor(heading, partners[heading], quoted, unquoted) for heading in filled]


def _check_ratings_are_paired(quoted: Columns, unquoted: Columns, partners: Mapping[str, str]) -> None:
    ours, theirs = ([heading for heading in side if _is_rating(heading)] for side in (unquoted, quoted))
    if ours and theirs and not any(map(_is_rating, partners)):
        doubt = f"{shown(ours[0])} and {shown(theirs[0])} may both be the rating. Head them alike, or pass over one"
        raise ask_to_ignore(doubt, ours[:1])


def _is_rating(heading: str) -> bool:
    return (family_of(heading) or ("",))[0] == RATING or "rating" in heading.casefold()


def candidates(columns: Columns) -> str:
    """The headings that could be factors, for a message."""
    return ", ".join(map(shown, list(_of_labels(columns))[:8])) or "none"


def _of_labels(columns: Columns) -> Columns:
    return {heading: cells for heading, cells in columns.items() if _holds_labels(heading, cells)}


def _holds_labels(heading: str, cells: Sequence[Cell]) -> bool:
    """Words or codes, but no amounts or dates."""
    if _NO_FACTOR.fullmatch(squeezed(heading)) or tenor_mentioned(heading):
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
    for family in _FAMILIES:
        ours, theirs = _plainest(unquoted, family), _plainest(quoted, family)
        if ours and theirs and not _plainest(alike, family):
            for rivals in (ours, theirs):
                if len(rivals) > 1:
                    doubt = f"the columns {' and '.join(map(shown, rivals))} could each be the {family}"
                    raise ask_to_ignore(f"{doubt}. Pass over all but one", rivals[1:])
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
