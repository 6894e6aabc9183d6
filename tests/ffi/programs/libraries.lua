-- The C library, zlib and SQLite.
local ffi = require "ffi"
ffi.cdef [[
  int snprintf(char *buffer, size_t size, const char *format, ...); int fileno(void *stream);
  void *malloc(size_t); void free(void *); long strtol(const char *, char **, int); int rmdir(const char *);
  void qsort(void *, size_t, size_t, int (*)(const int *, const int *));
  typedef struct { int quot, rem; } division_t; division_t div(int, int);
  struct tm { int sec, min, hour, mday, mon, year, wday, yday, isdst; long offset; const char *zone; };
  struct tm *gmtime_r(const long *, struct tm *);
  unsigned long compressBound(unsigned long), crc32(unsigned long, const char *, unsigned);
  int compress2(uint8_t *target, unsigned long *size, const char *source, unsigned long length, int level);
  int uncompress(uint8_t *target, unsigned long *size, const uint8_t *source, unsigned long length);
  typedef struct sqlite3 sqlite3; typedef struct sqlite3_stmt sqlite3_stmt;
  int sqlite3_open(const char *, sqlite3 **), sqlite3_close(sqlite3 *);
  int sqlite3_exec(sqlite3 *, const char *, int (*)(void *, int, char **, char **), void *, char **);
  int sqlite3_prepare_v2(sqlite3 *, const char *, int, sqlite3_stmt **, const char **);
  int sqlite3_bind_int64(sqlite3_stmt *, int, int64_t), sqlite3_bind_double(sqlite3_stmt *, int, double);
  int sqlite3_bind_text(sqlite3_stmt *, int, const char *, int, void (*)(void *));
  int sqlite3_step(sqlite3_stmt *), sqlite3_reset(sqlite3_stmt *), sqlite3_finalize(sqlite3_stmt *);
  const char *sqlite3_errmsg(sqlite3 *);
]]
local C = ffi.C
local text = ffi.gc(ffi.cast("char *", C.malloc(64)), C.free)
print(ffi.string(text, C.snprintf(text, 64, "%s %d %.2f %lld", "a", ffi.new("int", 2), 3, 4LL)))
local rest, time = ffi.new("char *[1]"), ffi.new("struct tm")
print(C.strtol(text + 2, rest, 10), ffi.string(rest[0]), C.fileno(io.stderr), C.div(17, 5).rem)
print(C.gmtime_r(ffi.new("long[1]", 86400 * 365), time) == ffi.cast("void *", time), time.year)
print(C.rmdir(""), ffi.errno())
local numbers = ffi.new("int[5]", 3, 1, 5, 2, 4)
C.qsort(numbers, 5, 4, function(a, b) return b[0] - a[0] end)
print(numbers[0], numbers[4])

local z, original = ffi.load "libz.so.1", ("frost"):rep(1000)
local size = ffi.new("unsigned long[1]", z.compressBound(#original))
local packed, unpacked = ffi.new("uint8_t[?]", size[0]), ffi.new("uint8_t[?]", #original)
print(z.compress2(packed, size, original, #original, 9), size[0], z.crc32(0, original, #original))
print(z.uncompress(unpacked, ffi.new("unsigned long[1]", #original), packed, size[0]),
      ffi.string(unpacked, #original) == original)

local sql = ffi.load "libsqlite3.so.0"
local db, statement = ffi.new("sqlite3 *[1]"), ffi.new("sqlite3_stmt *[1]")
print(sql.sqlite3_open(":memory:", db), sql.sqlite3_exec(db[0], "create table t(i, d, s)", nil, nil, nil))
sql.sqlite3_prepare_v2(db[0], "insert into t values(?, ?, ?)", -1, statement, nil)
local copied = ffi.cast("void (*)(void *)", -1)
for i = 1, ROUNDS do
  sql.sqlite3_bind_int64(statement[0], 1, i * 0x100000000LL)
  sql.sqlite3_bind_double(statement[0], 2, i / 4)
  sql.sqlite3_bind_text(statement[0], 3, "row " .. i, -1, copied)
  assert(sql.sqlite3_step(statement[0]) == 101 and sql.sqlite3_reset(statement[0]) == 0)
end
sql.sqlite3_finalize(statement[0])
sql.sqlite3_exec(db[0], "select sum(i), sum(d), max(s), sum(length(s)) from t", function(_, count, values, names)
  for i = 0, count - 1 do print(ffi.string(names[i]), ffi.string(values[i])) end
  return 0
end, nil, nil)
print(sql.sqlite3_exec(db[0], "selekt", nil, nil, nil), ffi.string(sql.sqlite3_errmsg(db[0])), sql.sqlite3_close(db[0]))
