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
    # For `thread_locals.c`, `system_memory.c` and `tracebacks.c`.
    compile_extra=["-D__thread=", "-Dpthread_key_create=frostlua_create_no_key",
                   "-Dpthread_setspecific=frostlua_set_no_key"],
    link_extra=["-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=mmap64",
                "-Wl,--wrap=pypy_debug_traceback_print,--wrap=pypy_debug_catch_fatal_exception"],
    post_include_bits=["""
RPY_EXTERN void frostlua_catch_sigint(void *, long);
RPY_EXTERN void frostlua_lower_flags(void *);
RPY_EXTERN long frostlua_now(void);
RPY_EXTERN long frostlua_confirm_overdue(void);
RPY_EXTERN long frostlua_set_deadline(void *, long);
RPY_EXTERN char frostlua_grow_stack(long);
RPY_EXTERN long frostlua_stack_is_nearly_full(void);
RPY_EXTERN long frostlua_shadow_stack(void);
RPY_EXTERN long frostlua_evicted_roots(void);
RPY_EXTERN void frostlua_count_reasons_to_keep_turn(long);
RPY_EXTERN void frostlua_count_handlers(long);
RPY_EXTERN long frostlua_may_execute_memory(void);
RPY_EXTERN void frostlua_reserve_memory(long);
RPY_EXTERN void frostlua_return_pages(long, long);
RPY_EXTERN long frostlua_allocate_nursery(long, long);
RPY_EXTERN void frostlua_free_nursery(long, long);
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
grow_stack = _bind("grow_stack", [lltype.Signed], lltype.Char)
stack_is_nearly_full = _bind("stack_is_nearly_full", [], lltype.Signed)
shadow_stack = _bind("shadow_stack", [], lltype.Signed)
evicted_roots = _bind("evicted_roots", [], lltype.Signed)
count_reasons_to_keep_turn = _bind("count_reasons_to_keep_turn", [lltype.Signed], lltype.Void)
count_handlers = _bind("count_handlers", [lltype.Signed], lltype.Void)
may_execute_memory = _bind("may_execute_memory", [], lltype.Signed)
reserve_memory = _bind("reserve_memory", [lltype.Signed], lltype.Void)
return_pages = _bind("return_pages", [lltype.Signed] * 2, lltype.Void)
allocate_nursery = _bind("allocate_nursery", [lltype.Signed] * 2, lltype.Signed)
free_nursery = _bind("free_nursery", [lltype.Signed] * 2, lltype.Void)
trim_malloc = _bind("trim_malloc", [], lltype.Void)
charge = _bind("charge", [lltype.Signed], lltype.Signed)
charged_bytes = _bind("charged_bytes", [], lltype.Signed)
begin_charging = _bind("begin_charging", [lltype.Signed], lltype.Signed)
end_charging = _bind("end_charging", [], lltype.Void)
is_metering = _bind("is_metering", [lltype.Signed], lltype.Signed)
switch_allowance = _bind("switch_allowance", [lltype.Signed] * 2, lltype.Void)
correct_allowance = _bind("correct_allowance", [lltype.Signed] * 2, lltype.Void)
