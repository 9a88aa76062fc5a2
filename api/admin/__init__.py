"""The operator's routes. All of them take the admin key."""

from api.admin import (
    accounts,
    audit_log,
    inbound_events,
    installations,
    merchants,
    outbox,
    reconciliation,
    review_cases,
    routing,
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
        inbound_events,
        outbox,
        audit_log,
    )
]
