"""Checks and cleans untrusted text: characters that PostgreSQL cannot store, and card numbers."""

import math
import re
import unicodedata
from typing import Any

from stdnum import luhn

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
# The look-ahead lets matches overlap, so that digits just before a card number cannot hide it.
_DIGIT_RUN = re.compile(
    r"(?<![\w-])(?=(3[47](?:[ -]?\d){13}|3[068](?:[ -]?\d){12}|\d(?:[ -]?\d){15})(?![\w-]))", re.ASCII
)
_CARD_BRANDS = re.compile(r"3[47]\d{13}|3[068]\d{12}|(?:4\d|5[0-8]|2[2-7]|35|6\d)\d{14}")
_BREAKS_OUT = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]+")


def is_storable(text: str) -> bool:
    return _UNSTORABLE.search(text) is None


def storable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", text)


def storable_json(value: Any) -> Any:
    match value:
        case str():
            return storable(value)
        case dict():
            return {storable(key): storable_json(item) for key, item in value.items()}
        case list():
            return [storable_json(item) for item in value]
        case float() if not math.isfinite(value):
            return None
    return value


def is_card_number(text: str) -> bool:
    """Whether the whole text could be a card number, of any brand and however it is spaced."""
    digits = re.sub(r"[\s.-]", "", _as_typed(text))
    return re.fullmatch(r"[0-9]{12,19}", digits) is not None and luhn.is_valid(digits)


def contains_card_number(text: str) -> bool:
    """Narrower than `is_card_number`, since one order number in ten passes the Luhn check by chance."""
    runs = (re.sub("[ -]", "", run) for run in _DIGIT_RUN.findall(_as_typed(text)))
    return any(_CARD_BRANDS.fullmatch(digits) and luhn.is_valid(digits) for digits in runs)


def _as_typed(text: str) -> str:
    """Normalizes no-break spaces and full-width digits, which pasted and Japanese text contain."""
    return " ".join(unicodedata.normalize("NFKC", text).split())


def excerpt(content: bytes, length: int) -> str:
    """The start of an untrusted response as one printable line, safe for a terminal or log."""
    printable = (
        character if character.isprintable() else " " for character in content.decode(errors="replace")
    )
    return " ".join("".join(printable).split())[:length]


def one_line(text: str) -> str:
    """Replaces control and bidirectional characters, so that a name cannot add lines or reverse text."""
    return _BREAKS_OUT.sub(" ", text).strip()
