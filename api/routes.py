"""The merchant's routes."""

from api.v1 import (
    catalog,
    checkouts,
    clocks,
    connectors,
    customers,
    disputes,
    entitlements,
    events,
    evidence,
    invoices,
    payment_methods,
    payments,
    personal_data,
    refunds,
    subscriptions,
    timeline,
    transactions,
    webhook_deliveries,
    webhook_endpoints,
)

ROUTERS = [
    module.router
    for module in (
        *(checkouts, payments, timeline, refunds, transactions, disputes, evidence),
        *(customers, personal_data, payment_methods),
        *(catalog, subscriptions, invoices, entitlements, clocks),
        *(events, webhook_endpoints, webhook_deliveries, connectors),
    )
]
