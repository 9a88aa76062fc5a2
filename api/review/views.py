from datetime import datetime
from typing import Literal

from paykeel.db.views import View
from paykeel.domain.review import CaseKind, CaseStatus, Verdict


class CaseSummary(View):
    id: str
    object: Literal["review_case"] = "review_case"
    transaction_id: str | None
    kind: CaseKind
    status: CaseStatus
    verdict: Verdict | None
    reason: str | None
    created_at: datetime
    resolved_at: datetime | None
