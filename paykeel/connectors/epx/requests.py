"""Builds Server Post requests."""

import unicodedata
from collections.abc import Mapping
from urllib.parse import urlencode

from paykeel.connectors import BankAccountType, Buyer, MethodType, Operation, ProviderRequest, TransactionType
from paykeel.connectors.epx.config import EpxConfig
from paykeel.connectors.epx.wire import Pair, to_dollars

FORM = {"Content-Type": "application/x-www-form-urlencoded"}

# Keys in `notes`. A BRIC is EPX's token for a transaction. It can charge the card, so is stored only there.
BRIC = "bric"
CAPTURE_BRIC = "capture_bric"
CAPTURE_PAIR = "capture_pair"

_CARD_TYPES = {
    TransactionType.CHARGE: "CCE1",
    TransactionType.AUTHORIZE: "CCE2",
    TransactionType.CAPTURE: "CCE4",
    TransactionType.VOID: "CCE7",
    TransactionType.REFUND: "CCE9",
}
_ACH_STEPS = {TransactionType.CHARGE: "2", TransactionType.REFUND: "3"}


def build(config: EpxConfig, tran_type: str, pair: Pair, fields: Mapping[str, str]) -> ProviderRequest:
    whole = {**config.four_part_key, "TRAN_TYPE": tran_type, **pair.fields, "INDUSTRY_TYPE": "E", **fields}
    return ProviderRequest("POST", "/", urlencode(whole), FORM, str(pair))


def on_bric(bric: str) -> dict[str, str]:
    return {"ORIG_AUTH_GUID": bric, "CARD_ENT_METH": "Z"}


def expiry(month_and_year: tuple[int, int] | None) -> dict[str, str]:
    """The expiry field. When sent with a BRIC, it overrides the expiry that EPX has stored."""
    if month_and_year is None:
        return {}
    month, year = month_and_year
    return {"EXP_DATE": f"{year % 100:02d}{month:02d}"}


def ach_type(account_type: BankAccountType | None, step: str) -> str:
    return ("CKS" if account_type is BankAccountType.SAVINGS else "CKC") + step


def our_ids(operation: Operation) -> dict[str, str]:
    return {"USER_DATA_1": operation.payment_id, "USER_DATA_2": operation.transaction_id}


def for_operation(config: EpxConfig, operation: Operation) -> ProviderRequest:
    kind, is_ach = operation.type, operation.method_type is MethodType.ACH
    fields = our_ids(operation)
    # A reversal has no amount, since EPX would read it as the amount that stays authorized.
    if kind is not TransactionType.VOID:
        fields["AMOUNT"] = to_dollars(operation.amount)
    if kind.opens_payment or is_ach:
        fields |= holder(config, operation.method_type, operation.buyer)
    if kind.opens_payment:
        fields |= on_bric(operation.token or "") | ({"ACI_EXT": "RB"} if operation.off_session else {})
        fields |= expiry(operation.card_expiry) | _merchant_texts(operation)
    elif kind is TransactionType.REFUND and CAPTURE_BRIC in operation.notes:
        fields |= on_bric(operation.notes[CAPTURE_BRIC]) | _original(operation.notes[CAPTURE_PAIR])
    else:
        fields |= on_bric(operation.notes[BRIC])
        fields |= _original(str(Pair.of_payment(operation))) if kind is TransactionType.REFUND else {}
    tran_type = ach_type(operation.account_type, _ACH_STEPS[kind]) if is_ach else _CARD_TYPES[kind]
    return build(config, tran_type, Pair.of(operation), fields)


def holder(config: EpxConfig, method: MethodType, buyer: Buyer | None) -> dict[str, str]:
    """The name that ACH requires, and the address that AVS checks."""
    name = _plain(buyer.name or "") if buyer else ""
    first, _, last = name.rpartition(" ")
    fields = {"FIRST_NAME": (first or last)[:25], "LAST_NAME": last[:25]}
    if method is MethodType.ACH:
        fields |= {"STD_ENTRY_CLASS": config.entry_class, "RECV_NAME": name[:22]}
    if address := buyer and buyer.address:
        fields |= {
            "ADDRESS": _plain(f"{address.number or ''} {address.line1}")[:30],
            "CITY": _plain(address.city)[:25],
            "STATE": _plain(address.state) if len(address.state) <= 3 else "",
            "ZIP_CODE": "".join(filter(str.isalnum, _plain(address.postal_code)))[:10],
        }
    return {field: value.strip() for field, value in fields.items() if value}


def _merchant_texts(operation: Operation) -> dict[str, str]:
    texts = {"USER_DATA_3": operation.merchant_reference, "USER_DATA_4": operation.description}
    return {name: plain for name, text in texts.items() if (plain := _plain(text or "")[:80].rstrip())}


def _original(reference: str) -> dict[str, str]:
    batch, _, number = reference.partition("-")
    return {"ORIG_BATCH_ID": batch, "ORIG_TRAN_NBR": number}


def _plain(text: str) -> str:
    """Reduces text to ASCII, which is all that card and bank networks carry."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return " ".join("".join(each if each.isalnum() or each in "'-." else " " for each in letters).split())
