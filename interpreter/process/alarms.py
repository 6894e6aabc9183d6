"""The functions of `alarms.c`, for `attention.py`."""
import os
from typing import Any, List

from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

_FOLDER = os.path.dirname(os.path.abspath(__file__))

_eci = ExternalCompilationInfo(
    include_dirs=[_FOLDER],
    libraries=["pthread"],
    post_include_bits=["""
RPY_EXTERN void frostlua_catch_sigint(void *, long);
RPY_EXTERN void frostlua_lower_flags(void *);
RPY_EXTERN long frostlua_now(void);
RPY_EXTERN long frostlua_confirm_overdue(void);
RPY_EXTERN long frostlua_set_deadline(void *, long);
"""],
    separate_module_files=[os.path.join(_FOLDER, "alarms.c")])


def _bind(name, parameters, result):
    # type: (str, List[Any], Any) -> Any
    return rffi.llexternal(
        "frostlua_" + name, parameters, result, compilation_info=_eci, _nowrapper=True)


catch_sigint = _bind("catch_sigint", [rffi.VOIDP, lltype.Signed], lltype.Void)
lower_flags = _bind("lower_flags", [rffi.VOIDP], lltype.Void)
now = _bind("now", [], lltype.Signed)
confirm_overdue = _bind("confirm_overdue", [], lltype.Signed)
set_deadline = _bind("set_deadline", [rffi.VOIDP, lltype.Signed], lltype.Signed)
