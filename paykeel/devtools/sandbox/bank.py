"""Changes the state of charges, refunds and disputes. Every change is stored here, and emits its webhooks."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.faults import Fault
from paykeel.devtools.sandbox.provider import CallError, Notice, Provider
from paykeel.devtools.sandbox.records import (
    UNPAID,
    Card,
    Cause,
    Charge,
    ChargeStatus,
    Dispute,
    DisputeStatus,
    Json,
    Refund,
    Subscription,
    WrongState,
    new_id,
    unix_now,
)
from paykeel.devtools.sandbox.timers import Timers
from paykeel.devtools.sandbox.webhooks import Webhooks

LATE_SUCCESS_JOB = "late_success"
LATE_SUCCESS_SECONDS = 2.0
RESPOND_WITHIN = 7 * 86400


class Disputed(WrongState):
    """The charge cannot be refunded while this dispute is open."""


class AmountTooLarge(Exception):
    def __init__(self, limit: int) -> None:
        super().__init__(f"The amount can be at most {limit}.")
        self.limit = limit


def require(charge: Charge, *allowed: ChargeStatus) -> None:
    if charge.status not in allowed:
        raise WrongState(charge)


@contextmanager
def refused_as(refusal: CallError) -> Iterator[None]:
    """Answer with the provider's `refusal` if the bank does not allow the change."""
    try:
        yield
    except (WrongState, AmountTooLarge) as error:
        raise refusal from error


