"""`/v1/payment_intents`"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from paykeel.devtools.sandbox.bank import AmountTooLarge, require
from paykeel.devtools.sandbox.provider import Call, Provider, Reply, Visit
from paykeel.devtools.sandbox.providers.stripe import currencies, customers, errors, objects, vouchers
from paykeel.devtools.sandbox.providers.stripe.forms import Form, pairs, parse
from paykeel.devtools.sandbox.providers.stripe.lists import page
from paykeel.devtools.sandbox.providers.stripe.parameters import (
    CancelIntent,
    CaptureIntent,
    Confirmation,
    ConfirmInBrowser,
    CreateIntent,
    ListIntents,
    ReadIntent,
)
from paykeel.devtools.sandbox.records import Charge, Json, WrongState, new_id

ONLY_WHEN_CONFIRMING = ("off_session", "return_url", "error_on_requires_action")


def from_browser(call: Call) -> bool:
    return call.api_key.startswith(("pk_test_", "pk_live_"))


def create(visit: Visit) -> Reply:
    asked = parse(CreateIntent, visit.call)
    _check_creation(asked)
    intent_id = new_id("pi")
    charge = Charge(
        id=intent_id,
        connector=visit.provider.name,
        api_key=visit.call.api_key,
        reference=asked.metadata.get("paykeel_transaction"),
        order=asked.metadata.get("paykeel_payment"),
        amount=asked.amount,
        currency=asked.currency.upper(),
        manual_capture=False,
        details={"client_secret": new_id(f"{intent_id}_secret"), "capture_method": "automatic_async"},
    )
    if asked.customer is not None:
        charge.details["customer"] = customers.find(visit, asked.customer).id
    _apply(visit, charge, asked)
    charge.details["metadata"] = _without_blanks(asked.metadata)
    if asked.confirm:
        return _present(visit, charge, asked)
    visit.books.charges.save(charge)
    return _show(visit, charge, asked)


def confirm(visit: Visit) -> Reply:
    if from_browser(visit.call):
        in_browser = parse(ConfirmInBrowser, visit.call)
        charge = _find_by_client_secret(visit, in_browser.client_secret)
        asked = Confirmation(payment_method=in_browser.payment_method, return_url=in_browser.return_url)
    else:
        asked = parse(Confirmation, visit.call)
        charge = _find(visit)
    with _refusing(visit, charge, "confirmed"):
        require(charge, "open", "declined", "requires_action")
    if charge.status == "declined":
        charge.token = None  # a failed attempt takes its payment method off the intent
    _apply(visit, charge, asked)
    return _present(visit, charge, asked)


def capture(visit: Visit) -> Reply:
    asked = parse(CaptureIntent, visit.call)
    if not asked.final_capture:
        raise errors.invalid("Multicapture is not available on this payment.", param="final_capture")
    charge = _find(visit)
    amount = asked.amount_to_capture or charge.amount
    currencies.check_step(amount, charge.currency, "amount_to_capture")
    with _refusing(visit, charge, "captured"):
        charge.details["metadata"] = _without_blanks(charge.details["metadata"] | asked.metadata)
        visit.bank.capture(charge, amount)
    return _show(visit, charge, asked)


def cancel(visit: Visit) -> Reply:
    asked = parse(CancelIntent, visit.call)
    charge = _find(visit)
    with _refusing(visit, charge, "canceled"):
        if charge.method == "boleto" and charge.status == "requires_action":
            raise WrongState(charge)
        charge.details["cancellation_reason"] = asked.cancellation_reason
        visit.bank.cancel(charge)
    return _show(visit, charge, asked)


def retrieve(visit: Visit) -> Reply:
    asked = parse(ReadIntent, visit.call)
    return _show(visit, _find(visit), asked)


def retrieve_charge(visit: Visit) -> Reply:
    """Only an intent's latest charge is kept."""
    parse(Form, visit.call)
    for charge in visit.charges(id=objects.intent_id_of(visit.call.object_id)):
        if objects.card_charge_id(charge) == visit.call.object_id:
            return Reply(200, objects.card_charge(charge))
    raise errors.missing("charge", visit.call.object_id, "id", status=404)


def list_all(visit: Visit) -> Reply:
    asked = parse(ListIntents, visit.call)
    return page(
        visit,
        visit.books.charges,
        asked,
        lambda charge: objects.intent(visit.provider, charge, expand_charge=bool(asked.expand)),
    )


