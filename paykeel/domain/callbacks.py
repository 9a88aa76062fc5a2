"""The URL to which a buyer's browser posts a provider's response, and who may be redirected from it."""

import hashlib
import hmac
import re

_HOSTED_PAGE = re.compile(r"/pay/[A-Za-z0-9_-]{43}(?:$|[?#])")


def callback_path(payment_id: str, return_url: str | None) -> str:
    token = _token(payment_id, return_url)
    return f"/callbacks/{payment_id}/{token}" if token else f"/callbacks/{payment_id}"


def may_redirect(payment_id: str, return_url: str, offered_token: str) -> bool:
    """Whether the caller may be redirected to `return_url`. A hosted page's URL needs the callback token,
    because that URL lets its holder pay with saved cards, and a payment's id is not secret."""
    token = _token(payment_id, return_url)
    return token is None or hmac.compare_digest(token.encode(), offered_token.encode(errors="replace"))


def _token(payment_id: str, return_url: str | None) -> str | None:
    """Derives the token from the hosted page's URL, so only someone who has that URL can compute it."""
    if not (return_url and _HOSTED_PAGE.search(return_url)):
        return None
    return hmac.digest(return_url.encode(), payment_id.encode(), hashlib.sha256).hex()[:32]
