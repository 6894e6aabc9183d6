"""Source files as people save them and as programs generate them."""

import pytest

# A long string, an escaped line end and a comment each span lines before the error.
PROGRAM = """\
local text = [[
one
two]] .. "\\
three" --[==[ a
comment ]==]
io.write(text) -- to the end of the line
error("stop")"""
LINE_ENDS = {"LF": "\n", "CRLF": "\r\n", "CR": "\r"}
UTF8_MARK = b"\xef\xbb\xbf"
MANY = 100_000


def check_program(lua, source, error_line):
    result = lua.run_source(source)
    assert (result.stdout, result.status) == ("one\ntwo\nthree", 1)
    assert f"test.lua:{error_line}: stop" in result.stderr


@pytest.mark.parametrize("line_end", LINE_ENDS)
def test_line_ends_without_a_final_one(lua, line_end):
    check_program(lua, PROGRAM.replace("\n", LINE_ENDS[line_end]), 7)


@pytest.mark.parametrize("line_end", LINE_ENDS)
def test_byte_order_mark_and_first_line(lua, line_end):
    source = f"#!/usr/bin/env lua\n{PROGRAM}\n".replace("\n", LINE_ENDS[line_end])
    check_program(lua, UTF8_MARK + source.encode(), 8)


@pytest.mark.parametrize("source", [b"", UTF8_MARK, b"#", b"#!lua", b"--"])
def test_files_without_statements(lua, source):
    assert lua.output(source) == ""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1"])
def test_strings_and_comments_keep_their_bytes(lua, encoding):
    source = "-- \xe9\xff\nprint(('\xe9\xff'):byte(1, -1)) print(#[[\xe9\xff]])".encode(encoding)
    expected = "233\t255\n2\n" if encoding == "latin-1" else "195\t169\t195\t191\n4\n"
    assert lua.output(source) == expected


@pytest.mark.parametrize("mark", ["", "\ufeff"], ids=["plain", "marked"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_is_named(lua, encoding, mark):
    result = lua.run_source(f"{mark}#!lua\nprint(1)\n".encode(encoding))
    assert result.status == 1
    assert "test.lua: source is encoded as UTF-16" in result.stderr


def series(pattern, separator=" "):
    return separator.join(pattern.replace("#", str(n)) for n in range(1, MANY + 1))


# Each prints MANY.
GENERATED = {
    "numbers": lambda: f"local t = {{{series('#.5', ',')}}} print(t[#t] - 0.5)",
    "strings": lambda: f"local t = {{{series('[[s#]]', ',')}}} print(t[#t]:sub(2))",
    "fields": lambda: f"local t = {{{series('k# = #', ',')}}} print(t.k{MANY})",
    "records": lambda: f"local t = {{{series('{id = #, x = 0}', ',')}}} print(t[#t].id)",
    "globals": lambda: f"{series('g# = #')} print(g{MANY})",
    "functions": lambda: f"{series('function f() return # end')} print(f())",
    "blocks": lambda: f"{series('do local v = # last = v end')} print(last)",
    "sum": lambda: f"local one = 1 print({series('one', '+')})",
    "or": lambda: f"local n = {MANY} print({series('n == # and #', ' or ')})",
    "and": lambda: f"local n = 0 if {series('n ~= #', ' and ')} then print({MANY}) end",
    "comparisons": lambda: f"local t = true print({series('t', ' == ')} and {MANY})",
    "elseif": lambda: f"local n = {MANY} if {series('n == # then print(#)', ' elseif ')} end",
    "indexes": lambda: f"local t = {{n = {MANY}}} t.t = t print(t{series('.t')}.n)",
    "methods": lambda: ("local t = {} function t:set(n) self.n = n return self end "
                        f"print(t{series(':set(#)')}.n)"),
    "labels": lambda: f"{series('goto l# ::l#::')} print({MANY})",
    "breaks": lambda: (f"local n = 0 while true do {series('n = # if n < 0 then break end')} "
                       "break end print(n)"),
}


@pytest.mark.parametrize("kind", GENERATED)
def test_big_generated_files(native, kind):
    assert native.output(GENERATED[kind]()) == f"{MANY}\n"
