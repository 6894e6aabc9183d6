"""An ELF object file of 64 bits that defines one array of bytes."""
from typing import List, Tuple

from rpython.rlib.rstring import StringBuilder

# By LuaJIT's names.
MACHINES = {"x64": 62, "arm64": 183}

IDENTITY = "\x7fELF\2\1\1" + "\0" * 9
RELOCATABLE, CURRENT_VERSION = 1, 1
HEADER_SIZE = SECTION_HEADER_SIZE = 64
SYMBOL_SIZE, ALIGNMENT = 24, 8
PROGRAM_BITS, SYMBOL_TABLE, STRING_TABLE = 1, 2, 3
ALLOCATED = 2
GLOBAL_OBJECT = 0x11
# The last says that the stack need not be executable.
SECTION_NAMES = ["", ".rodata", ".symtab", ".strtab", ".note.GNU-stack"]
DATA, SYMBOLS, STRINGS = 1, 2, 3
SECTION_TYPES = [0, PROGRAM_BITS, SYMBOL_TABLE, STRING_TABLE, PROGRAM_BITS]


def _pack(fields):
    # type: (List[Tuple[int, int]]) -> str
    """Each is a size and a value."""
    packed = StringBuilder()
    for size, value in fields:
        for i in range(size):
            packed.append(chr(value >> (8 * i) & 0xff))
    return packed.build()


def object_file(symbol, data, machine):
    # type: (str, str, int) -> str
    strings = "\0".join(SECTION_NAMES + [symbol, ""])
    symbols = "\0" * SYMBOL_SIZE + _pack([
        (4, len(strings) - len(symbol) - 1), (1, GLOBAL_OBJECT), (1, 0), (2, DATA), (8, 0),
        (8, len(data))])
    contents = ["", data, symbols, strings, ""]
    body, headers = StringBuilder(), ["\0" * SECTION_HEADER_SIZE]
    name = 1
    for index in range(1, len(contents)):
        is_symbols = int(index == SYMBOLS)
        headers.append(_pack([
            (4, name), (4, SECTION_TYPES[index]), (8, ALLOCATED if index == DATA else 0), (8, 0),
            (8, HEADER_SIZE + body.getlength()), (8, len(contents[index])),
            (4, is_symbols * STRINGS), (4, is_symbols), (8, ALIGNMENT),
            (8, is_symbols * SYMBOL_SIZE)]))
        name += len(SECTION_NAMES[index]) + 1
        body.append(contents[index])
        body.append_multiple_char("\0", -body.getlength() % ALIGNMENT)
    header = IDENTITY + _pack([
        (2, RELOCATABLE), (2, machine), (4, CURRENT_VERSION), (8, 0), (8, 0),
        (8, HEADER_SIZE + body.getlength()), (4, 0), (2, HEADER_SIZE), (2, 0), (2, 0),
        (2, SECTION_HEADER_SIZE), (2, len(headers)), (2, STRINGS)])
    return header + body.build() + "".join(headers)
