from textwrap import indent

import pytest

from tests.table_owners import writes_in

pytestmark = pytest.mark.unit

TABLES = {"Payment": ("payments", {"customer_id"}), "Invoice": ("billing", {"customer_id", "period_end"})}
MODULE = """
from paykeel.billing.tables import Invoice
from paykeel.payments.tables import Payment

BOTH = (Payment, Invoice)

def write():
"""


@pytest.mark.parametrize(
    ("body", "written"),
    [
        ("update(Payment)", {"Payment"}),
        ("invoice.customer_id = None", {"Invoice"}),
        ("for entity in (Payment, Invoice): update(entity)", {"Payment", "Invoice"}),
        ("[delete(entity.__table__) for entity in BOTH]", {"Payment", "Invoice"}),
        ("for entity, column in {Invoice: 'id'}.items(): insert(entity)", {"Invoice"}),
        ("for row in unit.all(select(Payment)): row.customer_id = None", {"Payment"}),
        ("own = select(Payment)\nfor row in unit.all(own): row.customer_id = None", {"Payment"}),
        ("for entity in BOTH:\n  for row in unit.all(select(entity)): row.period_end = None", {"Invoice"}),
        ("for entity in BOTH: select(entity.id)", set()),
    ],
)
def test_writes_are_found_and_reads_are_not(body, written):
    assert {table for table, _ in writes_in(MODULE + indent(body, "    "), TABLES)} == written
