import os
import pwd
import shutil
import signal
import stat
import subprocess
from pathlib import Path

import psycopg

from paykeel.devtools.embedded.binaries import Build, matching_build
from paykeel.devtools.embedded.ports import HOST
from paykeel.devtools.embedded.supervisor import Program, dying_with_parent
from paykeel.domain.errors import Failure

_USER = "paykeel"


def database_url(password: str, port: int) -> str:
    return f"postgresql://{_USER}:{password}@{HOST}:{port}/postgres"


def binaries_for(folder: Path, builds: list[Build]) -> Path:
    """Find the binaries of the major version that created the cluster, since no other can open it."""
    version_file = folder / "data" / "PG_VERSION"
    if build := matching_build(version_file, builds):
        return build.program.parent
    version = " ".join(version_file.read_text(errors="replace").split())[:20]
    raise Failure(
        f"{folder} was made by PostgreSQL {version}, which is not here. "
        "Put its `postgres` on the PATH, or pass a new --data-dir."
    )


def postgres_program(folder: Path, password: str, port: int, binaries: Path) -> Program:
    """Describe the server process, after creating the cluster if there is none."""
    identity = _identity()
    if identity:
        _allow_traversal(*binaries.parents, *folder.parents)
    if not (folder / "data").exists():
        _create_cluster(binaries, folder, password, identity)
    options = {"listen_addresses": HOST, "port": port, "unix_socket_directories": "", "max_connections": 200}
    flags = [f"--{name}={value}" for name, value in options.items()]
    return Program(
        "postgres",
        [binaries / "postgres", "-D", folder / "data", *flags],
        environment={"LC_ALL": "C"},
        is_ready=lambda: _accepts_connections(database_url(password, port)),
        identity=identity,
        # PostgreSQL's "fast" and "immediate" shutdowns. SIGKILL would leave its child processes running.
        stop_signal=signal.SIGINT,
        kill_signal=signal.SIGQUIT,
    )


def _identity() -> tuple[int, int] | None:
    """Return the user and group ids of `nobody` if we are root, since PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return None
    nobody = pwd.getpwnam("nobody")
    return nobody.pw_uid, nobody.pw_gid


def _allow_traversal(*folders: Path) -> None:
    """Let `nobody` traverse these folders to the binaries and data, without being able to list them."""
    for folder in folders:
        if not (mode := folder.stat().st_mode) & stat.S_IXOTH:
            folder.chmod(mode | stat.S_IXOTH)


def _create_cluster(binaries: Path, folder: Path, password: str, identity: tuple[int, int] | None) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(mode=0o700)
    draft, password_file = folder / "draft", folder / "password"
    password_file.write_text(password)
    user, group = identity or (None, None)
    if identity:
        for each in (folder, password_file):
            os.chown(each, *identity)
    options = ["--encoding=UTF8", "--locale=C", "--auth=scram-sha-256", f"--username={_USER}", "--no-sync"]
    created = subprocess.run(
        [binaries / "initdb", *options, f"--pwfile={password_file}", draft],
        capture_output=True,
        text=True,
        cwd=folder,
        env={"LC_ALL": "C"},
        user=user,
        group=group,
        extra_groups=[] if identity else None,
        # Keeps Ctrl-C from reaching initdb, which would be reported as a failure.
        start_new_session=True,
        preexec_fn=dying_with_parent(signal.SIGKILL),
    )
    password_file.unlink()
    if created.returncode:
        cause = " ".join(created.stderr.split())[:300]
        raise Failure(f"{created.args[0]} could not create {folder} ({cause}). Try another --data-dir.")
    draft.rename(folder / "data")


def _accepts_connections(url: str) -> bool:
    try:
        psycopg.connect(url, connect_timeout=2).close()
    except psycopg.OperationalError:
        return False
    return True
