"""The functions of the C files in `c/`."""
import glob
import os
from typing import Any, List

from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.process import c_stack

_FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "c")

_eci = ExternalCompilationInfo(
    include_dirs=[_FOLDER, os.path.dirname(os.path.abspath(c_stack.__file__))],
    libraries=["pthread", "rt"],
    separate_module_files=sorted(glob.glob(os.path.join(_FOLDER, "*.c"))),
    post_include_bits=["""
RPY_EXTERN void frostlua_set_layout(void *);
RPY_EXTERN void frostlua_describe_references(long, long);
RPY_EXTERN long frostlua_start_sampling(void *, long);
RPY_EXTERN void frostlua_stop_sampling(void);
RPY_EXTERN long frostlua_follow_thread(void);
RPY_EXTERN void frostlua_sample_collector(void);
RPY_EXTERN double frostlua_thread_seconds(void);
RPY_EXTERN long *frostlua_tally_node(long);
RPY_EXTERN char *frostlua_tally_name(long);
RPY_EXTERN long frostlua_tally_first_line(long);
RPY_EXTERN void frostlua_close_tally(void);
RPY_EXTERN void *frostlua_new_map(long, long, long, long);
RPY_EXTERN void frostlua_add_row(void *, long, long, long, long);
RPY_EXTERN void frostlua_finish_map(void *);
RPY_EXTERN void frostlua_drop_maps(long, long);
RPY_EXTERN long frostlua_start_perf_map(void);
"""])

_WORD = lltype.Signed


def _bind(name, parameters, result=lltype.Void):
    # type: (str, List[Any], Any) -> Any
    return rffi.llexternal("frostlua_" + name, parameters, result, compilation_info=_eci,
                           _nowrapper=True, sandboxsafe=True)


set_layout = _bind("set_layout", [rffi.VOIDP])
describe_references = _bind("describe_references", [_WORD, _WORD])
start_sampling = _bind("start_sampling", [rffi.VOIDP, _WORD], _WORD)
stop_sampling = _bind("stop_sampling", [])
follow_thread = _bind("follow_thread", [], _WORD)
sample_collector = _bind("sample_collector", [])
thread_seconds = _bind("thread_seconds", [], lltype.Float)
tally_node = _bind("tally_node", [_WORD], rffi.SIGNEDP)
tally_name = _bind("tally_name", [_WORD], rffi.CCHARP)
tally_first_line = _bind("tally_first_line", [_WORD], _WORD)
close_tally = _bind("close_tally", [])
new_map = _bind("new_map", [_WORD] * 4, rffi.VOIDP)
add_row = _bind("add_row", [rffi.VOIDP] + [_WORD] * 4)
finish_map = _bind("finish_map", [rffi.VOIDP])
drop_maps = _bind("drop_maps", [_WORD, _WORD])
start_perf_map = _bind("start_perf_map", [], _WORD)
