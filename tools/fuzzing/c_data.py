"""A hot loop over 64-bit integers and C data, which must compute what it does on LuaJIT.

The variables take odd values only once the loop has been compiled. No double is converted to an
integer that cannot hold it, since C leaves the result open.
"""

from typing import Dict, List

from tools.fuzzing.hot_programs import expand_program
from tools.fuzzing.program import LUAJIT, Program
from tools.fuzzing.rules import Rule, rules, words

INTEGER_TYPES = "int8_t uint8_t int16_t uint16_t int32_t uint32_t int64_t uint64_t"
WIDE_CONSTANTS = """
    0LL 1LL -1LL 2LL -2LL 3LL -7LL 10LL 255LL 4096LL 2147483647LL 2147483648LL -2147483648LL
    4294967295LL 4294967296LL 0x4000000000000000LL -0x4000000000000000LL 0x7fffffffffffffffLL
    -0x7fffffffffffffffLL 0x8000000000000000LL 9007199254740993LL 0ULL 1ULL 2ULL 3ULL 10ULL
    0xffffffffULL 0x8000000000000000ULL 0x8000000000000001ULL 0xffffffffffffffffULL
    0x9e3779b97f4a7c15ULL"""

PROGRAM = f"""if compiles then jit.on() end
local ffi, bit = require "ffi", require "bit"
ffi.cdef [[
  typedef struct {{ int8_t tiny; uint16_t small; int32_t medium; uint32_t count; int64_t large;
                   uint64_t size; int low : 5; unsigned high : 11; bool flag; float single;
                   double real; }} record;
  typedef union {{ uint64_t whole; int32_t halves[2]; uint8_t bytes[8]; }} overlay;
  long long llabs(long long); int toupper(int); float fabsf(float);
  int memcmp(const void *, const void *, size_t);
]]
local ODD_WIDE = {{{", ".join(WIDE_CONSTANTS.split())}}}
local ODD_SMALL = {{0, 1, -1, 63, 64, 255, -128, 2 ^ 31 - 1, -2 ^ 31, 65536}}
local ODD_REAL = {{nan, negative_zero, 0, huge, -huge, 2 ^ 53, 2 ^ 63, -2 ^ 63, 1e-320, 1e39, 0.1}}
local records, overlay = ffi.new("record[4]"), ffi.new("overlay")
local items, reals = ffi.new("«integer type»[16]"), ffi.new("«real type»[8]")
local alias, other_reals = ffi.cast("«integer type» *", items), reals + 1
local digest = 0ULL
local function mix(value)
  digest = bit.bxor(digest * 1099511628211ULL, bit.rshift(digest, 29)) + value
end
local a, b, u, v, n, x, y = 1LL, 2LL, 3ULL, 4ULL, 5, 0.5, 1.5
for i = 1, «4000-6000» do
  a, u, n, x = «fresh signed», «fresh unsigned», i % «2-70», i % 7 + 0.5
  if i > 3000 and i % «1-9» == 0 then
    local k = i * 7919 % 10007
    «?odd value»
    «?odd value»
    «?odd value»
  end
  «?step»
  «?step»
  «?step»
  «?step»
  «?step»
  mix(«wide»)
  mix(b) mix(v)
  if i > 3000 and i % 50 == 0 then
    note(tostring(digest)) note(tostring(«wide»))
    local fraction, exponent = math.frexp(y) -- versions of LuaJIT round a printed half differently
    note(fraction * 2 ^ 53) note(exponent)
  end
end
note(tostring(digest))
for j = 0, 15 do note(tostring(items[j])) end
"""

