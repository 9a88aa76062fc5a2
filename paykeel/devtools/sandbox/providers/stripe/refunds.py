from functools import partial

from paykeel.devtools.sandbox.bank import AmountTooLarge, Disputed
from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.stripe import currencies, errors, objects
from paykeel.devtools.sandbox.providers.stripe.forms import Form, page, parse
from paykeel.devtools.sandbox.providers.stripe.parameters import CreateRefund, ListRefunds
from paykeel.devtools.sandbox.records import Charge, Json, Refund, WrongState


def create(ctx: CallContext) -> Reply:
    asked = parse(CreateRefund, ctx.call)
    charge = _named_charge(ctx, asked)
    if charge is None:
        raise errors.invalid(
            "Send payment_intent or charge.", param="payment_intent", code="parameter_missing"
        )
    if charge.method == "boleto":
        raise errors.impossible("A boleto payment cannot be refunded.", None)
    if asked.amount is not None:
        currencies.check_step(asked.amount, charge.currency, "amount")
    try:
        refund = ctx.bank.refund(
            charge,
            asked.amount,
            reference=asked.metadata.get("paykeel_transaction"),
            details={"metadata": asked.metadata, "reason": asked.reason},
        )
    except Disputed as error:
        raise errors.impossible("This charge has been disputed.", "refund_disputed_payment") from error
    except WrongState as error:
        message = f"This PaymentIntent has nothing to refund: its status is {objects.intent_status(charge)}."
        raise errors.impossible(message, "payment_intent_unexpected_state") from error
    except AmountTooLarge as error:
        if error.limit == 0:
            message = f"Charge {objects.card_charge_id(charge)} has already been refunded."
            raise errors.impossible(message, "charge_already_refunded") from error
        raise errors.impossible(str(error), "amount_too_large", param="amount") from error
    return Reply(200, objects.refund(refund, charge), charge=charge)


def retrieve(ctx: CallContext) -> Reply:
    parse(Form, ctx.call)
    for refund in ctx.refunds(id=ctx.call.object_id):
        return Reply(200, _show(ctx, refund))
    raise errors.missing("refund", ctx.call.object_id, "id", status=404)


def list_all(ctx: CallContext) -> Reply:
    asked = parse(ListRefunds, ctx.call)
    charge = _named_charge(ctx, asked)
    return page(ctx, ctx.books.refunds, asked, partial(_show, ctx), charge=charge.id if charge else None)


def _show(ctx: CallContext, refund: Refund) -> Json:
    return objects.refund(refund, ctx.books.charge_of(refund))


def _named_charge(ctx: CallContext, asked: CreateRefund | ListRefunds) -> Charge | None:
    if asked.payment_intent is not None and asked.charge is not None:
        raise errors.invalid("Send only one of payment_intent and charge.", param="charge")
    if asked.payment_intent is not None:
        missing = errors.missing("payment_intent", asked.payment_intent, "payment_intent")
        return required(ctx.find_charge(asked.payment_intent), missing)
    if asked.charge is not None:
        for charge in ctx.charges(id=objects.intent_id_of(asked.charge)):
            if objects.card_charge_id(charge) == asked.charge:
                return charge
        raise errors.missing("charge", asked.charge, "charge")
    return None
