from paykeel.devtools.sandbox.bank import refused_as
from paykeel.devtools.sandbox.provider import CallContext, Reply
from paykeel.devtools.sandbox.providers.pagarme import objects, wallet
from paykeel.devtools.sandbox.providers.pagarme.parameters import CreditCard, NewOrder, Part, Split
from paykeel.devtools.sandbox.providers.pagarme.wire import invalid, listing_of, page, parse, refusal
from paykeel.devtools.sandbox.records import Card, Charge, Note, Refund, WrongState, new_id, unix_now

DAY = 86_400
# Antifraud refuses these buyers. The first is Pagar.me's own test CPF, and the second is a valid one.
FRAUD_DOCUMENTS = ("11111111111", "11111111200")


def create(ctx: CallContext) -> Reply:
    asked = parse(NewOrder, ctx.call)
    customer, (payment,) = _payer(ctx, asked), asked.payments
    amount = sum(item.amount * item.quantity for item in asked.items)
    check_split(ctx, payment.split, amount, "payments.0.split")
    entry = Charge(
        id=new_id("or"),
        **ctx.account,
        reference=asked.code or new_id("code"),
        order=asked.metadata.get("paykeel_payment"),
        amount=amount,
        currency="BRL",
        details={
            "customer": {"id": customer.id, **customer.data},
            "metadata": asked.metadata,
            "split": [rule.model_dump() for rule in payment.split],
        },
    )
    card = None
    if payment.payment_method == "credit_card" and payment.credit_card:
        card = wallet.find_card(ctx, customer, payment.credit_card.card_id)
        _check_origin(ctx, payment.credit_card)
        entry.manual_capture = payment.credit_card.operation_type == "auth_only"
        entry.details["installments"] = payment.credit_card.installments
    elif payment.payment_method == "pix" and payment.pix:
        entry.method, entry.expires_at = "pix", unix_now() + payment.pix.expires_in
    elif payment.payment_method == "boleto" and payment.boleto:
        due = int(payment.boleto.due_at.timestamp())
        entry.method, entry.expires_at = "boleto", due if due % DAY else due + DAY - 1
    else:
        raise invalid(ctx.call, f"payments.0.{payment.payment_method}", "The field is required.")

    if missing := _missing_field(customer, card):
        errors = [{"message": f"{missing} is required."}]
        entry.details["gateway_response"] = {"code": "412", "errors": errors}
        ctx.bank.decline(entry, "incomplete")
    elif card and customer.data["document"] in FRAUD_DOCUMENTS:
        ctx.bank.decline(entry, "antifraud")
    elif card:
        ctx.bank.present(entry, card, can_authenticate=False)
    else:
        ctx.bank.issue(entry)
    return Reply(200, objects.order(entry, None), charge=entry)


def capture(ctx: CallContext) -> Reply:
    asked, entry = parse(Part, ctx.call), _find(ctx, "ch_")
    with refused_as(refusal(412, "This charge can not be captured.")):
        ctx.bank.capture(entry, asked.amount or entry.amount)
    return Reply(200, objects.charge(entry, None), charge=entry)


def cancel(ctx: CallContext) -> Reply:
    """Void or refund the charge, depending on its state."""
    asked, entry = parse(Part, ctx.call), _find(ctx, "ch_")
    with refused_as(refusal(412, "This charge can not be canceled.")):
        if entry.status == "succeeded" and entry.method != "boleto":
            ctx.bank.refund(entry, asked.amount, pending=entry.method == "pix")
        elif asked.amount in (None, entry.amount):
            ctx.bank.cancel(entry)
        else:
            raise WrongState(entry)
    (entry,) = ctx.charges(id=entry.id)
    return Reply(200, objects.charge(entry, _last_refund(ctx, entry)), charge=entry)


def read_order(ctx: CallContext) -> Reply:
    entry = _find(ctx, "or_")
    return Reply(200, objects.order(entry, _last_refund(ctx, entry)))


def read_charge(ctx: CallContext) -> Reply:
    entry = _find(ctx, "ch_")
    return Reply(200, objects.charge(entry, _last_refund(ctx, entry)))


def list_all(ctx: CallContext) -> Reply:
    asked = listing_of(ctx.call)
    found = ctx.charges(reference=asked.code) if asked.code else ctx.books.charges.where(**ctx.account)
    orders = [entry for entry in found if "invoice" not in entry.details]
    return page(
        ctx.call, asked, orders, lambda entry: objects.order(entry, _last_refund(ctx, entry), listed=True)
    )


def _payer(ctx: CallContext, asked: NewOrder) -> Note:
    if asked.customer_id:
        return wallet.find_customer(ctx, asked.customer_id)
    if asked.customer is None:
        raise invalid(ctx.call, "customer", "The customer or its id is required.")
    return wallet.save_customer(ctx, asked.customer)


def _find(ctx: CallContext, prefix: str) -> Charge:
    if ctx.call.object_id.startswith(prefix):
        order_id = "or_" + ctx.call.object_id.removeprefix(prefix)
        for entry in ctx.charges(id=order_id) or ctx.charges(id=ctx.call.object_id):
            return entry
    raise refusal(404, "Order not found." if prefix == "or_" else "Charge not found.")


def _last_refund(ctx: CallContext, entry: Charge) -> Refund | None:
    return next(reversed(ctx.refunds(charge=entry.id)), None)


def _missing_field(customer: Note, card: Card | None) -> str | None:
    if card and not card.details["has_address"]:
        return "billing_address"
    needed = ("email", "document", "phones", "address")
    return next((name for name in needed if not customer.data.get(name)), None)


def _check_origin(ctx: CallContext, card: CreditCard) -> None:
    """Every simulated card is a Visa, whose renewals must name an earlier charge of that card."""
    if card.recurrence_cycle != "subsequent":
        return
    charge_id = (card.payment_origin and card.payment_origin.charge_id) or ""
    earlier = ctx.charges(id=charge_id.replace("ch_", "or_")) if charge_id.startswith("ch_") else []
    if not any(each.token == card.card_id and each.auth_code for each in earlier):
        raise invalid(ctx.call, "payments.0.credit_card.payment_origin", "The first charge is required.")


def check_split(ctx: CallContext, rules: list[Split], amount: int, field: str) -> None:
    if not rules:
        return
    whole = 100 if rules[0].type == "percentage" else amount
    if len({rule.type for rule in rules}) > 1 or sum(rule.amount for rule in rules) != whole:
        raise invalid(ctx.call, field, "The rules must add up to the whole.")
    if not any(rule.options.charge_remainder_fee for rule in rules):
        raise invalid(ctx.call, field, "One recipient must take the remainder.")
