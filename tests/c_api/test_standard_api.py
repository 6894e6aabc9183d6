"""The headers and the library agree with those of Lua 5.1."""

import re
from pathlib import Path

import pytest

from tests.c_api.compiling import (
    INCLUDE, LIBRARY, OUR_HEADERS, OUR_LIBRARY, PROGRAMS, compile_program, output_of,
    reference_flags)
from tests.support.interpreters import NATIVE_BINARY

STANDARD = PROGRAMS / "standard.c"
SCENARIOS = re.findall(r"^SCENARIO\((\w+)\)", STANDARD.read_text(), re.MULTILINE)
HEADERS = ["lua.h", "lauxlib.h", "lualib.h"]


def reference_header(name):
    return (Path(reference_flags("--cflags-only-I")[0][2:]) / name).read_text()


@pytest.fixture(scope="module")
def hosts(native, tmp_path_factory):
    """Each has the headers of one implementation and the library of the other."""
    folder = tmp_path_factory.mktemp("hosts")
    return (compile_program(STANDARD, folder / "ours", *reference_flags("--cflags"), *OUR_LIBRARY),
            compile_program(STANDARD, folder / "theirs", *OUR_HEADERS, *reference_flags("--libs")))


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_a_host_sees_what_it_sees_with_the_reference(hosts, scenario, tmp_path):
    ours, theirs = (host.run(scenario, cwd=tmp_path) for host in hosts)
    assert theirs.status == (1 if scenario == "panic" else 0) and theirs.stdout, theirs.stderr
    assert ours.stdout == theirs.stdout
    assert ours == theirs


def test_constants_and_layouts_are_those_of_the_reference(tmp_path):
    text = "".join(map(reference_header, HEADERS))
    constants = re.findall(r"^#define (LUA_\w+)\s+[-(\d]", text, re.MULTILINE)
    assert len(constants) > 40
    (tmp_path / "constants.h").write_text("".join(f"NUMBER({name});\n" for name in constants))
    ours, theirs = (
        compile_program(PROGRAMS / "layout.c", tmp_path / "layout", f"-I{tmp_path}", *flags,
                        *reference_flags("--libs")).run().check().stdout
        for flags in (OUR_HEADERS, reference_flags("--cflags")))
    assert ours == theirs


@pytest.mark.parametrize("header", HEADERS)
def test_no_macro_of_the_reference_is_missing(header):
    ours = output_of("gcc", "-E", "-dM", INCLUDE / header)
    wanted = set(re.findall(r"^#define (\w+)", reference_header(header), re.MULTILINE))
    assert wanted - set(re.findall(r"^#define (\w+)", ours, re.MULTILINE)) == set()


@pytest.mark.parametrize("standard", ["c89", "c17"])
def test_the_headers_are_strict_c(standard):
    assert output_of("gcc", "-fsyntax-only", f"-std={standard}", "-Wall", "-Wextra", "-pedantic",
                     "-Werror", "-xc", *HEADERS, "lextlib.h", "luajit.h", cwd=INCLUDE) == ""


def functions_exported_by(path):
    symbols = output_of("nm", "--dynamic", "--defined-only", path)
    return set(re.findall(r" T (lua\w+)", symbols))


@pytest.mark.parametrize("product", [NATIVE_BINARY, LIBRARY], ids=["binary", "library"])
def test_exactly_the_declared_functions_are_exported(native, product):
    headers = "".join(path.read_text() for path in INCLUDE.glob("*.h"))
    declared = set(re.findall(r"^LUA(?:LIB)?_API [^(]*?(\w+)\(", headers, re.MULTILINE))
    reference = output_of("gcc", "-print-file-name=liblua5.1.so").strip()
    assert functions_exported_by(product) == declared
    assert declared > functions_exported_by(reference) > {"lua_call"}
