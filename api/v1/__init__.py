"""The merchant's routes."""

from api.v1 import (
    catalog,
    checkouts,
    clocks,
    connectors,
    customers,
    entitlements,
    events,
    invoices,
    payment_methods,
    payments,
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
        *(checkouts, payments, timeline, refunds, transactions, customers, payment_methods),
        *(catalog, subscriptions, invoices, entitlements, clocks),
        *(events, webhook_endpoints, webhook_deliveries, connectors),
    )
]
