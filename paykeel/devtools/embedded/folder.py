"""The folder that holds a stack's data between runs."""

import fcntl
import json
import os
import secrets
import shutil
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from paykeel.domain.errors import Failure

INFO_FILE = "dev.json"

_STATE_FILE = "secrets/stack.json"
_OWN_NAMES = {INFO_FILE, "logs", "pids", "secrets", "postgres", "temporal", "sandbox", "files", "metrics"}


@dataclass(frozen=True)
class StackInfo:
    """What `dev.json` holds while the stack is ready."""

    api_url: str
    sandbox_url: str
    temporal_address: str
    temporal_ui_url: str
    database_url: str
    admin_key: str
    api_key: str
    merchant_id: str
    connector_accounts: dict[str, str]


def _new_key() -> str:
    return secrets.token_hex(24)


@dataclass
class SavedState:
    """The keys and ports that are kept from one run to the next."""

    admin_key: str = field(default_factory=_new_key)
    encryption_key: str = field(default_factory=_new_key)
    database_password: str = field(default_factory=_new_key)
    api_key: str | None = None
    ports: dict[str, int] = field(default_factory=dict)


class Folder:
    """The data folder, locked against other stacks until `close`."""

    def __init__(self, path: Path) -> None:
        self.path = path.expanduser().resolve()
        self.logs, self.pids, self.secrets = (self.path / name for name in ("logs", "pids", "secrets"))
        try:
            self._claim()
        except BlockingIOError:
            raise Failure(
                f"Another `paykeel dev` is using {self.path}. Stop it, or pass another --data-dir."
            ) from None
        except OSError as error:
            cause = f"Cannot keep data in {self.path} ({error.strerror})."
            raise Failure(f"{cause} Pass another --data-dir.") from None

    def _claim(self) -> None:
        self.path.mkdir(parents=True, exist_ok=True)
        names = [each.name for each in self.path.iterdir()]
        if "paykeel.lock" not in names and _OWN_NAMES & set(names):
            raise Failure(f"{self.path} holds files that are not Paykeel's. Pass an empty --data-dir.")
        self._lock = (self.path / "paykeel.lock").open("a")
        fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        (self.path / INFO_FILE).unlink(missing_ok=True)
        for last_run in (self.logs, self.pids, self.path / "metrics"):
            shutil.rmtree(last_run, ignore_errors=True)
        for each in (self.logs, self.pids, self.secrets, self.path / "metrics"):
            each.mkdir(mode=0o700, exist_ok=True)

    def save_state(self, state: SavedState) -> None:
        write_private(self.path / _STATE_FILE, asdict(state))

    def publish_info(self, info: StackInfo) -> None:
        write_private(self.path / INFO_FILE, asdict(info))

    def close(self) -> None:
        (self.path / INFO_FILE).unlink(missing_ok=True)
        self._lock.close()


def load_state(folder: Path) -> SavedState:
    file = folder / _STATE_FILE
    # An existing database is useless without the password and encryption key in this file.
    if not (file.exists() or (folder / "postgres" / "data").exists()):
        return SavedState()
    try:
        return SavedState(**json.loads(file.read_bytes()))
    except (OSError, ValueError, TypeError):
        raise Failure(f"{file} is missing or damaged. Restore it, or pass a new --data-dir.") from None


def write_private(path: Path, content: dict[str, Any]) -> None:
    """Write a JSON file atomically, readable only by its owner."""
    draft = path.with_name(f".{path.name}")
    with open(draft, "w", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        json.dump(content, file, indent=2)
    draft.replace(path)
