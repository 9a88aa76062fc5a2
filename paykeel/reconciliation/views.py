from datetime import datetime
from typing import Literal

from paykeel.db.views import View
from paykeel.domain.reconciliation import RunStatus


class ReconciliationRun(View):
    id: str
    object: Literal["reconciliation_run"] = "reconciliation_run"
    merchant_id: str
    connector_account_id: str
    status: RunStatus
    error: str | None
    payments_since: datetime
    refunds_since: datetime
    """The start of the window for refunds and disputes."""
    records: int
    """How many records the provider has listed so far. The other counts are set when the run ends."""
    differences: int
    applied: int
    """Differences that were applied to the books, and need no review."""
    missing: int
    """Records that are missing either in Paykeel or at the provider."""
    alert: bool
    restore_id: str | None
    created_at: datetime
    finished_at: datetime | None
