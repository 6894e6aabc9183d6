"""Random structs and unions have the layout that GCC gives them."""

from random import Random

from tests.c_api.compiling import compile_program

INTEGERS = {"char": 8, "unsigned short": 16, "int": 32, "unsigned": 32, "long": 64}
COUNT = 40


def declare(random, number):
    fields = []
    for name in "abcde":
        kind = random.choice(list(INTEGERS))
        fields.append(random.choice([
            f"{kind} {name};", f"{kind} {name} : {random.randint(1, INTEGERS[kind])};",
            f"{kind} : {random.choice([0, 3])}; {kind} {name} : 7;",
            f"double pad_{name}[2]; {kind} {name};",
            f"struct {{ char pad_{name}; {kind} {name}; }};",
            f"{kind} {name} __attribute__((aligned({random.choice([2, 16])})));"]))
    text = "typedef %s { %s } %s t%d;" % (
        random.choice(["struct"] * 4 + ["union"]), " ".join(fields),
        random.choice(["", "", "__attribute__((packed))"]), number)
    if random.random() < 0.2:
        return f"#pragma pack(push, {random.choice([1, 2, 4])})\n{text}\n#pragma pack(pop)\n"
    return text + "\n"


def test_layouts(lua, tmp_path):
    random = Random(1)
    declarations = "".join(declare(random, number) for number in range(COUNT))
    source = tmp_path / "layouts.c"
    source.write_text("#include <stdio.h>\n#include <string.h>\n%sint main(void) {%s}" % (
        declarations, "".join(f"""{{
            t{number} v; long ones = -1;
            memset(&v, 0, sizeof v); v.a = ones; v.c = ones; v.e = ones;
            printf("%zu %zu %ld ", sizeof v, _Alignof(t{number}), (long)v.c);
            for (size_t i = 0; i < sizeof v; i++) printf("%02x", ((unsigned char *)&v)[i]);
            puts("");
        }}""" for number in range(COUNT))))
    expected = compile_program(source, tmp_path / "layouts", "-w").run().check().stdout
    assert lua.output(f"""
        local ffi = require "ffi"
        ffi.cdef [[{declarations}]]
        for number = 0, {COUNT - 1} do
          local v = ffi.new("t" .. number)
          v.a, v.c, v.e = -1, -1, -1
          local bytes = ffi.string(v, ffi.sizeof(v)):gsub(".", function(c)
            return ("%02x"):format(c:byte())
          end)
          print(("%d %d %d %s"):format(ffi.sizeof(v), ffi.alignof(v), v.c, bytes))
        end""") == expected
