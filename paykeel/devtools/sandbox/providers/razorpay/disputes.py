from typing import Annotated, Literal

from pydantic import Field

from paykeel.devtools.sandbox.bank import refused_as
from paykeel.devtools.sandbox.fields import Amount, StrictJson
from paykeel.devtools.sandbox.provider import CallContext, Reply, required
from paykeel.devtools.sandbox.providers.razorpay import objects
from paykeel.devtools.sandbox.providers.razorpay.wire import NO_SUCH_ID, bad_request, parse
from paykeel.devtools.sandbox.records import Dispute

_Documents = Annotated[list[str], Field(default_factory=list)]


class Contest(StrictJson):
    summary: Annotated[str, Field(max_length=1000)] = ""
    amount: Amount | None = None
    action: Literal["draft", "submit"] = "draft"
    shipping_proof: _Documents
    billing_proof: _Documents
    cancellation_proof: _Documents
    customer_communication: _Documents
    proof_of_service: _Documents
    explanation_letter: _Documents
    refund_confirmation: _Documents
    access_activity_log: _Documents
    refund_cancellation_policy: _Documents
    term_and_conditions: _Documents


def read(ctx: CallContext) -> Reply:
    return _reply(ctx, _named(ctx))


def contest(ctx: CallContext) -> Reply:
    asked, dispute = parse(Contest, ctx.call), _named(ctx)
    evidence = asked.model_dump(exclude_unset=True, exclude={"action"})
    documents = [each for proof in evidence.values() if isinstance(proof, list) for each in proof]
    if not all(ctx.file_exists(each) for each in documents) or (asked.action == "submit" and not documents):
        raise bad_request("At least one valid document id is required")
    with refused_as(bad_request("Action not allowed when dispute is not open")):
        ctx.bank.contest_dispute(dispute, evidence, is_draft=asked.action == "draft")
    return _reply(ctx, dispute)


def accept(ctx: CallContext) -> Reply:
    dispute = _named(ctx)
    with refused_as(bad_request("Action not allowed when dispute is not open")):
        ctx.bank.concede_dispute(dispute)
    return _reply(ctx, dispute)


def create_document(ctx: CallContext) -> Reply:
    if (document_id := ctx.save_file("doc", purpose="dispute_evidence")) is None:
        raise bad_request("Invalid document upload", field="file")
    return Reply(200, {"id": document_id, "entity": "document", "purpose": "dispute_evidence"})


def _named(ctx: CallContext) -> Dispute:
    own_id = "dp_" + ctx.call.object_id.removeprefix("disp_")
    dispute = ctx.books.disputes.first(id=own_id, **ctx.account)
    return required(dispute, bad_request(NO_SUCH_ID))


def _reply(ctx: CallContext, dispute: Dispute) -> Reply:
    return Reply(200, objects.dispute(dispute, ctx.books.charge_of(dispute)))
