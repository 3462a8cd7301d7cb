"""Labels that desks spell in many ways: tier, currency, clause, side, status, rating, and yes or no."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np

from cdsxl.errors import Doubt
from cdsxl.market.conventions import Settings
from cdsxl.reading.values.cells import Cell, error_code, is_blank, plain_number, squeezed, unreadable
from cdsxl.reading.values.names import as_text

T = TypeVar("T")
# So few names are quoted below CCC that they count with it.
_GRADE_SPELLINGS = {
    "AAA": "aaa",
    "AA": "aa",
    "A": "a",
    "BBB": "bbb baa",
    "BB": "bb ba",
    "B": "b",
    "CCC": "ccc caa cc ca c",
    "D": "d sd rd",
    "NR": "nr wr wd notrated unrated",
}
GRADES = tuple(_GRADE_SPELLINGS)  # best first
_GRADE_OF = {spelling: grade for grade, spellings in _GRADE_SPELLINGS.items() for spelling in spellings.split()}
# Letters, with any mark for provisional, a notch, a mark for unsolicited, and an outlook or a watch.
_RATING = re.compile(
    r"p?([a-d]{1,3})(?:[123]|high|low|h|l)?u?(?:outlook|watch|stable|sta|(?:pos|neg)(?:itive|ative)?)*"
)


def _spellings(meanings: Mapping[T, str]) -> dict[str, T]:
    return {squeezed(word) or word: meaning for meaning, words in meanings.items() for word in words.split()}


_TIERS = _spellings(
    {
        "SNRFOR": "snrfor sr snr sen senior seniorunsecured srunsecured snrunsec srunsec seniorunsec seniorpreferred "
        "srpreferred srpref seniorforeign unsubordinated sénior シニア 优先",
        "SUBLT2": "sublt2 sub subordinated subordinate subord lt2 lowertier2 tier2 t2 subordonné subordonnée "
        "nachrangig subordinada subordinado subordinato subordinata 劣後 次级",
        "SNRLAC": "snrlac sla snp seniornonpreferred nonpreferredsenior srnonpreferred snrnonpref nonpreferred nps "
        "seniorlossabsorbing seniorlossabsorbingcapacity",
        "SECDOM": "secdom secured seniorsecured srsecured",
        "JRSUBUT2": "jrsubut2 juniorsubordinated jrsub ut2",
    }
)
_CURRENCIES = _spellings(
    {
        "USD": "$ us$ usdollar usdollars",
        "EUR": "€ euro euros",
        "GBP": "£ sterling poundsterling britishpound",
        "JPY": "¥ yen japaneseyen 円",
        "CHF": "swissfranc",
        "AUD": "australiandollar",
    }
)
_CLAUSES = _spellings(
    {
        "CR": "fullrestructuring oldrestructuring oldr",
        "MR": "modifiedrestructuring modr",
        "MM": "modifiedmodifiedrestructuring modmodr mmr",
        "XR": "norestructuring nor nr",
    }
)
# Plain "long" and "short" are left out, as desks use them for both protection and credit risk.
_SIDES = _spellings(
    {
        1.0: "buy b bought buyer buyprotection protectionbuyer longprotection boughtprotection protectionbought "
        "purchased protectionpurchased payfixed achat acheteur kauf käufer compra comprador acquisto 買 買い 买 买入",
        -1.0: "sell s sold seller sellprotection protectionseller shortprotection soldprotection protectionsold "
        "written receivefixed vente vendeur verkauf verkäufer venta vendedor venda vendita 売 売り 卖 卖出",
    }
)
_FIXED_LEG_SIDES = _spellings({1.0: "pay pays payer paid", -1.0: "receive receives receiver received rec"})
_STATUSES = _spellings(
    {
        True: "live active open current outstanding confirmed verified booked new amended affirmed cleared matched "
        "done filled executed valid ok good normal pending settled approved accepted validated unconfirmed unmatched "
        "unsettled traded effective alive running inforce partiallyterminated partiallyunwound actif aktiv activo "
        "ativo attivo 有効 有效",
        False: "cancelled canceled cancel cxl cxld void voided deleted terminated unwound closed matured expired "
        "dead inactive annulé résilié échu storniert beendet cancelado vencido annullato scaduto 取消 解約 满期 已终止",
    }
)
_ENDS_OF_ANYTHING = ("closed", "expired", "inactive")  # a margin call, a limit or an account may be these too
_MAY_END_IT = ("novated", "compressed", "termination", "fulltermination")  # desks differ, so they are asked about
_YES_OR_NO = _spellings({True: "yes y true oui ja sí si sim はい 是", False: "no n false non nein não いいえ 否"})


def read_tier(cell: Cell) -> str:
    """Markit's code for it; an unknown word stands for itself, and an empty cell is ""."""
    return _label(cell, _TIERS, "a tier such as Senior")


