"""The `os` library."""
import sys
from typing import Any, List

from rpython.rlib import jit
from rpython.rlib.rarithmetic import intmask
from rpython.rlib.rstring import StringBuilder
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.objects.coercion import to_number
from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import LEAF
from interpreter.objects.numbers import W_Float, W_Int, wrap_int, wrap_number
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Boolean, W_Root, is_true, w_true, wrap_bool
from interpreter.stdlib.files import stdio
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import (
    Arguments, Int, Integer, Table, Text, argument, check_int, check_integer, optional)
from interpreter.stdlib.support.library import Library
from interpreter.stdlib.support.outcomes import check_option, outcome
from interpreter.vm.instructions.indexing import index
from interpreter.vm.runtime import Runtime
from jit.reporting.sampler import profiler

library = Library("os")

LOCALE_CATEGORIES = {
    "all": libc.LC_ALL, "collate": libc.LC_COLLATE, "ctype": libc.LC_CTYPE,
    "monetary": libc.LC_MONETARY, "numeric": libc.LC_NUMERIC, "time": libc.LC_TIME}
TEMPORARY_NAME = "/tmp/lua_XXXXXX"
MAX_CONVERSION_SIZE = 200
# What glibc allows between `%` and the letter.
MODIFIERS = "_-^#0123456789EO"
REQUIRED = -sys.maxint

OptionalText = optional(Text, None)
OptionalInt = optional(Int, 0)


def _wrap_optional(text):
    # type: (str) -> W_Root
    return None if text is None else wrap_string(text)


@library.function("getenv", args=[Text])
@jit.dont_look_inside
def os_getenv(name):
    # type: (str) -> W_Root
    return _wrap_optional(libc.getenv(name))


@library.function("execute", args=[OptionalText])
@jit.dont_look_inside
def os_execute(command):
    # type: (str) -> W_Root
    if command is None:
        return W_Int(intmask(libc.system(None)))
    return W_Int(intmask(libc.system(command)))


def exit_status(arguments, position):
    # type: (List[W_Root], int) -> int
    w_status = argument(arguments, position)
    if isinstance(w_status, W_Boolean):
        return 0 if w_status is w_true else 1
    return OptionalInt(arguments, position)


@library.function("exit", args=[exit_status])
@jit.dont_look_inside
def os_exit(status):
    # type: (int) -> W_Root
    profiler.finish()
    libc.exit(stdio.finish_stdout(status))
    return None


@library.function("remove", args=[Text])
@jit.dont_look_inside
def os_remove(path):
    # type: (str) -> W_Root
    return outcome(libc.remove(path) == 0, path)


@library.function("rename", args=[Text, Text])
@jit.dont_look_inside
def os_rename(old_path, new_path):
    # type: (str, str) -> W_Root
    return outcome(libc.rename(old_path, new_path) == 0, old_path)


@library.function("tmpname", args=[])
@jit.dont_look_inside
def os_tmpname():
    # type: () -> W_Root
    with rffi.scoped_str2charp(TEMPORARY_NAME) as path:
        descriptor = libc.mkstemp(path)
        if descriptor == -1:
            raise LibraryError("unable to generate a unique filename")
        libc.close(descriptor)
        return wrap_string(rffi.charp2str(path))


def _locale_category(arguments, position):
    # type: (List[W_Root], int) -> int
    return check_option(arguments, position, LOCALE_CATEGORIES, "all")


@library.function("setlocale", args=[OptionalText, _locale_category])
@jit.dont_look_inside
def os_setlocale(locale, category):
    # type: (str, int) -> W_Root
    if locale is None:
        return _wrap_optional(libc.optional_text(libc.setlocale(category, None)))
    return _wrap_optional(libc.optional_text(libc.setlocale(category, locale)))


@library.function("clock", args=[])
@jit.dont_look_inside
def os_clock():
    # type: () -> W_Root
    return W_Float(intmask(libc.clock()) / libc.CLOCKS_PER_SEC)


@library.function("difftime", args=[Arguments, optional(Integer, 0)])
def os_difftime(arguments, earlier):
    # type: (List[W_Root], int) -> W_Root
    return wrap_number(float(Integer(arguments, 1)) - float(earlier))


def _now():
    # type: () -> int
    return intmask(libc.time(None))


