"""Key Exchange, and the Browser Post form that a buyer submits with the resulting key (TAC)."""

import base64
import re
import secrets
import time
from html import escape

from stdnum import luhn

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Call, CallContext, Reply
from paykeel.devtools.sandbox.providers.epx import issuer
from paykeel.devtools.sandbox.providers.epx.terminal import Terminal
from paykeel.devtools.sandbox.providers.epx.wire import Form, form_of, new_bric, xml_reply
from paykeel.devtools.sandbox.records import Card, Charge, Note

KEY_SECONDS = 4 * 3600

_TAC = "tac"
_REQUIRED = {
    "AMOUNT": r"[0-9]{1,7}\.[0-9]{2}",
    "TRAN_NBR": r"[0-9]{1,10}",
    "TRAN_GROUP": "SALE|AUTH|STORAGE",
    "REDIRECT_URL": r"https?://\S+",
}
_TYPES = {
    "SALE": {"SALE": "CCE1", "ACHSALE_C": "CKC2", "ACHSALE_S": "CKS2"},
    "AUTH": {"AUTH": "CCE2"},
    "STORAGE": {"STORAGE": "CCE8", "ACHSTORAGE_C": "CKC8", "ACHSTORAGE_S": "CKS8"},
}
_CARD_FIELDS = {"ACCOUNT_NBR": r"[0-9]{13,19}", "EXP_DATE": r"[0-9]{2}(0[1-9]|1[0-2])", "CVV2": r"[0-9]{3,4}"}
_BANK_FIELDS = {"ACCOUNT_NBR": r"[0-9]{4,17}", "ROUTING_NBR": r"[0-9]{9}"}
_HTML = {"Content-Type": "text/html; charset=utf-8"}


def exchange_key(ctx: CallContext) -> Reply:
    form = form_of(ctx.call)
    for name, pattern in _REQUIRED.items():
        if not re.fullmatch(pattern, form.get(name, "")):
            return xml_reply({"AUTH_RESP": "RR", "AUTH_RESP_TEXT": f"Invalid {name}"})
    tac = f"{base64.b64encode(secrets.token_bytes(16)).decode()}|+/{secrets.token_hex(8)}"
    data = {"fields": {name: form[name] for name in _REQUIRED}, "issued": time.time()}
    ctx.save_note(tac, _TAC, data)
    return xml_reply({"TAC": tac})


def key_of(call: Call, books: Books) -> Note | None:
    return books.notes.first(kind=_TAC, id=form_of(call).get("TAC", ""))


def take_form(ctx: CallContext) -> Reply:
    form, key = form_of(ctx.call), key_of(ctx.call, ctx.books)
    if key is None or time.time() - key.data["issued"] > KEY_SECONDS:
        return _error_page("BP_121")
    if key.data.get("used"):
        return _error_page("BP_120")
    fixed = key.data["fields"]
    if any(form.get(name, value) != value for name, value in fixed.items()):
        return _error_page("BP_125")
    tran_type = _TYPES[fixed["TRAN_GROUP"]].get(form.get("TRAN_CODE", ""))
    if tran_type is None:
        return _error_page("BP_128")
    is_ach = tran_type.startswith("CK")
    if errors := _field_errors(form, is_ach=is_ach):
        return _redirect(fixed["REDIRECT_URL"], {"BP_RESP_CODE": "BP_140", "BP_FIELD_ERRORS": errors})
    key.data["used"] = True
    ctx.books.notes.save(key)
    terminal = Terminal(ctx, form | fixed | {"TRAN_TYPE": tran_type}, _typed_card(form, is_ach=is_ach))
    answer = terminal.run()
    return _redirect(fixed["REDIRECT_URL"], answer, terminal.charge)


def _field_errors(form: Form, *, is_ach: bool) -> str:
    errors = {}
    for name, pattern in (_BANK_FIELDS if is_ach else _CARD_FIELDS).items():
        if name not in form:
            errors[name] = "FE_001"
        elif not re.fullmatch(pattern, form[name]):
            errors[name] = "FE_002"
        elif name == "ACCOUNT_NBR" and not is_ach and not luhn.is_valid(form[name]):
            errors[name] = "FE_003"
    return "|".join(f"{name.lower()}^{code}" for name, code in errors.items())


def _typed_card(form: Form, *, is_ach: bool) -> Card:
    number = form["ACCOUNT_NBR"]
    details = {"last_four": number[-4:], "triggers": number == issuer.TRIGGER_NUMBER}
    card = Card(id=new_bric(), connector="epx", scenario="ok", details=details)
    if is_ach:
        card.method = "ach"
    else:
        card.exp_year, card.exp_month = 2000 + int(form["EXP_DATE"][:2]), int(form["EXP_DATE"][2:])
    return card


def _redirect(url: str, fields: Form, charge: Charge | None = None) -> Reply:
    inputs = "".join(
        f'<input type="hidden" name="{name}" value="{escape(value)}">' for name, value in fields.items()
    )
    form = f'<form method="post" action="{escape(url)}">{inputs}</form>'
    return Reply(200, f'<!doctype html><body onload="document.forms[0].submit()">{form}', dict(_HTML), charge)


def _error_page(code: str) -> Reply:
    return Reply(200, f"<!doctype html><p>The payment was not processed: {code}</p>", dict(_HTML))
