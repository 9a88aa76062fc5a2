from datetime import datetime
from typing import Literal

from paykeel.db.views import View
from paykeel.domain.erasure import ProviderErasure, RetainedDocuments


class Erasure(View):
    id: str
    object: Literal["erasure"] = "erasure"
    customer_id: str
    status: Literal["pending", "completed"]
    waiting_for: list[str]
    """Some of the open records that keep personal data until they end, or else the accounts whose providers
    are still to be called."""
    providers: list[ProviderErasure]
    """The result of the erasure at each provider, and at Nextcloud."""
    namesakes: list[str]
    """Other customers with this e-mail address, such as guests. They may be other people, so they stay."""
    retained: RetainedDocuments | None = None
    """The documents that the erasure spares, if there are any."""
    created_at: datetime
    completed_at: datetime | None
