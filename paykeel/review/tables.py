from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import DueEntity, Id, Json
from paykeel.domain.errors import Conflict
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Result
from paykeel.domain.progress import WorkflowInput
from paykeel.domain.review import CaseKind, CaseStatus, Verdict
from paykeel.runtime.clock import now


class ReviewCase(DueEntity):
    """A case has a due time only while a recheck or a fulfillment retry is pending."""

    __tablename__ = "review_cases"
    id_kind = IdKind.REVIEW_CASE
    noun = "review case"
    audited = ("status", "kind", "payment_id", "transaction_id", "verdict", "reason")

    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    transaction_id: Mapped[str | None] = mapped_column(Id(IdKind.TRANSACTION))
    # Set instead of `transaction_id` for a record that only the provider has.
    provider_reference: Mapped[str | None]
    kind: Mapped[CaseKind]
    status: Mapped[CaseStatus]
    evidence: Mapped[Json]
    # The refund that an operator started from this case.
    refund_id: Mapped[str | None] = mapped_column(Id(IdKind.TRANSACTION))
    looked_at: Mapped[datetime | None]
    last_answer: Mapped[Result | None]
    verdict: Mapped[Verdict | None]
    reason: Mapped[str | None]
    resolved_by: Mapped[str | None]
    resolved_at: Mapped[datetime | None]

    def require_open(self) -> None:
        if self.status is not CaseStatus.OPEN:
            message = f"The case is already resolved, as {self.verdict}."
            raise Conflict("case_resolved", message, field="status")

    def resolve(self, verdict: Verdict, reason: str, by: str) -> None:
        self.status, self.verdict, self.reason = CaseStatus.RESOLVED, verdict, reason
        self.resolved_by, self.resolved_at = by, now()

    @property
    def shown_refund_id(self) -> str | None:
        return IdKind.REFUND.recast(self.refund_id) if self.refund_id else None


def case_work(case: ReviewCase) -> WorkflowInput:
    return WorkflowInput(case.id, case.merchant_id, f"Recheck {case.payment_id}")
