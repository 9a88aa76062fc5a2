from datetime import datetime
from typing import Literal

from sqlalchemy.orm import Mapped, mapped_column

from paykeel.db.rows import DueEntity, Id, Json, starts_as
from paykeel.domain.erasure import ProviderErasure
from paykeel.domain.ids import IdKind
from paykeel.domain.progress import WorkflowInput


class Erasure(DueEntity):
    __tablename__ = "erasures"
    id_kind = IdKind.ERASURE
    noun = "erasure"
    audited = ("customer_id", "completed_at", "at_providers", "delete_nextcloud_files")

    customer_id: Mapped[str] = mapped_column(Id(IdKind.CUSTOMER))
    customer_ids: Mapped[list[str]]
    namesakes: Mapped[list[str]]
    # The records that the current or last pass could not finish, and the position of that pass.
    waiting_for: Mapped[list[str]] = starts_as(list)
    cursor: Mapped[str | None]
    passes: Mapped[int] = starts_as(int)
    at_providers: Mapped[bool]
    delete_nextcloud_files: Mapped[bool]
    # Both are keyed by a number: a `ProviderErasure` with its retry time, and the provider's customer id.
    provider_results: Mapped[Json] = starts_as(dict)
    sealed_provider_customers: Mapped[bytes | None]
    # A `RetainedDocuments`.
    retained: Mapped[Json | None]
    last_event_sequence: Mapped[int] = starts_as(int)
    completed_at: Mapped[datetime | None]

    @property
    def status(self) -> Literal["pending", "completed"]:
        return "completed" if self.completed_at else "pending"

    @property
    def providers(self) -> list[ProviderErasure]:
        return [
            ProviderErasure(**self.provider_results[key]) for key in sorted(self.provider_results, key=int)
        ]


def erasure_work(erasure: Erasure) -> WorkflowInput:
    return WorkflowInput(erasure.id, erasure.merchant_id, f"Erase {erasure.customer_id}")
