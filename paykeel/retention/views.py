from datetime import datetime
from typing import Literal

from paykeel.db.views import View
from paykeel.domain.erasure import ProviderErasure


class Erasure(View):
    id: str
    object: Literal["erasure"] = "erasure"
    customer_id: str
    status: Literal["pending", "completed"]
    waiting_for: list[str]
    """Some of the open records that keep part of the data until they are settled, or else the accounts
    whose providers are still to be called."""
    providers: list[ProviderErasure]
    """What became of the customer at each provider, and at Nextcloud."""
    namesakes: list[str]
    """Others with the same e-mail address, such as guests. Nothing proves who they are, so they stay."""
    created_at: datetime
    completed_at: datetime | None