class Bank:
    """Plays the bank for one request, within the caller's database transaction."""

    def __init__(
        self,
        provider: Provider,
        books: Books,
        webhooks: Webhooks,
        timers: Timers,
        cause: Cause,
        fault: Fault | None,
    ) -> None:
        self._provider = provider
        self._books = books
        self._webhooks = webhooks
        self._timers = timers
        self._cause = cause
        self._misreport = fault if fault and fault.kind == "misreport" else None
        self._leave_pending = fault is not None and fault.kind == "pending"

    def find_card(self, token: str) -> Card | None:
        if scenario := self._provider.named_tokens.get(token):
            return Card(id=token, connector=self._provider.name, scenario=scenario)
        return self._books.cards.first(id=token, connector=self._provider.name)

    def present(self, charge: Charge, card: Card, *, can_authenticate: bool = True) -> None:
        """Submit the card for authorization. The card's scenario decides the result."""
        require(charge, "open", "declined", "requires_action")
        charge.token, charge.scenario, charge.decline_code = card.id, card.scenario, None
        charge.tries += 1
        charge.amount = self._actual_amount(charge, charge.amount)
        match card.scenario:
            case "never_answers":
                charge.status, charge.silent = "pending", True
                self._books.charges.save(charge)
            case _ if self._leave_pending:
                self._move(charge, "pending")
            case "declined":
                self.decline(charge, "card_declined")
            case "stolen":
                self.decline(charge, "stolen_card")
            case "insufficient_funds":
                self.decline(charge, "insufficient_funds")
            case "late_success":
                self.decline(charge, "card_declined")
                self._timers.schedule(LATE_SUCCESS_JOB, charge.id, LATE_SUCCESS_SECONDS)
            case "3ds" if can_authenticate:
                self._move(charge, "requires_action")
            case "3ds":
                self.decline(charge, "authentication_required")
            case "ok" | "slow" | "lost_reply":
                self.approve(charge)

    def issue(self, charge: Charge) -> None:
        """Issue a Pix code or a boleto, which then waits for the buyer to pay."""
        require(charge, "open")
        self._move(charge, "requires_action")

    def authenticate(self, charge: Charge, *, passed: bool) -> None:
        require(charge, "requires_action")
        if passed:
            self.approve(charge)
        else:
            self.decline(charge, "authentication_failed")

    def approve(self, charge: Charge, paid: int | None = None) -> None:
        """Approve the charge. `paid` is for a boleto that was paid with a different amount."""
        require(charge, *UNPAID)
        charge.decline_code, charge.auth_code = None, f"{secrets.randbelow(10**6):06d}"
        if charge.manual_capture:
            self._move(charge, "authorized")
        else:
            charge.amount_captured = paid or charge.amount
            self._move(charge, "succeeded")

    def decline(self, charge: Charge, code: str) -> None:
        charge.decline_code = code
        self._move(charge, "declined")

    def capture(self, charge: Charge, amount: int) -> None:
        require(charge, "authorized")
        if amount > charge.amount:
            raise AmountTooLarge(charge.amount)
        self.collect(charge, self._actual_amount(charge, amount))

    def collect(self, charge: Charge, amount: int) -> None:
        """Capture without checking the amount against the authorization, as only the provider can."""
        require(charge, "authorized")
        charge.amount_captured = amount
        self._move(charge, "succeeded")

    def cancel(self, charge: Charge, *, even_if_pending: bool = False) -> None:
        if not (even_if_pending and charge.status == "pending"):
            require(charge, *self._provider.cancelable)
        self._move(charge, "canceled")

    def reverse(self, charge: Charge) -> None:
        require(charge, "succeeded")
        self._move(charge, "reversed")

    def refund(
        self,
        charge: Charge,
        amount: int | None,
        *,
        reference: str | None = None,
        pending: bool = False,
        details: Json | None = None,
    ) -> Refund:
        """Refund `amount`, or the whole remaining balance if it is None."""
        require(charge, "succeeded")
        for dispute in self._books.disputes.where(charge=charge.id):
            if dispute.status not in ("won", "lost") and self._provider.refuses_disputed_refunds:
                raise Disputed(dispute)
        left = self._books.left_to_refund(charge)
        amount = left if amount is None else amount
        if not 0 < amount <= left:
            raise AmountTooLarge(left)
        refund = Refund(
            id=new_id("re"),
            **charge.owner,
            reference=reference,
            order=charge.order,
            charge=charge.id,
            status="pending" if pending or self._leave_pending else "succeeded",
            amount=amount,
            currency=charge.currency,
            details=details or {},
        )
        self._save_refund(refund, charge, new=True)
        return refund

    def settle_refund(self, refund: Refund, *, succeeded: bool) -> None:
        if refund.status not in (("pending",) if succeeded else ("pending", "succeeded")):
            raise WrongState(refund)
        refund.status = "succeeded" if succeeded else "failed"
        self._save_refund(refund, self._books.charge_of(refund), new=False)

    def open_dispute(self, charge: Charge, amount: int | None, respond_within: int) -> Dispute:
        dispute = Dispute(
            id=new_id("dp"),
            **charge.owner,
            order=charge.order,
            charge=charge.id,
            amount=amount or charge.amount_captured,
            currency=charge.currency,
            respond_by=unix_now() + respond_within,
        )
        self._save_dispute(dispute, new=True)
        return dispute

    def contest_dispute(self, dispute: Dispute, evidence: Json, *, is_draft: bool = False) -> None:
        """Save a draft of the evidence, or submit it. After a submission, it cannot be changed."""
        if dispute.status != "needs_response":
            raise WrongState(dispute)
        dispute.evidence, dispute.submissions = evidence, dispute.submissions + (not is_draft)
        self.move_dispute(dispute, dispute.status if is_draft else "under_review")

    def concede_dispute(self, dispute: Dispute) -> None:
        if dispute.status != "needs_response":
            raise WrongState(dispute)
        self.move_dispute(dispute, "lost")

    def appeal_dispute(self, dispute: Dispute) -> None:
        dispute.appeals, dispute.respond_by = dispute.appeals + 1, unix_now() + RESPOND_WITHIN
        self.move_dispute(dispute, "needs_response")

    def move_dispute(self, dispute: Dispute, status: DisputeStatus) -> None:
        dispute.status = status
        self._save_dispute(dispute, new=False)

    def emit(self, notice: Notice, subscription: Subscription) -> None:
        self._webhooks.emit(notice, subscription, self._cause)

    def _save_dispute(self, dispute: Dispute, *, new: bool) -> None:
        self._books.disputes.save(dispute)
        charge = self._books.charge_of(dispute)
        for notice in self._provider.dispute_notices(dispute, charge, new=new):
            self._webhooks.emit(notice, charge, self._cause)

    def _actual_amount(self, charge: Charge, amount: int) -> int:
        """Return the amount that really moves. A `misreport` fault can change it, and the currency."""
        if self._misreport is None:
            return amount
        charge.currency = self._misreport.currency or charge.currency
        return self._misreport.amount or amount

    def _move(self, charge: Charge, status: ChargeStatus) -> None:
        charge.status, charge.silent = status, False
        self._books.charges.save(charge)
        for notice in self._provider.charge_notices(charge, self._cause):
            self._webhooks.emit(notice, charge, self._cause)

    def _save_refund(self, refund: Refund, charge: Charge, *, new: bool) -> None:
        self._books.refunds.save(refund)
        succeeded = self._books.refunds.where(charge=charge.id, status="succeeded")
        charge.amount_refunded = sum(each.amount for each in succeeded)
        self._books.charges.save(charge)
        for notice in self._provider.refund_notices(refund, charge, self._cause, new=new):
            self._webhooks.emit(notice, charge, self._cause)
