"""A prototype as one runtime executes it, with the caches and profiles of its instructions."""
from typing import TYPE_CHECKING, Dict, List, Tuple

from rpython.rlib import jit
from rpython.rlib.objectmodel import dont_inline, try_inline
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.bytecode import opcodes as op
from interpreter.bytecode.prototype import Prototype
from interpreter.objects.cells import W_Cell
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.strings.string import GOLDEN_RATIO, W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import next_serial
from interpreter.objects.watching import ALWAYS_VALID, Validity
from interpreter.vm.words import UNSEEN, form_of, new_words
from jit.paths import warmup
from jit.paths.unrolling import LoopSite
from jit.specializing.assumptions import Assumptions
from jit.specializing.sites import CallSite, FieldSite, Site

if TYPE_CHECKING:
    from interpreter.vm.confinement import Sandbox
    from interpreter.vm.residuals.entering import Anchor
    from interpreter.vm.residuals.states import Origins
    from interpreter.vm.runtime import Runtime
    from jit.code_memory import Resident
    from jit.paths.flow import Flow
    from jit.paths.recursion import Recursion

# In instructions.
TRIVIAL, SHORT_LEAF = 12, 60


class Specializer(object):
    """What `specializer/` puts in its place is a layer above."""
    _attrs_ = []  # type: List[str]

    def place_anchors(self, code):
        # type: (Code) -> None
        pass


class _InstalledSpecializer(object):
    def __init__(self):
        # type: () -> None
        self.current = Specializer()


specializer = _InstalledSpecializer()


class Analysis(object):
    """The base of what the specializer keeps about a function."""
    _attrs_ = []  # type: List[str]


class Code(object):
    _immutable_fields_ = [
        "runtime", "prototype", "instructions[*]", "constants[*]", "words", "sites[*]",
        "children[*]", "assumptions", "parameter_count", "register_count", "is_vararg",
        "call_count", "makes_calls", "test_count", "sandbox?", "origins",
        "validity", "number", "tag"]

    def __init__(self, runtime, prototype, origins=None, validity=ALWAYS_VALID, children=None):
        # type: (Runtime, Prototype, Origins, Validity, List[Code]) -> None
        """The last three are for a residual."""
        self.origins = origins
        self.validity = validity
        self.anchors = None  # type: List[Anchor]
        self.analysis = None  # type: Analysis
        self.runtime = runtime
        if prototype.source.has_cdata:
            runtime.admit_cdata()
        self.is_reentered = False
        self.is_wrapper_of_c = False  # which residuals and their traces call, and do not inline
        self.may_compile_again = True
        self.own_recursion = None  # type: Recursion
        self.served_recursion = None  # type: Recursion
        self.flow = None  # type: Flow
        self.number = next_serial()
        self.tag = intmask(r_uint(self.number) * GOLDEN_RATIO >> 58)  # a hash, below 64
        self.loops = None  # type: Dict[Resident, None]  # its machine code
        self.runs = self.aborts = self.setbacks = 0
        self.overflows = None  # type: List[bool]
        self.sandbox = None  # type: Sandbox
        self.assumptions = Assumptions(self)
        self._adopt(prototype, children)

    @try_inline
    def complete(self):
        # type: () -> None
        """Compiles a deferred function. This comes before anything relies on what its body says.

        Such a function counts as vararg, so every call of it passes `calls.new_frame`.
        """
        if self.is_vararg and self.prototype.is_deferred():
            self._compile()

    @jit.not_in_trace
    def _compile(self):
        # type: () -> None
        """Traces have the code as a constant, so it stays compiled for them."""
        self._adopt(self.prototype.compiled(), None)

    @dont_inline
    def _adopt(self, prototype, own_children):
        # type: (Prototype, List[Code]) -> None
        # Memory may run out, so nothing changes until all has been made.
        words = new_words(len(prototype.instructions))
        sites = _make_sites(prototype, self.assumptions)[:]
        children = ([Code(self.runtime, child) for child in prototype.children]
                    if own_children is None else own_children)[:]
        calls, tail_calls, tests = _count_opcodes(prototype)
        self.words, self.sites, self.children = words, sites, children
        self.prototype = prototype
        # Copied, since the interpreter reads them all the time.
        self.instructions = prototype.instructions
        self.constants = prototype.constants
        self.parameter_count = prototype.parameter_count
        self.register_count = prototype.register_count
        self.is_vararg = prototype.is_vararg
        self.call_count = calls
        self.test_count = tests
        self.makes_calls = calls + tail_calls > 0
        # Whether interpreting the function takes less time than entering machine code for it.
        self.is_trivial = calls == 0 and len(self.instructions) <= TRIVIAL
        # Nesting it in the interpreter takes less too, and its loops get hot by themselves.
        self.is_short_leaf = not self.makes_calls and len(self.instructions) <= SHORT_LEAF
        if self.sandbox is not None:
            self.confine(self.sandbox)

    @jit.dont_look_inside
    def place_anchors(self):
        # type: () -> None
        """For a function that has met a frozen table."""
        if self.origins is None:
            specializer.current.place_anchors(self)

    def has_run(self):
        # type: () -> bool
        """Instructions get no forms under a hook."""
        return form_of(self.words, 0) != UNSEEN or self.runtime.has_had_hooks

    def has_anchor(self, pc):
        # type: (int) -> bool
        return self.anchors is not None and self.anchors[pc] is not None

    def has_index(self):
        # type: () -> bool
        """Such code is never traced: each way of a SEEK would need a bridge."""
        return self.origins is not None and len(self.origins.indexes) > 0

    def confine(self, sandbox):
        # type: (Sandbox) -> None
        self.sandbox = sandbox
        for child in self.children:
            child.confine(sandbox)

    @try_inline
    def is_warm(self):
        # type: () -> bool
        """Counts a call or an iteration, and tells whether the JIT is to hear of it."""
        if self.runs < warmup.cold_runs():
            self.runs += 1
            if self.runs & (warmup.RUNS_PER_STEP - 1) == warmup.RUNS_IN_USE:
                warmup.review(len(self.instructions) if self.runs == warmup.RUNS_IN_USE else 0)
            return False
        return self.runtime.may_compile() and not warmup.is_paused()

    @try_inline
    def note_compiled_caller(self):
        # type: () -> None
        """Its caller has proved hot, so it is unlikely to be in the flat part of a program."""
        if warmup.RUNS_IN_USE <= self.runs < warmup.cold_runs():
            self.runs += warmup.RUNS_FOR_COMPILED_CALL

    def call_site(self, pc):
        # type: (int) -> CallSite
        site = self.sites[pc]
        assert isinstance(site, CallSite)
        return site

    def field_site(self, pc):
        # type: (int) -> FieldSite
        site = self.sites[pc]
        assert isinstance(site, FieldSite)
        return site

    def loop_site(self, pc):
        # type: (int) -> LoopSite
        site = self.sites[pc]
        assert isinstance(site, LoopSite)
        return site


