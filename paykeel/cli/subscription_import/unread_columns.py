"""Refuses a row with a value in a column that Paykeel does not read, if its heading bears on billing."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from functools import lru_cache

from paykeel.cli.csv_files import heading_key, plain_word, shown
from paykeel.cli.subscription_import.cells import YES, BadCell, Inactive, is_blank, is_nothing


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


# These phrases contain the words below, and are harmless.
_HARMLESS = _words(
    r"(?:tax|vat|gst) (?:ids?|number|identifier)|credit card|cartao de credito"
    r"|shipping (?:address|first|last|name|company|city|state|country|post\w*|zip|phone)"
    r"|(?:period|term|trial) (?:start\w*)|card expir\w*|expir\w* (?:month|year)|(?:address|billing) state"
)
_IS_AUTOMATIC = _words(r"auto ?(?:renew\w*|pay|collect\w*|charge)|renews|(?:is )?active|collection|ativ[oa]")
_COUNTS_DOWN = _words(r"cycles|remaining|installments|parcelas|ciclos")
_STATE = _words(
    r"status|state|cancel\w*|paus\w*|suspend\w*|hold|resume\w*|end|ends|ended|expir\w*|manual|delinquent"
    r"|churn\w*|fim|termino|encerr\w*"
)
_MONEY = _words(
    r"amounts?|amt|prices?|pricing|(?:sub)?totals?|costs?|fees?|charges?|cents|mrr|rate|percent\w*|currency"
    r"|tax\w*|vat|gst|hst|iva|exempt\w*|discount\w*|coupons?|promo\w*|vouchers?|gift|free"
    r"|credits?|balance|due"
    r"|quantity|qty|seats?|units?|licen[cs]es?|users|add ?ons?|components?|shipping|setup|usage"
    r"|metered|tiers?"
    r"|trial\w*|prorat\w*|interval|frequency|period|cycle|terms|scheduled"
    r"|valor|preco|descontos?|cupom|impostos?|quantidade|qtde?|frete|saldo|juros|multa"
)
_AUTOMATIC = YES | {"automatic", "automatically", "chargeautomatically"}


def check_unread(cells: Mapping[str, str], accepted: Mapping[str, Collection[str]]) -> None:
    """`accepted` has the values that are known to change nothing, by heading key."""
    unexplained = {
        heading: cell
        for heading, cell in cells.items()
        if not is_blank(cell) and plain_word(cell) not in accepted.get(heading_key(heading), ())
    }
    for heading, cell in unexplained.items():
        if _shows_inactive(_spaced(heading), cell):
            raise Inactive(
                f"{shown(heading)} suggests that it is paused, set to end or not charged automatically,"
                f" and it would be billed. Remove the row, or pass --skip-inactive or --ignore-column"
            )
    for heading, cell in unexplained.items():
        if heading_key(heading) in accepted or (_MONEY.search(_spaced(heading)) and not is_nothing(cell)):
            raise BadCell(
                f"{shown(heading)} may change what is billed, and Paykeel does not read it. Give it one of"
                " Paykeel's headings or, if it does not matter, pass --ignore-column"
            )


def _shows_inactive(heading: str, cell: str) -> bool:
    if _IS_AUTOMATIC.search(heading):
        return plain_word(cell) not in _AUTOMATIC
    # Zero cycles left is no less an end than three.
    if _COUNTS_DOWN.search(heading):
        return True
    return bool(_STATE.search(heading)) and not is_nothing(cell) and plain_word(cell) != "active"


@lru_cache(maxsize=1024)
def _spaced(heading: str) -> str:
    """The heading's words in lower case, without the harmless phrases. `UnitPrice` is two words."""
    letters = unicodedata.normalize("NFKD", shown(heading).replace("%", " percent ")).encode(
        "ascii", "ignore"
    )
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", letters.decode())
    return _HARMLESS.sub("", " ".join(words).lower())
