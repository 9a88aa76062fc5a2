from collections.abc import Callable

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.records import (
    Charge,
    Dispute,
    DisputeStatus,
    Json,
    WrongState,
    new_id,
    unix_now,
)

RESPOND_WITHIN = 7 * 86400


class Disputes:
    def __init__(self, books: Books, emit: Callable[[Dispute, bool], None]) -> None:
        self._books, self._emit = books, emit

    def open(self, charge: Charge, amount: int | None, respond_within: int) -> Dispute:
        dispute = Dispute(
            id=new_id("dp"),
            connector=charge.connector,
            api_key=charge.api_key,
            order=charge.order,
            charge=charge.id,
            amount=amount or charge.amount_captured,
            currency=charge.currency,
            respond_by=unix_now() + respond_within,
        )
        self._books.disputes.save(dispute)
        self._emit(dispute, True)
        return dispute

    def contest(self, dispute: Dispute, evidence: Json, *, is_draft: bool = False) -> None:
        """Save a draft of the evidence, or submit it. After a submission, it cannot be changed."""
        if dispute.status != "needs_response":
            raise WrongState(dispute)
        dispute.evidence, dispute.submissions = evidence, dispute.submissions + (not is_draft)
        self.move(dispute, dispute.status if is_draft else "under_review")

    def concede(self, dispute: Dispute) -> None:
        if dispute.status != "needs_response":
            raise WrongState(dispute)
        self.move(dispute, "lost")

    def appeal(self, dispute: Dispute) -> None:
        dispute.appeals, dispute.respond_by = dispute.appeals + 1, unix_now() + RESPOND_WITHIN
        self.move(dispute, "needs_response")

    def move(self, dispute: Dispute, status: DisputeStatus) -> None:
        dispute.status = status
        self._books.disputes.save(dispute)
        self._emit(dispute, False)
