import random
import socket
from collections.abc import Mapping, Sequence

from paykeel.domain.errors import Failure

HOST = "127.0.0.1"

# Below the ephemeral range, so that no outgoing connection takes a port while its server restarts.
_FREE_RANGE = range(20000, 32000)


class Ports:
    """Reserves TCP ports against other stacks by holding the UDP port of the same number until `close`. A
    server binds its port seconds after it is chosen, and releases it during a restart."""

    def __init__(self) -> None:
        self._held: list[socket.socket] = []

    def choose(self, names: Sequence[str], first: int, remembered: Mapping[str, int]) -> dict[str, int]:
        """Assign consecutive ports from `first`. If it is 0, assign free ones, preferring `remembered`."""
        if not first:
            return {name: self.any_free(remembered.get(name)) for name in names}
        ports = {name: first + offset for offset, name in enumerate(names)}
        for name, port in ports.items():
            if not _is_free(port):
                raise Failure(
                    f"Port {port}, for {name}, is taken. Stop what uses it, or pass --port 0 for free ports."
                )
            self._hold(port)
        return ports

    def any_free(self, preferred: int | None = None) -> int:
        port = preferred or random.choice(_FREE_RANGE)
        while not (_is_free(port) and self._hold(port)):
            port = random.choice(_FREE_RANGE)
        return port

    def close(self) -> None:
        while self._held:
            self._held.pop().close()

    def _hold(self, port: int) -> bool:
        token = socket.socket(type=socket.SOCK_DGRAM)
        try:
            token.bind((HOST, port))
        except OSError:
            token.close()
            return False
        self._held.append(token)
        return True


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def _is_free(port: int) -> bool:
    try:
        socket.create_server((HOST, port)).close()
    except OSError:
        return False
    return True
