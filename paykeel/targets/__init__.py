"""Where outbox entries go. A new target is one `Target` class, listed here."""

from paykeel.runtime.settings import Settings
from paykeel.store.outbox.target import Target
from paykeel.targets.catalog import CatalogTarget
from paykeel.targets.mail import MailTarget
from paykeel.targets.nextcloud import NextcloudTarget
from paykeel.targets.webhooks import WebhookTarget


def all_targets(settings: Settings) -> list[Target]:
    return [WebhookTarget(settings), MailTarget(settings), NextcloudTarget(settings), CatalogTarget(settings)]
