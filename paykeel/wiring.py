"""Builds the `Database` of a process, with an implementation of every port that the features call."""

from collections.abc import Sequence
from functools import partial

import paykeel.operations.tables
import paykeel.reconciliation.tables
import paykeel.retention.tables  # noqa: F401  Key rotation finds encrypted columns among the imported tables.
from paykeel.billing.payables import InvoicePayable, ProductPayable
from paykeel.checkouts.payable import CheckoutMethodListener, CheckoutPayable
from paykeel.db.database import Database
from paykeel.events.outbox.handler import OutboxHandler
from paykeel.merchants.installed_secrets import INSTALLATION_STORE, read_installed_secret
from paykeel.outbox_handlers.catalog import CatalogHandler
from paykeel.outbox_handlers.mail import MailHandler
from paykeel.outbox_handlers.nextcloud import NextcloudHandler
from paykeel.outbox_handlers.tax import TaxCalculationHandler, TaxRecordHandler
from paykeel.outbox_handlers.webhooks import WebhookHandler
from paykeel.provider_billing.commands import ProviderCommands
from paykeel.runtime.dispatcher import Dispatcher
from paykeel.runtime.settings import Settings

OUTBOX_HANDLERS: list[type[OutboxHandler]] = [
    WebhookHandler,
    MailHandler,
    NextcloudHandler,
    CatalogHandler,
    TaxCalculationHandler,
    TaxRecordHandler,
]


def open_database(
    settings: Settings,
    dispatcher: Dispatcher | None = None,
    *,
    handlers: Sequence[OutboxHandler] | None = None,
) -> Database:
    """With no dispatcher, the relay starts workflows. `handlers` replace the built-in outbox handlers."""
    ports = [
        # A checkout comes first: its payment can also pay the first invoice of its subscription.
        *(CheckoutPayable(), InvoicePayable(), ProductPayable()),
        *(CheckoutMethodListener(), ProviderCommands()),
        *([handler(settings) for handler in OUTBOX_HANDLERS] if handlers is None else handlers),
    ]
    database = Database(settings, dispatcher, ports)
    database.secrets.add_store(INSTALLATION_STORE, partial(read_installed_secret, database))
    return database
