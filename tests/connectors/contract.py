"""Which connectors a test of the contract applies to, by what they declare."""

import pytest

from paykeel.connectors.registry import CONNECTORS


def where(condition):
    """`condition` is given a connector's capabilities, and those of its cards."""
    return pytest.mark.where(declared=condition)


def declared(shop):
    return CONNECTORS[shop.provider.connector].declared


authorizes = where(lambda can, card: "authorize" in card.operations)
voids = where(lambda can, card: "void" in card.operations)
saves = where(lambda can, card: card.saves)
lists_refunds = where(lambda can, card: "refund" in can.lists)


def shows_dashboard_refunds(can):
    return "refund" in can.lists or not can.refund_ids


def resends(shop, operation):
    recovery = declared(shop).recovery
    return recovery.key_lifetime is not None and operation in recovery.resends
