"""The C side of the boundary, as RPython calls it."""
import glob
import os
from typing import Any, List

from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

_FOLDER = os.path.dirname(os.path.abspath(__file__))

SOURCES = ExternalCompilationInfo(
    include_dirs=[os.path.join(_FOLDER, name) for name in ["include", "c", "../process"]],
    separate_module_files=sorted(glob.glob(os.path.join(_FOLDER, "c", "*.c"))),
    libraries=["dl", "pthread"],
    post_include_bits=["""
RPY_EXTERN long frostlua_call_function(long, long);
RPY_EXTERN long frostlua_call_reader(long, long, long, long *);
RPY_EXTERN long frostlua_call_hook(long, long, long, long, long);
RPY_EXTERN void frostlua_note_failure(void);
RPY_EXTERN void frostlua_adopt_command(long);
RPY_EXTERN long frostlua_this_machine(void);
"""])

# What a callback gives when the C code has raised an error; `entries.take_error` has the error.
FAILED = -(1 << 40)


def _callback(name, parameters):
    # type: (str, List[Any]) -> Any
    """It may come back into RPython, so the collector and the JIT must expect anything."""
    return rffi.llexternal(
        "frostlua_" + name, parameters, lltype.Signed, compilation_info=SOURCES, _nowrapper=True,
        random_effects_on_gcobjs=True)


def _notice(name, parameters, result=lltype.Void):
    # type: (str, List[Any], Any) -> Any
    return rffi.llexternal(
        "frostlua_" + name, parameters, result, compilation_info=SOURCES, _nowrapper=True)


call_function = _callback("call_function", [lltype.Signed] * 2)
call_reader = _callback("call_reader", [lltype.Signed] * 3 + [rffi.SIGNEDP])
call_hook = _callback("call_hook", [lltype.Signed] * 5)
note_failure = _notice("note_failure", [])
adopt_command = _notice("adopt_command", [lltype.Signed])
this_machine = _notice("this_machine", [], lltype.Signed)
