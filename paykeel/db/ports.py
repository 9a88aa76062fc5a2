"""Lets a feature call code in a later package without importing it."""

from collections.abc import Sequence
from typing import Protocol, Self


class HasPorts(Protocol):
    @property
    def ports(self) -> Sequence["Port"]: ...


class Port:
    """Subclass it for an interface that later packages implement. `paykeel.wiring` lists the instances."""

    @classmethod
    def implementations(cls, holder: HasPorts) -> list[Self]:
        return [port for port in holder.ports if isinstance(port, cls)]

    async def close(self) -> None:
        """Releases its connections, if it has any."""
