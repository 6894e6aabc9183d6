local ffi = require "ffi"
ffi.cdef [[
  typedef enum { RED, GREEN = RED + 5, BLUE, DARK = -1 } colour_e;
  static const int WIDTH = 3 << 2 | 1, MASK = ~0u >> 28; static const uint8_t WRAPS = 300;
  enum { PICKED = 'a' > 0x60 ? sizeof(long) * 2 % 5 : -7 / 2, CAST = (unsigned)-8 / 2 };
  typedef struct list_t { struct list_t *next; const char *name; } list_t;
  typedef int (*handler_t)(void *context, int codes[], void then(void), ...);
  extern __inline __attribute__((__nothrow__, nonnull(1))) int doubled(int *x) { return 2 * *x; }
  struct holder_t { enum { INNER = 4 }; static const int OUTER = 5; char tail[?]; };
  struct later_t; typedef struct later_t *opaque_t;
]]
local C = ffi.C
print(C.RED, C.GREEN, C.BLUE, C.DARK, C.WIDTH, C.MASK, C.WRAPS, C.PICKED, C.CAST, C.INNER)
print(ffi.typeof "struct holder_t".OUTER, ffi.sizeof("struct holder_t", 9), ffi.sizeof "struct later_t")
ffi.cdef "struct later_t { short a[3]; };"
print(ffi.sizeof "struct later_t", ffi.sizeof(ffi.new("opaque_t[1]")))

for text in ([[
  unsigned long long int
  const char * const * volatile
  short (*[2])[3]
  int (*(*)(int))(void)
  list_t &
  handler_t
  colour_e [BLUE]
  float __attribute__((vector_size(16)))
  complex float
  long double
  struct { char a; double b; char c; }
  struct { char a; int b; } __attribute__((packed))
  struct { char a; char b __attribute__((aligned(32))); }
  struct { int a : 3, : 0, b : 30; char c : 2; }
  struct { char a; union { short b; struct { char c; long d; }; }; }
  union { char a[9]; int b; }
  uint16_t [2][3][sizeof(list_t)]
]]):gmatch("[^\n]+") do
  local ctype = ffi.typeof(text)
  print(tostring(ctype):gsub(" %d+", ""), ffi.sizeof(ctype), ffi.alignof(ctype),
        ffi.offsetof(ctype, "b"))
end

local pair = ffi.typeof("struct { $ $, $[$]; }", ffi.typeof "short", "first", "int", 3)
print(ffi.sizeof(pair), ffi.offsetof(pair, "int"), ffi.typeof("$ *", ffi.typeof "list_t"))
print(ffi.istype("list_t", ffi.new "list_t *"), ffi.istype("int *", ffi.new "const int *"),
      ffi.istype("int", 1), ffi.istype("int[2]", ffi.new "int[3]"), ffi.typeof "int" == ffi.typeof "int32_t")
print(ffi.os, ffi.arch == jit.arch, ffi.abi "64bit", ffi.abi "le", ffi.abi "win", type(pair), getmetatable(1LL))

-- Only cdef declares a tag, which "declare it unless it exists" relies on.
for _, text in ipairs {
  "struct absent_t", "union absent_t", "enum absent_t", "struct absent_t *", "struct absent_t { int a; }",
  "struct { struct absent_t *p; }", "void (*)(struct absent_t *)", "int[sizeof(struct absent_t *)]",
} do
  for _, name in ipairs {"typeof", "sizeof", "alignof", "new", "istype"} do
    print(text, name, select(2, pcall(ffi[name], text)):match "undeclared or implicit tag 'absent_t'")
  end
end
print((pcall(ffi.cast, "struct absent_t *", 0)), (pcall(ffi.typeof, "struct $ *", "absent_t")))
if not pcall(ffi.typeof, "struct absent_t") then ffi.cdef "struct absent_t { int a, b; };" end
print(ffi.new("struct absent_t", 3, 4).b, ffi.typeof "struct later_t *")
