"""Names here resolve only to the test's own receiver, so even a broken guard could reach nothing else."""

import socket
from ipaddress import ip_address, ip_network

import pytest
from aiohttp.abc import AbstractResolver

from paykeel.devtools.embedded.ports import HOST
from paykeel.outbox_handlers.webhooks import WebhookHandler
from paykeel.runtime.address_guard import AddressGuard
from paykeel.runtime.settings import Settings
from tests.harness import refusal

INSIDE = [
    *("127.0.0.1", "127.8.9.10", "0.0.0.0", "10.0.0.1", "172.16.0.1", "192.168.1.1", "169.254.169.254"),
    *("100.64.0.1", "192.0.0.192", "198.18.0.1", "224.0.0.1", "240.0.0.1", "255.255.255.255"),
    *("::", "::1", "fe80::1", "fe80::1%eth0", "fc00::1", "fd00:ec2::254", "fec0::1", "ff02::1"),
    *("::ffff:10.0.0.1", "::10.0.0.1", "64:ff9b::a9fe:a9fe", "64:ff9b:1::1", "2002:7f00:1::", "2001::1"),
]
OUTSIDE = ["8.8.8.8", "172.32.0.1", "2606:4700::1", "::ffff:8.8.8.8", "64:ff9b::808:808"]


class ToOwnReceiver(AbstractResolver):
    async def resolve(self, host, port=0, family=socket.AF_INET):
        # As the system's resolver does first.
        host.encode("idna")
        if host.startswith("unknown."):
            raise socket.gaierror(socket.EAI_NONAME, "no such name")
        own = {"hostname": host, "host": HOST, "port": port, "family": socket.AF_INET, "proto": 0, "flags": 0}
        return [own, own]

    async def close(self):
        pass


async def errors_posting(urls, allowed=()):
    handler = WebhookHandler(Settings.model_construct(webhook_allowed_networks=allowed), ToOwnReceiver())
    try:
        return [(await handler.post(url, {}, b"{}")).error for url in urls]
    finally:
        await handler.close()


@pytest.fixture
def named_url(receiver):
    return receiver.url.replace(HOST, "shop.test")


@pytest.mark.unit
def test_only_public_addresses_are_allowed_by_default():
    guard = AddressGuard(Settings.model_fields["webhook_allowed_networks"].default)

    assert [each for each in INSIDE + OUTSIDE if guard.allows(ip_address(each))] == OUTSIDE


@pytest.mark.unit
def test_an_allowed_network_opens_that_network_and_no_other():
    guard = AddressGuard([ip_network("10.0.0.0/24"), ip_network("fd00::/16")])

    allowed = [each for each in [*INSIDE, "10.0.1.1"] if guard.allows(ip_address(each))]

    assert allowed == ["10.0.0.1", "fd00:ec2::254", "::ffff:10.0.0.1"]


async def test_loopback_is_not_reached_by_name_or_by_number(receiver, named_url):
    assert await errors_posting([named_url, named_url, receiver.url]) == ["forbidden_address"] * 3
    assert receiver.deliveries == []


async def test_the_address_is_checked_on_every_attempt(receiver, named_url):
    allowed = [ip_network(HOST)]

    def attempts():
        yield named_url
        allowed.clear()
        yield named_url

    assert await errors_posting(attempts(), allowed) == [None, "forbidden_address"]
    assert len(receiver.deliveries) == 1


@pytest.mark.parametrize("host", ["unknown.test", "empty..test", "a" * 64 + ".test"])
async def test_a_name_that_cannot_be_resolved_is_named_as_such(receiver, host):
    assert await errors_posting([receiver.url.replace(HOST, host)]) == ["dns_failed"]


def test_a_plainly_forbidden_url_is_refused_when_it_is_given(shop):
    """This merchant never has an event, so nothing would be sent even if a URL were accepted."""
    for host in ("10.0.0.1", "167772161", "0xa.1", "192.168.0.1.", "[fe80::1]", "[::ffff:10.0.0.1]"):
        response = shop.api.post("/v1/webhook_endpoints", json={"url": f"http://{host}/"})
        assert refusal(response) == (422, "forbidden_address", "url")