def confirmation_reply(provider: Provider, call: Call, charge: Charge) -> Reply:
    expand_charge = any(name.startswith("expand[") for name, _ in pairs(call))
    # Stripe does not document that `expand` applies inside an error.
    intent = objects.intent(provider, charge, expand_charge=expand_charge and charge.status != "declined")
    if charge.status == "declined":
        return Reply(
            402, {"error": {**objects.payment_error(charge), "payment_intent": intent}}, charge=charge
        )
    return Reply(200, intent, charge=charge)


def _check_creation(asked: CreateIntent) -> None:
    currencies.check_price(asked.amount, asked.currency.upper())
    if asked.allowed_payment_method_types and asked.automatic_payment_methods:
        message = "Send only one of allowed_payment_method_types and automatic_payment_methods."
        raise errors.invalid(message, param="allowed_payment_method_types")
    for param in ONLY_WHEN_CONFIRMING:
        if param in asked.model_fields_set and not asked.confirm:
            raise errors.invalid(f"{param} can be sent only with confirm=true.", param=param)


def _apply(visit: Visit, charge: Charge, asked: Confirmation) -> None:
    if asked.payment_method is not None:
        card = customers.find_card(visit, asked.payment_method)
        customers.check_use(visit, card, charge.details.get("customer"))
        charge.token, charge.details["expiry"] = card.id, [card.exp_month, card.exp_year]
    charge.details |= asked.model_dump(include=set(objects.ECHOED), exclude_none=True)
    charge.manual_capture = charge.details["capture_method"] == "manual"
    charge.return_url = asked.return_url
    takes_vouchers = charge.currency == "BRL" and not charge.manual_capture
    usable = ("card", "pix", "boleto") if takes_vouchers else ("card",)
    allowed = charge.details.get("allowed_payment_method_types", usable)
    charge.details["payment_method_types"] = [each for each in allowed if each in usable]
    if not charge.details["payment_method_types"]:
        message = "None of these payment method types can be used for this payment."
        raise errors.invalid(message, param="allowed_payment_method_types")


def _present(visit: Visit, charge: Charge, asked: Confirmation) -> Reply:
    if asked.payment_method_data:
        vouchers.issue(visit, charge, asked.payment_method_data)
        return confirmation_reply(visit.provider, visit.call, charge)
    if charge.token is None:
        message = "This PaymentIntent cannot be confirmed without a payment method."
        raise errors.impossible(message, "payment_intent_unexpected_state")
    if "card" not in charge.details["payment_method_types"]:
        raise errors.invalid("This PaymentIntent does not allow cards.", param="payment_method")
    if asked.off_session and charge.details.get("setup_future_usage"):
        raise errors.invalid(
            "off_session cannot be true when setup_future_usage is set.", param="off_session"
        )
    card = customers.find_card(visit, charge.token)
    card_options = charge.details.get("payment_method_options", {}).get("card", {})
    if card.scenario == "ok" and card_options.get("request_three_d_secure") in ("any", "challenge"):
        card = replace(card, scenario="3ds")
    unattended = asked.off_session or asked.error_on_requires_action
    visit.bank.present(charge, card, can_authenticate=not unattended)
    return confirmation_reply(visit.provider, visit.call, charge)


def _find(visit: Visit) -> Charge:
    for charge in visit.charges(id=visit.call.object_id):
        return charge
    raise errors.missing("payment_intent", visit.call.object_id, "intent", status=404)


def _find_by_client_secret(visit: Visit, client_secret: str) -> Charge:
    # Publishable keys are not paired with accounts here, so the secret alone gives access.
    charge = visit.books.charges.first(id=visit.call.object_id, connector=visit.provider.name)
    if charge is None:
        raise errors.missing("payment_intent", visit.call.object_id, "intent", status=404)
    if client_secret != charge.details["client_secret"]:
        raise errors.invalid("The client_secret is not this PaymentIntent's.", param="client_secret")
    return visit.speak_of(charge)


def _show(visit: Visit, charge: Charge, asked: ReadIntent) -> Reply:
    return Reply(200, objects.intent(visit.provider, charge, expand_charge=bool(asked.expand)), charge=charge)


def _without_blanks(metadata: Json) -> Json:
    """Drop empty values, which is how a client unsets a key."""
    return {name: value for name, value in metadata.items() if value}


@contextmanager
def _refusing(visit: Visit, charge: Charge, action: str) -> Iterator[None]:
    as_it_was = objects.intent(visit.provider, charge)
    try:
        yield
    except WrongState as error:
        message = f"This PaymentIntent cannot be {action}, because its status is {as_it_was['status']}."
        raise errors.impossible(
            message, "payment_intent_unexpected_state", payment_intent=as_it_was
        ) from error
    except AmountTooLarge as error:
        raise errors.impossible(str(error), "amount_too_large", param="amount_to_capture") from error
