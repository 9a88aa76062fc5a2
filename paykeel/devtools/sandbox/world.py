from collections.abc import Iterable

from paykeel.devtools.sandbox.bank import LATE_SUCCESS_JOB, Bank
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.database import Database
from paykeel.devtools.sandbox.faults import Fault, Faults
from paykeel.devtools.sandbox.provider import Provider
from paykeel.devtools.sandbox.records import UNPAID, Cause
from paykeel.devtools.sandbox.timers import Timers
from paykeel.devtools.sandbox.webhooks import Webhooks


class World:
    def __init__(self, database: Database, providers: Iterable[Provider]) -> None:
        self.database = database
        self.providers = {provider.name: provider for provider in providers}
        self.books = Books(database)
        self.faults = Faults(database)
        self.timers = Timers(database)
        self.webhooks = Webhooks(database, self.books, self.faults, self.providers)
        self.timers.define(LATE_SUCCESS_JOB, self._succeed_late)

    def bank(self, connector: str, cause: Cause, fault: Fault | None = None) -> Bank:
        return Bank(self.providers[connector], self.books, self.webhooks, self.timers, cause, fault)

    def _succeed_late(self, charge_id: str) -> None:
        charge = self.books.charges.first(id=charge_id)
        if charge is not None and charge.status in UNPAID:
            self.bank(charge.connector, Cause()).approve(charge)
