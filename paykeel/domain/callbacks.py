"""The URL to which a buyer's browser posts a provider's answer, and who may be sent on from it."""

import hashlib
import hmac
import re

_HOSTED_PAGE = re.compile(r"/pay/[A-Za-z0-9_-]{43}(?:$|[?#])")


def callback_path(payment_id: str, return_url: str | None) -> str:
    token = _token(payment_id, return_url)
    return f"/callbacks/{payment_id}/{token}" if token else f"/callbacks/{payment_id}"


def may_redirect(payment_id: str, return_url: str, offered_token: str) -> bool:
    """A hosted page's URL lets its holder pay with saved cards, and a payment's id is no secret. So only a
    caller who has the token is sent there."""
    token = _token(payment_id, return_url)
    return token is None or hmac.compare_digest(token.encode(), offered_token.encode(errors="replace"))


def _token(payment_id: str, return_url: str | None) -> str | None:
    """Derived from the page's URL, so nobody can work it out without having that URL already."""
    if not (return_url and _HOSTED_PAGE.search(return_url)):
        return None
    return hmac.digest(return_url.encode(), payment_id.encode(), hashlib.sha256).hex()[:32]
