"""Recording an instruction in the unit of work that carries it out."""

from pydantic_core import to_jsonable_python
from sqlalchemy import func

from paykeel.db.rows import MerchantEntity
from paykeel.db.tables import JournalEntry
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.journal import Instruction


def journal(unit: UnitOfWork, action: Instruction, row: MerchantEntity, **details: object) -> None:
    """Records an instruction on a row. Hold the row's lock, so that its entries' times are in
    commit order."""
    if unit.is_replaying:
        return
    entry = JournalEntry(
        merchant_id=row.merchant_id,
        action=action,
        object_id=row.id,
        details=to_jsonable_python(details),
        is_stored=False,
        is_applied=True,
        created_at=func.clock_timestamp(),
    )
    unit.journaled.append(unit.add(entry).id)
