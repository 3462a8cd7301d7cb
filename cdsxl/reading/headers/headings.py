"""What one heading says: a role, a tenor, a kind of quote, a unit, or the name of a series."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeVar

from cdsxl.market.conventions import Currency, QuoteKind
from cdsxl.market.maturities import Maturity
from cdsxl.reading.headers import wordings
from cdsxl.reading.values.cells import Cell, error_code, is_blank, looks_numeric, squeezed
from cdsxl.reading.values.labels import is_clause, is_tier
from cdsxl.reading.values.maturities import maturity_in, tenor_in
from cdsxl.reading.values.names import as_text
from cdsxl.reading.values.roles import ANY_QUOTE_ROLES, Role

T = TypeVar("T")

LOOSE = 1_000  # the rank of a heading that is no listed wording, but is made of a role's words
_SUFFIX = re.compile(rf"({wordings.HEADING_SUFFIXES})\W*$")
_TENOR_INSIDE = re.compile(
    r"(?<![\d.,])\d+(?:[.,]\d+)?[- ]?(?:years?|yrs?|y|ans|jahre|años|anos|anni|年|months?|mths?|mos?|m)(?![a-z])", re.I
)
_BESIDE_A_TENOR = re.compile(f"({wordings.BESIDE_A_TENOR})*")
_FILLERS = re.compile(f"({wordings.FILLERS})*")
_OWN_ROLES = tuple(role for role in wordings.OWN_WORDINGS if role is not Role.GROUP)
_CURRENCY_SIGNS = {"$": "USD", "€": "EUR", "£": "GBP", "¥": "JPY"}
_NO_QUOTE = re.compile(wordings.NO_QUOTE, re.IGNORECASE)


class Series(NamedTuple):
    """What a heading such as "ORVM CDS USD SR 5Y D14 Corp" says of the quotes under it."""

    name: str = ""
    tenor: Maturity | None = None
    tier: str = ""
    currency: str = ""
    clause: str = ""


def _spelling(text: str) -> str:
    return squeezed(text if text.isascii() else unicodedata.normalize("NFKD", text))


_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_RANKED = {
    _spelling(spelling): (role, rank)
    for role, words in wordings.WORDINGS.items()
    for rank, word in enumerate(words.split())
    for spelling in (word, word.translate(_UMLAUTS))
}


def role_of(cell: Cell, roles: tuple[Role, ...] = ()) -> Role | None:
    ranked = _ranked(cell, roles) if isinstance(cell, str) else None
    return ranked[0] if ranked else None


def ranked_role(cell: Cell, roles: tuple[Role, ...] = ()) -> tuple[Role, int] | None:
    """The role, and how far down its wordings this one stands. The own wordings of `roles` count too."""
    return _ranked(cell, roles) if isinstance(cell, str) else None


@lru_cache(maxsize=8192)
def _ranked(text: str, roles: tuple[Role, ...]) -> tuple[Role, int] | None:
    words = _words(text)
    while not (ranked := _listed(_spelling(words), roles)):
        if (shorter := _SUFFIX.sub("", words).strip()) in ("", words):
            is_spread = re.search(wordings.ANY_SPREAD, words) and _FILLERS.fullmatch(squeezed(words))
            return (Role.SPREAD, LOOSE) if is_spread else None
        words = shorter
    return ranked


def _listed(spelling: str, roles: tuple[Role, ...]) -> tuple[Role, int] | None:
    own = ((role, rank, words) for role in roles for rank, words in enumerate(wordings.OWN_WORDINGS.get(role, ())))
    return next(((role, rank) for role, rank, words in own if re.fullmatch(words, spelling)), _RANKED.get(spelling))


@lru_cache(maxsize=4096)
def hinted_roles(heading: str) -> list[Role]:
    """The roles that it has a word for."""
    return [role for role, hint in wordings.ROLE_HINTS.items() if says(spaced(heading), hint)]


def spaced(cell: Cell) -> str:
    """Its text with words that run together parted, as in StrikePrice, CDSOption and CLOSEDATE."""
    joins = "(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{3})(?=DATE$|DT$|[A-Z][a-z]{3})"
    return re.sub(joins, " ", cell) if isinstance(cell, str) else ""


@lru_cache(maxsize=4096)
def _words(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text[:200]).casefold().replace("_", " ").split())


def says(cell: Cell, pattern: str) -> bool:
    """Whether the pattern is anywhere in the cell's text, whatever its letter case and spacing."""
    return isinstance(cell, str) and _says(cell, pattern)


@lru_cache(maxsize=8192)
def _says(text: str, pattern: str, match: Callable[[str, str], object] = re.search) -> bool:
    return match(pattern, _words(text)) is not None


def is_just(cell: Cell, pattern: str) -> bool:
    """Whether the pattern is all of the cell's text."""
    return isinstance(cell, str) and _says(cell, pattern, re.fullmatch)


def said_in(heading: Cell, patterns: Mapping[T, str]) -> list[T]:
    """Which of the things the heading says, apart from any tenor in it."""
    words = _TENOR_INSIDE.sub(" ", heading[:200], count=1).strip() if isinstance(heading, str) else ""
    return [thing for thing, pattern in patterns.items() if _says(words, pattern)] if words else []


def kind_in(heading: Cell) -> QuoteKind | None:
    return _kind_in(heading) if isinstance(heading, str) else None


