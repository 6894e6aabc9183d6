"""What a call of `ujit.immutable` leaves mutable: the upvalues of closures, and copies."""
from typing import Dict, List, Tuple

from rpython.rlib.objectmodel import compute_hash
from rpython.rlib.rarithmetic import intmask

from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.immutable.graph_walk import GraphWalk
from interpreter.objects.numbers import W_Number
from interpreter.objects.slots import unbox
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, w_true
from jit.reporting.survey.records import archive

MAX_TABLES = 200000
MAX_PAIRS = 64
DEPTH = 2
# Fewer numbers and strings than this may be the same by chance.
MIN_SCALARS = 2
UNTELLING = 0


class _Calls(object):
    def __init__(self):
        # type: () -> None
        self.tables_left = MAX_TABLES
        self.by_contents = {}  # type: Dict[int, str]


_calls = _Calls()


class _MutableData(GraphWalk):
    def __init__(self, functions, is_in_closure):
        # type: (List[W_LuaFunction], bool) -> None
        GraphWalk.__init__(self)
        self.functions = functions
        self.is_in_closure = is_in_closure

    def enters(self, w_table):
        # type: (W_Table) -> bool
        if _calls.tables_left == 0 or w_table.is_immutable() or w_table.is_weak():
            return False
        if self.is_in_closure and (
                w_table.shape.namespace is not None or archive.facts_of(w_table).missed_by):
            return False
        _calls.tables_left -= 1
        return True

    def meet(self, w_value):
        # type: (W_Root) -> None
        if isinstance(w_value, W_LuaFunction):
            self.functions.append(w_value)


def note_call(place, w_argument):
    # type: (str, W_Root) -> None
    """Just before the call."""
    functions = []  # type: List[W_LuaFunction]
    for w_table in _MutableData(functions, False).run(w_argument):
        _calls.by_contents[_signature(w_table)] = place
    done = {}  # type: Dict[W_LuaFunction, None]
    while functions:
        w_function = functions.pop()
        if w_function not in done:
            done[w_function] = None
            for w_cell in w_function.cells:
                for w_table in _MutableData(functions, True).run(unbox(w_cell.w_stored)):
                    archive.facts_of(w_table).missed_by = place


def call_that_froze_original(w_table):
    # type: (W_Table) -> str
    """Its place, or the empty string."""
    signature = _signature(w_table) if _calls.by_contents else UNTELLING
    return "" if signature == UNTELLING else _calls.by_contents.get(signature, "")


def _signature(w_table):
    # type: (W_Table) -> int
    signature, scalars = _summary(w_table, DEPTH)
    return signature if scalars >= MIN_SCALARS else UNTELLING


def _summary(w_value, depth):
    # type: (W_Root, int) -> Tuple[int, int]
    """A hash that a copy has too, whatever the order of its keys, and how many scalars went in."""
    if isinstance(w_value, W_String):
        return compute_hash(w_value.text()), 1
    if isinstance(w_value, W_Number):
        return compute_hash(w_value.as_float()), 1
    if not isinstance(w_value, W_Table) or depth == 0 or w_value.is_weak():
        return int(w_value is w_true), 0
    total = scalars = pairs = 0
    position = traversal.next_position(w_value, 0)
    while position != traversal.END and pairs < MAX_PAIRS:
        w_key, w_item = traversal.pair_at(w_value, position)
        key, _ = _summary(w_key, 0)
        item, item_scalars = _summary(w_item, depth - 1)
        total = intmask(total + intmask(intmask(key * 1000003) | 1) * intmask(item + key + 7919))
        scalars += item_scalars + int(w_item is w_true)
        pairs += 1
        position = traversal.next_position(w_value, position + 1)
    return total, scalars
