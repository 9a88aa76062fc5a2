"""Stops requests to merchant-chosen URLs from reaching the operator's internal network (SSRF)."""

import errno
import socket
from collections.abc import Sequence
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address

from aiohttp import AddrInfoType

# Marks a blocked address. aiohttp merges the errors of a host's addresses, and keeps only the errno.
FORBIDDEN_ERRNO = errno.EDOM

_NAT64 = IPv6Network("64:ff9b::/96")
_PUBLIC_IPV6 = IPv6Network("2000::/3")
# Not routed on the internet, though Python before 3.11.10 calls most of it global.
_PROTOCOL_ASSIGNMENTS = IPv4Network("192.0.0.0/24")


class AddressGuard:
    def __init__(self, allowed: Sequence[IPv4Network | IPv6Network]) -> None:
        self._allowed = allowed

    def allows(self, address: IPv4Address | IPv6Address) -> bool:
        if isinstance(address, IPv6Address):
            address = _embedded_ipv4(address) or address
        if any(address in network for network in self._allowed):
            return True
        if isinstance(address, IPv6Address):
            return address.is_global and address in _PUBLIC_IPV6
        return address.is_global and not address.is_multicast and address not in _PROTOCOL_ASSIGNMENTS

    def open_socket(self, target: AddrInfoType) -> socket.socket:
        """Checks the address at connection time, so that DNS rebinding cannot bypass the check."""
        family, kind, protocol, _, address = target
        if not self.allows(ip_address(address[0])):
            raise OSError(FORBIDDEN_ERRNO, "forbidden address")
        return socket.socket(family, kind, protocol)


def _embedded_ipv4(address: IPv6Address) -> IPv4Address | None:
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour
