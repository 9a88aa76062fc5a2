"""The simulated providers' records, which tests compare with Paykeel's."""

from paykeel.devtools.sandbox.database import Database, Table
from paykeel.devtools.sandbox.records import (
    Account,
    Card,
    Charge,
    Dispute,
    Event,
    Invoice,
    LoggedRequest,
    Note,
    Refund,
    Subscription,
)


class Books:
    def __init__(self, database: Database) -> None:
        self.accounts = Table(database, "accounts", Account)
        self.cards = Table(database, "cards", Card)
        self.charges = Table(database, "charges", Charge)
        self.refunds = Table(database, "refunds", Refund)
        self.disputes = Table(database, "disputes", Dispute)
        self.subscriptions = Table(database, "subscriptions", Subscription)
        self.invoices = Table(database, "invoices", Invoice)
        self.notes = Table(database, "notes", Note)
        self.events = Table(database, "events", Event)
        self.requests = Table(database, "requests", LoggedRequest)

    def account(self, connector: str, api_key: str) -> Account:
        """Return the account, creating it on first use."""
        account = self.accounts.first(connector=connector, api_key=api_key)
        if account is None:
            account = Account(connector=connector, api_key=api_key)
            self.accounts.save(account)
        return account

    def charge_of(self, record: Refund | Dispute) -> Charge:
        (charge,) = self.charges.where(id=record.charge)
        return charge

    def charge_for(self, invoice: Invoice) -> Charge | None:
        return self.charges.first(id=invoice.charge) if invoice.charge else None

    def is_paid(self, invoice: Invoice) -> bool:
        charge = self.charge_for(invoice)
        return charge is None or charge.amount_captured > 0

    def left_to_refund(self, charge: Charge) -> int:
        promised = sum(refund.amount for refund in self.refunds.where(charge=charge.id, status="pending"))
        lost = sum(dispute.amount for dispute in self.disputes.where(charge=charge.id, status="lost"))
        return max(0, charge.amount_captured - charge.amount_refunded - promised - lost)
