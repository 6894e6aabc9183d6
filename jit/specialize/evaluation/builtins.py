"""Built-ins that change nothing and call nothing, so that their results may be known."""
from typing import Dict, List

from interpreter.objects import kinds
from interpreter.objects.errors import LuaError
from interpreter.objects.functions import LEAF, W_Builtin, W_Next, W_NextItem
from interpreter.objects.slots import UNKNOWN
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import VALUE_KEYS
from interpreter.objects.values import W_Root, unpack
from interpreter.vm import metatables
from interpreter.vm.residuals.values import W_Dynamic, W_TypeOf
from interpreter.vm.runtime import Runtime
from jit.specialize.evaluation.operators import is_short_text
from jit.specialize.paths import Path
from jit.specialize.values import (
    are_constant, ends_open, is_among, is_frozen, kinds_of, may_be_cursor_key)

MAX_FOLDED_RESULTS = 32
SEVERAL = 0


class Purity(object):
    """`subject` is the kinds of first argument for which it is meant, and `result` those of its one
    result, or SEVERAL."""

    def __init__(self, subject, result):
        # type: (int, int) -> None
        self.subject = subject
        self.result = result


# These look only at numbers and strings.
_ON_SCALARS = {}  # type: Dict[str, Purity]
for _library, _names, _purity in [
        ("math", "abs acos asin atan atan2 ceil cos cosh deg exp floor fmod ldexp log log10 max "
                 "min pow rad sin sinh sqrt tan tanh", Purity(kinds.NUMBER, kinds.NUMBER)),
        ("bit", "arshift band bnot bor bswap bxor lshift rol ror rshift tobit",
         Purity(kinds.NUMBER, kinds.NUMBER)),
        ("math", "frexp modf", Purity(kinds.NUMBER, SEVERAL)),
        ("string", "char", Purity(kinds.NUMBER, kinds.STRING)),
        ("string", "len", Purity(kinds.STRING, kinds.NUMBER)),
        ("string", "lower reverse sub upper", Purity(kinds.STRING, kinds.STRING)),
        ("string", "byte find match", Purity(kinds.STRING, SEVERAL)),
        ("_G", "tonumber", Purity(kinds.SCALAR, kinds.NUMBER | kinds.NIL))]:
    _ON_SCALARS.update(("%s.%s" % (_library, _name), _purity) for _name in _names.split())
# These never look into a table, and these only into their first argument.
_BLIND = dict.fromkeys(["_G.assert", "_G.ipairs", "_G.pairs", "_G.rawequal", "_G.select"])
_READING = dict.fromkeys(["_G.rawget", "_G.unpack", "table.getn"])


def purity_of(w_callee, arguments):
    # type: (W_Root, List[W_Root]) -> Purity
    """None unless the call is sure to run no other code. Only cdata could make it."""
    if not isinstance(w_callee, W_Builtin) or w_callee.stack_use != LEAF:
        return None
    for w_argument in arguments:
        if kinds_of(w_argument) & kinds.CDATA:
            return None
    return _ON_SCALARS.get(w_callee.name, None)


def results_of(path, w_builtin, arguments):
    # type: (Path, W_Builtin, List[W_Root]) -> List[W_Root]
    """None unless they are known without a call."""
    if len(arguments) == 0 or ends_open(arguments) or w_builtin.stack_use != LEAF:
        return None
    name, w_first = w_builtin.name, arguments[0]
    if name == "_G.type":
        return [_type_of(w_first)]
    if name == "_G.assert" and is_among(w_first, ~kinds.FALSY):
        return arguments
    if name == "_G.tonumber" and len(arguments) == 1 and is_among(w_first, kinds.NUMBER):
        return arguments
    if name == "_G.getmetatable" and isinstance(w_first, W_Table):
        w_substitute = path.walk.knowledge.metamethod(w_first, metatables.METATABLE)
        if w_substitute is UNKNOWN:
            return None
        return [w_first.w_metatable if w_substitute is None else w_substitute]
    # `select` only hands its other arguments on.
    if not are_constant([w_first] if name == "_G.select" else arguments):
        return None
    if not _folds(path, w_builtin, arguments):
        return None
    w_results = call_quietly(path.graph.code.runtime, w_builtin, arguments[:])
    if w_results is UNKNOWN or len(unpack(w_results)) > MAX_FOLDED_RESULTS:
        return None
    return [w_result for w_result in unpack(w_results)]


def _type_of(w_value):
    # type: (W_Root) -> W_Root
    if not isinstance(w_value, W_Dynamic):
        return kinds.wrap_type_name("string") if isinstance(w_value, W_TypeOf) else (
            kinds.type_of(w_value))
    for name, possible in kinds.BY_TYPE_NAME.iteritems():
        if is_among(w_value, possible):
            return kinds.wrap_type_name(name)
    return W_TypeOf(w_value)


def _folds(path, w_builtin, arguments):
    # type: (Path, W_Builtin, List[W_Root]) -> bool
    w_first = arguments[0]
    if w_builtin.name in _BLIND:
        return not kinds_of(w_first) & kinds.CDATA
    if w_builtin.name in _READING or isinstance(w_builtin, W_Next) or (
            isinstance(w_builtin, W_NextItem)):
        if not isinstance(w_first, W_Table) or not is_frozen(w_first) or w_first.flags & VALUE_KEYS:
            return False
        path.walk.knowledge.note_fold(w_first)
        if len(arguments) > 1 and may_be_cursor_key(arguments[1]):
            path.walk.evaluation.note_key(arguments[1])
        return True
    for w_argument in arguments:
        if not is_among(w_argument, kinds.SCALAR) or (
                isinstance(w_argument, W_String) and not is_short_text(w_argument)):
            return False
    return w_builtin.name in _ON_SCALARS


def call_quietly(runtime, w_builtin, arguments):
    # type: (Runtime, W_Builtin, List[W_Root]) -> W_Root
    """UNKNOWN in place of an error, which the residual raises when it gets there."""
    try:
        return w_builtin.invoke(runtime, arguments)
    except LuaError:
        return UNKNOWN