@lru_cache(maxsize=1024)
def _kind_in(heading: str) -> QuoteKind | None:
    return next(iter(said_in(heading, wordings.KINDS)), None)


def may_hold(heading: Cell, kind: QuoteKind) -> bool:
    """Whether the heading leaves room for this kind of quote."""
    named = kind_in(heading)
    if (named and named.is_spread) or (named is None and says(heading, wordings.ANY_SPREAD)):
        return kind.is_spread
    return named in (None, kind) and not says(heading, wordings.DEFAULT_PROBABILITY)


def marks_a_quote(cell: Cell) -> bool:
    """Whether a cell of a column of kinds has words for a quote of a CDS, as Mid has and Recovery has not."""
    is_worded = kind_in(cell) or role_of(cell) in ANY_QUOTE_ROLES or says(cell, f"{wordings.ANY_SPREAD}|running")
    is_other = is_no_quote(cell) or says(cell, wordings.OF_BONDS_ALONE)
    return bool(is_worded or _FILLERS.fullmatch(squeezed(as_text(cell)))) and not is_other


def is_text(cell: Cell) -> bool:
    """Words, as a heading has: no number, maturity or error."""
    return isinstance(cell, str) and _is_words(cell)


@lru_cache(maxsize=1024)
def _is_words(text: str) -> bool:
    return not (is_blank(text) or looks_numeric(text) or error_code(text) or maturity_in(text))


def is_label(cell: Cell) -> bool:
    """A known heading, or a tenor."""
    return role_of(cell, _OWN_ROLES) is not None or tenor_heading(cell) is not None


def is_no_quote(cell: Cell) -> bool:
    """A heading such as 1M Chg or CS01, over figures that are plainly not quotes."""
    return isinstance(cell, str) and _NO_QUOTE.search(cell) is not None


def is_like_a_ticker(cell: Cell) -> bool:
    """Among names, T, RR, MAT and LOW are companies."""
    return isinstance(cell, str) and cell.isascii() and cell.isupper() and len(cell.strip()) <= 4


def tenor_heading(cell: Cell) -> Maturity | None:
    """The tenor of a heading such as 5Y, Spread5y or CDS 5Y."""
    return _tenor_heading(cell) if isinstance(cell, str) else None


@lru_cache(maxsize=4096)
def _tenor_heading(text: str) -> Maturity | None:
    if tenor := tenor_in(text):
        return tenor
    if dated := re.fullmatch(r"(\d{4}-\d\d-\d\d) \(bp\)", text):  # as cdsProxy heads a dated maturity
        return maturity_in(dated[1])
    if re.match(r"(BP|X)[ _]", text):  # companies
        return None
    rest = squeezed(_TENOR_INSIDE.sub(" ", text[:200], count=1))
    return tenor_mentioned(text) if _BESIDE_A_TENOR.fullmatch(rest) and not is_no_quote(text) else None


def tenor_mentioned(cell: Cell) -> Maturity | None:
    """The tenor in any heading, such as 5Y Bid or Rating5y."""
    match = _TENOR_INSIDE.search(cell) if isinstance(cell, str) else None
    return tenor_in(match[0]) if match else None


@lru_cache(maxsize=4096)
def series_in(heading: str) -> Series:
    """With no tenor and no "CDS" in it, the whole heading is a name. So is a leading 3M, as in 3M Company."""
    text = " ".join(heading.split())
    tenors = [match for match in _TENOR_INSIDE.finditer(text) if match.start() or match[0].upper() != "3M"]
    if not tenors and not says(text, r"\bcds\b"):
        return Series(text)
    before, after = (text[: tenors[-1].start()], text[tenors[-1].end() :]) if tenors else (text, "")
    labels: dict[str, str] = {}
    if sign := re.match(r" ([$€£¥]|E(?= -))", after):  # as Datastream gives the currency
        labels["currency"], after = _CURRENCY_SIGNS.get(sign[1], "EUR"), after[sign.end() :]
    name = _name_among(before, labels)
    name_after = _name_among(re.sub(rf"\b({wordings.TICKER_SUFFIXES})\b", "", after, flags=re.I), labels, first=False)
    return Series(name or name_after, tenor_in(tenors[-1][0]) if tenors else None, **labels)


def _name_among(text: str, labels: dict[str, str], first: bool = True) -> str:
    """The words that are neither fillers nor labels, which go into `labels`. A first word may be a name, as BP is."""
    words = [word for word in re.split(r"[\s_()\[\]]+", text) if squeezed(word) or word == "&"]
    kept = []
    for word in words:
        bare = word.strip(".,-:")
        label = (
            "currency" if bare.upper() in tuple(Currency) else "clause" if is_clause(bare) else is_tier(bare) and "tier"
        )
        if label and not (first and word is words[0] and len(words) > 1 and label != "currency"):
            labels[label] = bare
        elif (
            word == "&"
            or not _FILLERS.fullmatch(squeezed(bare))
            or (bare.lower() in ("credit", "x", "bp") and word is words[0])
        ):
            kept.append(word.strip("-:"))
    return " ".join(kept).strip(" ,&")


def is_ticker(cell: Cell) -> bool:
    """A terminal's ticker for a CDS, which has its tenor in it."""
    return says(cell, r"\S cds ") and series_in(cell).tenor is not None
