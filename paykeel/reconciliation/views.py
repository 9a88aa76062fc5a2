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
    """Of disputes too."""
    records: int
    """How many the provider has listed so far. The other counts are set at the end."""
    differences: int
    applied: int
    """Differences that were booked, and need no review."""
    missing: int
    """On either side."""
    alert: bool
    restore_id: str | None
    created_at: datetime
    finished_at: datetime | None