@library.function("time", args=[optional(Table, None)])
@jit.dont_look_inside
def os_time(runtime, w_date):
    # type: (Runtime, W_Table) -> W_Root
    if w_date is None:
        return wrap_int(_now())
    second = _date_field(runtime, w_date, "sec", 0)
    minute = _date_field(runtime, w_date, "min", 0)
    hour = _date_field(runtime, w_date, "hour", 12)
    day = _date_field(runtime, w_date, "day", REQUIRED)
    month = _date_field(runtime, w_date, "month", REQUIRED)
    year = _date_field(runtime, w_date, "year", REQUIRED)
    w_is_summer = index(runtime, w_date, intern("isdst"))
    with lltype.scoped_alloc(libc.TM, zero=True) as date:
        rffi.setintfield(date, "c_tm_sec", second)
        rffi.setintfield(date, "c_tm_min", minute)
        rffi.setintfield(date, "c_tm_hour", hour)
        rffi.setintfield(date, "c_tm_mday", day)
        rffi.setintfield(date, "c_tm_mon", month - 1)
        rffi.setintfield(date, "c_tm_year", year - 1900)
        rffi.setintfield(date, "c_tm_isdst",
                         -1 if w_is_summer is None else int(is_true(w_is_summer)))
        seconds = intmask(libc.mktime(date))
    return None if seconds == -1 else wrap_int(seconds)


def _date_field(runtime, w_date, name, default):
    # type: (Runtime, W_Table, str, int) -> int
    w_number = to_number(index(runtime, w_date, intern(name)))
    if w_number is not None:
        return check_int([w_number], 1)
    if default == REQUIRED:
        raise LibraryError("field '%s' missing in date table" % name)
    return default


@library.function("date", args=[optional(Text, "%c"), Arguments], stack_use=LEAF)
@jit.dont_look_inside
def os_date(runtime, template, arguments):
    # type: (Runtime, str, List[W_Root]) -> W_Root
    seconds = _now() if argument(arguments, 2) is None else check_integer(arguments, 2)
    template = before_zero_byte(template)
    is_universal = template.startswith("!")
    if is_universal:
        template = template[1:]
    with lltype.scoped_alloc(libc.TM, zero=True) as date:
        if not _split_time(seconds, is_universal, date):
            return None
        if template == "*t":
            return _date_table(runtime, date)
        return wrap_string(_format_date(template, date, runtime.follows_luajit))


def _split_time(seconds, is_universal, date):
    # type: (int, bool, Any) -> bool
    with lltype.scoped_alloc(rffi.LONGP.TO, 1) as time:
        time[0] = seconds
        if is_universal:
            return bool(libc.gmtime_r(time, date))
        libc.tzset()
        return bool(libc.localtime_r(time, date))


def _date_table(runtime, date):
    # type: (Runtime, Any) -> W_Table
    w_date = runtime.new_table()
    w_date.set_string(intern("sec"), W_Int(intmask(date.c_tm_sec)))
    w_date.set_string(intern("min"), W_Int(intmask(date.c_tm_min)))
    w_date.set_string(intern("hour"), W_Int(intmask(date.c_tm_hour)))
    w_date.set_string(intern("day"), W_Int(intmask(date.c_tm_mday)))
    w_date.set_string(intern("month"), W_Int(intmask(date.c_tm_mon) + 1))
    w_date.set_string(intern("year"), W_Int(intmask(date.c_tm_year) + 1900))
    w_date.set_string(intern("wday"), W_Int(intmask(date.c_tm_wday) + 1))
    w_date.set_string(intern("yday"), W_Int(intmask(date.c_tm_yday) + 1))
    if intmask(date.c_tm_isdst) >= 0:
        w_date.set_string(intern("isdst"), wrap_bool(intmask(date.c_tm_isdst) != 0))
    return w_date


def _format_date(template, date, takes_modifiers):
    # type: (str, Any, bool) -> str
    """One conversion at a time, so that the result may have any length."""
    result = StringBuilder()
    with lltype.scoped_alloc(libc.TEXT.TO, MAX_CONVERSION_SIZE) as buffer:
        i = 0
        while i < len(template):
            if template[i] == "%" and i + 1 < len(template):
                end = i + 2
                while takes_modifiers and end < len(template) and template[end - 1] in MODIFIERS:
                    end += 1
                size = libc.strftime(buffer, MAX_CONVERSION_SIZE, template[i:end], date)
                result.append(libc.text_at(buffer, intmask(size)))
                i = end
            else:
                result.append(template[i])
                i += 1
    return result.build()


def open_library(runtime):
    # type: (Runtime) -> None
    library.open(runtime)
