"""Where outbox entries go. A new target is one `Target` class, listed here."""

from paykeel.events.outbox.handler import OutboxHandler
from paykeel.outbox_handlers.catalog import CatalogHandler
from paykeel.outbox_handlers.mail import MailHandler
from paykeel.outbox_handlers.nextcloud import NextcloudHandler
from paykeel.outbox_handlers.webhooks import WebhookHandler
from paykeel.runtime.settings import Settings


def all_handlers(settings: Settings) -> list[OutboxHandler]:
    return [
        WebhookHandler(settings),
        MailHandler(settings),
        NextcloudHandler(settings),
        CatalogHandler(settings),
    ]
