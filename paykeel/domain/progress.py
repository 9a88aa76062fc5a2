"""What workflows and activities tell each other. It ends up in Temporal: only ids, amounts and codes."""

from dataclasses import dataclass, field
from enum import StrEnum

# In restore mode, a workflow's step is held, and runs again after this many seconds.
RESTORE_RECHECK = 5


@dataclass(frozen=True)
class WorkflowInput:
    """A workflow's input. The workflow's id is `id`, whose prefix decides which workflow runs, unless
    `workflow` names another for the same queue."""

    id: str
    merchant_id: str | None
    # One line for the Temporal UI.
    summary: str
    connector: str | None = None
    # A transaction known to be untried, so that the workflow can send it without reading first.
    untried: str | None = None
    operation: str | None = None
    workflow: str | None = None


class Phase(StrEnum):
    UNSENT = "unsent"
    UNKNOWN = "unknown"
    AWAITING_PROVIDER = "awaiting_provider"
    AWAITING_BUYER = "awaiting_buyer"
    AWAITING_MERCHANT = "awaiting_merchant"
    IN_REVIEW = "in_review"
    WATCHING = "watching"
    DONE = "done"


@dataclass(frozen=True)
class Step:
    """Names the transaction that an activity works on, for the payment or refund `owner_id`."""

    owner_id: str
    transaction_id: str
    attempt: int = 1


@dataclass(frozen=True)
class Progress:
    """Where a payment or refund stands, by the database."""

    status: str
    phase: Phase
    due_in: float = 0
    step: Step | None = None
    operation: str | None = None
    failure_code: str | None = None
    past_deadline: bool = False
    may_resend: bool = False
    may_reverse: bool = False


@dataclass(frozen=True)
class AttemptResult:
    """Where an inbound event or outbox entry stands after a try. No `due_in` means that it is finished."""

    status: str
    tries: int
    due_in: float | None = None
    error: str | None = None


@dataclass(frozen=True)
class ReconciliationProgress:
    """Where a reconciliation stands after a page. No `section` means that it is finished."""

    status: str
    section: str | None
    pages: int
    records: int
    retry_in: float = 0
    error: str | None = None


@dataclass(frozen=True)
class CycleProgress:
    """Where a billing cycle stands. No `due_in` means that it is finished."""

    status: str
    invoice_id: str | None = None
    # Just made, for the cycle to start.
    payments: list[WorkflowInput] = field(default_factory=list)
    is_being_paid: bool = False
    retry_count: int = 0
    due_in: float | None = None
    is_held: bool = False
    is_next_due: bool = False


@dataclass(frozen=True)
class DisputeProgress:
    """Where a dispute stands. No `due_in` means that there is nothing left to watch for."""

    status: str
    due_in: float | None = None
    has_response_to_send: bool = False
    is_reminder_due: bool = False
    error: str | None = None


@dataclass(frozen=True)
class SweepProgress:
    """One batch of a retention rule or of the archive. No `cursor` means that it was the last."""

    count: int
    cursor: str | None = None
