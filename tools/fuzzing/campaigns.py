"""Runs many programs or inputs, counts them, and shrinks those that fail."""

from dataclasses import dataclass, field
from random import Random
from typing import Callable, List

from tools.fuzzing import parser_runs
from tools.fuzzing.comparison import Commands, compare, plain_commands
from tools.fuzzing.corpus import Corpus
from tools.fuzzing.generator import generate
from tools.fuzzing.losses import find_loss
from tools.fuzzing.parser_inputs import PARSERS
from tools.fuzzing.program import Program
from tools.fuzzing.shrinker import shrink_tree

INPUTS_PER_PROCESS = 500


@dataclass(frozen=True)
class Fault:
    """`text` reproduces it, and belongs in a file called `name`."""

    name: str
    description: str
    text: str


@dataclass
class ProgramCounts:
    programs: int = 0
    on_reference: int = 0
    with_loops: int = 0
    with_bridges: int = 0
    faults: List[Fault] = field(default_factory=list)

    def __str__(self) -> str:
        return (f"{self.programs} programs, {self.on_reference} also on the reference, "
                f"{self.with_loops} with a compiled loop, {self.with_bridges} with a bridge, "
                f"{len(self.faults)} failed")


@dataclass
class InputCounts:
    inputs: int = 0
    accepted: int = 0
    faults: List[Fault] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.inputs} inputs, {self.accepted} accepted, {len(self.faults)} failed"


def compare_programs(binary: str, seeds: range, with_jit: bool = True, shrinks: bool = True,
                     on_fault: Callable[[Fault], None] = lambda fault: None,
                     make: Callable[[int], Program] = generate,
                     commands: Commands = plain_commands, name: str = "program",
                     finds_losses: bool = False) -> ProgramCounts:
    counts = ProgramCounts()
    for seed in seeds:
        program = make(seed)
        verdict = compare(binary, program, with_jit, commands)
        counts.programs += 1
        counts.on_reference += program.portable
        counts.with_loops += verdict.loops > 0
        counts.with_bridges += verdict.bridges > 0
        if verdict.fault and shrinks:
            _shrink_program(binary, program, verdict.fault, with_jit, commands)
            verdict = compare(binary, program, with_jit, commands)
        elif not verdict.fault and finds_losses:
            # It is not shrunk, since that would end at a loss that is barely over the limit.
            verdict = find_loss(binary, program)
        if verdict.fault:
            counts.faults.append(Fault(
                f"{name}-{seed}.lua", f"{verdict.fault}: {verdict.evidence}", program.source()))
            on_fault(counts.faults[-1])
    return counts


def _shrink_program(binary: str, program: Program, fault: str, with_jit: bool,
                    commands: Commands) -> None:
    with_jit = with_jit and not fault.startswith(("-joff", program.dialect.reference[0]))
    shrink_tree(program.body, lambda: compare(binary, program, with_jit, commands).fault == fault)


def fuzz_parser(binary: str, parser: str, corpus: Corpus, seeds: range, shrinks: bool = True,
                on_fault: Callable[[Fault], None] = lambda fault: None) -> InputCounts:
    counts = InputCounts()
    for start in range(0, len(seeds), INPUTS_PER_PROCESS):
        batch = seeds[start:start + INPUTS_PER_PROCESS]
        inputs = [PARSERS[parser](Random(seed), corpus) for seed in batch]
        outcomes = parser_runs.check(binary, parser, inputs)
        counts.inputs += len(inputs)
        counts.accepted += outcomes.accepted()
        for fault, parts in outcomes.faults:
            name = f"{parser}-{batch[inputs.index(parts)]}.txt"
            if shrinks:
                parts = parser_runs.shrink_input(binary, parser, fault, parts)
            counts.faults.append(Fault(name, fault, "".join(f"{part!r}\n" for part in parts)))
            on_fault(counts.faults[-1])
    return counts
