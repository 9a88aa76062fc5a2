import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from paykeel.devtools.sandbox.bank import AmountTooLarge, require
from paykeel.devtools.sandbox.provider import Call, CallContext, Provider, Reply, required
from paykeel.devtools.sandbox.providers.stripe import currencies, customers, errors, objects, vouchers
from paykeel.devtools.sandbox.providers.stripe.forms import Form, page, pairs, parse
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


def create(ctx: CallContext) -> Reply:
    asked = parse(CreateIntent, ctx.call)
    _check_creation(asked)
    intent_id = new_id("pi")
    charge = Charge(
        id=intent_id,
        **ctx.account,
        reference=asked.metadata.get("paykeel_transaction"),
        order=asked.metadata.get("paykeel_payment"),
        amount=asked.amount,
        currency=asked.currency.upper(),
        details={"client_secret": new_id(f"{intent_id}_secret"), "capture_method": "automatic_async"},
    )
    if asked.customer is not None:
        charge.details["customer"] = customers.find(ctx, asked.customer).id
    _apply(ctx, charge, asked)
    charge.details["metadata"] = _without_blanks(asked.metadata)
    if asked.confirm:
        return _present(ctx, charge, asked)
    ctx.books.charges.save(charge)
    return _show(ctx, charge, asked)


def confirm(ctx: CallContext) -> Reply:
    if from_browser(ctx.call):
        in_browser = parse(ConfirmInBrowser, ctx.call)
        charge = _find_by_client_secret(ctx, in_browser.client_secret)
        asked = Confirmation(payment_method=in_browser.payment_method, return_url=in_browser.return_url)
    else:
        asked = parse(Confirmation, ctx.call)
        charge = _find(ctx)
    with _translate_errors(ctx, charge, "confirmed"):
        require(charge, "open", "declined", "requires_action")
    if charge.status == "declined":
        charge.token = None  # a failed attempt takes its payment method off the intent
    _apply(ctx, charge, asked)
    return _present(ctx, charge, asked)


def capture(ctx: CallContext) -> Reply:
    asked = parse(CaptureIntent, ctx.call)
    if not asked.final_capture:
        raise errors.invalid("Multicapture is not available on this payment.", param="final_capture")
    charge = _find(ctx)
    amount = asked.amount_to_capture or charge.amount
    currencies.check_step(amount, charge.currency, "amount_to_capture")
    with _translate_errors(ctx, charge, "captured"):
        charge.details["metadata"] = _without_blanks(charge.details["metadata"] | asked.metadata)
        ctx.bank.capture(charge, amount)
    return _show(ctx, charge, asked)


def cancel(ctx: CallContext) -> Reply:
    asked = parse(CancelIntent, ctx.call)
    charge = _find(ctx)
    with _translate_errors(ctx, charge, "canceled"):
        if charge.method == "boleto" and charge.status == "requires_action":
            raise WrongState(charge)
        charge.details["cancellation_reason"] = asked.cancellation_reason
        ctx.bank.cancel(charge)
    return _show(ctx, charge, asked)


def retrieve(ctx: CallContext) -> Reply:
    asked = parse(ReadIntent, ctx.call)
    return _show(ctx, _find(ctx), asked)


def retrieve_charge(ctx: CallContext) -> Reply:
    """Only an intent's latest charge is kept."""
    parse(Form, ctx.call)
    for charge in ctx.charges(id=objects.intent_id_of(ctx.call.object_id)):
        if objects.card_charge_id(charge) == ctx.call.object_id:
            return Reply(200, objects.card_charge(charge))
    raise errors.missing("charge", ctx.call.object_id, "id", status=404)


def list_all(ctx: CallContext) -> Reply:
    asked = parse(ListIntents, ctx.call)
    show = partial(objects.intent, ctx.provider, expand_charge=bool(asked.expand))
    return page(ctx, ctx.books.charges, asked, show)


def confirmation_reply(provider: Provider, call: Call, charge: Charge) -> Reply:
    expand_charge = any(name.startswith("expand[") for name, _ in pairs(call))
    # Stripe does not document that `expand` applies inside an error.
    intent = objects.intent(provider, charge, expand_charge=expand_charge and charge.status != "declined")
    if charge.status == "declined":
        error = {**objects.payment_error(charge), "payment_intent": intent}
        return Reply(402, {"error": error}, charge=charge)
    return Reply(200, intent, charge=charge)


