"""Carries out one EPX transaction. A repeated BATCH_ID and TRAN_NBR is carried out again."""

import re
import time
from collections.abc import Callable
from dataclasses import replace

from iso4217 import Currency

from paykeel.devtools.sandbox.bank import AmountTooLarge
from paykeel.devtools.sandbox.provider import CallContext
from paykeel.devtools.sandbox.providers.epx import issuer
from paykeel.devtools.sandbox.providers.epx.wire import (
    KEY_FIELDS,
    Declined,
    Form,
    cents_in,
    dollars,
    four_part_key,
    new_bric,
)
from paykeel.devtools.sandbox.records import Card, Charge, Note, Operation, WrongState, new_id

TRANSACTION = "transaction"
REVERSAL_SECONDS = 120
CAPTURE_SECONDS = 30 * 86_400

OPENINGS = ("CCE1", "CCE2", "CKC2", "CKS2")
REFUNDS = ("CCE9", "CCEA", "CKC3", "CKS3")
_CHECKS = ("CCE0", "CKC0", "CKS0", "CKC1", "CKS1")
_STORAGE = ("CCE8", "CKC8", "CKS8")
_VOIDS = ("CCEX", "CKCX", "CKSX")
OPERATIONS: dict[str, Operation] = {
    **dict.fromkeys(OPENINGS, "charge"),
    **dict.fromkeys(REFUNDS, "refund"),
    **dict.fromkeys((*_VOIDS, "CCE7"), "cancel"),
    "CCE4": "capture",
}

_ECHOED = (*KEY_FIELDS, "TRAN_TYPE", "BATCH_ID", "TRAN_NBR")
_LENGTHS = {
    "ORIG_AUTH_GUID": 20,
    "FIRST_NAME": 25,
    "LAST_NAME": 25,
    "ADDRESS": 30,
    "CITY": 25,
    "STATE": 3,
    "ZIP_CODE": 10,
    "RECV_NAME": 22,
    "USER_DATA_1": 80,
    "USER_DATA_2": 80,
    "USER_DATA_3": 80,
    "USER_DATA_4": 80,
}


def echo_of(form: Form) -> Form:
    return {"MSG_VERSION": "003"} | {name: form[name] for name in _ECHOED if name in form}


def named_by(form: Form) -> Form:
    return {name: form[name] for name in (*_ECHOED, "USER_DATA_1", "USER_DATA_2") if name in form}


