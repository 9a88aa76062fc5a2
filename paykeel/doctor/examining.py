from collections.abc import AsyncIterator

from paykeel.doctor.database import check_database
from paykeel.doctor.findings import Finding, fine, problem, warning
from paykeel.doctor.going_live import check_public_settings
from paykeel.doctor.temporal import check_temporal
from paykeel.runtime.settings import DAY, PREFIX, BadSettings, Settings, load, unknown_variables


async def examine() -> AsyncIterator[Finding]:
    """Run all checks. A failed check skips only those that depend on it."""
    for name in unknown_variables():
        yield warning("settings", f"{name} is not a setting.", "Unless it is a secret's, check its spelling.")
    try:
        settings = load(Settings)
    except BadSettings as error:
        yield problem("settings", f"{error}.", "Set it as docs/reference/settings.md describes.")
    else:
        yield fine("settings", "They are complete and valid.")
        if settings.admin_key is None:
            yield warning(
                "settings", "/admin is closed.", "Set PAYKEEL_ADMIN_KEY, so that cases can be resolved."
            )
        for name in ("payment_retention", "audit_retention", "unused_method_retention"):
            if getattr(settings, name) < 365 * DAY:
                yield warning(
                    "settings", f"{PREFIX}{name.upper()} is less than a year.", "Check it: it is in seconds."
                )
        for finding in check_public_settings(settings):
            yield finding
        async for finding in check_database(settings):
            yield finding
    async for finding in check_temporal():
        yield finding
