/* The functions that need nothing but other functions of the API. */
#include <string.h>

#include "frostlua_shim.h"

/* Released references form a list through their slots, which starts at this key. */
#define RELEASED 0
#define MAX_GRANTED_SLOTS 8000

int lua_gettop(lua_State *L)
{
    return L->top - L->base;
}

/* Every push makes room for itself. The limit is what stops a module's endless recursion. */
int lua_checkstack(lua_State *L, int extra)
{
    return L->top - L->base + extra <= MAX_GRANTED_SLOTS;
}

static int absolute(lua_State *L, int index)
{
    return index < 0 && index > LUA_REGISTRYINDEX ? lua_gettop(L) + 1 + index : index;
}

/* type_numbers.py has the same number. */
#define CDATA_TYPE 10

const char *lua_typename(lua_State *L, int type)
{
    static const char *const names[] = {
        [LUA_TNIL] = "nil", [LUA_TBOOLEAN] = "boolean", [LUA_TLIGHTUSERDATA] = "userdata",
        [LUA_TNUMBER] = "number", [LUA_TSTRING] = "string", [LUA_TTABLE] = "table",
        [LUA_TFUNCTION] = "function", [LUA_TUSERDATA] = "userdata", [LUA_TTHREAD] = "thread"};
    if (type == CDATA_TYPE)
        return "cdata";
    return type >= LUA_TNIL && type <= LUA_TTHREAD ? names[type] : "no value";
}

/* The reference counts nested C calls for each thread. frostlua measures the C stack instead. */
void lua_setlevel(lua_State *source, lua_State *target)
{
}

int lua_dump(lua_State *L, lua_Writer writer, void *context)
{
    if (!frostlua_push_dump(L))
        return 1;
    /* The writer may keep a luaL_Buffer on the stack, so the dump waits in the registry. */
    size_t size;
    const char *dump = lua_tolstring(L, -1, &size);
    lua_pushlightuserdata(L, &size);
    lua_insert(L, -2);
    lua_rawset(L, LUA_REGISTRYINDEX);
    int status = writer(L, dump, size, context);
    lua_pushlightuserdata(L, &size);
    lua_pushnil(L);
    lua_rawset(L, LUA_REGISTRYINDEX);
    return status;
}

/* Loading */

int lua_loadx(lua_State *L, lua_Reader reader, void *context, const char *name, const char *mode)
{
    return frostlua_load_pieces(L, reader, context, (const char *[]){name, mode});
}

int luaL_loadbufferx(lua_State *L, const char *bytes, size_t size, const char *name,
                     const char *mode)
{
    return frostlua_load_buffer(L, bytes, size, (const char *[]){name, mode});
}

int luaL_loadfilex(lua_State *L, const char *path, const char *mode)
{
    return frostlua_load_file(L, (const char *[]){path, mode});
}

int lua_load(lua_State *L, lua_Reader reader, void *context, const char *name)
{
    return lua_loadx(L, reader, context, name, NULL);
}

int luaL_loadbuffer(lua_State *L, const char *bytes, size_t size, const char *name)
{
    return luaL_loadbufferx(L, bytes, size, name, NULL);
}

int luaL_loadfile(lua_State *L, const char *path)
{
    return luaL_loadfilex(L, path, NULL);
}

int luaL_loadstring(lua_State *L, const char *text)
{
    return luaL_loadbuffer(L, text, strlen(text), text);
}

/* Arguments */

int luaL_typerror(lua_State *L, int position, const char *expected)
{
    const char *given = luaL_typename(L, position);
    return luaL_argerror(L, position, lua_pushfstring(L, "%s expected, got %s", expected, given));
}

void luaL_checkany(lua_State *L, int position)
{
    luaL_argcheck(L, !lua_isnone(L, position), position, "value expected");
}

void luaL_checktype(lua_State *L, int position, int type)
{
    if (lua_type(L, position) != type)
        luaL_typerror(L, position, lua_typename(L, type));
}

static void require_number(lua_State *L, int position)
{
    if (!lua_isnumber(L, position))
        luaL_typerror(L, position, "number");
}

lua_Number luaL_checknumber(lua_State *L, int position)
{
    lua_Number value = lua_tonumber(L, position);
    if (value == 0)
        require_number(L, position);
    return value;
}

lua_Integer luaL_checkinteger(lua_State *L, int position)
{
    lua_Integer value = lua_tointeger(L, position);
    if (value == 0)
        require_number(L, position);
    return value;
}

const char *luaL_checklstring(lua_State *L, int position, size_t *length)
{
    const char *bytes = lua_tolstring(L, position, length);
    if (bytes == NULL)
        luaL_typerror(L, position, "string");
    return bytes;
}

lua_Number luaL_optnumber(lua_State *L, int position, lua_Number fallback)
{
    return luaL_opt(L, luaL_checknumber, position, fallback);
}

lua_Integer luaL_optinteger(lua_State *L, int position, lua_Integer fallback)
{
    return luaL_opt(L, luaL_checkinteger, position, fallback);
}

