"""The benchmark sets and their targets. A new set is one more entry in all_sets."""

import hashlib
from dataclasses import replace
from pathlib import Path
from typing import Callable, List, Optional

from tools.benchmarks.model import REFERENCE, BenchmarkSet, Case, Comparison, better_of, part_of
from tools.building.commands import output_of
from tools.building.locations import CHECKOUT, HEADERS, cache_folder, locked

BENCH = CHECKOUT / "bench"

AWFY_SIZES = {
    "DeltaBlue": 12000, "Richards": 50, "Json": 100, "CD": 250, "Havlak": 1500, "Bounce": 1500,
    "List": 1500, "Mandelbrot": 750, "NBody": 250000, "Permute": 1000, "Queens": 1000,
    "Sieve": 3000, "Storage": 500, "Towers": 600,
}
LUAJIT_SIZES = {
    "array3d": 200, "binary-trees": 14, "chameneos": 2000000, "coroutine-ring": 5000000,
    "fannkuch": 10, "fasta": 2000000, "mandelbrot": 2000, "nbody": 1000000, "nsieve": 10,
    "partialsums": 5000000, "ray": 6, "recursive-ack": 10, "recursive-fib": 37,
    "scimark-fft": 5000, "scimark-lu": 500, "scimark-sor": 5000, "scimark-sparse": 15000,
    "series": 5000, "spectral-norm": 1500,
}


def all_sets(checkouts: Optional[Path], awfy: Optional[Path],
             luajit_bench: Optional[Path]) -> List[BenchmarkSet]:
    luajit, reference = Comparison("luajit"), Comparison(REFERENCE)
    unfrozen = Comparison("unfrozen", worst_target=1.1)
    idioms = (Comparison(REFERENCE, 0.6, 1.5), luajit)
    services = (Comparison("unfrozen", 0.6, 1.05, memory_target=2), luajit)
    latency = (Comparison(part_of("luajit", "longest request"), worst_target=3,
                          subject=part_of("frostlua", "longest request"), beside_longest=True),)
    awfy = awfy or _checkout_of("smarr/are-we-fast-yet", checkouts)
    luajit_bench = luajit_bench or _checkout_of("LuaJIT/LuaJIT-test-cleanup", checkouts)
    return [
        BenchmarkSet("realistic", BENCH, _files_of("realistic"),
                     (Comparison("luajit", 0.14, 0.3), unfrozen, reference)),
        BenchmarkSet("more-realistic", BENCH, _files_of("more_realistic"),
                     (Comparison("luajit", 0.3, 0.7), unfrozen, reference)),
        BenchmarkSet("rule-counts", BENCH, _rule_counts,
                     (Comparison("luajit", 0.07, 0.1), unfrozen)),
        BenchmarkSet("services", BENCH, _services, services),
        BenchmarkSet("more-services", BENCH, _files_of("more-services"), services),
        BenchmarkSet("latency", BENCH, _single_requests(_services), latency),
        BenchmarkSet("more-latency", BENCH, _single_requests(_files_of("more-services")), latency),
        BenchmarkSet("reloads", BENCH,
                     lambda _: [Case("gateway", ("services/gateway.lua", "2", "20000"),
                                     authority="luajit")],
                     (Comparison("unfrozen", worst_target=1.15, memory_target=1.5), luajit)),
        BenchmarkSet("generations", BENCH,
                     lambda _: [Case("rules", ("generations.lua",), authority="luajit")],
                     (Comparison(part_of("frostlua", "generation 1"), worst_target=1.3,
                                 subject=part_of("frostlua", "last three")),)),
        BenchmarkSet("losses", BENCH, _files_of("losses"),
                     (Comparison(better_of("joff", "unfrozen"), worst_target=1.15,
                                 memory_target=2.5), Comparison("joff"), Comparison("unfrozen"))),
        BenchmarkSet("generated", BENCH, _files_of("realistic", "code"),
                     (Comparison("luajit", 1.0, 1.5), reference)),
        BenchmarkSet("libraries", BENCH, _drivers_in("libraries", checkouts),
                     (Comparison("unfrozen", 0.4, 1.05), Comparison("luajit", 0.35, 1.0),
                      reference)),
        BenchmarkSet("flag-counts", BENCH, _flag_counts(checkouts),
                     (Comparison("unfrozen", worst_target=0.35), luajit)),
        BenchmarkSet("programs", BENCH, _drivers_in("programs", checkouts),
                     (Comparison(REFERENCE, 0.6, 1.0), luajit)),
        BenchmarkSet("long-programs", BENCH, _drivers_in("programs", checkouts, "long"),
                     (Comparison(REFERENCE, 0.35, 0.8), luajit)),
        BenchmarkSet("cliffs", BENCH, _files_of("cliffs"),
                     (Comparison(REFERENCE, 1.0, 1.5), luajit)),
        BenchmarkSet("frozen", BENCH, _files_of("frozen"),
                     (Comparison("luajit", 0.33, 1.0), unfrozen, reference)),
        BenchmarkSet("walks", BENCH, _files_of("walks"), (luajit, unfrozen, reference)),
        BenchmarkSet("degrade", BENCH, _files_of("degrade"), (unfrozen, luajit, reference)),
        BenchmarkSet("snapshots", BENCH, _files_of("snapshots"),
                     (Comparison("luajit", worst_target=1.0), reference)),
        BenchmarkSet("awfy", _within(awfy, "benchmarks/Lua"), _awfy_cases,
                     (Comparison("luajit", 0.75, 1.5), reference,
                      Comparison(REFERENCE, 0.7, 1.1, subject="joff"))),
        BenchmarkSet("luajit", _within(luajit_bench, "bench"), _luajit_cases,
                     (Comparison("luajit", 1.0, 2.0), reference)),
        BenchmarkSet("idioms", BENCH, _cases_listed_by("idioms.lua"), idioms),
        BenchmarkSet("more-idioms", BENCH, _cases_listed_by("more_idioms.lua"), idioms),
        BenchmarkSet("flat", BENCH, _files_of("flat"),
                     (Comparison(REFERENCE, worst_target=1.5), luajit)),
        BenchmarkSet("c-api", BENCH, _c_api_cases, (Comparison(REFERENCE, worst_target=3), luajit)),
        BenchmarkSet("ffi", BENCH, _ffi_cases, (Comparison("luajit", worst_target=1.5),)),
        BenchmarkSet("luajit-style", BENCH, _files_of("luajit-style"),
                     (Comparison("luajit", 1.4, 2.0),)),
        BenchmarkSet("luacheck", BENCH, _files_of("luacheck"),
                     (Comparison(REFERENCE, worst_target=1.5), luajit)),
        BenchmarkSet("startup", BENCH, lambda _: [Case("startup", ("-e", "x=1"), launches=100)],
                     (Comparison(REFERENCE, mean_target=3), luajit)),
    ]


