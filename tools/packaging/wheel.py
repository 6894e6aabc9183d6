"""Writes the wheel. `frostlua` is one of its scripts, so installers copy the binary itself."""

import base64
import hashlib
import re
import stat
import sysconfig
import zipfile
from pathlib import Path

from tools.packaging.contents import (
    SUMMARY, TRACER_PACKAGE, File, Files, native_files, tracer_files, version)


def metadata() -> str:
    return (f"Metadata-Version: 2.1\nName: frostlua\nVersion: {version()}\n"
            f"Summary: {SUMMARY}\nRequires-Python: >=3.9\n")


def write_wheel(binary: Path, folder: Path) -> Path:
    release = f"frostlua-{version()}"
    tag = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
    information = {
        "METADATA": metadata(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: frostlua\nRoot-Is-Purelib: false\nTag: {tag}\n",
        "entry_points.txt": f"[console_scripts]\nfrostlua-trace = {TRACER_PACKAGE}.cli:main\n",
    }
    files = {
        **tracer_files(),
        **{f"{release}.data/{_scheme_path(name)}": file
           for name, file in native_files(binary).items()},
        **{f"{release}.dist-info/{name}": File(text.encode())
           for name, text in information.items()},
    }
    record = f"{release}.dist-info/RECORD"
    files[record] = File((_checksums(files) + f"{record},,\n").encode())

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{release}-{tag}.whl"
    with zipfile.ZipFile(path, "w") as archive:
        for name, file in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = (stat.S_IFREG | file.mode) << 16
            archive.writestr(member, file.data, zipfile.ZIP_DEFLATED)
    return path


def _scheme_path(name: str) -> str:
    folder, _, rest = name.partition("/")
    return f"scripts/{rest}" if folder == "bin" else f"data/{name}"


def _checksums(files: Files) -> str:
    lines = []
    for name, file in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(file.data).digest()).decode().rstrip("=")
        lines.append(f"{name},sha256={digest},{len(file.data)}\n")
    return "".join(lines)
