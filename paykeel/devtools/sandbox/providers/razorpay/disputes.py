"""`/disputes/{id}` and `/documents`"""

from typing import Annotated, Literal

from pydantic import Field

from paykeel.devtools.sandbox.evidence import keep_file, knows_file
from paykeel.devtools.sandbox.fields import Amount, StrictJson
from paykeel.devtools.sandbox.provider import Reply, Visit
from paykeel.devtools.sandbox.providers.razorpay import objects
from paykeel.devtools.sandbox.providers.razorpay.wire import NO_SUCH_ID, bad_request, parse
from paykeel.devtools.sandbox.records import Dispute, WrongState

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


def read(visit: Visit) -> Reply:
    return _reply(visit, _named(visit))


def contest(visit: Visit) -> Reply:
    asked, dispute = parse(Contest, visit.call), _named(visit)
    evidence = asked.model_dump(exclude_unset=True, exclude={"action"})
    documents = [each for proof in evidence.values() if isinstance(proof, list) for each in proof]
    if not all(knows_file(visit, each) for each in documents) or (asked.action == "submit" and not documents):
        raise bad_request("At least one valid document id is required")
    try:
        visit.bank.disputes.contest(dispute, evidence, is_draft=asked.action == "draft")
    except WrongState as error:
        raise bad_request("Action not allowed when dispute is not open") from error
    return _reply(visit, dispute)


def accept(visit: Visit) -> Reply:
    dispute = _named(visit)
    try:
        visit.bank.disputes.concede(dispute)
    except WrongState as error:
        raise bad_request("Action not allowed when dispute is not open") from error
    return _reply(visit, dispute)


def create_document(visit: Visit) -> Reply:
    if (document_id := keep_file(visit, "doc", purpose="dispute_evidence")) is None:
        raise bad_request("Invalid document upload", field="file")
    return Reply(200, {"id": document_id, "entity": "document", "purpose": "dispute_evidence"})


def _named(visit: Visit) -> Dispute:
    own_id = "dp_" + visit.call.object_id.removeprefix("disp_")
    if dispute := visit.books.disputes.first(id=own_id, **visit.account):
        return dispute
    raise bad_request(NO_SUCH_ID)


def _reply(visit: Visit, dispute: Dispute) -> Reply:
    return Reply(200, objects.dispute(dispute, visit.books.charge_of(dispute)))
