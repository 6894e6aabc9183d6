"""A prototype as one runtime executes it, with the caches and profiles of its instructions."""
from typing import TYPE_CHECKING, List, Tuple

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
from interpreter.vm.feedback.assumptions import Assumptions
from interpreter.vm.feedback.call_sites import CallSite
from interpreter.vm.feedback.loop_sites import LoopSite
from interpreter.vm.feedback.sites import FieldSite, Site
from interpreter.vm.tiering import PolicyState
from interpreter.vm.words import UNSEEN, form_of, new_words

if TYPE_CHECKING:
    from interpreter.vm.confinement import Sandbox
    from interpreter.vm.residuals.entering import Anchor
    from interpreter.vm.residuals.states import Origins
    from interpreter.vm.runtime import Runtime
    from interpreter.vm.flow import Flow

# In instructions.
TRIVIAL, SHORT_LEAF = 12, 60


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
        self.policy_state = None  # type: PolicyState
        self.runtime = runtime
        if prototype.source.has_cdata:
            runtime.admit_cdata()
        self.flow = None  # type: Flow
        self.number = next_serial()
        self.tag = intmask(r_uint(self.number) * GOLDEN_RATIO >> 58)  # a hash, below 64
        self.runs = 0  # its calls and iterations, until it is warm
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
