"""The types of Lua, by the numbers that lua.h gives them."""
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.cdata import W_Cdata
from interpreter.objects.functions import W_Function, W_Userdata
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Boolean, W_Root
from interpreter.vm.thread import W_Thread

NIL, BOOLEAN, LIGHT_USERDATA, NUMBER, STRING, TABLE, FUNCTION, USERDATA, THREAD = range(9)
CDATA = 10  # as in LuaJIT
TYPE_COUNT = CDATA + 1


@try_inline
def type_number(w_value):
    # type: (W_Root) -> int
    if isinstance(w_value, W_String):
        return STRING
    if w_value is None:
        return NIL
    if isinstance(w_value, W_Number):
        return NUMBER
    if isinstance(w_value, W_Table):
        return TABLE
    if isinstance(w_value, W_Userdata):
        return USERDATA
    if isinstance(w_value, W_Function):
        return FUNCTION
    if isinstance(w_value, W_Boolean):
        return BOOLEAN
    if isinstance(w_value, W_Cdata):
        return CDATA
    return THREAD if isinstance(w_value, W_Thread) else LIGHT_USERDATA
