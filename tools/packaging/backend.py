"""The hooks of PEP 517, which pip calls."""

import io
import os
import sys
import tarfile
from pathlib import Path
from typing import Optional

from tools.building.errors import BuildError
from tools.building.locations import CHECKOUT, RPYTHON_SOURCES
from tools.packaging.contents import built_binary, version
from tools.packaging.wheel import metadata, write_wheel

_SOURCES = (*RPYTHON_SOURCES, "tools", "docs", "examples", "Makefile", "pyproject.toml",
            "README.md")


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: Optional[str] = None) -> str:
    # pip isolates a build through this variable, which would reach the translator's Python 2.
    os.environ.pop("PYTHONPATH", None)
    try:
        return write_wheel(built_binary(), Path(wheel_directory)).name
    except BuildError as error:
        sys.exit(f"error: {error}")


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    """Without this, pip would build just to learn the version."""
    folder = Path(metadata_directory, f"frostlua-{version()}.dist-info")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "METADATA").write_text(metadata())
    return folder.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    release = f"frostlua-{version()}"
    path = Path(sdist_directory, f"{release}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name in _SOURCES:
            if (CHECKOUT / name).exists():
                archive.add(CHECKOUT / name, f"{release}/{name}", filter=_unless_compiled)
        description = metadata().encode()
        member = tarfile.TarInfo(f"{release}/PKG-INFO")
        member.size = len(description)
        archive.addfile(member, io.BytesIO(description))
    return path.name


def _unless_compiled(member: tarfile.TarInfo) -> Optional[tarfile.TarInfo]:
    return None if member.name.endswith((".pyc", "__pycache__")) else member
