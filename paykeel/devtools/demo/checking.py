"""Compares three records of one payment: Paykeel's, the provider's, and the merchant's webhooks."""

from dataclasses import dataclass

from paykeel.devtools.demo.stories import Expected
from paykeel.devtools.embedded.receiver import Receiver
from paykeel.devtools.embedded.shop import Json, Shop


@dataclass(frozen=True)
class PaymentRecords:
    payment: Json
    timeline: list[Json]
    charges: list[Json]
    refunds: list[Json]
    # The event types of the correctly signed webhooks, and the number with a bad signature.
    verified: list[str]
    unverified: int


def gather(shop: Shop, receiver: Receiver, secret: str, payment_id: str) -> PaymentRecords:
    about = [
        delivery
        for delivery in list(receiver.deliveries)
        if payment_id in (delivery.event["data"]["id"], delivery.event["data"].get("payment_id"))
    ]
    signed = [delivery.event for delivery in about if delivery.is_signed_with(secret)]
    return PaymentRecords(
        payment=shop.get(f"/v1/payments/{payment_id}"),
        timeline=shop.get(f"/v1/payments/{payment_id}/timeline")["data"],
        charges=shop.provider.charges(payment_id),
        refunds=shop.provider.refunds(payment_id),
        verified=list({event["id"]: event["type"] for event in signed}.values()),
        unverified=len(about) - len(signed),
    )


def disagreements(expected: Expected, records: PaymentRecords) -> list[str]:
    payment, charges = records.payment, records.charges
    captured = sum(charge["amount_captured"] for charge in charges)
    refunded = sum(refund["amount"] for refund in records.refunds if refund["status"] == "succeeded")
    facts = {
        "the status": (payment["status"], expected.status),
        "captured, by Paykeel": (payment["amount_captured"], expected.captured),
        "refunded, by Paykeel": (payment["amount_refunded"], expected.refunded),
        "the number of charges at the provider": (len(charges), 1),
        "captured, by the provider": (captured, expected.captured),
        "refunded, by the provider": (refunded, expected.refunded),
        "the verified webhooks": (sorted(records.verified), sorted(expected.events)),
        "webhooks with a bad signature": (records.unverified, 0),
    }
    return [f"{name}: {found}, not {right}" for name, (found, right) in facts.items() if found != right]
