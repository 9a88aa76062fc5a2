"""Instructions that must survive a database restore: those that stop a charge, end access or remove data."""

from enum import StrEnum


class Instruction(StrEnum):
    """The values are stored in journal files. A reversible instruction has its direction in its details."""

    SUBSCRIPTION_CANCEL = "subscription.cancel"
    SUBSCRIPTION_CANCEL_AT_PERIOD_END = "subscription.cancel_at_period_end"
    SUBSCRIPTION_PAUSE = "subscription.pause"
    SUBSCRIPTION_METHOD = "subscription.payment_method"
    SUBSCRIPTION_PRICE = "subscription.price"
    SUBSCRIPTION_MAX_RETRIES = "subscription.max_retries"
    SUBSCRIPTION_DELETE = "subscription.delete"
    SUBSCRIPTION_TRIAL_END = "subscription.trial_end"
    SUBSCRIPTION_PRICING = "subscription.pricing"
    SUBSCRIPTION_INVOICE_CLOSE = "subscription.invoice_close"
    SUBSCRIPTION_INVOICE_CREDIT = "subscription.invoice_credit"
    INVOICE_CLOSE = "invoice.close"
    INVOICE_CREDIT = "invoice.credit"
    ENTITLEMENT_REVOKE = "entitlement.revoke"
    CREDIT_GRANT_REVOKE = "credit_grant.revoke"
    PAYMENT_CANCEL = "payment.cancel"
    CHECKOUT_CANCEL = "checkout.cancel"
    METHOD_ACTIVE = "payment_method.active"
    METHOD_DELETE = "payment_method.delete"
    CUSTOMER_DELETE = "customer.delete"
    CUSTOMER_ERASE = "customer.erase"
    DISPUTE_DELETE = "dispute.delete"
    EVIDENCE_DELETE = "evidence_file.delete"
    ACCOUNT_ACTIVE = "connector_account.active"
    ACCOUNT_DELETE = "connector_account.delete"
    KEY_REVOKE = "api_key.revoke"
    ENDPOINT_ACTIVE = "webhook_endpoint.active"
    ENDPOINT_DELETE = "webhook_endpoint.delete"


# These are replayed as restore mode begins, because reads and webhook deliveries go on during it. The others
# wait for reconciliation, which finds the payments that were made before them.
URGENT = (Instruction.KEY_REVOKE, Instruction.ENDPOINT_ACTIVE, Instruction.ENDPOINT_DELETE)
