from typing import Literal

from paykeel.devtools.sandbox.bank import refused_as
from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.stripe import errors, objects
from paykeel.devtools.sandbox.providers.stripe.forms import Boolean, Form, Paging, page, parse
from paykeel.devtools.sandbox.records import Charge, Dispute, Json

_FileKey = Literal[
    "receipt",
    "customer_communication",
    "customer_signature",
    "shipping_documentation",
    "service_documentation",
    "refund_policy",
    "cancellation_policy",
    "duplicate_charge_documentation",
    "uncategorized_file",
]


class Update(Form):
    evidence: dict[_FileKey | Literal["uncategorized_text"], str] = {}  # noqa: RUF012
    submit: Boolean = True


def show(dispute: Dispute, charge: Charge) -> Json:
    movements = [-dispute.amount, *([dispute.amount] if dispute.status == "won" else [])]
    return {
        "id": dispute.id,
        "object": "dispute",
        "status": dispute.status,
        "amount": dispute.amount,
        "currency": dispute.currency.lower(),
        "charge": objects.card_charge_id(charge),
        "payment_intent": charge.id,
        "reason": "fraudulent",
        "network_reason_code": "10.4",
        "is_charge_refundable": False,
        "balance_transactions": [{"object": "balance_transaction", "amount": each} for each in movements],
        "evidence": dispute.evidence,
        "evidence_details": {"due_by": dispute.respond_by, "submission_count": dispute.submissions},
        "created": dispute.created,
        "metadata": {},
    }


def list_all(ctx: CallContext) -> Reply:
    paging = parse(Paging, ctx.call)
    return page(ctx, ctx.books.disputes, paging, lambda each: show(each, ctx.books.charge_of(each)))


def retrieve(ctx: CallContext) -> Reply:
    parse(Form, ctx.call)
    return _reply(ctx, _named(ctx))


def update(ctx: CallContext) -> Reply:
    asked, dispute = parse(Update, ctx.call), _named(ctx)
    for name, value in asked.evidence.items():
        if name != "uncategorized_text" and not ctx.file_exists(value):
            raise errors.missing("file", value, f"evidence[{name}]")
    with refused_as(errors.impossible("This dispute takes no more evidence.", None)):
        ctx.bank.contest_dispute(dispute, dict(asked.evidence.items()), is_draft=not asked.submit)
    return _reply(ctx, dispute)


def close(ctx: CallContext) -> Reply:
    dispute = _named(ctx)
    with refused_as(errors.impossible("This dispute is already closed.", None)):
        ctx.bank.concede_dispute(dispute)
    return _reply(ctx, dispute)


def create_file(ctx: CallContext) -> Reply:
    if (file_id := ctx.save_file("file", purpose="dispute_evidence")) is None:
        raise errors.invalid("Send a PDF, JPEG or PNG for dispute_evidence.", param="file")
    return Reply(200, {"id": file_id, "object": "file", "purpose": "dispute_evidence"})


def _named(ctx: CallContext) -> Dispute:
    dispute = ctx.books.disputes.first(id=ctx.call.object_id, **ctx.account)
    return required(dispute, errors.missing("dispute", ctx.call.object_id, "id", status=404))


def _reply(ctx: CallContext, dispute: Dispute) -> Reply:
    return Reply(200, show(dispute, ctx.books.charge_of(dispute)))
