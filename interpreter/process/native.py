"""The functions of this folder's C files."""
import glob
import os
from typing import Any, List

from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

_FOLDER = os.path.dirname(os.path.abspath(__file__))

_eci = ExternalCompilationInfo(
    include_dirs=[_FOLDER],
    libraries=["pthread"],
    separate_module_files=sorted(glob.glob(os.path.join(_FOLDER, "*.c"))),
    # For `thread_locals.c` and `system_memory.c`.
    compile_extra=["-D__thread=", "-Dpthread_key_create=frostlua_create_no_key",
                   "-Dpthread_setspecific=frostlua_set_no_key"],
    link_extra=["-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=mmap64"],
    post_include_bits=["""
RPY_EXTERN void frostlua_catch_sigint(void *, long);
RPY_EXTERN void frostlua_lower_flags(void *);
RPY_EXTERN long frostlua_now(void);
RPY_EXTERN long frostlua_confirm_overdue(void);
RPY_EXTERN long frostlua_set_deadline(void *, long);
RPY_EXTERN void frostlua_claim_main_stack(long);
RPY_EXTERN void frostlua_count_handlers(long);
RPY_EXTERN long frostlua_may_execute_memory(void);
RPY_EXTERN void frostlua_reserve_memory(void);
RPY_EXTERN void frostlua_return_pages(long, long);
RPY_EXTERN long frostlua_allocate_huge_pages(long);
RPY_EXTERN void frostlua_trim_malloc(void);
RPY_EXTERN long frostlua_charge(long);
RPY_EXTERN long frostlua_charged_bytes(void);
RPY_EXTERN long frostlua_begin_charging(long);
RPY_EXTERN void frostlua_end_charging(void);
RPY_EXTERN long frostlua_is_metering(long);
RPY_EXTERN void frostlua_switch_allowance(long, long);
RPY_EXTERN void frostlua_correct_allowance(long, long);
"""])


def _bind(name, parameters, result):
    # type: (str, List[Any], Any) -> Any
    return rffi.llexternal(
        "frostlua_" + name, parameters, result, compilation_info=_eci, _nowrapper=True)


catch_sigint = _bind("catch_sigint", [rffi.VOIDP, lltype.Signed], lltype.Void)
lower_flags = _bind("lower_flags", [rffi.VOIDP], lltype.Void)
now = _bind("now", [], lltype.Signed)
confirm_overdue = _bind("confirm_overdue", [], lltype.Signed)
set_deadline = _bind("set_deadline", [rffi.VOIDP, lltype.Signed], lltype.Signed)
claim_main_stack = _bind("claim_main_stack", [lltype.Signed], lltype.Void)
count_handlers = _bind("count_handlers", [lltype.Signed], lltype.Void)
may_execute_memory = _bind("may_execute_memory", [], lltype.Signed)
reserve_memory = _bind("reserve_memory", [], lltype.Void)
return_pages = _bind("return_pages", [lltype.Signed] * 2, lltype.Void)
allocate_huge_pages = _bind("allocate_huge_pages", [lltype.Signed], lltype.Signed)
trim_malloc = _bind("trim_malloc", [], lltype.Void)
charge = _bind("charge", [lltype.Signed], lltype.Signed)
charged_bytes = _bind("charged_bytes", [], lltype.Signed)
begin_charging = _bind("begin_charging", [lltype.Signed], lltype.Signed)
end_charging = _bind("end_charging", [], lltype.Void)
is_metering = _bind("is_metering", [lltype.Signed], lltype.Signed)
switch_allowance = _bind("switch_allowance", [lltype.Signed] * 2, lltype.Void)
correct_allowance = _bind("correct_allowance", [lltype.Signed] * 2, lltype.Void)
