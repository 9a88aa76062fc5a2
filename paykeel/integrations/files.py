"""Where evidence and archives are kept: a folder, or an S3 bucket."""

import asyncio
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from paykeel.domain.errors import Failure

if TYPE_CHECKING:
    from obstore.store import LocalStore, S3Store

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
        """When this returns, the file outlasts a crash. It is never seen half written."""
        with self._trying():
            await self._store.put_async(path, content, use_multipart=False)
            if self._folder:
                await asyncio.to_thread(_flush, self._folder, path)

    async def read(self, path: str) -> bytes:
        with self._trying():
            try:
                return bytes(await (await self._store.get_async(path)).bytes_async())
            except FileNotFoundError:
                raise FileMissing from None

    async def paths_in(self, folder: str) -> list[str]:
        with self._trying():
            return sorted(each["path"] for each in await self._store.list(folder).collect_async())

    async def delete(self, path: str) -> None:
        with self._trying(), suppress(FileNotFoundError):
            await self._store.delete_async(path)

    async def delete_folder(self, folder: str) -> None:
        for path in await self.paths_in(folder):
            await self.delete(path)

    @cached_property
    def _store(self) -> "LocalStore | S3Store":
        from obstore.store import LocalStore, S3Store

        if self._folder is None:
            return S3Store.from_url(
                self.location, retry_config={"max_retries": 2, "retry_timeout": timedelta(seconds=20)}
            )
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return LocalStore(self._folder)

    @contextmanager
    def _trying(self) -> Iterator[None]:
        from obstore.exceptions import BaseError

        try:
            yield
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
