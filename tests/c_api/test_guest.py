"""frostlua in processes that know their stacks and libraries. `hosts/guest/` has more."""

import os
import shutil
from dataclasses import replace
from pathlib import Path

from tests.c_api.compiling import (
    LIBRARY, OUR_HEADERS, OUR_LIBRARY, PROGRAMS, compile_program, output_of)

RUNTIMES = PROGRAMS / "runtimes"
SCRIPT = RUNTIMES / "script.lua"
TWO_RUNS = "-12502409 unlucky 20001 -2 stack overflow\n" * 2


def binding(source, product, *flags):
    compile_program(RUNTIMES / source, product, "-shared", "-fPIC", *flags, *OUR_HEADERS,
                    *OUR_LIBRARY)
    return product


def java_flags():
    home = Path(shutil.which("javac")).resolve().parents[1]
    return [f"-I{home}/include", f"-I{home}/include/linux", f"-L{home}/lib/server", "-ljvm",
            f"-Wl,-rpath,{home}/lib/server"]


def test_a_jvm_that_the_host_starts(native, tmp_path):
    host = compile_program(RUNTIMES / "jvm_in_c.c", tmp_path / "host", *java_flags(),
                           *OUR_HEADERS, *OUR_LIBRARY)
    assert host.run().check().stdout == "true\t7\n"


def test_java(native, tmp_path):
    library = binding("java.c", tmp_path / "binding.so", *java_flags())
    assert output_of("java", RUNTIMES / "Host.java", library, SCRIPT) == TWO_RUNS


def test_node(native, tmp_path):
    addon = binding("node.c", tmp_path / "binding.node")
    assert output_of("node", "--expose-gc", RUNTIMES / "host.js", addon, SCRIPT) == TWO_RUNS


def test_go(native, tmp_path):
    settings = {"CGO_ENABLED": "1", "CGO_CFLAGS": " ".join(OUR_HEADERS), "GOPROXY": "off",
                "CGO_LDFLAGS": " ".join(map(str, OUR_LIBRARY)), "GOCACHE": str(tmp_path / "cache")}
    output_of("go", "build", "-o", tmp_path / "host", RUNTIMES / "host.go",
              env={**os.environ, **settings})
    assert output_of(tmp_path / "host", SCRIPT) == TWO_RUNS


def test_later_states_see_a_local_plugin_and_outlive_an_upgrade(native, tmp_path):
    library, upgrade = shutil.copy(LIBRARY, tmp_path), tmp_path / "upgrade"
    upgrade.write_bytes(bytes(4096))
    compile_program(PROGRAMS / "plugin.c", tmp_path / "plugin.so", "-shared", "-fPIC",
                    *OUR_HEADERS, library, f"-Wl,-rpath,{tmp_path}")
    host = compile_program(PROGRAMS / "plugin.c", tmp_path / "host", "-DHOST", "-ldl")
    assert host.run(tmp_path / "plugin.so", upgrade, library).check().stdout == "42\n" * 3


def test_children_inherit_the_limit_of_the_stack(native):
    shell = ("bash", "-c", 'ulimit -Ss 4096 && exec "$@"', "-")
    source = """
        local function endless() return 1 + math.abs(endless()) end
        pcall(endless)
        os.execute "ulimit -s" """
    assert replace(native, command=shell + native.command).output(source) == "4096\n"


def test_endless_recursion_is_an_error_under_valgrind(native):
    valgrind = ("valgrind", "--quiet", "--undef-value-errors=no", "--error-exitcode=1")
    source = """
        local endless = setmetatable({}, {__index = function(t) return 1 + t.deeper end})
        print(select(2, pcall(function() return endless.start end)):match "stack overflow")
        local ffi = require "ffi"
        ffi.cdef "int abs(int);"
        print(ffi.C.abs(-1))"""
    checked = replace(native, command=valgrind + native.command, timeout=300)
    assert checked.output(source) == "stack overflow\n1\n"
