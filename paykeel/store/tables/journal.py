from sqlalchemy.orm import Mapped

from paykeel.domain.ids import IdKind
from paykeel.domain.journal import Instruction
from paykeel.store.tables.base import Json, MerchantEntity


class JournalEntry(MerchantEntity):
    __tablename__ = "journal_entries"
    id_kind = IdKind.JOURNAL_ENTRY
    noun = "journal entry"

    action: Mapped[Instruction]
    object_id: Mapped[str]
    # Only ids, times and flags. An erasure cannot reach the file.
    details: Mapped[Json]
    # Its file has been written.
    is_stored: Mapped[bool]
    # False for one that a restore has read from the storage and has yet to replay.
    is_applied: Mapped[bool]
