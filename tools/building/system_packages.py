"""The system's packages, by Debian name, each with a command that succeeds when it is there."""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Dict, List, Mapping, Sequence

from tools.building.commands import Command, output_of, succeeds
from tools.building.errors import BuildError, advising
from tools.building.locations import cache_folder, locked


def _program(name: str) -> Command:
    return ["sh", "-c", f"command -v {name}"]


def _lua_module(name: str) -> Command:
    return ["lua5.1", "-e", f"require '{name}'"]


def _library(name: str) -> Command:
    return [sys.executable, "-c", f"import ctypes; ctypes.CDLL('{name}')"]


def _header(name: str) -> Command:
    return ["gcc", "-E", "-include", name, "-xc", os.devnull]


FOR_SETUP: Dict[str, Command] = {
    f"python3.{sys.version_info.minor}-venv": [sys.executable, "-c", "import ensurepip, venv"],
}

FOR_BUILDING: Dict[str, Command] = {
    **FOR_SETUP,
    "gcc": _program("gcc"),
    "libc6-dev": _header("stdio.h"),
    "make": _program("make"),
    "pkg-config": _program("pkg-config"),
    "libffi-dev": ["pkg-config", "--exists", "libffi"],
}

FOR_BENCHMARKS: Dict[str, Command] = {
    "lua5.1": _program("lua5.1"),
    "luajit": _program("luajit"),
    "time": ["env", "time", "--version"],
    "iso-codes": ["test", "-d", "/usr/share/iso-codes/json"],
    "lua-bitop": _lua_module("bit"),
    "liblua5.1-0-dev": ["pkg-config", "--exists", "lua5.1"],
    "lua-cjson": _lua_module("cjson"),
    "lua-check": _lua_module("luacheck"),
    "lua-dkjson": _lua_module("dkjson"),
    "lua-markdown": _lua_module("markdown"),
    "lua-penlight": _lua_module("pl.utils"),
}

FOR_TESTS: Dict[str, Command] = {
    **FOR_BUILDING,
    **FOR_BENCHMARKS,
    "chromium": _program("chromium"),
    "g++": _program("g++"),
    "git": _program("git"),
    "default-jdk-headless": _program("javac"),
    "golang-go": _program("go"),
    "libgc-dev": _header("gc.h"),
    "nodejs": _program("node"),
    "valgrind": _program("valgrind"),
    "libreadline8": _library("libreadline.so.8"),
    "libsqlite3-0": _library("libsqlite3.so.0"),
    "zlib1g": _library("libz.so.1"),
    "lua-argparse": _lua_module("argparse"),
    "lua-busted": _lua_module("busted.core"),
    "lua-filesystem": _lua_module("lfs"),
    "lua-inspect": _lua_module("inspect"),
    "lua-lpeg": _lua_module("lpeg"),
    "lua-posix": _lua_module("posix.unistd"),
    "lua-rex-pcre2": _lua_module("rex_pcre2"),
    "lua-socket": _lua_module("socket"),
    "lua-unit": _lua_module("luaunit"),
    "luarocks": _program("luarocks"),
}

# Its LuaJIT conflicts with the package `luajit`.
NGINX = ("nginx", "libnginx-mod-http-lua", "libnginx-mod-http-ndk", "lua-resty-core",
         "lua-resty-lrucache", "libluajit2-5.1-2")


def require(packages: Mapping[str, Command]) -> None:
    """Install those that are missing where no password is needed; otherwise name them."""
    missing = _missing(packages)
    if missing and shutil.which("apt-get"):
        if os.geteuid() == 0:
            _install(missing, as_root=[])
        elif succeeds(["sudo", "-n", "true"]):
            _install(missing, as_root=["sudo", "-n"])
        missing = _missing(packages)
    if missing:
        raise BuildError(_advice(missing))


def unpacked(names: Sequence[str]) -> Path:
    """A folder with the files of packages that cannot be installed, and of those that they lack."""
    root = cache_folder("packages") / names[0]
    with locked(cache_folder() / "apt.lock"):
        if not root.exists():
            print(f"set-up: unpacking {' '.join(names)}", file=sys.stderr)
            if os.geteuid() == 0:
                succeeds(["apt-get", "update"])
            with advising("That needs Debian or Ubuntu, after `sudo apt-get update`."):
                _unpack(names, root)
    return root


def _unpack(names: Sequence[str], root: Path) -> None:
    plan = output_of(["apt-get", "install", "--simulate", "--no-install-recommends", *names])
    needed = {*names, *re.findall(r"^Inst (\S+)", plan, re.MULTILINE)}
    with tempfile.TemporaryDirectory(dir=root.parent) as folder:
        output_of(["env", "-C", folder, "apt-get", "download", *sorted(needed)])
        for package in Path(folder).glob("*.deb"):
            output_of(["dpkg-deb", "--extract", package, Path(folder, "root")])
        Path(folder, "root").rename(root)


def _advice(missing: List[str]) -> str:
    return ("Some system packages are missing. On Debian or Ubuntu, run\n"
            f"    sudo apt-get install {' '.join(missing)}\n"
            "and elsewhere install their equivalents.")


def _missing(packages: Mapping[str, Command]) -> List[str]:
    return [name for name, probe in packages.items() if not succeeds(probe)]


def _install(names: List[str], as_root: List[str]) -> None:
    print(f"set-up: installing {' '.join(names)}", file=sys.stderr)
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive",
           "apt-get", "-o", "DPkg::Lock::Timeout=300"]
    with locked(cache_folder() / "apt.lock"):
        # One unreachable source fails the update, yet the others may hold all that is needed.
        succeeds([*apt, "update"])
        with advising(_advice(names)):
            output_of([*apt, "install", "--yes", "--no-install-recommends", *names])
