"""The operator's routes. All of them take the admin key."""

from api.admin import (
    accounts,
    ach_returns,
    audit_log,
    deleted_records,
    inbound_events,
    installations,
    merchants,
    outbox,
    reconciliation,
    review_cases,
    routing,
    subscription_imports,
)

ROUTERS = [
    module.router
    for module in (
        merchants,
        accounts,
        installations,
        routing,
        review_cases,
        reconciliation,
        ach_returns,
        subscription_imports,
        inbound_events,
        outbox,
        deleted_records,
        audit_log,
    )
]
