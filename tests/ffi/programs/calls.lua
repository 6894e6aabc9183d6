local ffi = require "ffi"
ffi.cdef [[
  typedef struct { int a, b; } ints_t;
  typedef struct { float x, y, z; } floats_t;
  typedef struct { double d; char c; } mixed_t;
  typedef struct { long items[5]; } large_t;
  typedef union { float f; int i; } either_t;
  typedef struct { unsigned low : 3, high : 9; float f; } bits_t;
  extern int counter; extern const char greeting[];
  int8_t narrow(int); bool is_odd(unsigned); uint64_t twice(uint64_t); float halve(float);
  double blend(char, float, long, double, short, float); int fail_with(int code);
  long weigh(long, long, long, long, long, long, long, long, int, char);
  double spill(double, double, double, double, double, double, double, double, float, int, double);
  double add_up(const char *kinds, ...);
  ints_t swap(ints_t); floats_t scale(floats_t, float); mixed_t next_mixed(int, mixed_t);
  large_t reverse(large_t); either_t negate(either_t); bits_t next_bits(bits_t);
  complex square(complex); complex float mirror(complex float);
  double apply(double (*)(int8_t, float, uint64_t, const char *));
  int other_name(int) asm("fail_with"); void absent(void);
]]
local lib = ffi.load(arg[1])
local function reason(f) return (select(2, pcall(f)):gsub("^.-:%d+: ", "")) end

local sum = 0
for i = 1, ROUNDS do
  sum = sum + lib.narrow(i * 7) + (lib.is_odd(i) and 1 or 0) + tonumber(lib.twice(i)) + lib.halve(i)
    + lib.blend(i, 0.5, i, 0.25, -i, 1.5) + tonumber(lib.weigh(1, 2, 3, 4, 5, 6, 7, i, -i, i))
    + lib.spill(1, 2, 3, 4, 5, 6, 7, i, 0.5, i, i) + lib.add_up("dl", i, 2LL)
    + lib.fail_with(i % 100) + ffi.errno()
end
print(sum, lib.twice(2 ^ 63 - 1024), lib.other_name(3), ffi.errno(5), ffi.errno())
print(lib.add_up("idpd", ffi.new("char", -2), ffi.new("float", 0.5), ffi.new("int[1]", 4), 8))
print(lib.add_up(("d"):rep(11), 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11))

local swapped, scaled = lib.swap {1, 2}, lib.scale(ffi.new("floats_t", 1, 2, 3), 1.5)
print(swapped.a, swapped.b, scaled.x, scaled.y, scaled.z, lib.negate {i = 5}.i)
local mixed, large = lib.next_mixed(2, {0.5, 65}), lib.reverse {{1, 2, 3, 4, 5}}
print(mixed.d, mixed.c, large.items[0], large.items[4], lib.next_bits {7, 300, 1}.f)
print(lib.square(ffi.new("complex", 1, 2)), lib.mirror(3i))

lib.counter = lib.counter + 1
print(lib.counter, ffi.string(lib.greeting), ffi.cast("float (*)(float)", lib.halve)(3))
print(reason(function() lib.halve("x") end))
print(reason(function() lib.halve() end))
print(reason(function() return lib.undeclared end))
print(reason(function() return lib.absent end):match("undefined symbol: absent"))

print(lib.apply(function(a, b, c, d) print(a, b, c, ffi.string(d)) return 2 end))
print(pcall(lib.apply, function() error({}) end) == false, pcall(lib.apply, function() error("out", 0) end))
local callback = ffi.cast("int (*)(int)", function(n) return n + 1 end)
local function nested(n) return n == 0 and 0 or callback(n - 1) + 1 end
print(callback(1))
callback:set(nested)
print(callback(20))
callback:free()
print((pcall(callback, 1)))
for i = 1, ROUNDS do sum = sum + lib.narrow(i) + lib.halve(i) end
print(sum)
