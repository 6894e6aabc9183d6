/* Copies a table through the API, so the two states may be in different machines, or be one.
 *
 * Each table and function gets a number when it is first met. Tables are filled in that order, which
 * keeps cycles and shared parts, and needs no recursion. */
#include "frostlua_shim.h"

struct copying {
    lua_State *to, *from;
    int from_top, to_top;
    /* Indexes of tables: two on the stack of `from`, and one on that of `to`. */
    int numbers, originals, copies;
    int count;
};

static int new_table(lua_State *L)
{
    lua_newtable(L);
    return lua_gettop(L);
}

/* In the state whose C function is running, where it can be caught. */
static void refuse(struct copying *copying, const char *format, const char *detail)
{
    struct catcher *of_from = frostlua_catcher_for(copying->from);
    struct catcher *of_to = frostlua_catcher_for(copying->to);
    lua_settop(copying->to, copying->to_top);
    lua_settop(copying->from, copying->from_top);
    luaL_error(of_from != NULL && (of_to == NULL || of_from <= of_to) ? copying->from : copying->to,
               format, detail);
}

static void push_function(struct copying *copying, int index)
{
    lua_State *to = copying->to, *from = copying->from;
    if (!frostlua_is_self_contained(from, index))
        refuse(copying, "attempt to copy a %s",
               lua_iscfunction(from, index) ? "C function" : "function with upvalues or globals");
    lua_pushvalue(from, index);
    frostlua_push_dump(from);
    lua_remove(from, -2);
    int dump = lua_gettop(from);
    size_t size;
    const char *text = lua_tolstring(from, dump, &size);
    if (luaL_loadbuffer(to, text, size, "=copy") != 0)
        refuse(copying, "%s", "not enough memory");
    lua_remove(from, dump);
}

static void push_object(struct copying *copying, int index)
{
    lua_State *to = copying->to, *from = copying->from;
    lua_pushvalue(from, index);
    lua_rawget(from, copying->numbers);
    int number = lua_tointeger(from, -1);
    lua_pop(from, 1);
    if (number == 0) {
        number = ++copying->count;
        if (lua_istable(from, index))
            lua_newtable(to);
        else
            push_function(copying, index);
        lua_rawseti(to, copying->copies, number);
        lua_pushvalue(from, index);
        lua_pushinteger(from, number);
        lua_rawset(from, copying->numbers);
        lua_pushvalue(from, index);
        lua_rawseti(from, copying->originals, number);
    }
    lua_rawgeti(to, copying->copies, number);
}

static void push_copy(struct copying *copying, int index)
{
    lua_State *to = copying->to, *from = copying->from;
    int type = lua_type(from, index);
    if (type == LUA_TBOOLEAN) {
        lua_pushboolean(to, lua_toboolean(from, index));
    } else if (type == LUA_TNUMBER) {
        lua_pushnumber(to, lua_tonumber(from, index));
    } else if (type == LUA_TSTRING) {
        size_t size;
        const char *text = lua_tolstring(from, index, &size);
        lua_pushlstring(to, text, size);
    } else if (type == LUA_TTABLE || type == LUA_TFUNCTION) {
        push_object(copying, index);
    } else {
        refuse(copying, "attempt to copy an object of unsupported type \"%s\"",
               lua_typename(from, type));
    }
}

static void fill(struct copying *copying, int number)
{
    lua_State *to = copying->to, *from = copying->from;
    lua_rawgeti(to, copying->copies, number);
    int copy = lua_gettop(to);
    lua_rawgeti(from, copying->originals, number);
    int original = lua_gettop(from);
    if (lua_istable(from, original)) {
        for (lua_pushnil(from); lua_next(from, original); lua_pop(from, 1)) {
            push_copy(copying, original + 1);
            push_copy(copying, original + 2);
            lua_rawset(to, copy);
        }
    }
    lua_pop(from, 1);
    lua_pop(to, 1);
}

void luaE_deepcopytable(lua_State *to, lua_State *from, int index)
{
    struct copying copying = {to, from, lua_gettop(from), lua_gettop(to)};
    if (!lua_istable(from, index))
        refuse(&copying, "%s", "table expected in a C API call");
    lua_pushvalue(from, index);
    copying.numbers = new_table(from);
    copying.originals = new_table(from);
    copying.copies = new_table(to);
    push_object(&copying, copying.from_top + 1);
    for (int number = 1; number <= copying.count; number++)
        fill(&copying, number);
    lua_replace(to, copying.to_top + 1);
    lua_settop(from, copying.from_top + (from == to));
}
