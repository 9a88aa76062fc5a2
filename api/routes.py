"""Every router, in the order of the API's documentation."""

from api import pages
from api.billing import (
    admin_imports,
    balances,
    catalog,
    clocks,
    coupons,
    credit_grants,
    credit_notes,
    documents,
    entitlements,
    invoices,
    plan_changes,
    subscriptions,
    tax_rates,
)
from api.checkouts import checkouts
from api.customers import customers, payment_methods
from api.disputes import disputes, evidence
from api.events import admin_outbox, feed, webhook_deliveries, webhook_endpoints
from api.merchants import (
    admin_accounts,
    admin_installations,
    admin_merchants,
    admin_routing,
    connectors,
    installations,
)
from api.operations import admin_audit_log, health, metrics
from api.payments import admin_ach_returns, payments, refunds, timeline, transactions
from api.provider_events import admin_events, callbacks, webhooks
from api.reconciliation import admin_runs
from api.retention import admin_deleted_records, personal_data
from api.review import admin_cases
from api.usage import events as usage_events
from api.usage import meters

_MERCHANT = (
    *(checkouts, payments, timeline, refunds, transactions, disputes, evidence),
    *(customers, personal_data, payment_methods),
    *(catalog, coupons, tax_rates, subscriptions, plan_changes),
    *(invoices, credit_notes, documents, balances, entitlements, clocks),
    *(meters, usage_events, credit_grants),
    *(feed, webhook_endpoints, webhook_deliveries, connectors),
)
_ADMIN = (
    *(admin_merchants, admin_accounts, admin_installations, admin_routing, admin_cases, admin_runs),
    *(admin_ach_returns, admin_imports, admin_events, admin_outbox, admin_deleted_records, admin_audit_log),
)

# These take an API key or the admin key, and refuse unknown query parameters.
KEYED_ROUTERS = [module.router for module in (*_MERCHANT, *_ADMIN)]
# These are called by providers, browsers and probes, which add query parameters of their own.
OPEN_ROUTERS = [module.router for module in (webhooks, callbacks, installations, pages, health, metrics)]
