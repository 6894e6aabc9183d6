import subprocess

import pytest

from tools.fuzzing.parser_inputs import LUAC, LUAJIT

COMPILERS = dict(zip(["luac", "luac-stripped", "luajit", "luajit-stripped"], LUAC + LUAJIT))


class Compiler:
    def __init__(self, name):
        self.command = COMPILERS[name]

    def __call__(self, source):
        return subprocess.run(
            self.command, input=source.encode(), capture_output=True, check=True).stdout


@pytest.fixture(params=COMPILERS)
def compiler(request):
    return Compiler(request.param)
