"""Rate limits against card testing. The counts are in PostgreSQL, so all API processes share them."""

import hashlib
from datetime import timedelta
from ipaddress import IPv6Address, ip_address, ip_network

from sqlalchemy import delete

from paykeel.checkouts.tables import CardTries, Checkout
from paykeel.customers.tables import Customer
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.checkouts import BUYER_WINDOW, IP_WINDOW, LONGEST_WAIT, CheckoutSettings, blocked_until
from paykeel.domain.errors import TooManyTries
from paykeel.runtime.clock import now, seconds_until


async def count_attempt(
    unit: UnitOfWork, checkout: Checkout, customer: Customer, ip: str | None, settings: CheckoutSettings
) -> None:
    """Count a card attempt or reject it. The checkout has its own limit, as a guest can change address."""
    # Guests are counted separately, so that nobody can lock a customer out by typing their address.
    buyer = f"buyer/{customer.is_guest}/{_mailbox(customer.email_key)}"
    limits = dict.fromkeys((f"checkout/{checkout.id}", buyer), (settings.card_tries_per_buyer, BUYER_WINDOW))
    if ip:
        limits[f"ip/{_network(ip)}"] = (settings.card_tries_per_ip, IP_WINDOW)
    rows = {key: await _locked(unit, key) for key in limits}
    if wait := max(seconds_until(row.blocked_until or now()) for row in rows.values()):
        raise TooManyTries(wait)
    for key, row in rows.items():
        _add_attempt(row, *limits[key])
        unit.session.add(row)


async def delete_old_attempts(unit: UnitOfWork) -> None:
    await unit.session.execute(delete(CardTries).where(CardTries.forget_at < now()))


async def _locked(unit: UnitOfWork, key: str) -> CardTries:
    key_hash = hashlib.sha256(f"{unit.merchant_id}/{key}".encode()).digest()
    await unit.lock_name(key_hash.hex())
    known = await unit.session.get(CardTries, (unit.merchant_id, key_hash), with_for_update=True)
    return known or CardTries(
        merchant_id=unit.merchant_id, key_hash=key_hash, times=[], strikes=0, forget_at=now()
    )


def _add_attempt(row: CardTries, limit: int, window: timedelta) -> None:
    row.strikes = row.strikes if row.forget_at > now() else 0
    row.times = [*(each for each in row.times if each > now() - window), now()]
    row.blocked_until = blocked_until(row.times, limit, window, row.strikes)
    row.strikes += row.blocked_until is not None
    row.forget_at = (row.blocked_until or now()) + LONGEST_WAIT


def _mailbox(email: str) -> str:
    local, _, domain = email.rpartition("@")
    return f"{local.partition('+')[0]}@{domain}"


def _network(ip: str) -> str:
    """Group IPv6 addresses by /64, since one subscriber usually controls the whole block."""
    address = ip_address(ip)
    if not isinstance(address, IPv6Address):
        return str(address)
    return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
