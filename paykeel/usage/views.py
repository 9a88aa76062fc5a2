from datetime import datetime
from decimal import Decimal
from typing import Literal

from pydantic import AliasPath, Field

from paykeel.db.views import View
from paykeel.domain.usage import Aggregation


class Meter(View):
    id: str
    object: Literal["meter"] = "meter"
    name: str
    event_name: str
    aggregation: Aggregation
    created_at: datetime


class UsageEvent(View):
    id: str
    customer_id: str
    event_name: str
    value: Decimal | None
    """Null if it was text, of which only a digest is kept."""
    timestamp: datetime = Field(validation_alias=AliasPath("occurred_at"))