GRAMMAR: Dict[str, List[Rule]] = {
    "integer type": words(INTEGER_TYPES),
    "real type": words("double double float"),
    "fresh signed": rules("i + 0LL\ni % 2 + 0LL\n-(i % 100) + 0LL\na + 1\ni * 0x123456789LL"),
    "fresh unsigned": rules("i + 0ULL\ni % 3 + 0ULL\nu * 6364136223846793005ULL + 1"),
    "odd value": rules("""
        a = ffi.cast("int64_t", ODD_WIDE[k % #ODD_WIDE + 1])
        b = ffi.cast("int64_t", ODD_WIDE[k % 997 % #ODD_WIDE + 1])
        u = ffi.cast("uint64_t", ODD_WIDE[k % 991 % #ODD_WIDE + 1])
        v = ODD_WIDE[k % 983 % #ODD_WIDE + 1]
        n = ODD_SMALL[k % #ODD_SMALL + 1]
        x = ODD_REAL[k % #ODD_REAL + 1]
        y = ODD_REAL[k % 977 % #ODD_REAL + 1]
        """),
    "step": rules("«simple step»") + rules("""
        if «test» then «simple step» else mix(«1-9») end
        if «test» and «test» then «simple step» end
        """, weight=2) + rules("""
        do local w = «wide» if w «comparison» «constant@c» then mix(1) end
          if w «comparison» «@c» then mix(w «operator» «constant») end end
        do local w = «wide» if w >= «constant» and w <= «constant» then
          mix(w «operator» «constant» «comparison» «constant» and 1 or 2) end end
        do local r = «real» if r «comparison» y then mix(1) end
          if r «comparison» y then mix(2) end end
        for j = 0, n % 4 do items[j] = items[j + 1] + 0LL + «wide» end
        """),
    "simple step": rules("""
        mix(«wide»)
        b = ffi.cast("int64_t", «wide»)
        v = «wide»
        """, weight=2) + rules("""
        y = «real»
        mix(«test» and 1 or 2)
        mix(«small» + 0LL)
        «place» = «wide»
        «place@p» = «wide» «place» = «small» + 0LL mix(«@p» + 0LL)
        «real place@p» = «real» «real place» = «real» y = «@p»
        records[i % 4].flag = «test» mix(records[1].flag and 1 or 0)
        records[«0-1»] = records[2 + i % 2]
        ffi.fill(items + i % 8, «1-8», n)
        ffi.copy(overlay.bytes, items, «1-8»)
        mix(ffi.C.memcmp(overlay.bytes, items, 2) == 0 and 1 or 2)
        mix((items + n % 16) - (items + i % 16) + 0LL)
        """),
    "place": rules("""
        items[i % 16]
        items[«0-15»]
        alias[«0-1»]
        overlay.whole
        overlay.halves[i % 2]
        overlay.bytes[«0-7»]
        records[i % 4].«field»
        records[«0-3»].«field»
        """),
    "field": words("tiny small medium count large size low high"),
    "real place": rules("""
        reals[«0-2»]
        reals[i % 3]
        other_reals[«0-1»]
        records[«0-1»].real
        records[i % 4].single
        """),
    "constant": words(" ".join(f"({numeral})" for numeral in WIDE_CONSTANTS.split())),
    "operator": words("+ - * * / %"),
    "comparison": words("< <= > >= == ~="),
    "simple wide": words("a a b u u v «constant»"),
    "wide": rules("""
        («wide» «operator» «wide»)
        («wide» «operator» «constant»)
        («constant» «operator» «wide»)
        """, weight=3) + rules("""
        («wide» «operator» «natural»)
        («natural» * «constant»)
        («wide@w» «operator» «wide@o» «operator» «@o»)
        (- «wide»)
        («wide» ^ «simple wide»)
        («place» + 0LL)
        bit.«bitwise»(«wide», «wide»)
        bit.«shift»(«wide», «small»)
        bit.bnot(«wide»)
        bit.bswap(«wide»)
        (ffi.cast("«integer type»", «wide») + 0LL)
        ffi.new("uint64_t", «wide»)
        ffi.C.llabs(«wide»)
        """),
    "bitwise": words("band bor bxor"),
    "shift": words("lshift rshift arshift rol ror"),
    # Versions of LuaJIT differ on a negative number beside an unsigned integer.
    "natural": rules("math.abs(«small»)\ni % 2\n«0-9»\n(«small» + 0LL)"),
    "simple small": words("n n i «0-64»"),
    "small": rules("""
        tonumber(ffi.cast("int32_t", «wide»))
        tonumber(ffi.cast("uint8_t", «wide»))
        bit.tobit(«wide»)
        bit.«bitwise»(«small», «small»)
        bit.«shift»(«small», «small»)
        («small» % «2-9»)
        ffi.C.toupper(«small» % 128)
        """),
    "simple real": words("x x y n 0.5 (-1)"),
    "real": rules("""
        («real» + «real»)
        («real» - «real»)
        («real» * «real»)
        («real» / «real»)
        tonumber(«wide»)
        «real place»
        tonumber(ffi.new("float", «real»))
        tonumber(ffi.cast("double", «wide»))
        ffi.C.fabsf(«real»)
        """),
    "test": rules("""
        «wide» «comparison» «wide»
        «wide» «comparison» «constant»
        «wide» «comparison» «natural»
        «real» «comparison» «real»
        items + n % 16 «comparison» items + i % 16
        """),
}


def generate(seed: int) -> Program:
    return expand_program(seed, PROGRAM, GRAMMAR, LUAJIT)
