"""The merchant's routes."""

from api.v1 import (
    connectors,
    customers,
    events,
    payment_methods,
    payments,
    refunds,
    timeline,
    transactions,
    webhook_deliveries,
    webhook_endpoints,
)

ROUTERS = [
    module.router
    for module in (
        *(payments, timeline, refunds, transactions, customers, payment_methods),
        *(events, webhook_endpoints, webhook_deliveries, connectors),
    )
]
