"""A copy of the RPython sources in memory, so that editing can go on during a build."""

import io
import subprocess
import tarfile
from pathlib import Path
from typing import Dict

from tools.building.errors import BuildError
from tools.building.locations import RPYTHON_SOURCES

Snapshot = Dict[str, bytes]


def of_work_tree(checkout: Path) -> Snapshot:
    paths = [path for name in RPYTHON_SOURCES
             for path in [checkout / name, *(checkout / name).rglob("*")]]
    files = {path.relative_to(checkout).as_posix(): path for path in paths if path.is_file()}
    return {name: path.read_bytes() for name, path in files.items() if _is_source(name)}


def of_revision(checkout: Path, revision: str) -> Snapshot:
    git = subprocess.run(["git", "archive", "--format=tar", revision], cwd=checkout,
                         capture_output=True)
    if git.returncode != 0:
        raise BuildError(f"cannot read revision {revision}: {git.stderr.decode().strip()}")
    snapshot = {}
    with tarfile.open(fileobj=io.BytesIO(git.stdout)) as archive:
        for member in archive:
            contents = archive.extractfile(member) if _is_source(member.name) else None
            if contents is not None:
                snapshot[member.name] = contents.read()
    return snapshot


def write(snapshot: Snapshot, folder: Path) -> None:
    for name, contents in snapshot.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(contents)


def _is_source(name: str) -> bool:
    parts = name.split("/")
    return (parts[0] in RPYTHON_SOURCES and not name.endswith((".pyc", ".md", "~"))
            and not any(part.startswith(".") for part in parts))
