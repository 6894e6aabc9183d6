// For C++. Lua errors are longjmps, so they run no destructors.
#include "lauxlib.h"
#include "lua.h"
#include "lualib.h"