class Terminal:
    def __init__(self, ctx: CallContext, form: Form, typed_card: Card | None = None) -> None:
        self.charge: Charge | None = None
        self._ctx, self._books, self._bank = ctx, ctx.books, ctx.bank
        self._form, self._typed_card = form, typed_card
        self._type = form.get("TRAN_TYPE", "")
        self._is_ach = self._type.startswith("CK")

    def run(self) -> Form:
        steps: dict[str, Callable[[], Form]] = {
            **dict.fromkeys(OPENINGS, self._open),
            **dict.fromkeys(REFUNDS, self._refund),
            **dict.fromkeys(_CHECKS, self._check),
            **dict.fromkeys(_STORAGE, self._store),
            **dict.fromkeys(_VOIDS, self._void),
            "CCE4": self._capture,
            "CCE7": self._reverse,
            "CCEZ": self._close_batch,
        }
        try:
            self._validate()
            if self._type not in steps:
                raise Declined("RR", "Invalid TRAN_TYPE")
            answer = steps[self._type]()
        except Declined as declined:
            answer = declined.fields
        except WrongState:
            answer = Declined("21", "NO ACTION TAKEN").fields
        except AmountTooLarge:
            answer = Declined("13", "AMOUNT ERROR").fields
        text = "APPROVAL" if answer["AUTH_RESP"] in ("00", "85", "10") else "DECLINE"
        return echo_of(self._form) | {"AUTH_RESP_TEXT": text} | answer

    def _validate(self) -> None:
        form = self._form
        if not four_part_key(self._ctx.call.api_key).items() <= form.items():
            raise Declined("58", "TERMINAL NOT PERMITTED")
        for name, default in (("TRAN_NBR", ""), ("BATCH_ID", "0")):
            if not re.fullmatch(r"[0-9]{1,10}", form.get(name, default)):
                raise Declined("RR", f"Invalid {name}[LEN]")
        for name, limit in _LENGTHS.items():
            if len(form.get(name, "")) > limit or not form.get(name, "").isascii():
                raise Declined("RR", f"Invalid {name}[LEN]")
        if not re.fullmatch(r"[0-9]{2}(0[1-9]|1[0-2])", form.get("EXP_DATE", "0001")):
            raise Declined("RR", "Invalid EXP_DATE")
        if "-" in form.get("ZIP_CODE", ""):
            raise Declined("RR", "Invalid ZIP_CODE")
        if "ORIG_AUTH_GUID" in form and form.get("CARD_ENT_METH") != "Z":
            raise Declined("EH", "INVALID ENTRY METHOD")
        if self._is_ach and self._type not in _VOIDS:
            entry_class = form.get("STD_ENTRY_CLASS", "WEB")
            if entry_class not in ("WEB", "PPD", "CCD", "TEL"):
                raise Declined("E1", "INVALID ENTRY CLASS")
            for name in ("RECV_NAME",) if entry_class == "CCD" else ("FIRST_NAME", "LAST_NAME"):
                if name not in form:
                    raise Declined("RR", f"Invalid {name}")

    def _open(self) -> Form:
        card, amount = self._card(), self._amount()
        charge = self.charge = Charge(
            id=new_id("ch"),
            **self._ctx.account,
            reference=self._form.get("USER_DATA_2"),
            order=self._form.get("USER_DATA_1"),
            amount=amount,
            currency="USD",
            manual_capture=self._type == "CCE2",
            method=card.method,
            details={"request": named_by(self._form)},
        )
        issuer.present(self._bank, charge, card)
        code = issuer.response_to(charge)
        # A decline gets a BRIC too, but that BRIC cannot be charged.
        bric = self._record(charge, None if charge.status == "declined" else card)
        approved = self._approval(bric, charge.amount, charge) | {"AUTH_AMOUNT_REQUESTED": dollars(amount)}
        return approved | issuer.about(card, self._form) | {"AUTH_RESP": code}

    def _check(self) -> Form:
        card = self._card()
        if cents_in(self._form) != 0:
            raise Declined("13", "AMOUNT ERROR")
        code = issuer.verify(card)
        bric = self._record(None, card if code in ("00", "85") else None)
        return {"AUTH_RESP": code, "AUTH_GUID": bric, **issuer.about(card, self._form)}

    def _store(self) -> Form:
        card, bric = self._card(), new_bric()
        is_good = issuer.verify(card) in ("00", "85")
        # Any other token is already a storage BRIC, and storing it again returns an unusable one.
        if is_good and (self._typed_card or card.details.get("financial")):
            self._books.cards.save(replace(card, id=bric, details=card.details | {"financial": False}))
        code = "00" if is_good else issuer.verify(card)
        return {"AUTH_RESP": code, "AUTH_GUID": bric, **issuer.about(card, self._form)}

    def _capture(self) -> Form:
        _, charge = self._original("CCE2")
        if charge.status == "succeeded":
            raise Declined("EV", "ALREADY CAPTURED")
        if time.time() - charge.created > CAPTURE_SECONDS:
            raise Declined("ED", "AUTHORIZATION TOO OLD")
        self._bank.capture(charge, self._amount())
        return self._approval(self._record(charge), charge.amount_captured, charge)

    def _refund(self) -> Form:
        _, charge = self._original(*(("CKC2", "CKS2") if self._is_ach else ("CCE1", "CCE4")))
        reference, details = self._form.get("USER_DATA_2"), {"request": named_by(self._form)}
        refund = self._bank.refund(charge, self._amount(), reference=reference, details=details)
        answer = self._approval(self._record(charge, refund=refund.id), refund.amount, charge)
        if refund.status == "pending":
            return answer | {"AUTH_RESP": "TO"}
        return answer if self._is_ach else answer | {"TRAN_TYPE": "CCEA", "AUTH_RESP": "85"}

    def _reverse(self) -> Form:
        has_bric = "ORIG_AUTH_GUID" in self._form
        original, charge = self._original("CCE1", "CCE2") if has_bric else self._timed_out()
        if charge.manual_capture and charge.status == "succeeded":
            raise Declined("EV", "ALREADY CAPTURED")
        if issuer.declines_reversal(charge):
            raise Declined("05", "DECLINE")
        if "AMOUNT" not in self._form:
            return self._undo(original, charge)
        stays = self._amount()
        if stays >= charge.amount or charge.status not in ("authorized", "succeeded"):
            raise Declined("13", "AMOUNT ERROR")
        charge.amount, charge.amount_captured = stays, min(stays, charge.amount_captured)
        self._books.charges.save(charge)
        return self._approval(new_bric(), stays, charge)

    def _void(self) -> Form:
        kinds = ("CKC2", "CKS2", "CKC3", "CKS3") if self._is_ach else ("CCE1", "CCE4", "CCE9", "CCEA")
        return self._undo(*self._original(*kinds))

    def _undo(self, original: Note, charge: Charge) -> Form:
        kind = original.data["type"]
        if original.data.get("closed") or original.data.get("void"):
            raise Declined("21", "NO ACTION TAKEN")
        if kind in REFUNDS:
            (refund,) = self._books.refunds.where(id=original.data["refund"])
            self._bank.settle_refund(refund, succeeded=False)
        elif charge.amount_refunded or charge.status not in ("pending", "authorized", "succeeded"):
            raise Declined("21", "NO ACTION TAKEN")
        else:
            # The money had not settled, so the charge is a hold again. Voiding a capture keeps the hold.
            charge.status, charge.amount_captured = "authorized", 0
            self._books.charges.save(charge)
            if kind != "CCE4":
                self._bank.cancel(charge)
        original.data["void"] = True
        self._books.notes.save(original)
        return {"AUTH_RESP": "00", "AUTH_GUID": new_bric()}

    def _close_batch(self) -> Form:
        for each in self._books.notes.where(**self._ctx.account, kind=TRANSACTION):
            if self._form.get("BATCH_ID", "0") in ("0", each.data["batch"]) and each.data["type"] != "CCE2":
                each.data["closed"] = int(time.time())
                self._books.notes.save(each)
        return {"AUTH_RESP": "00"}

    def _amount(self) -> int:
        if (amount := cents_in(self._form)) == 0:
            raise Declined("13", "AMOUNT ERROR")
        return amount

    def _card(self) -> Card:
        card = self._typed_card or self._bank.find_card(self._form.get("ORIG_AUTH_GUID", ""))
        if card is None or (card.method == "ach") != self._is_ach:
            raise Declined("25", "UNABLE TO LOCATE")
        if expiry := self._form.get("EXP_DATE"):
            return replace(card, exp_year=2000 + int(expiry[:2]), exp_month=int(expiry[2:]))
        return card

    def _original(self, *types: str) -> tuple[Note, Charge]:
        bric = self._form.get("ORIG_AUTH_GUID", "")
        found = self._books.notes.first(**self._ctx.account, kind=TRANSACTION, id=bric)
        if found is None or found.data["type"] not in types:
            raise Declined("25", "UNABLE TO LOCATE")
        (self.charge,) = self._ctx.charges(id=found.data["charge"])
        return found, self.charge

    def _timed_out(self) -> tuple[Note, Charge]:
        """Find a timed-out transaction to reverse. After two minutes it is not found, but still stands."""
        same = self._books.notes.where(**self._ctx.account, kind=TRANSACTION, key=self._pair)
        for found in (each for each in reversed(same) if each.data["type"] in ("CCE1", "CCE2")):
            (charge,) = self._ctx.charges(id=found.data["charge"])
            if charge.status != "declined" and time.time() - charge.created <= REVERSAL_SECONDS:
                return found, charge
        raise Declined("25", "UNABLE TO LOCATE")

    @property
    def _pair(self) -> str:
        return f"{self._form.get('BATCH_ID')}-{self._form['TRAN_NBR']}"

    def _record(self, charge: Charge | None, card: Card | None = None, refund: str | None = None) -> str:
        """Store the transaction and return its BRIC. If `card` is given, the BRIC can be charged later."""
        bric = new_bric()
        data = {
            "type": self._type,
            "batch": self._form.get("BATCH_ID", ""),
            "number": self._form["TRAN_NBR"],
            "charge": charge and charge.id,
            "refund": refund,
        }
        self._ctx.save_note(bric, TRANSACTION, data, key=self._pair)
        if card and self._form.get("COF_PERIOD") != "0":
            self._books.cards.save(replace(card, id=bric, details=card.details | {"financial": True}))
        return bric

    def _approval(self, bric: str, amount: int, charge: Charge) -> Form:
        number = next((each.number for each in Currency if each.code == charge.currency), 999)
        return {
            "AUTH_RESP": "00",
            "AUTH_GUID": bric,
            "AUTH_CODE": charge.auth_code or " ",
            "AUTH_AMOUNT": dollars(amount),
            "AUTH_CURRENCY_CODE": f"{number:03d}",
        }
