"""How much of an invoice is still backed by money, after refunds and lost disputes.

Credit from one invoice can pay the next. If the money behind that credit then goes back, the loss must
follow it there. Otherwise a change of plan would turn it into credit again.
"""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Funding:
    # The invoice's charges with tax, before any credit or balance.
    charged: int
    # How much of that was paid from credit or balance.
    paid_by_credit: int
    # What has since been credited, by changes of plan and by the merchant's credit notes.
    credit_given: int
    # Money that went back, and that has not reduced the customer's credit.
    lost: int

    @property
    def earned(self) -> int:
        return max(0, self.charged - self.credit_given)


def backed_amount(invoices: Iterable[Funding]) -> int:
    """Returns how much of the last of these invoices can still be credited. Pass them oldest first."""
    backed = unabsorbed = 0
    for invoice in invoices:
        inherited = min(unabsorbed, invoice.paid_by_credit)
        lost = invoice.lost + inherited
        backed = max(0, invoice.earned - lost)
        unabsorbed += max(0, lost - invoice.earned) - inherited
    return backed
