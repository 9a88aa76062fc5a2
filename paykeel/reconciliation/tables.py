from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import DueEntity, Id, MerchantEntity, Row, starts_as
from paykeel.domain.ids import IdKind
from paykeel.domain.outcomes import Result, Subject
from paykeel.domain.progress import WorkflowInput
from paykeel.domain.reconciliation import DifferenceKind, RunStatus, Section


class ReconciliationRun(DueEntity):
    __tablename__ = "reconciliation_runs"
    id_kind = IdKind.RECONCILIATION_RUN
    noun = "reconciliation run"
    audited = ("status", "connector_account_id", "payments_since", "alert")

    connector_account_id: Mapped[str] = mapped_column(Id(IdKind.CONNECTOR_ACCOUNT))
    restore_id: Mapped[str | None] = mapped_column(Id(IdKind.RESTORE))
    status: Mapped[RunStatus]
    payments_since: Mapped[datetime]
    # Also the start of the window for disputes.
    refunds_since: Mapped[datetime]
    # False for a run that was asked to cover less than the usual window.
    moves_watermark: Mapped[bool]
    section: Mapped[Section | None]
    cursor: Mapped[str | None]
    pages: Mapped[int] = starts_as(int)
    # The number of consecutive failures on the current page.
    failures: Mapped[int] = starts_as(int)
    error: Mapped[str | None]
    records: Mapped[int] = starts_as(int)
    differences: Mapped[int] = starts_as(int)
    applied: Mapped[int] = starts_as(int)
    missing: Mapped[int] = starts_as(int)
    alert: Mapped[bool] = starts_as(bool)
    finished_at: Mapped[datetime | None]


class Difference(MerchantEntity):
    __tablename__ = "reconciliation_differences"
    id_kind = IdKind.DIFFERENCE
    noun = "difference"

    run_id: Mapped[str] = mapped_column(Id(IdKind.RECONCILIATION_RUN))
    kind: Mapped[DifferenceKind]
    subject: Mapped[Subject]
    provider_reference: Mapped[str | None]
    payment_id: Mapped[str | None] = mapped_column(Id(IdKind.PAYMENT))
    transaction_id: Mapped[str | None] = mapped_column(Id(IdKind.TRANSACTION))
    our_status: Mapped[Result | None]
    our_amount: Mapped[int | None]
    our_currency: Mapped[str | None]
    provider_status: Mapped[Result | None]
    provider_amount: Mapped[int | None]
    provider_currency: Mapped[str | None]
    # Null if the provider's record was applied and needs no review.
    case_id: Mapped[str | None] = mapped_column(Id(IdKind.REVIEW_CASE))


class Match(Row):
    __tablename__ = "reconciliation_matches"

    run_id: Mapped[str] = mapped_column(Id(IdKind.RECONCILIATION_RUN), primary_key=True)
    transaction_id: Mapped[str] = mapped_column(Id(IdKind.TRANSACTION), primary_key=True)


def reconciliation_work(run: ReconciliationRun) -> WorkflowInput:
    return WorkflowInput(run.id, run.merchant_id, f"Reconcile {run.connector_account_id}")