def _count_opcodes(prototype):
    # type: (Prototype) -> Tuple[int, int, int]
    calls = tail_calls = tests = 0
    for instruction in prototype.instructions:
        opcode = op.opcode_of(instruction)
        calls += int(opcode == op.CALL or opcode == op.RELAY)
        tail_calls += int(opcode == op.TAILCALL)
        tests += int(op.TEST <= opcode <= op.SAME)
    return calls, tail_calls, tests


def _make_sites(prototype, assumptions):
    # type: (Prototype, Assumptions) -> List[Site]
    sites = [None] * len(prototype.instructions)  # type: List[Site]
    for pc in range(len(sites)):
        opcode = op.opcode_of(prototype.instructions[pc])
        c = op.c_of(prototype.instructions[pc])
        if op.GETGLOBAL <= opcode <= op.DEFINE or opcode == op.NEWRECORD:
            w_key = prototype.constants[c]
            assert isinstance(w_key, W_String)
            sites[pc] = FieldSite(assumptions, w_key)
        elif opcode == op.CALL or opcode == op.TAILCALL:
            sites[pc] = CallSite(assumptions)
        elif opcode in (op.GETINDEX, op.LENGTH, op.LOOKUP, op.EACHSTEP):
            sites[pc] = Site(assumptions)
        elif opcode == op.WHILE or opcode == op.FORPREP or opcode == op.EACHPREP:
            sites[pc] = LoopSite(assumptions)
        elif opcode == op.LOOP or opcode == op.FORLOOP or opcode == op.EACHLOOP:
            opening = sites[c - 1]
            sites[pc] = opening if isinstance(opening, LoopSite) else LoopSite(assumptions)
    return sites


@jit.dont_look_inside
def new_function(runtime, prototype, w_environment):
    # type: (Runtime, Prototype, W_Table) -> W_LuaFunction
    """A chunk, or a dumped function, whose upvalues start as nil."""
    cells = [W_Cell(None) for _ in prototype.upvalues][:]
    return W_LuaFunction(Code(runtime, prototype), cells, w_environment)