def _within(checkout: Optional[Path], subfolder: str) -> Optional[Path]:
    """Accepts a checkout, or the folder of benchmarks in it."""
    if checkout is not None and (checkout / subfolder).is_dir():
        return checkout / subfolder
    return checkout


def _checkout_of(repository: str, checkouts: Optional[Path]) -> Optional[Path]:
    """Under the name that `git clone` gives it."""
    folder = checkouts and checkouts.resolve() / repository.split("/")[1]
    return folder if folder and folder.is_dir() else None


def _files_of(subfolder: str, *arguments: str) -> Callable[[Path], List[Case]]:
    def case_of(path: Path) -> Case:
        case = Case(path.stem, (f"{subfolder}/{path.name}", *arguments))
        if path.read_text().startswith("-- needs: luajit\n"):
            return replace(case, authority="luajit", frostlua_options=("--luajit",))
        return case
    return lambda folder: [case_of(path) for path in sorted((folder / subfolder).glob("*.lua"))]


def _ffi_cases(folder: Path) -> List[Case]:
    return [Case(case.name, case.arguments, authority="luajit")
            for case in _files_of("ffi")(folder)]


def _drivers_in(subfolder: str, checkouts: Optional[Path],
                *arguments: str) -> Callable[[Path], List[Case]]:
    """The first line of a driver names its repository. One that is not there is left out."""
    def cases(folder: Path) -> List[Case]:
        found = []
        for path in sorted((folder / subfolder).glob("*.lua")):
            repository = path.read_text().split("\n")[0].removeprefix("-- repo: ")
            checkout = folder if repository == "none" else _checkout_of(repository, checkouts)
            if checkout:
                found.append(Case(path.stem, (str(path), *arguments), checkout=checkout))
        return found
    return cases


def _services(folder: Path) -> List[Case]:
    """One uses the FFI, which the reference lacks, and one reads real User-Agent headers."""
    return [replace(case, authority="luajit" if case.name == "variables" else REFERENCE,
                    data_package="uap-core" if case.name == "useragent" else None)
            for case in _files_of("services")(folder)]


def _single_requests(services: Callable[[Path], List[Case]]) -> Callable[[Path], List[Case]]:
    return lambda folder: [
        replace(case, arguments=("latency.lua", *case.arguments), authority="luajit")
        for case in services(folder)]


def _rule_counts(_: Path) -> List[Case]:
    return [Case(str(rules), ("rule-counts.lua", str(rules))) for rules in (150, 1000, 5000, 20000)]


def _flag_counts(checkouts: Optional[Path]) -> Callable[[Path], List[Case]]:
    """The same number of evaluations, from rule sets of different sizes."""
    return lambda folder: [
        replace(case, name=str(rules), arguments=(*case.arguments, str(6000 // rules), str(rules)))
        for case in _drivers_in("libraries", checkouts)(folder) if case.name == "expr_flags"
        for rules in (6, 50, 200, 1000)]


def _cases_listed_by(script: str) -> Callable[[Path], List[Case]]:
    return lambda folder: [Case(name, (script, name))
                           for name in output_of([REFERENCE, folder / script]).split()]


def _c_api_cases(folder: Path) -> List[Case]:
    """Each gets the path of a compiled module."""
    source = folder / "c_api" / "crossing.c"
    digest = hashlib.sha256(source.read_bytes()).hexdigest()[:16]
    module = cache_folder("benchmark-modules") / f"{digest}.so"
    with locked(module.with_suffix(".lock")):
        if not module.exists():
            output_of(["gcc", "-O2", "-shared", "-fPIC", f"-I{HEADERS}", source, "-o", module])
    return [Case(case.name, (*case.arguments, str(module))) for case in _files_of("c_api")(folder)]


def _awfy_cases(_: Path) -> List[Case]:
    return [Case(name, ("harness.lua", name, "1", str(size)), checks_itself=True,
                 has_memory_target=name in ("Havlak", "Storage"))
            for name, size in AWFY_SIZES.items()]


def _luajit_cases(_: Path) -> List[Case]:
    return [Case(name, (f"{name}.lua", str(size)), checks_itself=name == "series",
                 has_memory_target=name == "binary-trees")
            for name, size in LUAJIT_SIZES.items()]
