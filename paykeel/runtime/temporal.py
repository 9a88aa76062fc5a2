"""The names that Paykeel uses in Temporal, and the client."""

from enum import StrEnum

from temporalio.client import Client
from temporalio.common import SearchAttributeKey, SearchAttributePair, TypedSearchAttributes
from temporalio.contrib.pydantic import PydanticJSONPlainPayloadConverter
from temporalio.converter import BinaryNullPayloadConverter, CompositePayloadConverter, DataConverter
from temporalio.envconfig import ClientConfig

from paykeel.domain.progress import WorkflowInput


class Queue(StrEnum):
    """One task queue per kind of work, so that none starves another."""

    PAYMENTS = "paykeel-payments"
    BILLING = "paykeel-billing"
    INBOUND = "paykeel-inbound"
    OUTBOX = "paykeel-outbox"
    RECONCILIATION = "paykeel-reconciliation"
    RETENTION = "paykeel-retention"
    MAINTENANCE = "paykeel-maintenance"


class WorkflowName(StrEnum):
    PAYMENT = "Payment"
    REFUND = "Refund"
    DISPUTE = "Dispute"
    DISPUTE_POLL = "DisputePoll"
    INBOUND_EVENT = "InboundEvent"
    OUTBOX_ENTRY = "OutboxEntry"
    PAYMENT_METHOD = "PaymentMethod"
    DETACHMENT = "Detachment"
    BILLING_RUN = "BillingRun"
    BILLING_CYCLE = "BillingCycle"
    PROVIDER_SUBSCRIPTION = "ProviderSubscription"
    CLOCK_ADVANCE = "ClockAdvance"
    SECOND_LOOK = "SecondLook"
    RECONCILIATION = "Reconciliation"
    DAILY_RECONCILIATION = "DailyReconciliation"
    RESTORE = "Restore"
    INVARIANT_CHECK = "InvariantCheck"
    ERASURE = "Erasure"
    RETENTION = "Retention"
    ARCHIVE = "Archive"
    RELAY = "Relay"
    HOUSEKEEPING = "Housekeeping"


WAKE_SIGNAL = "wake"
VERDICT_SIGNAL = "verdict"
FIRST_OUTCOME_UPDATE = "first_outcome"

MERCHANT = SearchAttributeKey.for_keyword("PaykeelMerchant")
CONNECTOR = SearchAttributeKey.for_keyword("PaykeelConnector")
STATUS = SearchAttributeKey.for_keyword("PaykeelStatus")
SEARCH_ATTRIBUTES = (MERCHANT, CONNECTOR, STATUS)


def search_attributes_of(work: WorkflowInput) -> TypedSearchAttributes:
    values = ((MERCHANT, work.merchant_id), (CONNECTOR, work.connector))
    return TypedSearchAttributes([SearchAttributePair(key, value) for key, value in values if value])


class _Payloads(CompositePayloadConverter):
    """Writes the default converter's JSON but parses it faster. Each workflow run shares the costly part."""

    _JSON = PydanticJSONPlainPayloadConverter()

    def __init__(self) -> None:
        super().__init__(BinaryNullPayloadConverter(), self._JSON)


CONVERTER = DataConverter(payload_converter_class=_Payloads)


async def connect(*, lazy: bool) -> Client:
    """Connects by Temporal's own `TEMPORAL_*` settings. A lazy client waits until its first call."""
    config = ClientConfig.load_client_connect_config()
    config.setdefault("target_host", "localhost:7233")
    return await Client.connect(**config, lazy=lazy, data_converter=CONVERTER)
