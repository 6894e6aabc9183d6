"""Opens shared libraries, for compiled modules, the FFI and the line editor.

`rlib.rdynload` is not used. It would run a library's constructors on the machine's stack, where
they must have the host's, and it starts the C compiler when it is imported.
"""
import os
from typing import Any, List

from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator import cdir
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.process import attention

LAZY, NOW, GLOBAL = 1, 2, 0x100  # RTLD_*
WHOLE_PROCESS = 0  # RTLD_DEFAULT

_DECLARATIONS = """
RPY_EXTERN long frostlua_linker_open(long attention, const char *path, long mode);
RPY_EXTERN long frostlua_linker_find(long library, const char *name);
RPY_EXTERN void frostlua_linker_close(long library);
RPY_EXTERN char *frostlua_linker_failure(void);
RPY_EXTERN long frostlua_linker_size_at(long address);
"""
with open(os.path.join(os.path.dirname(os.path.abspath(__file__)), "linker.c")) as _file:
    # As text, since an untranslated run would compile a file where it stands.
    _SOURCES = ExternalCompilationInfo(
        include_dirs=[cdir], includes=["src/precommondefs.h"], libraries=["dl"],
        post_include_bits=[_DECLARATIONS], separate_module_sources=[_file.read()])


def _bind(name, parameters, result, may_enter_lua=False):
    # type: (str, List[Any], Any, bool) -> Any
    return rffi.llexternal("frostlua_linker_" + name, parameters, result, compilation_info=_SOURCES,
                           releasegil=False, random_effects_on_gcobjs=may_enter_lua)


_open = _bind("open", [lltype.Signed, rffi.CCHARP, lltype.Signed], lltype.Signed, True)
_failure = _bind("failure", [], rffi.CCHARP)
# 0 if there is none.
find_symbol = _bind("find", [lltype.Signed, rffi.CCHARP], lltype.Signed)
# Of the symbol at that address.
size_at = _bind("size_at", [lltype.Signed], lltype.Signed)
close_library = _bind("close", [lltype.Signed], lltype.Void, True)


def open_library(path, mode):
    # type: (str, int) -> int
    """0 if it fails."""
    return _open(attention.address(), path, mode)


def last_failure():
    # type: () -> str
    return rffi.charp2str(_failure())
