"""The HTTP client sends each request once. Pagar.me refunds by DELETE, so a resend could refund twice."""

import asyncio
from contextlib import suppress

import aiohttp
import pytest

from paykeel.runtime.http import HttpClient, NoReply


@pytest.fixture
async def client():
    client = HttpClient()
    yield client
    await client.close()


async def methods_received(client, method):
    """Opens a connection with a GET, then sends `method` to a server that reads it and hangs up."""
    received = []

    async def answer_only_get(reader, writer):
        with suppress(asyncio.IncompleteReadError):
            while True:
                received.append((await reader.readuntil(b"\r\n\r\n")).split()[0].decode())
                if received[-1] != "GET":
                    break
                writer.write(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n")
        writer.close()

    async with await asyncio.start_server(answer_only_get, "127.0.0.1") as server:
        url = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}/charges/1"
        options = {"headers": {}, "body": b"", "timeout": 20, "limit": 100}
        await client.request("GET", url, **options)
        with pytest.raises(NoReply):
            await client.request(method, url, **options)
    return received


@pytest.mark.parametrize("method", ["DELETE", "PUT", "POST"])
async def test_a_request_whose_connection_drops_is_sent_exactly_once(client, method):
    assert await methods_received(client, method) == ["GET", method]


async def test_aiohttp_would_resend_the_delete_by_default(client):
    """Shows that the test above can fail."""
    client._session._retry_connection = True

    assert await methods_received(client, "DELETE") == ["GET", "DELETE", "DELETE"]


async def test_the_client_refuses_to_start_if_aiohttp_drops_the_private_attribute(monkeypatch):
    monkeypatch.setattr(aiohttp, "ClientSession", lambda **_: object())

    with pytest.raises(RuntimeError, match="turn off its resending"):
        HttpClient()
