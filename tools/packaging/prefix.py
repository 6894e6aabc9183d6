"""`make install` and `make uninstall`."""

import os
import shutil
from pathlib import Path

from tools.packaging.contents import TRACER_PACKAGE, File, native_files, tracer_files, write

_PYTHON_FOLDER = "share/frostlua"
_INSTALLED = ("bin/frostlua", "bin/frostlua-trace", "lib/libfrostlua.so", "lib/frostlua",
              "lib/pkgconfig/frostlua.pc", "share/man/man1/frostlua.1", "include/frostlua",
              _PYTHON_FOLDER)

_LAUNCHER = f"""\
#!/usr/bin/env python3
import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parents[1] / "{_PYTHON_FOLDER}")
from {TRACER_PACKAGE}.cli import main
sys.exit(main())
"""


def install(binary: Path, prefix: Path) -> None:
    files = {
        **native_files(binary),
        **{f"{_PYTHON_FOLDER}/{name}": file for name, file in tracer_files().items()},
        "bin/frostlua-trace": File(_LAUNCHER.encode(), executable=True),
    }
    os.umask(0o022)
    write(files, prefix)


def uninstall(prefix: Path) -> None:
    for name in _INSTALLED:
        if (prefix / name).is_dir():
            shutil.rmtree(prefix / name)
        else:
            (prefix / name).unlink(missing_ok=True)
