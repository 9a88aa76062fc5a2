"""Which port each server listens on."""

import random
import socket
from collections.abc import Collection, Mapping, Sequence

from paykeel.domain.errors import Failure

HOST = "127.0.0.1"

# Below the range that outgoing connections draw from, so that none takes a server's port while it restarts.
_FREE_RANGE = range(20000, 32000)


def choose_ports(names: Sequence[str], first: int, remembered: Mapping[str, int]) -> dict[str, int]:
    """`first` and those after it; or, given 0, any that are free, and last time's if they still are."""
    ports: dict[str, int] = {}
    for offset, name in enumerate(names):
        port = first + offset if first else remembered.get(name, random.choice(_FREE_RANGE))
        while not _is_free(port) or port in ports.values():
            if first:
                raise Failure(
                    f"Port {port}, for {name}, is taken. Stop what uses it, or pass --port 0 for free ports."
                )
            port = random.choice(_FREE_RANGE)
        ports[name] = port
    return ports


def free_port(preferred: int | None, besides: Collection[int]) -> int:
    port = preferred or random.choice(_FREE_RANGE)
    while port in besides or not _is_free(port):
        port = random.choice(_FREE_RANGE)
    return port


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def _is_free(port: int) -> bool:
    try:
        socket.create_server((HOST, port)).close()
    except OSError:
        return False
    return True
