/* luaL_Buffer, and the functions that build a string with one.
 *
 * What overflows the buffer is joined to one string on the stack. That takes linear time, since
 * frostlua appends to a long string in place. */
#include <string.h>

#include "frostlua_shim.h"

static size_t room_in(const luaL_Buffer *B)
{
    return B->buffer + LUAL_BUFFERSIZE - B->p;
}

static void absorb_top(luaL_Buffer *B)
{
    if (B->lvl > 0)
        lua_concat(B->L, 2);
    B->lvl = 1;
}

static void push_buffered(luaL_Buffer *B)
{
    lua_pushlstring(B->L, B->buffer, B->p - B->buffer);
    B->p = B->buffer;
}

void luaL_buffinit(lua_State *L, luaL_Buffer *B)
{
    B->p = B->buffer;
    B->lvl = 0;
    B->L = L;
}

char *luaL_prepbuffer(luaL_Buffer *B)
{
    if (B->p != B->buffer) {
        push_buffered(B);
        absorb_top(B);
    }
    return B->buffer;
}

void luaL_addlstring(luaL_Buffer *B, const char *bytes, size_t length)
{
    if (length > room_in(B))
        luaL_prepbuffer(B);
    if (length > room_in(B)) {
        lua_pushlstring(B->L, bytes, length);
        absorb_top(B);
    } else if (length > 0) {
        memcpy(B->p, bytes, length);
        B->p += length;
    }
}

void luaL_addstring(luaL_Buffer *B, const char *text)
{
    luaL_addlstring(B, text, strlen(text));
}

void luaL_addvalue(luaL_Buffer *B)
{
    size_t length;
    const char *bytes = lua_tolstring(B->L, -1, &length);
    if (length <= room_in(B)) {
        luaL_addlstring(B, bytes, length);
        lua_pop(B->L, 1);
        return;
    }
    push_buffered(B);
    lua_insert(B->L, -2);
    lua_concat(B->L, 2);
    absorb_top(B);
}

void luaL_pushresult(luaL_Buffer *B)
{
    push_buffered(B);
    absorb_top(B);
}

const char *luaL_gsub(lua_State *L, const char *text, const char *sought, const char *replacement)
{
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    for (const char *found; *sought && (found = strstr(text, sought)) != NULL;) {
        luaL_addlstring(&result, text, found - text);
        luaL_addstring(&result, replacement);
        text = found + strlen(sought);
    }
    luaL_addstring(&result, text);
    luaL_pushresult(&result);
    return lua_tostring(L, -1);
}

static void add_text(luaL_Buffer *result, const char *text)
{
    luaL_addstring(result, text != NULL ? text : "(null)");
}

/* Both take a directive at its `%`, and return what follows it. */
static const char *add_directive(luaL_Buffer *result, const char *format, va_list *arguments)
{
    char converted[LUAI_MAXNUMBER2STR];
    const char *piece = converted;
    switch (format[1]) {
    case 's': piece = va_arg(*arguments, const char *); break;
    case 'c': sprintf(converted, "%c", va_arg(*arguments, int)); break;
    case 'd': sprintf(converted, "%d", va_arg(*arguments, int)); break;
    case 'f': sprintf(converted, LUA_NUMBER_FMT, va_arg(*arguments, lua_Number)); break;
    case 'p': sprintf(converted, "%p", va_arg(*arguments, void *)); break;
    case '%': piece = "%"; break;
    default: sprintf(converted, "%%%c", format[1]); break;
    }
    add_text(result, piece);
    return format + 1 + (format[1] != '\0');
}

static const char *after_two_digits(const char *text)
{
    size_t count = strspn(text, "0123456789");
    return text + (count < 2 ? count : 2);
}

/* LuaJIT takes flags, a width and a precision for every directive, and heeds them for integers. */
static const char *add_luajit_directive(luaL_Buffer *result, const char *format,
                                        va_list *arguments)
{
    const char *flags_end = format + 1 + strspn(format + 1, "-+ #0");
    const char *letter = after_two_digits(flags_end);
    if (*letter == '.')
        letter = after_two_digits(letter + 1);
    char converted[128] = "", directive[letter - format + 2];
    if (format[1] == '%') {
        luaL_addchar(result, '%');
    } else if (*letter == '\0' || strchr("diouxXaAeEfFgGsqcp", *letter) == NULL) {
        luaL_addchar(result, '?');
        return "";
    } else if (strchr("diouxX", *letter) != NULL) {
        snprintf(directive, sizeof directive, "%s", format);
        snprintf(converted, sizeof converted, directive, va_arg(*arguments, int));
    } else if (*letter == 's' || *letter == 'q') {
        add_text(result, va_arg(*arguments, const char *));
    } else if (*letter == 'c') {
        luaL_addchar(result, va_arg(*arguments, int));
    } else if (*letter == 'p') {
        size_t address = (size_t)va_arg(*arguments, void *);
        int digits = 8;
        while (digits < 16 && address >> 4 * digits != 0)
            digits += 2;
        sprintf(converted, address == 0 ? "NULL" : "0x%0*zx", digits, address);
    } else {
        lua_Number number = va_arg(*arguments, lua_Number);
        sprintf(converted, number != number ? "nan" : LUA_NUMBER_FMT, number);
    }
    luaL_addstring(result, converted);
    return letter + 1;
}

static void push_formatted(lua_State *L, const char *format, va_list given)
{
    __typeof__(&add_directive) add =
        frostlua_follows_luajit(L) ? add_luajit_directive : add_directive;
    luaL_Buffer result;
    luaL_buffinit(L, &result);
    va_list arguments;
    va_copy(arguments, given);
    while (*format) {
        if (*format == '%')
            format = add(&result, format, &arguments);
        else
            luaL_addchar(&result, *format++);
    }
    va_end(arguments);
    luaL_pushresult(&result);
}

const char *lua_pushvfstring(lua_State *L, const char *format, va_list arguments)
{
    push_formatted(L, format, arguments);
    return lua_tostring(L, -1);
}

const char *lua_pushfstring(lua_State *L, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    push_formatted(L, format, arguments);
    va_end(arguments);
    return lua_tostring(L, -1);
}

int luaL_error(lua_State *L, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    push_formatted(L, format, arguments);
    va_end(arguments);
    return frostlua_raise_at_caller(L);
}
