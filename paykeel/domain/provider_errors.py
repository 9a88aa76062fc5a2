"""Removes personal data and secrets from what a provider says about a rejected request."""

import re
from collections.abc import Iterable
from dataclasses import astuple, replace

from paykeel.domain.customers import Buyer
from paykeel.domain.outcomes import ProviderError
from paykeel.domain.text import one_line

REMOVED = "[removed]"

_LONGEST = 500
# Shorter values, such as a state's code, would match inside ordinary words and identify nobody.
_SHORTEST_VALUE = 3
_SENSITIVE = re.compile(
    "|".join(
        (
            r"[^\s@'\"<(]+@[^\s@'\">)]+\w",  # an e-mail address
            r"https?://[^\s'\">)]+",  # a link, which may be a checkout's
            r"\b(?:[srp]k|rzp|whsec|tok|token)_[\w*]*[\d*A-Z][\w*]*|\w+_secret_\w+",  # a key or a token
            r"(?<![\w])\+?\(?\d(?:[ ()./-]{0,2}\d){8,}(?!\w)",  # a phone, tax, card or account number
            r"\b\d{1,3}(?:\.\d{1,3}){3}\b",  # an IP address
        )
    )
)


def scrubbed(error: ProviderError, known: Iterable[str | None] = ()) -> ProviderError:
    """Redacts an error. `known` lists the request's personal values and secrets, which patterns miss."""
    values = {each for each in known if each and len(each) >= _SHORTEST_VALUE}

    def clean(text: str | None) -> str | None:
        if not text:
            return None
        text = _SENSITIVE.sub(REMOVED, one_line(text[: 4 * _LONGEST]))
        for value in sorted(values, key=len, reverse=True):
            text = re.sub(rf"(?<!\w){re.escape(value)}(?!\w)", REMOVED, text, flags=re.IGNORECASE)
        return text[:_LONGEST]

    request_id = error.request_id and one_line(error.request_id)[:255]
    return replace(
        error, message=clean(error.message), parameter=clean(error.parameter), request_id=request_id
    )


def personal_values(buyer: Buyer | None) -> list[str | None]:
    """The buyer's values to redact, with each part of the name, since some providers split names."""
    if buyer is None:
        return []
    address = astuple(buyer.address) if buyer.address else ()
    return [buyer.email, buyer.name, *(buyer.name or "").split(), buyer.phone, buyer.document, *address]
