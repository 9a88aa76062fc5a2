"""EPX's formats: forms in, XML out, dollars with a decimal point."""

import hashlib
import re
import secrets
import string
from collections.abc import Mapping
from urllib.parse import parse_qsl
from xml.sax.saxutils import escape

from paykeel.devtools.sandbox.provider import Call, Reply
from paykeel.devtools.sandbox.records import Charge

Form = dict[str, str]

KEY_FIELDS = ("CUST_NBR", "MERCH_NBR", "DBA_NBR", "TERMINAL_NBR")
XML = {"Content-Type": "text/xml"}


class Declined(Exception):
    """Ends a request with this AUTH_RESP, before it has changed anything."""

    def __init__(self, code: str, text: str) -> None:
        self.fields = {"AUTH_RESP": code, "AUTH_RESP_TEXT": text}


def form_of(call: Call) -> Form:
    return dict(parse_qsl(call.body))


def four_part_key(mac: str) -> Form:
    """Derive the account's four-part key from its MAC, which identifies it in the sandbox."""
    merchant = int.from_bytes(hashlib.sha256(mac.encode()).digest()[:5])
    return dict(zip(KEY_FIELDS, ("1111", str(merchant), "3", "4"), strict=True))


def custom_pay_key(mac: str) -> str:
    return hashlib.sha256(f"custom pay {mac}".encode()).hexdigest()


def new_bric() -> str:
    return "0" + "".join(secrets.choice(string.ascii_uppercase) for _ in range(18))


def dollars(cents: int) -> str:
    whole, fraction = divmod(cents, 100)
    return f"{whole}.{fraction:02d}"


def cents_in(form: Form) -> int:
    amount = form.get("AMOUNT", "")
    if not re.fullmatch(r"[0-9]{1,10}\.[0-9]{2}", amount):
        raise Declined("RR", "Invalid AMOUNT")
    return int(amount.replace(".", ""))


def xml(fields: Mapping[str, str]) -> str:
    lines = (f'<FIELD KEY="{name}">{escape(value)}</FIELD>' for name, value in fields.items())
    return f"<RESPONSE><FIELDS>{''.join(lines)}</FIELDS></RESPONSE>"


def xml_reply(fields: Mapping[str, str], charge: Charge | None = None) -> Reply:
    return Reply(200, xml(fields), dict(XML), charge)
