"""Each way to install, in a new environment outside the checkout. None of them builds."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile

import pytest

from tests.c_api.compiling import compile_program, output_of
from tests.support.interpreters import CHECKOUT, NATIVE_BINARY, Interpreter, environment
from tools.packaging import contents

PREBUILT = {"FROSTLUA": str(NATIVE_BINARY), "MAKEFLAGS": ""}


def make(*arguments):
    return output_of("make", "--silent", *arguments, cwd=CHECKOUT, env=environment(PREBUILT))


@pytest.fixture(scope="module")
def prefix(native, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    make("install", f"PREFIX={folder}")
    return folder


def on_path(prefix):
    """Only the installation may supply frostlua."""
    variables = environment({"PATH": f"{prefix}/bin:{os.environ['PATH']}",
                             "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig"})
    return {name: value for name, value in variables.items()
            if name not in ("FROSTLUA", "PYTHONPATH")}


def check_installation(prefix, folder):
    def run(*command):
        return output_of(*command, cwd=folder, env=on_path(prefix))

    assert (prefix / "bin/frostlua").read_bytes() == NATIVE_BINARY.read_bytes()
    assert run("frostlua", "-e", "print(ujit.isimmutable(ujit.immutable {}))") == "true\n"

    (folder / "hot.lua").write_text("local sum = 0\nfor i = 1, 1e5 do sum = sum + i end\n")
    assert "hot.lua:2" in run("frostlua-trace", "--all", "hot.lua")

    flags = shlex.split(run("pkg-config", "--cflags", "--libs", "frostlua"))
    host = compile_program(CHECKOUT / "examples/host.c", folder / "host", *flags)
    assert "parcels cost" in host.run(CHECKOUT / "examples/shipping.lua").check().stdout
    assert (prefix / "share/man/man1/frostlua.1").read_text().startswith(".TH FROSTLUA 1")

    drop_in = prefix / "lib/frostlua/drop-in"
    assert run(drop_in / "luajit", "-e", "print(type(jit), type(ujit))") == "table\ttable\n"
    assert run(drop_in / "lua5.1", "-e", "print(type(jit), type(ujit))") == "nil\ttable\n"
    for name in ["libluajit-5.1.so.2", "liblua5.1.so.0"]:
        [library] = re.findall(r"libfrostlua.so => (\S+)", run("ldd", drop_in / name))
        assert (prefix / "lib/libfrostlua.so").samefile(library)


def test_make_install(prefix, tmp_path):
    check_installation(prefix, tmp_path)


def test_staging_and_uninstalling(native, tmp_path):
    make("install", f"DESTDIR={tmp_path}", "PREFIX=/opt/lua")
    assert (tmp_path / "opt/lua/include/frostlua/lextlib.h").exists()
    make("uninstall", f"DESTDIR={tmp_path}", "PREFIX=/opt/lua")
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []


def wheel_file(folder):
    return make("wheel", f"DIST={folder}").strip()


def source_folder(folder):
    release = folder / f"frostlua-{contents.version()}"
    output_of(sys.executable, "-m", "hatchling", "build", "--target=sdist", f"--directory={folder}",
              cwd=CHECKOUT)
    with tarfile.open(f"{release}.tar.gz") as archive:
        archive.extractall(folder, filter="data")
    return str(release)


def git_repository(folder):
    sources = source_folder(folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in (["init"], ["add", "."], ["commit", "--no-verify", "--message=test"]):
        output_of("git", *identity, *command, cwd=sources)
    return f"git+file://{sources}"


@pytest.mark.parametrize("requirement", [wheel_file, source_folder, git_repository])
def test_pip_install(native, requirement, tmp_path):
    venv = tmp_path / "venv"
    # pip and hatchling are those of this Python, so that no index is needed.
    output_of(sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", venv)
    pip = [venv / "bin/python", "-m", "pip"]
    output_of(*pip, "install", "--no-index", "--no-build-isolation", "--no-cache-dir",
              requirement(tmp_path), cwd=tmp_path, env=environment(PREBUILT))
    check_installation(venv, tmp_path)
    output_of(*pip, "uninstall", "--yes", "frostlua", cwd=tmp_path)
    assert [path for path in venv.rglob("*frostlua*") if not path.is_dir()] == []


def test_a_wheel_without_its_binary_is_refused(tmp_path):
    done = subprocess.run(
        ["make", "wheel", f"DIST={tmp_path}", f"FROSTLUA={tmp_path}/absent"], cwd=CHECKOUT,
        env=environment(PREBUILT), capture_output=True, text=True)
    assert done.returncode != 0
    assert f"there is no {tmp_path}/absent" in done.stderr and "Traceback" not in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_there_is_one_version(native):
    assert f"(frostlua {contents.version()})" in native.run("-v").stderr


def test_the_manual_page_has_every_option(native):
    options = re.findall(r"^  (-[-\w]*)", native.run("--help").stdout, re.MULTILINE)
    page = (CHECKOUT / "docs/frostlua.1").read_text().replace("\\-", "-")
    headings = " ".join(re.findall(r"^\.TP\n(.*)", page, re.MULTILINE))
    assert len(options) > 10
    assert set(options) - set(re.findall(r"-[-\w]*", headings)) == set()


ROCKSPEC = """
package = "answer"
version = "1.0-1"
source = {url = "."}
dependencies = {"lua >= 5.1, < 5.2"}
build = {type = "builtin", modules = {answer = "answer.c"}, install = {bin = {ask = "ask.lua"}}}
"""
ROCK_SOURCE = """
#include <lextlib.h>

int luaopen_answer(lua_State *L)
{
    lua_newtable(L);
    lua_pushinteger(L, 42);
    lua_setfield(L, -2, "value");
    luaE_immutable(L, -1);
    return 1;
}
"""


def test_luarocks_as_the_documentation_sets_it_up(prefix, tmp_path):
    [configuration] = re.findall(r"```lua\n(lua_interpreter.*?)```",
                                 (CHECKOUT / "docs/installation.md").read_text(), re.DOTALL)
    (tmp_path / "config.lua").write_text(configuration.replace("/usr/local", str(prefix))
                                         + f'rocks_trees = {{"{tmp_path}/rocks"}}')
    (tmp_path / "answer-1.0-1.rockspec").write_text(ROCKSPEC)
    (tmp_path / "answer.c").write_text(ROCK_SOURCE)
    (tmp_path / "ask.lua").write_text(
        "#!/usr/bin/env lua\nlocal answer = require 'answer'\n"
        "print(answer.value, ujit.isimmutable(answer))\n")
    output_of(shutil.which("luarocks"), "--lua-version=5.1", "make", cwd=tmp_path,
              env=environment({"LUAROCKS_CONFIG": str(tmp_path / "config.lua")}))
    ask = Interpreter("ask", (str(tmp_path / "rocks/bin/ask"),))
    assert ask.run(cwd=prefix).check().stdout == "42\ttrue\n"
