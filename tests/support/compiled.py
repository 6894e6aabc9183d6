"""What the JIT made of a program, for the `jit` fixture.

    def test_a_frozen_field_folds(jit):
        run = jit('''
            local config, sum = table.freeze{step = 2}, 0
            for i = 1, N do
              sum = sum + config.step  --> add
            end
            print(sum)''')
        assert run.body.reads == run.body.calls == []
        assert run.outcomes("add") == {"config.step": "folded"}

`N` is enough iterations to compile a loop and its bridges. `--> NAME` tags a line. The program
must print something, and the same as with `-joff`.
"""

import re
import tempfile
import textwrap
from pathlib import Path
from typing import Dict, List

from tests.support.interpreters import Interpreter
from tools.tracing.diagnosis.causes import Diagnosis
from tools.tracing.findings import final_findings
from tools.tracing.model import Log, Operations, Place, Residual, Trace, families
from tools.tracing.reader import read_log
from tools.tracing.text_report import render
from tools.tracing.usage import in_use, residuals_in_use

ITERATIONS = 20000
# With the first, counts alone decide what is compiled. The second is the default of the binary.
UNTIMED, TIMED = "-Ocompile_share=100", "-Ocompile_share=12"


class Compiled:
    def __init__(self, source: str, log: Log, stdout: str) -> None:
        self.log = log
        self.stdout = stdout
        self.residuals = log.residuals  # all that were made, with `instructions` and `places`
        self.declines = log.declines
        self.bridges = log.of_kind("bridge")
        self.aborts = [event for event in log.events if event.kind == "abort"]
        self.invalidations = [event for event in log.events if event.kind == "invalidation"]
        self._tags = {tag: Place("test.lua", number)
                      for number, line in enumerate(source.split("\n"), 1)
                      for tag in re.findall(r"--> (\w+)", line)}

    @property
    def loops(self) -> List[Trace]:
        """Those that the program ended up running."""
        return [root for root in in_use(self.log) if root.kind == "loop"]

    def loop(self, tag: str = "") -> Trace:
        """The last of them, or the last that has the tagged line."""
        loops = [loop for loop in self.loops if not tag or self._tags[tag] in loop.places]
        assert loops, "no such loop was compiled"
        return loops[-1]

    def root(self, tag: str) -> Trace:
        """The last loop or entry in use that starts at the tagged line."""
        roots = [root for root in in_use(self.log) if root.place == self._tags[tag]]
        assert roots, f"no trace starts at the line '{tag}'"
        return roots[-1]

    def residual(self, tag: str = "") -> Residual:
        """The last one in use, or the last that has the tagged line."""
        residuals = [each for each in residuals_in_use(self.log)
                     if not tag or self._tags[tag] in each.places]
        assert residuals, "no such residual was made"
        return residuals[-1]

    def place(self, tag: str) -> Place:
        return self._tags[tag]

    @property
    def body(self) -> Operations:
        """It has `reads`, `writes`, `calls`, `allocations`, `guards`, `names` and `starting`."""
        return self.loop().body

    def line(self, tag: str) -> Operations:
        """What is left of a line, in all the traces in use."""
        place = self._tags[tag]
        traces = [trace for trace in families(in_use(self.log)) if place in trace.places]
        assert traces, f"the line '{tag}' was not compiled"
        return Operations(each for trace in traces for each in trace.body.at(place))

    def outcomes(self, tag: str) -> Dict[str, str]:
        return {finding.expression: finding.outcome.name for finding in final_findings(self.log)
                if finding.place == self._tags[tag]}


def compile_and_run(native: Interpreter, source: str, *options: str) -> Compiled:
    source = f"local N = {ITERATIONS}; " + textwrap.dedent(source)
    with tempfile.TemporaryDirectory() as folder:
        dump = Path(folder, "dump")
        stdout = native.with_options(f"-jdump={dump}", UNTIMED, *options).output(source)
        log = read_log(dump)
    print(render(log, Diagnosis(log), lists_all=True))  # pytest shows it beside a failure
    assert stdout and stdout == native.with_options("-joff").output(source)
    return Compiled(source, log, stdout)
