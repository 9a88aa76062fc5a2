"""Brings a user to the desired state over the OCS API, whatever state an earlier attempt left."""

from base64 import b64encode
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from pydantic import BaseModel, Field

from paykeel.connectors import (
    Buyer,
    CallFailed,
    Credential,
    FailureCode,
    Outcome,
    ProviderClient,
    ProviderError,
    ProviderRequest,
    Result,
    SigningSecrets,
    parse_json,
    read_as,
)

_HEADERS = {
    "OCS-APIRequest": "true",
    "Accept": "application/json",
    "Content-Type": "application/x-www-form-urlencoded",
}
_EXISTS = (102,)
_NO_SUCH_USER = (404, 998)


class NextcloudSecret(SigningSecrets):
    username: str = Field(pattern=r"^[^:]+$")
    password: Credential


class Refused(CallFailed):
    """Nextcloud refused a call. `cause` has only the step and code, since messages can quote an address."""

    def __init__(self, cause: str, code: FailureCode, error: ProviderError) -> None:
        super().__init__(Outcome(Result.REJECTED, failure_code=code, error=error))
        self._cause = cause

    @property
    def cause(self) -> str:
        return self._cause


@dataclass(frozen=True)
class Access:
    # In bytes. None is the server's default.
    quota: int | None
    groups: frozenset[str]


class _Meta(BaseModel):
    status: str
    statuscode: int
    message: str | None = None


class _Answer(BaseModel):
    meta: _Meta
    data: Any = None


class _User(BaseModel):
    enabled: bool
    groups: set[str]
    quota: Any = None

    def has_quota(self, quota: int | None) -> bool:
        """Always False for the default quota, since Nextcloud reports only a number of bytes."""
        return quota is not None and isinstance(self.quota, dict) and self.quota.get("quota") == quota


class Users:
    def __init__(self, line: ProviderClient[NextcloudSecret]) -> None:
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
        elif not user.has_quota(access.quota):
            # Nextcloud allows an administrator only 50 of these in ten minutes.
            await self._call("set_quota", "PUT", path, key="quota", value=quota)
        for group in sorted(access.groups - user.groups):
            await self._call("create_group", "POST", "/groups", _EXISTS, groupid=group)
            await self._call("join_group", "POST", f"{path}/groups", groupid=group)
        await self._leave(buyer.id, user.groups & managed_groups - access.groups)
        if not user.enabled:
            await self._call("enable_user", "PUT", f"{path}/enable")

    async def revoke(self, user_id: str, managed_groups: frozenset[str]) -> None:
        """Disables the user and removes them from the managed groups. Their files stay."""
        if user := await self._read(user_id):
            if user.enabled:
                await self._call("disable_user", "PUT", f"/users/{user_id}/disable")
            await self._leave(user_id, user.groups & managed_groups)

    async def anonymize(self, user_id: str) -> None:
        """Disables the user, and overwrites the name and address that Paykeel gave. The files stay."""
        if user := await self._read(user_id):
            path = f"/users/{user_id}"
            if user.enabled:
                await self._call("disable_user", "PUT", f"{path}/disable")
            await self._call("blank_name", "PUT", path, key="displayname", value=user_id)
            await self._call("blank_email", "PUT", path, key="email", value="")

    async def delete(self, user_id: str) -> None:
        """Deletes the user and their files."""
        if await self._read(user_id):
            await self._call("delete_user", "DELETE", f"/users/{user_id}", _NO_SUCH_USER)

    async def require_administrator(self) -> None:
        """Lists one user, which only an administrator may do."""
        await self._call("list_users", "GET", "/users", limit="1")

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
        query, form = (fields, {}) if method == "GET" else ({}, fields)
        url = f"/ocs/v2.php/cloud{path}?{urlencode({'format': 'json', **query})}"
        request = ProviderRequest(method, url, urlencode(form), _HEADERS)
        reply = await self._line.exchange(request, {"Authorization": f"Basic {login}"})
        request_id = reply.headers.get("x-request-id")
        if reply.status == 401:
            error = ProviderError(request_id=request_id)
            raise Refused("credentials_refused", FailureCode.PROVIDER_CREDENTIALS, error)
        answer = read_as(_Answer, parse_json(reply.body).get("ocs"))
        if answer.meta.status == "ok":
            return answer.data or {}
        if answer.meta.statuscode not in harmless:
            raise _refusal(step, answer.meta, request_id)
        return None


def _refusal(step: str, meta: _Meta, request_id: str | None) -> Refused:
    error = ProviderError(meta.message, request_id=request_id)
    if meta.statuscode != 403:
        return Refused(f"{step}_{meta.statuscode}", FailureCode.PROVIDER_REJECTED, error)
    # An app password can read, but some versions let only the login password write.
    needs_password = "password confirmation" in (meta.message or "").lower()
    cause = "login_password_required" if needs_password else f"{step}_403"
    return Refused(cause, FailureCode.PROVIDER_CREDENTIALS, error)


def _language(locale: str) -> str:
    """Nextcloud has no plain `pt`."""
    if not locale.startswith("pt"):
        return "en"
    return "pt_PT" if locale == "pt_PT" else "pt_BR"
