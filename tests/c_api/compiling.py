"""Compiles C programs against frostlua or against the reference."""

import subprocess
from pathlib import Path

from tests.support.interpreters import NATIVE_BINARY, Interpreter
from tools.building.locations import HEADERS as INCLUDE

PROGRAMS = Path(__file__).parent / "programs"
LIBRARY = NATIVE_BINARY.parent / "libfrostlua.so"

OUR_HEADERS = [f"-I{INCLUDE}"]
OUR_LIBRARY = [LIBRARY, f"-Wl,-rpath,{LIBRARY.parent}"]


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def reference_flags(kind):
    return output_of("pkg-config", kind, "lua5.1").split()


def compile_program(source, product, *flags):
    compiler = "g++" if Path(source).suffix == ".cpp" else "gcc"
    output_of(compiler, "-Wall", "-Werror", "-pthread", source, "-o", product, *flags)
    return Interpreter(product.name, (str(product),), timeout=180)
