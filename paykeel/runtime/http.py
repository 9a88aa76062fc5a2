"""Outbound HTTP that tells a request which never left from one which may have arrived."""

import ssl
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC
from email.utils import parsedate_to_datetime
from typing import Literal
from urllib.parse import urlsplit

import aiohttp
from aiohttp.abc import AbstractResolver
from aiohttp.http_exceptions import HttpProcessingError

from paykeel.domain.text import storable
from paykeel.runtime.address_guard import FORBIDDEN_ERRNO, AddressGuard
from paykeel.runtime.clock import now

# Keeps date arithmetic in range.
_LONGEST_RETRY_AFTER = 10**9


class RequestNotSent(Exception):
    """No connection was made, so no byte of the request was sent."""

    def __init__(
        self, cause: Literal["forbidden_address", "dns_failed", "tls_failed", "connection_failed"]
    ) -> None:
        self.cause = cause


class NoReply(Exception):
    """The request may have arrived."""

    def __init__(self, *, timed_out: bool) -> None:
        self.timed_out = timed_out


@dataclass(frozen=True)
class Reply:
    status: int
    # Names are in lower case.
    headers: Mapping[str, str]
    body: bytes
    # False if the body was cut short: by the size limit, the time limit or the connection.
    is_whole: bool

    @property
    def retry_after(self) -> float | None:
        value = self.headers.get("retry-after", "").strip()
        if value.isascii() and value.isdigit():
            return min(float(value), _LONGEST_RETRY_AFTER)
        try:
            moment = parsedate_to_datetime(value)
            # HTTP's oldest date format names no zone, and means GMT.
            return max(0, (moment.replace(tzinfo=moment.tzinfo or UTC) - now()).total_seconds())
        except (TypeError, ValueError, OverflowError):
            return None


class HttpClient:
    """Sends each request once: it follows no redirect, keeps no cookie and never retries."""

    def __init__(
        self,
        guard: AddressGuard | None = None,
        resolver: AbstractResolver | None = None,
        *,
        tls: ssl.SSLContext | None = None,
    ) -> None:
        tls = tls or ssl.create_default_context()
        tls.minimum_version = ssl.TLSVersion.TLSv1_2
        connector = aiohttp.TCPConnector(
            limit=0,
            ssl=tls,
            resolver=resolver or aiohttp.ThreadedResolver(),
            socket_factory=guard.open_socket if guard else None,
            # Servers drop idle connections, and a request written to a dead one is an unknown outcome.
            keepalive_timeout=4,
        )
        self._session = aiohttp.ClientSession(
            connector=connector,
            cookie_jar=aiohttp.DummyCookieJar(),
            headers={"User-Agent": "Paykeel", "Accept-Encoding": "identity"},
            auto_decompress=False,
        )
        # aiohttp resends a PUT or DELETE whose connection broke, and some providers refund on DELETE.
        if not hasattr(self._session, "_retry_connection"):
            raise RuntimeError(f"aiohttp {aiohttp.__version__} has no known way to turn off its resending.")
        self._session._retry_connection = False

    async def request(
        self, method: str, url: str, *, headers: Mapping[str, str], body: bytes, timeout: float, limit: int
    ) -> Reply:
        """`timeout` covers the whole exchange, and no more than `limit` bytes of the reply are read."""
        _require_resolvable_host(url)
        try:
            async with self._session.request(
                method,
                url,
                headers=headers,
                data=body or None,
                allow_redirects=False,
                # Connecting has a shorter limit of its own, so that failing there is known as never left.
                timeout=aiohttp.ClientTimeout(total=timeout, connect=timeout / 2, ceil_threshold=timeout + 1),
            ) as response:
                received = {name.lower(): storable(value) for name, value in response.headers.items()}
                return Reply(response.status, received, *await _read_body(response, limit))
        except (aiohttp.ClientConnectorError, aiohttp.ConnectionTimeoutError, aiohttp.InvalidURL) as error:
            raise _never_left(error) from error
        except (aiohttp.ClientError, OSError) as error:
            raise NoReply(timed_out=isinstance(error, TimeoutError)) from error

    async def close(self) -> None:
        await self._session.close()


def _require_resolvable_host(url: str) -> None:
    """A name with an empty or overlong label makes the resolver raise an error that aiohttp lets through."""
    try:
        (urlsplit(url).hostname or "").encode("idna")
    except ValueError:
        raise RequestNotSent("dns_failed") from None


async def _read_body(response: aiohttp.ClientResponse, limit: int) -> tuple[bytes, bool]:
    content = bytearray()
    with suppress(aiohttp.ClientError, HttpProcessingError, OSError):
        while len(content) < limit and (chunk := await response.content.read(limit - len(content))):
            content += chunk
        return bytes(content), response.content.at_eof()
    return bytes(content), False


def _never_left(error: Exception) -> RequestNotSent:
    match error:
        case aiohttp.ClientConnectorDNSError():
            return RequestNotSent("dns_failed")
        case aiohttp.ClientSSLError():
            return RequestNotSent("tls_failed")
        case aiohttp.ClientConnectorError() if error.errno == FORBIDDEN_ERRNO:
            return RequestNotSent("forbidden_address")
    return RequestNotSent("connection_failed")
