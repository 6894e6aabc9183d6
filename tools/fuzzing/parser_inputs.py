"""Makes the inputs for each parser. An input is the arguments of its function in the driver."""

import math
import struct
import subprocess
from functools import lru_cache, partial
from random import Random
from typing import Callable, Dict, Sequence, Tuple

from tools.fuzzing.corpus import Corpus
from tools.fuzzing.mutation import mutate

Input = Tuple[bytes, ...]

SOURCE_TOKENS = b"""
    and break do else elseif end false for function goto if in local nil not or repeat return then
    true until while ( ) { } [ ] [[ ]] [=[ ]=] -- --[[ " ' \\ \\x \\z \\u{ \\256 .. ... . : :: ::a::
    @{ = == ~= , ; # - ^ 0x 1e 1.. a, a.. a= a() -a (a) {a}, function() \xef\xbb\xbf \0
    """.split() + [b"\n", b"\r", b" ", b"local a ", b"do ", b" end ", b"goto a ", b"if a then "]
PATTERN_TOKENS = b"""
    % ( ) () [ ] [^ ^ $ * + - ? . %b %b() %f %f[%w] %0 %1 %2 %9 %a %S %z %] a-z (.) (.-) .* \xff
    """.split()
FORMAT_TOKENS = b"% %% - + # 0 . 1 9 99 100 .99 .0 c d i o u x X e E f g G q s a l * \0".split()
NUMERAL_TOKENS = b"""
    0 1 5 9 . e E e- e+ p p- x 0x - + f inf nan 308 324 1023 00000000 99999999 \0
    """.split() + [b" ", b"\t", b"\n"]
DECLARATION_TOKENS = b"""
    struct union enum typedef static const extern unsigned long char int double complex bool void
    sizeof( __attribute__(( packed aligned( mode(V4SI) vector_size( asm("a") ( ) { } [ ] [?] [] * &
    ; , : :0 :63 = ... $ ? / % << - 0 1 0x7fffffff 0xffffffffffffffff ' " \\ /* // \0
    """.split() + [b" ", b"\n", b" a ", b"\n#pragma pack(2)\n"]
# Backtracking takes polynomial time in every Lua. Subjects are cut to keep it from seeming a hang.
MAX_BACKTRACKING = 100_000
OLD_DUMP_START = b"\x1bFrost"
DUMP_START = b"\x1bLuaFrost\3"
# Each compiles its standard input: with debug information, and stripped.
LUAC = [("luac5.1", "-o", "-", "-"), ("luac5.1", "-s", "-o", "-", "-")]
LUAJIT = [("luajit", "-bg", "-", "-"), ("luajit", "-b", "-", "-")]


def _source(random: Random, corpus: Corpus) -> Input:
    return (mutate(random, corpus.paragraphs, SOURCE_TOKENS, 20_000),)


def _pattern(random: Random, corpus: Corpus) -> Input:
    pattern = mutate(random, corpus.patterns, PATTERN_TOKENS, 600)
    subject = mutate(random, [pattern, random.choice(corpus.strings)], PATTERN_TOKENS, 60)
    repetitions = sum(map(pattern.count, b"*+-?"))
    while math.comb(repetitions + len(subject), repetitions) > MAX_BACKTRACKING:
        subject = subject[:-1]
    replacement = mutate(random, [b"%1", b"<%0>", b"%2%%"], PATTERN_TOKENS, 20)
    return pattern, subject, replacement, b"%d" % random.randint(-8, 8)


def _format(random: Random, corpus: Corpus) -> Input:
    return (mutate(random, corpus.formats, FORMAT_TOKENS + [b" "], 600),
            random.choice([b"", b"-"]) + mutate(random, corpus.numerals, NUMERAL_TOKENS, 30),
            mutate(random, corpus.strings, FORMAT_TOKENS, 200))


def _numeral(random: Random, corpus: Corpus) -> Input:
    return mutate(random, corpus.numerals, NUMERAL_TOKENS, 1200), b"%d" % random.randint(1, 37)


def _declaration(random: Random, corpus: Corpus) -> Input:
    return (mutate(random, corpus.declarations, DECLARATION_TOKENS, 2000),)


