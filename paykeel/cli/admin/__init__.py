"""Operators' commands. Each is a call to `/admin`, so it is checked and audited like any other."""

from paykeel.cli.admin import (
    accounts,
    ach_returns,
    audit_log,
    imports,
    inbound_events,
    installations,
    merchants,
    outbox,
    reconciliation,
    review_cases,
    routing,
)

GROUPS = {
    "merchants": merchants.merchants,
    "keys": merchants.keys,
    "accounts": accounts.app,
    "installations": installations.app,
    "routing": routing.app,
    "review": review_cases.app,
    "reconciliation": reconciliation.app,
    "ach-returns": ach_returns.app,
    "import": imports.app,
    "inbound": inbound_events.app,
    "outbox": outbox.app,
    "audit": audit_log.app,
}
