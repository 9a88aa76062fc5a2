from datetime import UTC, datetime

from paykeel.devtools.sandbox.bank import Bank
from paykeel.devtools.sandbox.providers.epx.wire import Form
from paykeel.devtools.sandbox.records import Card, Charge

# The test card, whose outcome follows the last three digits of the amount.
TRIGGER_BRIC = "0VISATRIGGERCARDAAA"
TRIGGER_NUMBER = "4000000000000002"
WRONG_ZIP_CODE = "00000"
WRONG_CVV = "999"

_DECLINE_TRIGGERS = {105: "05", 119: "43", 120: "51", 123: "54", 145: "91"}
# Money moves under each of these codes. 108 and 111 exist only in the sandbox.
_APPROVAL_TRIGGERS = {108: "08", 111: "11", 157: "TO", 159: "10"}
_DECLINES = {
    "card_declined": "05",
    "insufficient_funds": "51",
    "stolen_card": "43",
    "authentication_required": "1A",
}


def present(bank: Bank, charge: Charge, card: Card) -> None:
    ending = charge.amount % 1000 if card.id == TRIGGER_BRIC or card.details.get("triggers") else 0
    if code := "54" if _has_expired(card) else _DECLINE_TRIGGERS.get(ending):
        charge.token = card.id
        bank.decline(charge, code)
        return
    charge.details["approval"] = _APPROVAL_TRIGGERS.get(ending, "00")
    if charge.details["approval"] == "10":
        charge.amount //= 2
    bank.present(charge, card, can_authenticate=False)


def response_to(charge: Charge) -> str:
    if charge.status == "pending":
        return "TO"
    if charge.status != "declined":
        return str(charge.details.get("approval", "00"))
    code = charge.decline_code or "05"
    return "14" if charge.method == "ach" else _DECLINES.get(code, code)


def verify(card: Card) -> str:
    """Return the code for a zero-amount verification, which passes even with insufficient funds."""
    if card.method == "ach":
        return "78" if card.scenario == "declined" else "00"
    return "54" if _has_expired(card) else "05" if card.scenario == "declined" else "85"


def declines_reversal(charge: Charge) -> bool:
    return charge.details.get("approval") == "11"


def about(card: Card, form: Form) -> Form:
    """Return the account fields of a response, including the AVS and CVV2 results."""
    masked = {"AUTH_MASKED_ACCOUNT_NBR": "*" * 12 + card.details.get("last_four", "4242")}
    if card.method == "ach":
        return {"AUTH_CARD_TYPE": "L", **masked}
    has_street, has_zip = "ADDRESS" in form, form.get("ZIP_CODE", WRONG_ZIP_CODE) != WRONG_ZIP_CODE
    avs = ("Y" if has_zip else "A") if has_street else ("Z" if has_zip else "N")
    return {
        "AUTH_CARD_TYPE": "V",
        "AUTH_AVS": avs if has_street or "ZIP_CODE" in form else " ",
        "AUTH_CVV2": " " if "CVV2" not in form else "N" if form["CVV2"] == WRONG_CVV else "M",
        **masked,
    }


def _has_expired(card: Card) -> bool:
    today = datetime.now(UTC)
    return card.method == "card" and (card.exp_year, card.exp_month) < (today.year, today.month)
