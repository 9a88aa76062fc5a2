"""Where outbox entries go. A new target is one `Target` class, listed here."""

from paykeel.runtime.settings import Settings
from paykeel.store.outbox.target import OutboxHandler
from paykeel.targets.catalog import CatalogHandler
from paykeel.targets.mail import MailHandler
from paykeel.targets.nextcloud import NextcloudHandler
from paykeel.targets.webhooks import WebhookHandler


def all_handlers(settings: Settings) -> list[OutboxHandler]:
    return [
        WebhookHandler(settings),
        MailHandler(settings),
        NextcloudHandler(settings),
        CatalogHandler(settings),
    ]