const char *luaL_optlstring(lua_State *L, int position, const char *fallback, size_t *length)
{
    if (!lua_isnoneornil(L, position))
        return luaL_checklstring(L, position, length);
    if (length != NULL)
        *length = fallback == NULL ? 0 : strlen(fallback);
    return fallback;
}

int luaL_checkoption(lua_State *L, int position, const char *fallback, const char *const choices[])
{
    int omitted = fallback != NULL && lua_isnoneornil(L, position);
    const char *chosen = omitted ? fallback : luaL_checkstring(L, position);
    int number = 0;
    while (choices[number] != NULL && strcmp(choices[number], chosen) != 0)
        number++;
    if (choices[number] == NULL)
        luaL_argerror(L, position, lua_pushfstring(L, "invalid option '%s'", chosen));
    return number;
}

void luaL_checkstack(lua_State *L, int extra, const char *purpose)
{
    if (!lua_checkstack(L, extra))
        luaL_error(L, "stack overflow (%s)", purpose);
}

/* Metatables */

int luaL_newmetatable(lua_State *L, const char *type_name)
{
    luaL_getmetatable(L, type_name);
    int is_new = lua_isnil(L, -1);
    if (is_new) {
        frostlua_push_namespace(L);
        lua_replace(L, -2);
        lua_pushvalue(L, -1);
        lua_setfield(L, LUA_REGISTRYINDEX, type_name);
    }
    return is_new;
}

int luaL_callmeta(lua_State *L, int index, const char *name)
{
    int object = absolute(L, index);
    int found = luaL_getmetafield(L, object, name);
    if (found) {
        lua_pushvalue(L, object);
        lua_call(L, 1, 1);
    }
    return found;
}

/* Libraries */

/* Replaces the table on top with its field, which becomes a new table if it is nil. */
static void descend(lua_State *L, const char *name, size_t length)
{
    int parent = lua_gettop(L);
    lua_pushlstring(L, name, length);
    lua_rawget(L, parent);
    if (lua_isnil(L, -1)) {
        lua_settop(L, parent);
        frostlua_push_namespace(L);
        lua_pushlstring(L, name, length);
        lua_pushvalue(L, parent + 1);
        lua_settable(L, parent);
    }
    lua_replace(L, parent);
}

const char *luaL_findtable(lua_State *L, int index, const char *path, int size_hint)
{
    lua_pushvalue(L, index);
    for (;;) {
        size_t length = strcspn(path, ".");
        descend(L, path, length);
        if (!lua_istable(L, -1)) {
            lua_pop(L, 1);
            return path;
        }
        if (path[length] == '\0')
            return NULL;
        path += length + 1;
    }
}

void luaL_pushmodule(lua_State *L, const char *name, int size_hint)
{
    luaL_findtable(L, LUA_REGISTRYINDEX, "_LOADED", 0);
    int loaded = lua_gettop(L);
    lua_getfield(L, loaded, name);
    if (!lua_istable(L, -1)) {
        lua_settop(L, loaded);
        if (luaL_findtable(L, LUA_GLOBALSINDEX, name, 0) != NULL)
            luaL_error(L, "name conflict for module '%s'", name);
        lua_pushvalue(L, -1);
        lua_setfield(L, loaded, name);
    }
    lua_replace(L, loaded);
}

void luaL_setfuncs(lua_State *L, const luaL_Reg *functions, int upvalue_count)
{
    int library = lua_gettop(L) - upvalue_count;
    for (const luaL_Reg *entry = functions; entry != NULL && entry->name != NULL; entry++) {
        for (int number = 1; number <= upvalue_count; number++)
            lua_pushvalue(L, library + number);
        lua_pushcclosure(L, entry->func, upvalue_count);
        lua_setfield(L, library, entry->name);
    }
    lua_settop(L, library);
}

void luaL_openlib(lua_State *L, const char *name, const luaL_Reg *functions, int upvalue_count)
{
    if (name != NULL) {
        luaL_pushmodule(L, name, 0);
        lua_insert(L, -1 - upvalue_count);
    }
    luaL_setfuncs(L, functions, upvalue_count);
}

void luaL_register(lua_State *L, const char *name, const luaL_Reg *functions)
{
    luaL_openlib(L, name, functions, 0);
}

/* References */

int luaL_ref(lua_State *L, int index)
{
    int table = absolute(L, index);
    if (lua_isnil(L, -1)) {
        lua_pop(L, 1);
        return LUA_REFNIL;
    }
    lua_rawgeti(L, table, RELEASED);
    int reference = lua_tointeger(L, -1);
    lua_pop(L, 1);
    if (reference == 0) {
        reference = lua_objlen(L, table) + 1;
    } else {
        lua_rawgeti(L, table, reference);
        lua_rawseti(L, table, RELEASED);
    }
    lua_rawseti(L, table, reference);
    return reference;
}

void luaL_unref(lua_State *L, int index, int reference)
{
    if (reference < 0)
        return;
    int table = absolute(L, index);
    lua_rawgeti(L, table, RELEASED);
    lua_rawseti(L, table, reference);
    lua_pushinteger(L, reference);
    lua_rawseti(L, table, RELEASED);
}
