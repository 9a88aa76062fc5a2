"""Commands that run the retention rules and the archive on demand, as the Schedules do."""

import asyncio
import json
import os
from collections.abc import Awaitable, Callable, Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from paykeel.cli.direct import join_dev_stack, with_database
from paykeel.domain.errors import Failure

if TYPE_CHECKING:
    from paykeel.db.audit import Actor
    from paykeel.db.database import Database
    from paykeel.domain.progress import SweepProgress
    from paykeel.integrations.files import Files

retention = typer.Typer(help="Delete data that is past its retention period.")
archive = typer.Typer(help="Move old closed records to the storage, and read them back.")

DryRun = Annotated[bool, typer.Option("--dry-run", help="Only count. Nothing is changed.")]


@retention.command("run")
def run_rules(dry_run: DryRun = False) -> None:
    """Apply every rule now, and print how many records each dealt with."""
    from paykeel.retention import rules

    async def step(database: "Database", actor: "Actor", name: str, _: str | None) -> "SweepProgress":
        return await rules.sweep(database, actor, name, dry_run=dry_run)

    _sweep_all(rules.RULES, step, dry_run)


@archive.command("run")
def run_archive(dry_run: DryRun = False) -> None:
    """Archive old records. Each batch is written and read back before it is deleted from the database."""
    from paykeel.retention.archive import KINDS, archive_batch

    _sweep_all(KINDS, lambda *where: archive_batch(*where, dry_run=dry_run), dry_run)


@archive.command("list")
def list_archives() -> None:
    """Print the path of every file. Like `read`, this needs only PAYKEEL_STORAGE."""
    from paykeel.retention.archive_files import FOLDER

    for path in asyncio.run(_storage().paths_in(FOLDER)):
        print(path)


@archive.command()
def read(
    paths: Annotated[list[str] | None, typer.Argument(help="As `list` prints them. By default, all.")] = None,
    find: Annotated[
        str | None, typer.Option(help="Only rows with this id or provider reference in a column.")
    ] = None,
) -> None:
    """Check each file against its checksum, and print its rows as JSON lines."""
    from paykeel.integrations.files import FileMissing
    from paykeel.retention.archive_files import FOLDER, unpack

    async def show(files: "Files") -> None:
        for path in paths or await files.paths_in(FOLDER):
            try:
                lines = unpack(path, await files.read(path))
            except FileMissing:
                raise Failure(
                    f"There is no {path} in {files.location}. See `paykeel archive list`."
                ) from None
            for line in (line for line in lines if find is None or find in line["row"].values()):
                print(json.dumps(line))

    asyncio.run(show(_storage()))


def _sweep_all(
    names: Iterable[str],
    step: Callable[["Database", "Actor", str, str | None], Awaitable["SweepProgress"]],
    dry_run: bool,
) -> None:
    async def sweep(database: "Database", actor: "Actor") -> None:
        for name in names:
            swept = await step(database, actor, name, None)
            count = swept.count
            while swept.cursor:
                swept = await step(database, actor, name, swept.cursor)
                count += swept.count
            print(f"{name:22}{count}", flush=True)

    with_database(sweep)
    if dry_run:
        print("That was a dry run: nothing was changed.")


def _storage() -> "Files":
    from paykeel.integrations.files import Files
    from paykeel.runtime.settings import DEFAULT_STORAGE, PREFIX

    if not os.environ.get(f"{PREFIX}STORAGE"):
        join_dev_stack()
    return Files(os.environ.get(f"{PREFIX}STORAGE") or DEFAULT_STORAGE)
