"""The simulated providers' records, which tests compare with Paykeel's."""

from paykeel.devtools.sandbox import records
from paykeel.devtools.sandbox.database import Database, Table


class Books:
    def __init__(self, database: Database) -> None:
        self.accounts = Table(database, "accounts", records.Account)
        self.cards = Table(database, "cards", records.Card)
        self.charges = Table(database, "charges", records.Charge)
        self.refunds = Table(database, "refunds", records.Refund)
        self.disputes = Table(database, "disputes", records.Dispute)
        self.subscriptions = Table(database, "subscriptions", records.Subscription)
        self.invoices = Table(database, "invoices", records.Invoice)
        self.notes = Table(database, "notes", records.Note)
        self.events = Table(database, "events", records.Event)
        self.requests = Table(database, "requests", records.LoggedRequest)

    def account(self, connector: str, api_key: str) -> records.Account:
        """Return the account, creating it on first use."""
        account = self.accounts.first(connector=connector, api_key=api_key)
        if account is None:
            account = records.Account(connector=connector, api_key=api_key)
            self.accounts.save(account)
        return account

    def charge_of(self, record: records.Refund | records.Dispute) -> records.Charge:
        (charge,) = self.charges.where(id=record.charge)
        return charge

    def charge_for(self, invoice: records.Invoice) -> records.Charge | None:
        return self.charges.first(id=invoice.charge) if invoice.charge else None

    def is_paid(self, invoice: records.Invoice) -> bool:
        charge = self.charge_for(invoice)
        return charge is None or charge.amount_captured > 0

    def left_to_refund(self, charge: records.Charge) -> int:
        promised = sum(refund.amount for refund in self.refunds.where(charge=charge.id, status="pending"))
        lost = sum(dispute.amount for dispute in self.disputes.where(charge=charge.id, status="lost"))
        return max(0, charge.amount_captured - charge.amount_refunded - promised - lost)
