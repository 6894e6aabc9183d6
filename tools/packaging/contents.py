"""What gets installed, by path under the prefix. Every way to install takes it from here."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Dict

from tools.building import snapshot, toolchain
from tools.building.build import build
from tools.building.errors import BuildError
from tools.building.locations import CHECKOUT, HEADERS
from tools.building.variants import VARIANTS

SUMMARY = "Lua 5.1 with a tracing JIT that folds frozen tables"
TRACER_PACKAGE = "frostlua_trace"
DROP_IN = ("libluajit-5.1.so.2", "liblua5.1.so.0", "luajit", "lua5.1")

# Relative to itself, so that the prefix can move and a wheel need not know it.
_PKG_CONFIG = """\
prefix=${{pcfiledir}}/../..
libdir=${{prefix}}/lib
includedir=${{prefix}}/include/frostlua

Name: frostlua
Description: {summary}
Version: {version}
Cflags: -I${{includedir}}
Libs: -L${{libdir}} -Wl,-rpath,${{libdir}} -lfrostlua
"""


@dataclass(frozen=True)
class File:
    data: bytes
    executable: bool = False

    @property
    def mode(self) -> int:
        return 0o755 if self.executable else 0o644


Files = Dict[str, File]


def version() -> str:
    [found] = re.findall(r'FROSTLUA_VERSION "(.*)"', (HEADERS / "lua.h").read_text())
    return str(found)


def write(files: Files, folder: Path) -> None:
    for name, file in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        # Renamed into place, because the old file may be in use.
        arriving = path.with_name(f".{path.name}.{os.getpid()}")
        arriving.write_bytes(file.data)
        arriving.chmod(file.mode)
        arriving.replace(path)


def built_binary() -> Path:
    """The one that FROSTLUA names, or else that of a build of this checkout."""
    named = os.environ.get("FROSTLUA")
    if named:
        return Path(named)
    output = CHECKOUT / "build"
    build(snapshot.of_work_tree(CHECKOUT), VARIANTS["jit"], toolchain.translator(), output, False)
    return output / "frostlua"


def native_files(binary: Path) -> Files:
    library = binary.resolve().with_name("libfrostlua.so")
    drop_in = [library.with_name("drop-in") / name for name in DROP_IN]
    for product in (binary, library, *drop_in):
        if not product.is_file():
            raise BuildError(f"there is no {product}")
    pkg_config = _PKG_CONFIG.format(summary=SUMMARY, version=version())
    return {
        "bin/frostlua": File(binary.read_bytes(), executable=True),
        "lib/libfrostlua.so": File(library.read_bytes(), executable=True),
        "lib/pkgconfig/frostlua.pc": File(pkg_config.encode()),
        "share/man/man1/frostlua.1": File((CHECKOUT / "docs" / "frostlua.1").read_bytes()),
        **{f"lib/frostlua/drop-in/{path.name}": File(path.read_bytes(), executable=True)
           for path in drop_in},
        **{f"include/frostlua/{path.name}": File(path.read_bytes())
           for path in sorted(HEADERS.iterdir())},
    }


def tracer_files() -> Files:
    """The package behind frostlua-trace, by path under a folder of Python packages."""
    package = CHECKOUT / "tools" / "tracing"
    return {f"{TRACER_PACKAGE}/{path.relative_to(package)}": File(path.read_bytes())
            for path in sorted(package.rglob("*"))
            if path.is_file() and "__pycache__" not in path.parts}
