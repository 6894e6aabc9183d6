"""The command line that the Makefile calls."""

import argparse
import sys
from pathlib import Path

from tools.building import toolchain
from tools.building.commands import output_of
from tools.building.errors import BuildError
from tools.building.installers import isolated_environment
from tools.packaging import prefix


def write_wheel(binary: Path, folder: Path) -> str:
    """Returns the wheel's path."""
    hook = "import sys, hatchling.build as backend; print(backend.build_wheel(sys.argv[1]))"
    name = output_of([toolchain.checker_python(), "-c", hook, folder],
                     {**isolated_environment(), "FROSTLUA": str(binary)})
    return str(folder / name)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m tools.packaging")
    parser.add_argument("action", choices=["install", "uninstall", "wheel"])
    parser.add_argument("folder", type=Path, help="the prefix, or where to put the wheel")
    parser.add_argument("--frostlua", type=Path, default=Path("build/frostlua"),
                        help="the binary, which has libfrostlua.so beside it")
    options = parser.parse_args()
    folder = options.folder.expanduser()
    if options.action == "install":
        prefix.install(options.frostlua, folder)
        print(f"installed {folder / 'bin' / 'frostlua'}")
    elif options.action == "uninstall":
        prefix.uninstall(folder)
    else:
        print(write_wheel(options.frostlua, folder))


if __name__ == "__main__":
    try:
        main()
    except (BuildError, OSError) as error:
        sys.exit(f"error: {error}")
