"""The C library functions behind `io` and `os`, with the constants of Linux.

There is no C source here, no `rffi_platform` and no `rposix`: each of them would run the C
compiler before an untranslated run could print. Only `exit` can run the collector.
"""
import ctypes
from typing import Any, List

from rpython.rlib.objectmodel import always_inline, we_are_translated
from rpython.rtyper.annlowlevel import llstr
from rpython.rtyper.lltypesystem import ll2ctypes, llmemory, lltype, rffi
from rpython.rtyper.lltypesystem.rstr import STR
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.objects import c_errno

_HEADERS = ExternalCompilationInfo(
    includes=["locale.h", "stdio.h", "stdlib.h", "string.h", "time.h", "unistd.h"])


def _external(name, args, result):
    # type: (str, List[Any], Any) -> Any
    return rffi.llexternal(name, args, result, compilation_info=_HEADERS, releasegil=False)


Stream = Any  # For type comments: a FILE*.
STREAM = rffi.VOIDP
NO_STREAM = lltype.nullptr(STREAM.TO)
TEXT = rffi.CCHARP

EOF = -1
SEEK_SET, SEEK_CUR, SEEK_END = range(3)
FULLY_BUFFERED, LINE_BUFFERED, UNBUFFERED = range(3)
BUFSIZ = 8192
LC_CTYPE, LC_NUMERIC, LC_TIME, LC_COLLATE, LC_MONETARY, LC_MESSAGES, LC_ALL = range(7)
CLOCKS_PER_SEC = 1000000.0

fopen = _external("fopen", [TEXT, TEXT], STREAM)
popen = _external("popen", [TEXT, TEXT], STREAM)
tmpfile = _external("tmpfile", [], STREAM)
fclose = _external("fclose", [STREAM], rffi.INT)
pclose = _external("pclose", [STREAM], rffi.INT)
fflush = _external("fflush", [STREAM], rffi.INT)
fwrite = _external("fwrite", [TEXT, rffi.SIZE_T, rffi.SIZE_T, STREAM], rffi.SIZE_T)
fread = _external("fread", [TEXT, rffi.SIZE_T, rffi.SIZE_T, STREAM], rffi.SIZE_T)
putc = _external("putc", [rffi.INT, STREAM], rffi.INT)
getc = _external("getc", [STREAM], rffi.INT)
ungetc = _external("ungetc", [rffi.INT, STREAM], rffi.INT)
getline = _external("getline", [rffi.CCHARPP, rffi.SIZE_TP, STREAM], rffi.SSIZE_T)
fscanf_double = _external("fscanf", [STREAM, TEXT, rffi.DOUBLEP], rffi.INT)
feof = _external("feof", [STREAM], rffi.INT)
ferror = _external("ferror", [STREAM], rffi.INT)
clearerr = _external("clearerr", [STREAM], lltype.Void)
fseek = _external("fseek", [STREAM, rffi.LONG, rffi.INT], rffi.INT)
ftell = _external("ftell", [STREAM], rffi.LONG)
setvbuf = _external("setvbuf", [STREAM, TEXT, rffi.INT, rffi.SIZE_T], rffi.INT)

remove = _external("remove", [TEXT], rffi.INT)
rename = _external("rename", [TEXT, TEXT], rffi.INT)
mkstemp = _external("mkstemp", [TEXT], rffi.INT)
close = _external("close", [rffi.INT], rffi.INT)
isatty = _external("isatty", [rffi.INT], rffi.INT)
system = _external("system", [TEXT], rffi.INT)
# A handler of the host's may call Lua, or close the state.
exit = rffi.llexternal("exit", [rffi.INT], lltype.Void, compilation_info=_HEADERS,
                       releasegil=False, random_effects_on_gcobjs=True)
free = _external("free", [TEXT], lltype.Void)
setlocale = _external("setlocale", [rffi.INT, TEXT], TEXT)
_getenv = _external("getenv", [TEXT], TEXT)
_strerror = _external("strerror", [rffi.INT], TEXT)

TM = rffi.CStruct("tm", *(
    [(name, rffi.INT) for name in "tm_sec tm_min tm_hour tm_mday tm_mon tm_year tm_wday "
                                  "tm_yday tm_isdst".split()] +
    [("tm_gmtoff", rffi.LONG), ("tm_zone", TEXT)]))
TM_POINTER = lltype.Ptr(TM)

clock = _external("clock", [], rffi.LONG)
time = _external("time", [rffi.VOIDP], rffi.LONG)
tzset = _external("tzset", [], lltype.Void)
gmtime_r = _external("gmtime_r", [rffi.LONGP, TM_POINTER], TM_POINTER)
localtime_r = _external("localtime_r", [rffi.LONGP, TM_POINTER], TM_POINTER)
mktime = _external("mktime", [TM_POINTER], rffi.LONG)
strftime = _external("strftime", [TEXT, rffi.SIZE_T, TEXT, TM_POINTER], rffi.SIZE_T)


def _standard_stream(name):
    # type: (str) -> Any
    variable = rffi.CConstant("((void *)%s)" % name, STREAM)
    in_this_process = rffi.cast(STREAM, ctypes.c_void_p.in_dll(ctypes.CDLL(None), name).value)

    def stream():
        # type: () -> Stream
        return variable if we_are_translated() else in_this_process
    return stream


stdin = _standard_stream("stdin")
stdout = _standard_stream("stdout")
stderr = _standard_stream("stderr")


def errno():
    # type: () -> int
    """Read it straight after the call that failed; calls that succeed pay nothing for it."""
    if we_are_translated():
        return c_errno.current()
    return ll2ctypes.TLS.errno


def last_error():
    # type: () -> OSError
    return OSError(errno(), "")


def strerror(code):
    # type: (int) -> str
    return rffi.charp2str(_strerror(code))


def getenv(name):
    # type: (str) -> str
    return optional_text(_getenv(name))


def optional_text(pointer):
    # type: (Any) -> str
    return rffi.charp2str(pointer) if pointer else None


@always_inline
def characters_of(text):
    # type: (str) -> Any
    """A pointer into the string itself. It is good only until the next allocation."""
    if not we_are_translated():
        return rffi.cast(TEXT, ctypes.cast(ctypes.c_char_p(text), ctypes.c_void_p).value)
    return rffi.cast(TEXT, llmemory.cast_ptr_to_adr(llstr(text)) +
                     llmemory.offsetof(STR, "chars") + llmemory.itemoffsetof(STR.chars, 0))


def text_at(pointer, size):
    # type: (Any, int) -> str
    if not we_are_translated():
        return ctypes.string_at(rffi.cast(lltype.Signed, pointer), size)
    return rffi.charpsize2str(pointer, size)
