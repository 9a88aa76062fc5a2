"""Which PostgreSQL and Temporal a stack runs."""

import os

import pytest

from paykeel.devtools.embedded.binaries import postgres_builds, temporal_builds
from paykeel.devtools.embedded.postgres import binaries_for
from paykeel.devtools.embedded.temporal import temporal_program
from paykeel.domain.errors import Failure


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Makes the PATH a folder of programs that only say their version."""
    folder = tmp_path / "bin"
    folder.mkdir()
    monkeypatch.setenv("PATH", os.fspath(folder))

    def install_one(name, says):
        (folder / name).write_text(f"#!/bin/sh\necho '{says}'\n")
        (folder / name).chmod(0o755)
        return folder / name

    return install_one


def test_the_machines_own_come_before_the_packaged(install):
    install("initdb", "")
    postgres = install("postgres", "postgres (PostgreSQL) 15.4 (Debian 15.4-1)")
    temporal = install("temporal", "temporal version 0.0.0-DEV (Server 1.31.0, UI 2.49.1)")

    for builds, own in ((postgres_builds, postgres), (temporal_builds, temporal)):
        assert builds()[0].program == own
        assert own not in [build.program for build in builds(packaged_only=True)]


@pytest.mark.parametrize(
    ("builds", "programs"),
    [
        (postgres_builds, {"postgres": "postgres (PostgreSQL) 14.9", "initdb": ""}),
        (postgres_builds, {"postgres": "postgres (PostgreSQL) 17.1"}),
        (temporal_builds, {"temporal": "temporal version 0.9.0 (Server 1.4.0, UI 2.16.2)"}),
        (temporal_builds, {"temporal": "some other program"}),
    ],
    ids=["old postgres", "no initdb", "old temporal", "a namesake"],
)
def test_one_that_would_not_do_is_passed_over(install, builds, programs):
    without = builds()
    for name, says in programs.items():
        install(name, says)

    assert builds() == without


def test_a_cluster_stays_with_the_version_that_made_it(install, tmp_path):
    maker = postgres_builds()[0]
    install("initdb", "")
    install("postgres", "postgres (PostgreSQL) 99.1")
    version_file = tmp_path / "data" / "PG_VERSION"
    version_file.parent.mkdir()

    version_file.write_text(f"{maker.version}\n")
    assert binaries_for(tmp_path, postgres_builds()) == maker.program.parent

    version_file.write_text("98\n")
    with pytest.raises(Failure, match="was made by PostgreSQL 98, which is not here"):
        binaries_for(tmp_path, postgres_builds())


def test_temporals_data_stays_with_the_version_that_made_it_while_that_is_here(install, tmp_path):
    def chosen(builds):
        return temporal_program(tmp_path, 1, 2, builds).command[0]

    maker = chosen(temporal_builds())
    (tmp_path / "temporal.db").touch()
    (tmp_path / "unfinished").unlink()
    newer = install("temporal", "temporal version 9.0.0 (Server 9.1.0, UI 9.0.0)")

    assert chosen(temporal_builds()) == maker != newer
    assert chosen(temporal_builds()[:1]) == newer
