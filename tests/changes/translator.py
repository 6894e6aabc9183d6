"""Runs the translator's Python, with RPython and the checkout on its path."""

import subprocess

from tests.support.interpreters import CHECKOUT
from tools.building import toolchain


def run_python2(*arguments, stdin="", pypy_checkout=None):
    translator = toolchain.translator(pypy_checkout)
    return subprocess.run([translator.python, *arguments], input=stdin, text=True, cwd=CHECKOUT,
                          env=translator.environment(), capture_output=True)
