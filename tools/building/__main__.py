"""The command line that the Makefile calls."""

import argparse
import signal
import sys
from pathlib import Path
from typing import Callable, Dict, List

from tools.building import checks, snapshot, system_packages, toolchain
from tools.building.build import build
from tools.building.errors import BuildError
from tools.building.locations import CHECKOUT
from tools.building.variants import VARIANTS

SETUP_STEPS: Dict[str, Callable[[], object]] = {
    "translator": toolchain.translator,
    "checkers": toolchain.checker_python,
    "tests": lambda: system_packages.require(system_packages.FOR_TESTS),
    "nginx": lambda: system_packages.unpacked(system_packages.NGINX),
    "benchmarks": lambda: system_packages.require(system_packages.FOR_BENCHMARKS),
}


def parse(arguments: List[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m tools.building")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("setup", help="install what a kind of work needs").add_argument(
        "steps", nargs="+", choices=SETUP_STEPS)
    commands.add_parser("lint", help="run flake8")
    commands.add_parser("typecheck", help="run mypy")
    commands.add_parser("pytest", help="run pytest with the remaining arguments")
    translate = commands.add_parser("translate", help="build, or check that the sources translate")
    translate.add_argument("variant", choices=VARIANTS)
    translate.add_argument("--revision", help="build this git revision, not the work tree")
    translate.add_argument("--output", type=Path, help="the folder for the binary and the library")
    translate.add_argument("--rpython", type=Path, help="translate with this PyPy checkout")
    translate.add_argument("--checkout", type=Path, default=CHECKOUT,
                           help="take the sources from this folder")
    translate.add_argument("--keep", action="store_true",
                           help="translate even if cached, and keep the generated C for a day")
    return parser.parse_args(arguments)


def translate(options: argparse.Namespace) -> None:
    variant = VARIANTS[options.variant]
    sources = (snapshot.of_revision(options.checkout, options.revision) if options.revision
               else snapshot.of_work_tree(options.checkout))
    output = None
    if variant.default_output:
        output = options.output or options.checkout / variant.default_output
    build(sources, variant, toolchain.translator(options.rpython), output, options.keep)


def main(arguments: List[str]) -> int:
    if arguments[:1] == ["pytest"]:
        return checks.pytest(arguments[1:])
    options = parse(arguments)
    if options.command == "lint":
        return checks.lint()
    if options.command == "typecheck":
        return checks.typecheck()
    if options.command == "translate":
        translate(options)
    else:
        for step in options.steps:
            SETUP_STEPS[step]()
    return 0


if __name__ == "__main__":
    # Unwinding stops the translator and removes its work folder.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main(sys.argv[1:]))
    except BuildError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
