"""Sets of types, one bit for each. They tell apart a little more than `type` does."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline

from interpreter.objects.cdata import W_Cdata
from interpreter.objects.functions import W_Builtin, W_LuaFunction
from interpreter.objects.immutable.tstate import W_TState
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, type_name, w_false, w_true

NIL, FALSE, TRUE, NUMBER, STRING, TABLE, TSTATE, LUA_FUNCTION, BUILTIN, CDATA, OTHER = [
    1 << _bit for _bit in range(11)]
ANY = 2 * OTHER - 1
OPEN = 2 * OTHER  # any number of values, as in an open register

FALSY = NIL | FALSE
SCALAR = NIL | FALSE | TRUE | NUMBER | STRING

# "userdata" and "thread" share OTHER, and so have no entry.
BY_TYPE_NAME = {
    "nil": NIL, "boolean": FALSE | TRUE, "number": NUMBER, "string": STRING, "table": TABLE,
    "tstate": TSTATE, "function": LUA_FUNCTION | BUILTIN, "cdata": CDATA}
_type_names = {name: intern(name) for name in BY_TYPE_NAME.keys() + ["userdata", "thread"]}


@always_inline
def kind_of(w_value):
    # type: (W_Root) -> int
    if w_value is None:
        return NIL
    if isinstance(w_value, W_String):
        return STRING
    if isinstance(w_value, W_Number):
        return NUMBER
    if isinstance(w_value, W_Table):
        return TSTATE if isinstance(w_value, W_TState) else TABLE
    return _rarer_kind(w_value)


def _rarer_kind(w_value):
    # type: (W_Root) -> int
    if isinstance(w_value, W_LuaFunction):
        return LUA_FUNCTION
    if isinstance(w_value, W_Builtin):
        return BUILTIN
    if isinstance(w_value, W_Cdata):
        return CDATA
    if w_value is w_true:
        return TRUE
    return FALSE if w_value is w_false else OTHER


def type_of(w_value):
    # type: (W_Root) -> W_String
    """What `type` gives."""
    return wrap_type_name(type_name(w_value))


@jit.elidable
def wrap_type_name(name):
    # type: (str) -> W_String
    return _type_names[name]
