"""`for part in text:gmatch(pattern)`, where both are constants, as in dotted paths."""
from typing import List

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_Builtin
from interpreter.objects.slots import UNKNOWN
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import NO_VALUES, W_Root, unpack
from interpreter.stdlib.strings.patterns.iterator import W_MatchIterator
from interpreter.vm.residuals.values import W_Abstract
from interpreter.vm.runtime import Runtime
from jit.specialize.evaluation.builtins import call_quietly
from jit.specialize.evaluation.operators import is_short_text
from jit.specialize.graph import Declined
from jit.specialize.paths import Path


class W_Matches(W_Abstract):
    """The iterator at one position. It is made only if the residual is left."""

    def __init__(self, runtime, subject, source, position):
        # type: (Runtime, str, str, int) -> None
        self.runtime = runtime
        self.subject = subject
        self.source = source
        self.position = position

    def mark_registers(self, marks, mark):
        # type: (List[int], int) -> None
        pass

    def concrete(self, registers):
        # type: (List[W_Root]) -> W_Root
        return self.iterator()

    def iterator(self):
        # type: () -> W_MatchIterator
        w_iterator = W_MatchIterator(self.subject, self.source, self.runtime.follows_luajit)
        w_iterator.position = self.position
        return w_iterator


def begin(path, w_builtin, arguments):
    # type: (Path, W_Builtin, List[W_Root]) -> List[W_Root]
    """The results of a call, or None unless it starts such a loop."""
    if w_builtin.name != "string.gmatch" or len(arguments) != 2:
        return None
    w_subject, w_source = arguments[0], arguments[1]
    following = path.activation.code.instructions[path.pc + 1]
    if not (op.opcode_of(following) == op.EACHPREP and is_short_text(w_subject) and
            op.a_of(following) == op.a_of(path.instruction()) and isinstance(w_source, W_String)):
        return None
    assert isinstance(w_subject, W_String)
    return [W_Matches(path.graph.code.runtime, w_subject.text(), w_source.text(), 0)]


def advance(path, w_matches):
    # type: (Path, W_Matches) -> List[W_Root]
    """Gives the captures, or none at the end."""
    w_iterator = w_matches.iterator()
    w_results = call_quietly(w_matches.runtime, w_iterator, NO_VALUES.items)
    if w_results is UNKNOWN:
        raise Declined("a pattern in it is malformed")
    path.slots[op.a_of(path.instruction())] = W_Matches(
        w_matches.runtime, w_matches.subject, w_matches.source, w_iterator.position)
    return [w_capture for w_capture in unpack(w_results)]