def read_currency(cell: Cell) -> str:
    """Its code, also from the name of a curve such as USD-ISDA."""
    code = re.match(r"\s*([A-Z]{3})[-_ ]", cell) if isinstance(cell, str) else None
    return code[1] if code else _label(cell, _CURRENCIES, "a currency such as USD")


def read_clause(cell: Cell) -> str:
    """The restructuring clause, such as XR14. XR and XR14 differ, as their definitions of default do."""
    return _label(cell, _CLAUSES, "a clause such as XR14")


def is_tier(text: str) -> bool:
    return squeezed(text) in _TIERS


def are_tiers(cells: Sequence[Cell]) -> bool:
    """T2 alone may as well be a trade's number."""
    return all(isinstance(cell, str) and is_tier(cell) for cell in cells) and any(len(str(cell)) > 2 for cell in cells)


def status_in(cell: Cell) -> bool | None:
    """Whether a known word says that a trade is live; None for any other cell."""
    return _STATUSES.get(squeezed(cell)) if isinstance(cell, str) else None


def ends_a_trade(cell: Cell) -> bool:
    """A word such as Terminated, which can mean nothing else."""
    word = squeezed(as_text(cell))
    return (status_in(cell) is False and word not in _ENDS_OF_ANYTHING) or word in _MAY_END_IT


def status_if_yes(heading: Cell) -> bool | None:
    """Whether a yes under a heading such as Active or Cancelled Y/N says live; None under any other."""
    word = re.sub("^is|(flag|ind|yn)$", "", squeezed(as_text(heading)))
    return (
        True
        if word in ("active", "live", "open", "valid")
        else False
        if status_in(word) is False or word in _MAY_END_IT
        else None
    )


def is_clause(text: str) -> bool:
    return re.fullmatch(r"(CR|MR|MM|XR)(14)?", text.upper()) is not None


def _label(cell: Cell, spellings: Mapping[str, str], wanted: str) -> str:
    if is_blank(cell) or (isinstance(cell, str) and squeezed(cell) == "na" and "#" not in cell):  # not applicable
        return ""
    if error_code(cell):
        raise unreadable(cell, wanted)
    text = unicodedata.normalize("NFKC", as_text(cell)).strip()
    word = squeezed(text) or text.strip("-\N{EN DASH}\N{EM DASH}")
    return spellings.get(word, word.upper())


def read_side(cell: Cell, *, of_fixed_leg: bool = False) -> float:
    """1 for bought protection and -1 for sold. Pay and Receive count only where they are said of the fixed leg."""
    word = squeezed(cell) if isinstance(cell, str) else ""
    side = _SIDES.get(word) or (_FIXED_LEG_SIDES.get(word) if of_fixed_leg else None)
    if side is None:
        raise unreadable(cell, "Buy or Sell, meaning protection")
    return side


def read_is_live(cell: Cell, heading: Cell, settings: Settings) -> bool:
    """A trade with no status is live. Under a heading such as Active or Cancelled, the cell says yes or no."""
    text = " ".join(re.sub("[,;=]", " ", as_text(cell)).split())  # as a setting can hold it
    for is_live, words in ((False, settings.ended_status), (True, settings.live_status)):
        if text.casefold() in map(str.casefold, words):
            return is_live
    if (known := True if is_blank(cell) else status_in(cell)) is not None:
        return known
    if (if_yes := status_if_yes(heading)) is not None:
        return read_yes_or_no(cell) == if_yes
    refusal = unreadable(cell, "a status: Live, Cancelled, Terminated or Matured")
    if error_code(cell):
        raise refusal
    cure = f"If it is your own word, add the setting live status={text[:40]} or ended status={text[:40]}"
    raise Doubt(f"{refusal}. {cure}", "live status", [text], otherwise=("ended status", text))


def read_yes_or_no(cell: Cell) -> bool:
    if isinstance(cell, bool | np.bool_):
        return bool(cell)
    word = squeezed(cell) if isinstance(cell, str) else plain_number(cell)
    if word in (0, 1, "0", "1"):
        return word in (1, "1")
    if isinstance(word, str) and word in _YES_OR_NO:
        return _YES_OR_NO[word]
    raise unreadable(cell, "yes or no")


def letter_grade(text: str) -> str | None:
    """BBB for BBB+, Baa2, BBB (low) or BBB-/Stable. None for anything else, such as the split rating A3/BBB+."""
    words = [squeezed(part) for part in text.split("/")]
    grades = {_GRADE_OF.get(match[1] if (match := _RATING.fullmatch(word)) else word) for word in words} - {None}
    return grades.pop() if len(grades) == 1 else None
