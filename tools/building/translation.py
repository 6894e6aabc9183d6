"""One translation: sources to C, and C to the binary and the library."""

import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Mapping

from tools.building import build_log, snapshot
from tools.building.commands import Command, output_of
from tools.building.errors import BuildError
from tools.building.locations import BUILDING
from tools.building.progress import Progress
from tools.building.toolchain import Translator
from tools.building.variants import Variant

TRAINING_RUNS = [("-joff", "everyday.lua", "8000"), ("everyday.lua", "8000"), ("frozen.lua",),
                 ("residuals.lua",), ("-joff", "forms.lua", "60000"), ("hooked.lua",)]


def _compiler_is_gcc() -> bool:
    return "Free Software Foundation" in output_of(
        [*os.environ.get("CC", "gcc").split(), "--version"])


class Translation:
    def __init__(self, variant: Variant, translator: Translator, work: Path, log: Path,
                 progress: Progress) -> None:
        self._variant = variant
        self._translator = translator
        self._work = work
        self._sources = work / "sources"
        self._log = log
        self._progress = progress

    def run(self, sources: snapshot.Snapshot) -> Path:
        """Returns the folder of the products, which is empty for a variant that only checks."""
        snapshot.write(sources, self._sources)
        products = self._work / "products"
        products.mkdir()
        self._log.write_text("")
        self._translate()
        if self._variant.default_output:
            self._compile(products)
        return products

    def _translate(self) -> None:
        self._progress.enter("importing")
        self._run_logged(
            [self._translator.python, "-u", BUILDING / "run_translator.py", "--batch", "--shared",
             "--output=frostlua", *self._variant.translator_options,
             self._sources / "targetlua.py"],
            self._sources,
            {**self._translator.environment(),
             "PYPY_USESSION_DIR": str(self._work), "PYPY_USESSION_BASENAME": "c"})

    def _compile(self, products: Path) -> None:
        if self._variant.is_trained and _compiler_is_gcc():
            self._train()
            self._progress.enter("compiling C again")
            # Code that the training has not reached is optimized as usual, and not for size.
            self._make(products, "products", "-fprofile-use", "-fprofile-partial-training",
                       "-fprofile-correction", "-Wno-missing-profile")
        else:
            self._progress.enter("compiling C")
            self._make(products, "products")

    def _train(self) -> None:
        self._progress.enter("compiling C")
        folder = self._work / "training"
        folder.mkdir()
        self._make(folder, "binary", "-fprofile-generate")
        self._progress.enter("training")
        for arguments in TRAINING_RUNS:
            self._run_logged(
                [folder / "frostlua", *arguments], self._sources / "toolchain" / "training", {})

    def _make(self, products: Path, target: str, *more_flags: str) -> None:
        makefile = next(self._work.glob("usession-c-0/testing_*/Makefile"))
        flags = [*self._variant.c_flags, *more_flags, os.environ.get("CFLAGS", "")]
        if self._translator.pypy_checkout:
            # Its stacklets pull in the profiler, which expects this symbol from PyPy itself.
            flags.append("-D__vmprof_eval_vmprof=0")
        self._run_logged(
            ["make", "--silent", "--always-make", f"--jobs={len(os.sched_getaffinity(0))}",
             "-f", makefile, "-f", BUILDING / "link.mk", f"VARIANT_CFLAGS={' '.join(flags)}",
             f"CAPI={os.path.relpath(self._sources / 'interpreter' / 'capi', makefile.parent)}",
             f"PRODUCTS={os.path.relpath(products, makefile.parent)}", target],
            makefile.parent,
            # Variables given to our own Makefile must not override RPython's.
            {**os.environ, "MAKEFLAGS": ""})

    def _run_logged(self, command: Command, folder: Path, env: Mapping[str, str]) -> None:
        with self._log.open("ab") as log:
            process = subprocess.Popen(command, cwd=folder, env=env, stdin=subprocess.DEVNULL,
                                       stdout=log, stderr=log)
        try:
            self._follow(process)
        finally:
            process.terminate()
            process.wait()
        if process.returncode == -signal.SIGKILL:
            raise BuildError(f"the build was killed, perhaps for lack of memory\nlog: {self._log}")
        if process.returncode != 0:
            failure = build_log.failure_in(self._log.read_text(errors="replace"))
            failure = failure.replace(f"{self._sources}/", "")
            raise BuildError(f"the build failed\n{failure}\n\nfull log: {self._log}")

    def _follow(self, process: "subprocess.Popen[bytes]") -> None:
        with self._log.open(errors="replace") as log:
            log.seek(0, os.SEEK_END)
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(timeout=1)
                for phase in filter(None, map(build_log.phase_begun_by, log.readlines())):
                    self._progress.enter(phase)
                self._progress.tick()
