/* The choices that make frostlua's C API binary-compatible with Lua 5.1 on 64-bit Linux.
 * They describe the library as it was built, so editing them changes nothing in it. */
#ifndef lconfig_h
#define lconfig_h

#include <limits.h>
#include <stddef.h>

#define LUA_API extern __attribute__((visibility("default")))
#define LUALIB_API LUA_API

#define LUA_NUMBER_DOUBLE
#define LUA_NUMBER double
#define LUAI_UACNUMBER double
#define LUA_NUMBER_FMT "%.14g"
#define LUA_NUMBER_SCAN "%lf"
#define LUAI_MAXNUMBER2STR 32
#define lua_number2str(text, number) sprintf((text), LUA_NUMBER_FMT, (number))
#define lua_str2number(text, end) strtod((text), (end))
#define lua_number2int(target, number) ((target) = (int)(number))
#define lua_number2integer(target, number) ((target) = (lua_Integer)(number))

#define LUA_INTEGER ptrdiff_t
#define LUA_INTFRMLEN "l"
#define LUA_INTFRM_T long
#define LUAI_BITSINT 32
#define LUAI_INT32 int
#define LUAI_UINT32 unsigned int
#define LUAI_MAXINT32 INT_MAX
#define LUAI_MEM ptrdiff_t
#define LUAI_UMEM size_t
#define LUAI_USER_ALIGNMENT_T union { double u; void *s; long l; }

/* These two are part of the layout of lua_Debug and luaL_Buffer. */
#define LUA_IDSIZE 60
#define LUAL_BUFFERSIZE BUFSIZ

/* The most slots that lua_checkstack grants to one C function. */
#define LUAI_MAXCSTACK 8000
#define LUA_MAXCAPTURES 32

/* Environment variables, and the syntax of search paths. */
#define LUA_INIT "LUA_INIT"
#define LUA_PATH "LUA_PATH"
#define LUA_CPATH "LUA_CPATH"
#define LUA_DIRSEP "/"
#define LUA_PATHSEP ";"
#define LUA_PATH_MARK "?"
#define LUA_EXECDIR "!"
#define LUA_IGMARK "-"

/* How messages quote a name. */
#define LUA_QL(name) "'" name "'"
#define LUA_QS LUA_QL("%s")

#define LUA_COMPAT_OPENLIB

#endif
