"""Brings one user to a wanted state over the OCS API, from whatever state an earlier try left."""

from base64 import b64encode
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from pydantic import BaseModel

from paykeel.connectors import Buyer, Line, ProviderRequest, parse_json, read_as
from paykeel.connectors.nextcloud.connector import NextcloudSecret

_HEADERS = {
    "OCS-APIRequest": "true",
    "Accept": "application/json",
    "Content-Type": "application/x-www-form-urlencoded",
}
_EXISTS = (102,)
_NO_SUCH_USER = (404, 998)


class Refused(Exception):
    """Nextcloud's own message can quote an address, so this names only the step and the code."""


@dataclass(frozen=True)
class Access:
    # In bytes. None is the server's default.
    quota: int | None
    groups: frozenset[str]


class _Meta(BaseModel):
    status: str
    statuscode: int


class _Answer(BaseModel):
    meta: _Meta
    data: Any = None


class _User(BaseModel):
    enabled: bool
    groups: set[str]


class Users:
    def __init__(self, line: Line[NextcloudSecret]) -> None:
        self._line = line

    async def grant(self, buyer: Buyer, access: Access, managed_groups: frozenset[str], locale: str) -> None:
        path, quota = f"/users/{buyer.id}", str(access.quota or "default")
        if (user := await self._read(buyer.id)) is None:
            # With an address and no password, Nextcloud invites the user to choose one.
            details = {"userid": buyer.id, "email": buyer.email, "displayName": (buyer.name or "")[:64]}
            await self._call(
                "create_user", "POST", "/users", _EXISTS, **details, quota=quota, language=_language(locale)
            )
            user = read_as(_User, await self._call("read_user", "GET", path))
        await self._call("set_quota", "PUT", path, key="quota", value=quota)
        for group in sorted(access.groups - user.groups):
            await self._call("create_group", "POST", "/groups", _EXISTS, groupid=group)
            await self._call("join_group", "POST", f"{path}/groups", groupid=group)
        await self._leave(buyer.id, user.groups & managed_groups - access.groups)
        if not user.enabled:
            await self._call("enable_user", "PUT", f"{path}/enable")

    async def revoke(self, user_id: str, managed_groups: frozenset[str]) -> None:
        """The files stay."""
        if user := await self._read(user_id):
            if user.enabled:
                await self._call("disable_user", "PUT", f"/users/{user_id}/disable")
            await self._leave(user_id, user.groups & managed_groups)

    async def _read(self, user_id: str) -> _User | None:
        found = await self._call("read_user", "GET", f"/users/{user_id}", _NO_SUCH_USER)
        return None if found is None else read_as(_User, found)

    async def _leave(self, user_id: str, groups: Iterable[str]) -> None:
        for group in sorted(groups):
            await self._call("leave_group", "DELETE", f"/users/{user_id}/groups", groupid=group)

    async def _call(
        self, step: str, method: str, path: str, harmless: Collection[int] = (), /, **fields: str
    ) -> Any:
        """Returns the answer's data, or None for a refusal whose code is `harmless`."""
        secret = self._line.secret
        login = b64encode(f"{secret.username}:{secret.password.get_secret_value()}".encode()).decode()
        request = ProviderRequest(method, f"/ocs/v2.php/cloud{path}?format=json", urlencode(fields), _HEADERS)
        reply = await self._line.exchange(request, {"Authorization": f"Basic {login}"})
        if reply.status == 401:
            raise Refused("credentials_refused")
        answer = read_as(_Answer, parse_json(reply.body).get("ocs"))
        if answer.meta.status == "ok":
            return answer.data or {}
        if answer.meta.statuscode not in harmless:
            raise Refused(f"{step}_{answer.meta.statuscode}")
        return None


def _language(locale: str) -> str:
    """Nextcloud has no plain `pt`."""
    if not locale.startswith("pt"):
        return "en"
    return "pt_PT" if locale == "pt_PT" else "pt_BR"
