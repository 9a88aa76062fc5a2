"""Where evidence and archives are kept: a folder, or an S3 bucket."""

import asyncio
import os
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from paykeel.domain.errors import Failure

if TYPE_CHECKING:
    from obstore.store import LocalStore, S3Store

    Store = LocalStore | S3Store

T = TypeVar("T")

S3 = "s3://"


class StorageUnavailable(Failure):
    pass


class FileMissing(Exception):
    pass


class Files:
    def __init__(self, location: str) -> None:
        self.location = location
        self._folder = None if location.startswith(S3) else Path(location).expanduser().absolute()

    async def write(self, path: str, content: bytes) -> None:
        """Writes a file atomically and durably."""
        await self._do(lambda store: store.put(path, content, use_multipart=False))
        if folder := self._folder:
            await self._do(lambda _: _flush(folder, path))

    async def read(self, path: str) -> bytes:
        def get(store: "Store") -> bytes:
            try:
                return bytes(store.get(path).bytes())
            except FileNotFoundError:
                raise FileMissing from None

        return await self._do(get)

    async def paths_in(self, folder: str) -> list[str]:
        return sorted(each["path"] for each in await self._do(lambda store: store.list(folder).collect()))

    async def delete(self, path: str) -> None:
        def remove(store: "Store") -> None:
            with suppress(FileNotFoundError):
                store.delete(path)

        await self._do(remove)

    async def delete_folder(self, folder: str) -> None:
        for path in await self.paths_in(folder):
            await self.delete(path)

    @cached_property
    def _store(self) -> "Store":
        from obstore.store import LocalStore, S3Store

        if self._folder is None:
            return S3Store.from_url(
                self.location, retry_config={"max_retries": 2, "retry_timeout": timedelta(seconds=20)}
            )
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return LocalStore(self._folder)

    async def _do(self, work: Callable[["Store"], T]) -> T:
        """Runs a call in a thread. obstore's async calls can abort a process that exits soon after."""
        from obstore.exceptions import BaseError

        try:
            return await asyncio.to_thread(work, self._store)
        except (BaseError, OSError, ValueError) as error:
            cause = str(error).partition("\n")[0]
            raise StorageUnavailable(
                f"Cannot use {self.location} ({cause}). Check PAYKEEL_STORAGE."
            ) from None


def _flush(folder: Path, path: str) -> None:
    for each in (Path(path), *Path(path).parents):
        descriptor = os.open(folder / each, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
