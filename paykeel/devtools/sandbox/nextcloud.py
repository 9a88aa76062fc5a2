"""Simulates Nextcloud's user provisioning API in memory, with one server per administrator name."""

import time
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any
from urllib.parse import parse_qsl

from aiohttp import BasicAuth, web
from aiohttp.typedefs import Handler

PASSWORD = "sandbox"
# This password is read-only.
APP_PASSWORD = "sandbox-app"
MOST_EDITS, EDIT_WINDOW = 50, 600

Fields = Mapping[str, str]


class CallError(Exception):
    def __init__(self, code: int, message: str) -> None:
        self.code, self.message = code, message


@dataclass
class User:
    email: str
    displayname: str
    language: str
    quota: str
    enabled: bool = True
    groups: list[str] = field(default_factory=list)


@dataclass
class Server:
    users: dict[str, User] = field(default_factory=dict)
    groups: set[str] = field(default_factory=set)
    # If set, this many more calls are answered. Later calls take effect but get a 503.
    answers_left: int | None = None
    edited_at: list[float] = field(default_factory=list)

    def create_user(self, fields: Fields) -> None:
        if not fields.get("userid"):
            raise CallError(101, "Invalid input data")
        if fields["userid"] in self.users:
            raise CallError(102, "User already exists")
        if not (fields.get("email") or fields.get("password")):
            raise CallError(108, "An email address or a password is required")
        email, name, language = (fields.get(each, "") for each in ("email", "displayName", "language"))
        self.users[fields["userid"]] = User(email, name, language, fields.get("quota", "default"))

    def list_users(self, fields: Fields) -> dict[str, Any]:
        return {"users": sorted(self.users)}

    def delete_user(self, fields: Fields) -> None:
        self._user(fields, 998)
        del self.users[fields["id"]]

    def read_user(self, fields: Fields) -> dict[str, Any]:
        user = self._user(fields, 404)
        # Nextcloud reports the effective quota, never the word `default`.
        limit = int(user.quota) if user.quota.isdigit() else "none"
        return asdict(user) | {"id": fields["id"], "quota": {"quota": limit}}

    def edit_user(self, fields: Fields) -> None:
        self.edited_at = [each for each in self.edited_at if each > time.monotonic() - EDIT_WINDOW]
        if len(self.edited_at) >= MOST_EDITS:
            raise CallError(429, "Reached maximum delay")
        self.edited_at.append(time.monotonic())
        user, value = self._user(fields, 101), fields.get("value", "")
        is_valid = {
            "quota": value.isdigit() or value in ("default", "none"),
            "displayname": 0 < len(value) <= 64,
            "email": "@" in value or not value,
        }
        if not is_valid.get(fields.get("key", "")):
            raise CallError(102, "Invalid input data")
        setattr(user, fields["key"], value)

    def switch_user(self, fields: Fields) -> None:
        self._user(fields, 101).enabled = fields["switch"] == "enable"

    def create_group(self, fields: Fields) -> None:
        if not fields.get("groupid"):
            raise CallError(101, "Invalid group name")
        if fields["groupid"] in self.groups:
            raise CallError(102, "Group exists")
        self.groups.add(fields["groupid"])

    def join_group(self, fields: Fields) -> None:
        user = self._user(fields, 103)
        user.groups = sorted({*user.groups, self._group(fields)})

    def leave_group(self, fields: Fields) -> None:
        user = self._user(fields, 103)
        user.groups = sorted(set(user.groups) - {self._group(fields)})

    def _user(self, fields: Fields, code: int) -> User:
        if fields["id"] not in self.users:
            raise CallError(code, "User does not exist")
        return self.users[fields["id"]]

    def _group(self, fields: Fields) -> str:
        if fields.get("groupid") not in self.groups:
            raise CallError(102, "Group does not exist")
        return fields["groupid"]


class Nextcloud:
    def __init__(self) -> None:
        self._servers: defaultdict[str, Server] = defaultdict(Server)

    def routes(self) -> list[web.RouteDef]:
        calls: dict[tuple[str, str], Callable[[Server, Fields], Any]] = {
            ("POST", "users"): Server.create_user,
            ("GET", "users"): Server.list_users,
            ("DELETE", "users/{id}"): Server.delete_user,
            ("GET", "users/{id}"): Server.read_user,
            ("PUT", "users/{id}"): Server.edit_user,
            ("PUT", "users/{id}/{switch:enable|disable}"): Server.switch_user,
            ("POST", "users/{id}/groups"): Server.join_group,
            ("DELETE", "users/{id}/groups"): Server.leave_group,
            ("POST", "groups"): Server.create_group,
        }
        return [
            *(
                web.route(method, f"/nextcloud/ocs/v2.php/cloud/{path}", self._handler(call))
                for (method, path), call in calls.items()
            ),
            web.get("/_nextcloud/{admin}/users", self._list_users),
            web.put("/_nextcloud/{admin}/outage/{after:[0-9]{1,6}}", self._set_outage),
            web.delete("/_nextcloud/{admin}/outage", self._set_outage),
        ]

    def _handler(self, call: Callable[[Server, Fields], Any]) -> Handler:
        async def handle(request: web.Request) -> web.Response:
            try:
                login = BasicAuth.decode(request.headers.get("Authorization", ""), "utf-8")
            except ValueError:
                login = None
            is_ocs = request.headers.get("OCS-APIRequest") == "true"
            if not (login and login.password in (PASSWORD, APP_PASSWORD) and is_ocs):
                return _envelope(997, "Unauthorised")
            if login.password == APP_PASSWORD and request.method != "GET":
                return _envelope(403, "Password confirmation is required")
            server, form = self._servers[login.login], (await request.read()).decode(errors="replace")
            try:
                answer = _envelope(200, "OK", call(server, {**dict(parse_qsl(form)), **request.match_info}))
            except CallError as refusal:
                answer = _envelope(refusal.code, refusal.message)
            if server.answers_left == 0:
                return web.Response(status=503)
            server.answers_left = server.answers_left and server.answers_left - 1
            return answer

        return handle

    async def _list_users(self, request: web.Request) -> web.Response:
        users = self._servers[request.match_info["admin"]].users
        return web.json_response({name: asdict(user) for name, user in users.items()})

    async def _set_outage(self, request: web.Request) -> web.Response:
        after = request.match_info.get("after")
        self._servers[request.match_info["admin"]].answers_left = None if after is None else int(after)
        return web.json_response({})


def _envelope(code: int, message: str, data: Any = None) -> web.Response:
    meta = {"status": "ok" if code == 200 else "failure", "statuscode": code, "message": message}
    status = {200: 200, 403: 403, 404: 404, 429: 429, 997: 401, 998: 404}.get(code, 400)
    return web.json_response({"ocs": {"meta": meta, "data": data or []}}, status=status)
