"""The merchant's routes."""

from api.billing import catalog, clocks, entitlements, invoices, subscriptions
from api.checkouts import checkouts
from api.customers import customers, payment_methods
from api.disputes import disputes, evidence
from api.events import feed as events
from api.events import webhook_deliveries, webhook_endpoints
from api.merchants import connectors
from api.payments import payments, refunds, timeline, transactions
from api.retention import personal_data

ROUTERS = [
    module.router
    for module in (
        *(checkouts, payments, timeline, refunds, transactions, disputes, evidence),
        *(customers, personal_data, payment_methods),
        *(catalog, subscriptions, invoices, entitlements, clocks),
        *(events, webhook_endpoints, webhook_deliveries, connectors),
    )
]
