"""The functions of `foreign_calls.c`.

`rlib.clibffi` is not used: it starts the C compiler when it is imported, links libffi into every
program, and brackets each call with the global lock of a threaded interpreter.
"""
import os
from typing import Any, List

from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator import cdir
from rpython.translator.tool.cbuild import ExternalCompilationInfo

_FOLDER = os.path.dirname(os.path.abspath(__file__))
with open(os.path.join(_FOLDER, "foreign_calls.c")) as _file:
    _TEXT = _file.read()
# As text, since an untranslated run would compile a file where it stands.
_SOURCES = ExternalCompilationInfo(
    include_dirs=[_FOLDER, cdir], includes=["foreign_calls.h"], libraries=["dl", "m"],
    separate_module_sources=[_TEXT])

WORD = lltype.Signed
MAX_WORDS = 12
MAX_REALS = 8
HANDLER = lltype.Ptr(lltype.FuncType([WORD] * 4, lltype.Void))


def _bind(name, parameters, result, may_enter_lua=False):
    # type: (str, List[Any], Any, bool) -> Any
    return rffi.llexternal("frostlua_ffi_" + name, parameters, result, compilation_info=_SOURCES,
                           releasegil=False, _nowrapper=rffi.CCHARP not in parameters,
                           random_effects_on_gcobjs=may_enter_lua)


_REGISTERS = [WORD] * MAX_WORDS + [lltype.Float] * MAX_REALS

start = _bind("start", [WORD, WORD], WORD)
errno = _bind("errno", [], WORD)
set_errno = _bind("set_errno", [WORD], lltype.Void)
call_for_word = _bind("call_for_word", _REGISTERS + [WORD], WORD, True)
call_for_real = _bind("call_for_real", _REGISTERS + [WORD], lltype.Float, True)
call = _bind("call", [WORD] * 3, lltype.Void, True)
new_signature = _bind("new_signature", [rffi.CCHARP, WORD, WORD], WORD)
new_closure = _bind("new_closure", [WORD, WORD], WORD)
fail_callback = _bind("fail_callback", [], WORD)
is_in_c_library = _bind("is_in_c_library", [WORD], WORD)
brief_caller = _bind("brief_caller", [WORD], WORD)
machine = _bind("machine", [], WORD)
