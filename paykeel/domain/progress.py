"""Workflow and activity payloads. Temporal stores them, so they hold only ids, amounts and codes."""

from dataclasses import dataclass, field
from enum import StrEnum

# In restore mode, a workflow's step is held, and runs again after this many seconds.
RESTORE_RECHECK = 5


@dataclass(frozen=True)
class WorkflowInput:
    """A workflow's input. `id` is also the workflow's id, and its prefix selects the workflow type and task
    queue. `workflow` overrides the type."""

    id: str
    merchant_id: str | None
    # One line for the Temporal UI.
    summary: str
    connector: str | None = None
    # A transaction with no attempt yet, which the workflow can send without reading its state first.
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
    """The state of a payment or refund, as read from the database."""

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
    """The state of an inbound event or outbox entry after an attempt. `due_in` is None once finished."""

    status: str
    tries: int
    due_in: float | None = None
    error: str | None = None


@dataclass(frozen=True)
class ReconciliationProgress:
    """The state of a reconciliation after a page. `section` is None once finished."""

    status: str
    section: str | None
    pages: int
    records: int
    retry_in: float = 0
    error: str | None = None


@dataclass(frozen=True)
class CycleProgress:
    """The state of a billing cycle. `due_in` is None once finished."""

    status: str
    invoice_id: str | None = None
    # Newly created payments, whose workflows the cycle must start.
    payments: list[WorkflowInput] = field(default_factory=list)
    is_being_paid: bool = False
    retry_count: int = 0
    due_in: float | None = None
    is_held: bool = False
    is_next_due: bool = False
    is_waiting_for_tax: bool = False


@dataclass(frozen=True)
class DisputeProgress:
    """The state of a dispute. `due_in` is None when nothing is left to do or poll for."""

    status: str
    due_in: float | None = None
    has_response_to_send: bool = False
    is_reminder_due: bool = False
    error: str | None = None


@dataclass(frozen=True)
class SweepProgress:
    """The result of one retention or archive batch. `cursor` is None after the last batch."""

    count: int
    cursor: str | None = None
