"""Each kind of small struct arrives whole in each place, and leaves the other arguments alone."""

import itertools

from tests.c_api.compiling import output_of

STRUCTS = ["long a; double b;", "double a; long b;", "long a, b;", "double a, b;",
           "int a, c; float b;", "float a, c; char b;", "int a; float b;",
           "int a __attribute__((aligned(16))), b;", "long a, b, c;"]
# Integers and reals before the struct: with registers to spare, the last ones, and too few.
PLACES = [(0, 0), (4, 1), (5, 1), (6, 1), (1, 6), (5, 7), (1, 8)]
# The address of a large result takes the first register.
RESULTS = {"double": "", "large": ".sum"}


def functions():
    """Each weighs its arguments by their places. Gives its head, its body and a check in Lua."""
    cases = itertools.product(range(len(STRUCTS)), PLACES, RESULTS)
    for number, (struct, (integers, reals), result) in enumerate(cases):
        types = ["double"] * reals + ["long"] * integers + [f"s{struct}", "long", "double"]
        parameters, terms, arguments = [], [], []
        for place, name in enumerate(types):
            parameters.append(f"{name} p{place}")
            if name.startswith("s"):
                arguments.append(f"{{a = {len(terms) + 1}, b = {len(terms) + 2}}}")
                terms += [f"p{place}.a", f"p{place}.b"]
            else:
                arguments.append(str(len(terms) + 1))
                terms.append(f"p{place}")
        total = " + ".join(f"{term} * {3 ** place}." for place, term in enumerate(terms))
        expected = sum((place + 1) * 3 ** place for place in range(len(terms)))
        head = f"{result} f{number}({', '.join(parameters)})"
        yield (head, f"{{ return ({result}){{{total}}}; }}",
               f"assert(lib.f{number}({', '.join(arguments)}){RESULTS[result]} == {expected},"
               f" '{head}') checked = checked + 1")


def test_structs_in_every_place(lua, tmp_path):
    types = "typedef struct { double sum, rest[3]; } large;\n" + "".join(
        f"typedef struct {{ {fields} }} s{number};\n" for number, fields in enumerate(STRUCTS))
    heads, bodies, checks = zip(*functions())
    source, library = tmp_path / "weigh.c", tmp_path / "libweigh.so"
    source.write_text(types + "\n".join(head + body for head, body in zip(heads, bodies)))
    output_of("gcc", "-shared", "-fPIC", source, "-o", library)
    assert lua.output("\n".join([
        f"local ffi = require 'ffi' ffi.cdef [[{types}{';'.join(heads)};]]",
        f"local lib, checked = ffi.load '{library}', 0", *checks, "print(checked)",
    ])) == f"{len(checks)}\n"