def _check_creation(asked: CreateIntent) -> None:
    currencies.check_price(asked.amount, asked.currency.upper())
    if asked.allowed_payment_method_types and asked.automatic_payment_methods:
        message = "Send only one of allowed_payment_method_types and automatic_payment_methods."
        raise errors.invalid(message, param="allowed_payment_method_types")
    for param in ("statement_descriptor", "statement_descriptor_suffix"):
        text = getattr(asked, param)
        if text and (re.search(r"""[<>\\'"*]""", text) or not re.search("[A-Za-z]", text)):
            raise errors.invalid("A descriptor needs a letter, and no reserved character.", param=param)
    if asked.statement_descriptor and "card" in (asked.allowed_payment_method_types or ["card"]):
        raise errors.invalid("Cards take only statement_descriptor_suffix.", param="statement_descriptor")
    for param in ONLY_WHEN_CONFIRMING:
        if param in asked.model_fields_set and not asked.confirm:
            raise errors.invalid(f"{param} can be sent only with confirm=true.", param=param)


def _apply(ctx: CallContext, charge: Charge, asked: Confirmation) -> None:
    if asked.payment_method is not None:
        card = customers.find_card(ctx, asked.payment_method)
        customers.check_use(ctx, card, charge.details.get("customer"))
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


def _present(ctx: CallContext, charge: Charge, asked: Confirmation) -> Reply:
    if asked.payment_method_data:
        vouchers.issue(ctx, charge, asked.payment_method_data)
        return confirmation_reply(ctx.provider, ctx.call, charge)
    if charge.token is None:
        message = "This PaymentIntent cannot be confirmed without a payment method."
        raise errors.impossible(message, "payment_intent_unexpected_state")
    if "card" not in charge.details["payment_method_types"]:
        raise errors.invalid("This PaymentIntent does not allow cards.", param="payment_method")
    if asked.off_session and charge.details.get("setup_future_usage"):
        raise errors.invalid(
            "off_session cannot be true when setup_future_usage is set.", param="off_session"
        )
    card = customers.find_card(ctx, charge.token)
    card_options = charge.details.get("payment_method_options", {}).get("card", {})
    if card.scenario == "ok" and card_options.get("request_three_d_secure") in ("any", "challenge"):
        card = replace(card, scenario="3ds")
    unattended = asked.off_session or asked.error_on_requires_action
    ctx.bank.present(charge, card, can_authenticate=not unattended)
    return confirmation_reply(ctx.provider, ctx.call, charge)


def _find(ctx: CallContext) -> Charge:
    missing = errors.missing("payment_intent", ctx.call.object_id, "intent", status=404)
    return required(ctx.find_charge(ctx.call.object_id), missing)


def _find_by_client_secret(ctx: CallContext, client_secret: str) -> Charge:
    # Publishable keys are not paired with accounts here, so the secret alone gives access.
    charge = ctx.books.charges.first(id=ctx.call.object_id, connector=ctx.provider.name)
    if charge is None:
        raise errors.missing("payment_intent", ctx.call.object_id, "intent", status=404)
    if client_secret != charge.details["client_secret"]:
        raise errors.invalid("The client_secret is not this PaymentIntent's.", param="client_secret")
    return ctx.require_visible(charge)


def _show(ctx: CallContext, charge: Charge, asked: ReadIntent) -> Reply:
    return Reply(200, objects.intent(ctx.provider, charge, expand_charge=bool(asked.expand)), charge=charge)


def _without_blanks(metadata: Json) -> Json:
    """Drop empty values, which is how a client unsets a key."""
    return {name: value for name, value in metadata.items() if value}


@contextmanager
def _translate_errors(ctx: CallContext, charge: Charge, action: str) -> Iterator[None]:
    before = objects.intent(ctx.provider, charge)
    try:
        yield
    except WrongState as error:
        message = f"This PaymentIntent cannot be {action}, because its status is {before['status']}."
        raise errors.impossible(message, "payment_intent_unexpected_state", payment_intent=before) from error
    except AmountTooLarge as error:
        raise errors.impossible(str(error), "amount_too_large", param="amount_to_capture") from error
