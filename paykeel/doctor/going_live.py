"""Checks for going live: that test and live are kept apart, and that the public settings are set."""

from collections.abc import AsyncIterator, Iterator
from contextlib import suppress

from sqlalchemy import select

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.doctor.findings import Finding, fine, problem, warning
from paykeel.integrations.secrets import SecretUnavailable
from paykeel.merchants.accounts import provider_of
from paykeel.merchants.routing import rules_of
from paykeel.merchants.tables import ConnectorAccount, Merchant
from paykeel.runtime.settings import Settings

_LOOPBACK = ("127.0.0.1", "[::1]", "localhost")


def check_public_settings(settings: Settings) -> Iterator[Finding]:
    if settings.public_url is None:
        message = "There is no public URL, so there is no hosted page, and no provider can send a buyer back."
        yield warning("public url", message, "Set PAYKEEL_PUBLIC_URL.")
    if settings.smtp_url is None:
        message = "There is no mail server, so buyers get no receipts, and no notice of a failed renewal."
        yield warning("mail", message, "Set PAYKEEL_SMTP_URL and PAYKEEL_MAIL_FROM.")
    is_local = settings.public_url is not None and settings.public_url.host in _LOOPBACK
    if settings.metrics_key is None and not is_local:
        yield warning("metrics", "Anybody who reaches the API can read /metrics.", "Set PAYKEEL_METRICS_KEY.")


async def check_environments(unit: UnitOfWork) -> AsyncIterator[Finding]:
    """Find accounts whose key or host contradicts their environment, as after a change of secret."""
    accounts = await unit.all(select(ConnectorAccount).filter_by(active=True).order_by(ConnectorAccount.id))
    findings = []
    for account in accounts:
        # The secrets check already reports an unreadable secret.
        with suppress(SecretUnavailable):
            if mismatch := await provider_of(unit, account).environment_mismatch():
                cure = (
                    "It takes no new payments. Correct it, or deactivate it and add an account of that kind."
                )
                findings.append(problem("environments", f"{account.id}: {mismatch.message}", cure))
    test_ids = {account.id for account in accounts if not account.livemode}
    for merchant in await unit.all(select(Merchant).filter_by(livemode=True)):
        for rule in (each for each in rules_of(merchant) if test_ids.intersection(each.account_ids)):
            message = f"{merchant.id} is live, so routing skips the test accounts in its rule {rule.name}."
            findings.append(warning("environments", message, "Take them out with `paykeel routing set`."))
    for finding in findings or [
        fine("environments", "No key or host contradicts its account's environment.")
    ]:
        yield finding