def _dump(random: Random, corpus: Corpus) -> Input:
    """Most get a checksum that fits, so that the damage goes further than that check."""
    text, name = random.choice(corpus.paragraphs)[:600], random.choice([b"", b"=", b"@"]) + b"name"
    name *= random.choice([0, 1, 1, 30])
    version = random.choice([1, 2, 3, 3])
    checksum = _fletcher_64 if version == 3 else _fnv_1a
    if version == 3:
        header, text = _outlined(random, name, text)
    elif version == 1:
        header = OLD_DUMP_START + struct.pack("<BIII", 1, random.randrange(4), len(name), len(text))
    else:
        line, upvalues = random.randrange(3), random.choice([b"", b"a", b"self t i"])
        text = b"(a, ...) " + text + b"\nend" if line > 0 else text
        header = OLD_DUMP_START + struct.pack("<B6I", 2, line, line + 1, random.randrange(2),
                                              len(name), len(upvalues), len(text))
        name += upvalues
    damaged = random.randrange(4)
    if damaged == 0:
        header = mutate(random, [header], [b"\0", b"\xff", b"\xff\xff\xff\x7f"], len(header))
    elif damaged == 1:
        text = mutate(random, [text], SOURCE_TOKENS, len(text)).ljust(len(text))
    dump = header + name + text
    dump += checksum(dump)
    return (mutate(random, [dump], [b"\0", b"\xff"], 2000) if damaged == 2 else dump,)


def _outlined(random: Random, name: bytes, body: bytes) -> Tuple[bytes, bytes]:
    """For a chunk that calls a function inside a function: what comes before and after its name."""
    inner = b"(a, ...) " + body + b"\nend"
    outer = b"(i) return function" + inner + b" end"
    text = b"local t = {} return (function" + outer + b")(1)(2)"
    words = [0, 1, 2, len(name), 0, len(text)]
    for function, inner_count, names in [(outer, 1, b"t"), (inner, 0, b"t i")]:
        start = text.index(function)
        words += [start, start + len(function), 1 + text.count(b"\n"), inner_count, len(names)]
    if random.random() < 0.3:
        place = random.randrange(len(words))
        words[place] = max(0, words[place] + random.randint(-4, 4))
    flags = random.choice([0, 0, 0, random.randrange(9)])
    return DUMP_START + struct.pack("<B16I", flags, *words), text + b"t" + b"t i"


@lru_cache(maxsize=None)
def _compiled(command: Tuple[str, ...], text: bytes) -> bytes:
    return subprocess.run(command, input=text, capture_output=True).stdout


def _bytecode(commands: Sequence[Tuple[str, ...]], random: Random, corpus: Corpus) -> Input:
    """Most changes keep the length, and so get as far as the instructions."""
    chunk = b""
    while not chunk:
        chunk = _compiled(random.choice(commands), random.choice(corpus.paragraphs))
    if random.random() < 0.1:
        return (mutate(random, [chunk], [b"\0", b"\xff", b"\xff\xff\xff\x7f"], len(chunk) + 99),)
    return (damaged_in_place(random, chunk),)


def damaged_in_place(random: Random, chunk: bytes) -> bytes:
    data = bytearray(chunk)
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        place = random.randrange(len(data))
        neighbour = place + 4 * random.randint(-6, 6)
        change = random.randrange(4)
        if change == 0:
            data[place] ^= 1 << random.randrange(8)
        elif change == 1 and 0 <= neighbour <= len(data) - 4 and place <= len(data) - 4:
            data[place:place + 4] = data[neighbour:neighbour + 4]
        else:
            # luac's operands start at these bits of a byte.
            data[place] = (data[place] + random.choice([-2, -1, 1, 2, -64, 64, 128])) % 256
    return bytes(data)


def _fletcher_64(data: bytes) -> bytes:
    """After the padding that it needs."""
    padding = bytes(-len(data) % 4)
    low = high = 0
    for word, in struct.iter_unpack("<I", data + padding):
        low += word
        high += low
    return padding + struct.pack("<II", low % 0xffffffff, high % 0xffffffff)


def _fnv_1a(data: bytes) -> bytes:
    value = 0x811c9dc5
    for byte in data:
        value = (value ^ byte) * 0x01000193 & 0xffffffff
    return struct.pack("<I", value)


PARSERS: Dict[str, Callable[[Random, Corpus], Input]] = {
    "source": _source, "pattern": _pattern, "format": _format, "numeral": _numeral, "dump": _dump,
    "declaration": _declaration, "luac": partial(_bytecode, LUAC),
    "luajit": partial(_bytecode, LUAJIT)}
