"""Compares generated programs and gives mutated inputs to the parsers. See docs/testing.md."""

import argparse
import sys
from pathlib import Path

from tools.fuzzing import c_data, generator
from tools.fuzzing.campaigns import Fault, compare_programs, fuzz_parser
from tools.fuzzing.corpus import read_corpus
from tools.fuzzing.crossings.running import compare_crossings
from tools.fuzzing.engines import programs as engines
from tools.fuzzing.parser_inputs import PARSERS

FAMILIES = {"programs": generator.generate, "engines": engines.generate, "ffi": c_data.generate}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m tools.fuzzing", description=__doc__)
    parser.add_argument("--frostlua", default="build/frostlua", metavar="FILE")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--programs", type=int, default=1000, metavar="COUNT")
    parser.add_argument("--engines", type=int, default=200, metavar="COUNT",
                        help="rule engines of real size, at the default settings")
    parser.add_argument("--ffi", type=int, default=200, metavar="COUNT",
                        help="hot loops over C data and 64-bit integers")
    parser.add_argument("--crossings", type=int, default=0, metavar="COUNT",
                        help="programs that pass values between Lua and C")
    parser.add_argument("--inputs", type=int, default=20000, metavar="COUNT",
                        help="for each parser")
    parser.add_argument("--no-jit", action="store_true",
                        help="for a build without the JIT: compare with the reference only")
    parser.add_argument("--no-shrink", action="store_true")
    parser.add_argument("--output", type=Path, default=Path("build/fuzz"), metavar="DIR",
                        help="where failing programs and inputs go")
    parser.add_argument("--show", nargs="?", const="programs", choices=FAMILIES,
                        help="only print the seed's program of this family")
    options = parser.parse_args()
    if not options.show and not Path(options.frostlua).is_file():
        parser.error(f"there is no {options.frostlua}")
    return options


def main() -> int:
    options = parse_options()
    if options.show:
        sys.stdout.write(FAMILIES[options.show](options.seed).source())
        return 0
    binary, shrinks = str(Path(options.frostlua).resolve()), not options.no_shrink
    faults = []

    def save(fault: Fault) -> None:
        faults.append(fault)
        options.output.mkdir(parents=True, exist_ok=True)
        (options.output / fault.name).write_text(fault.text)
        print(f"{options.output / fault.name}: {fault.description}", flush=True)

    for name, make in FAMILIES.items():
        seeds = range(options.seed, options.seed + getattr(options, name))
        if seeds:
            counts = compare_programs(binary, seeds, not options.no_jit, shrinks, save, make,
                                      name=name, finds_losses=not options.no_jit)
            print(f"{name}: {counts}", flush=True)
    if options.crossings:
        seeds = range(options.seed, options.seed + options.crossings)
        print("with C:", compare_crossings(binary, seeds, not options.no_jit, shrinks, save),
              flush=True)
    if options.inputs:
        corpus, seeds = read_corpus(), range(options.seed, options.seed + options.inputs)
        for name in PARSERS:
            print(f"{name}: {fuzz_parser(binary, name, corpus, seeds, shrinks, save)}", flush=True)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
