/* Node-API has a stable binary interface, and its header is not packaged with every Node. */
#include <stddef.h>

#include "binding.h"

typedef void *value;
int napi_get_cb_info(void *, void *, size_t *, value *, value *, void **);
int napi_get_value_int32(void *, value, int *), napi_create_int32(void *, int, value *);
int napi_get_value_string_utf8(void *, value, char *, size_t, size_t *);
int napi_create_string_utf8(void *, const char *, size_t, value *);
int napi_call_function(void *, value, value, size_t, const value *, value *);
int napi_create_function(void *, const char *, size_t, value (*)(void *, void *), void *, value *);
int napi_set_named_property(void *, value, const char *, value);

static void *node;
static value from_lua;
static lua_State *caller;

static int call_host(lua_State *L, int number)
{
    value argument, result;
    int status = -1;
    caller = L;
    napi_create_int32(node, number, &argument);
    if (napi_call_function(node, from_lua, from_lua, 1, &argument, &result) == 0)
        napi_get_value_int32(node, result, &status);
    return status;
}

static value negate_for_node(void *env, void *call)
{
    value argument, result;
    int number;
    napi_get_cb_info(env, call, &(size_t){1}, &argument, NULL, NULL);
    napi_get_value_int32(env, argument, &number);
    napi_create_int32(env, negate(caller, number), &result);
    return result;
}

static value run_script_for_node(void *env, void *call)
{
    value arguments[2], result;
    char path[4096];
    napi_get_cb_info(node = env, call, &(size_t){2}, arguments, NULL, NULL);
    napi_get_value_string_utf8(env, arguments[0], path, sizeof path, NULL);
    from_lua = arguments[1];
    const char *text = run_script(path);
    napi_create_string_utf8(env, text, strlen(text), &result);
    return result;
}

value napi_register_module_v1(void *env, value exports)
{
    value function;
    napi_create_function(env, NULL, 0, negate_for_node, NULL, &function);
    napi_set_named_property(env, exports, "negate", function);
    napi_create_function(env, NULL, 0, run_script_for_node, NULL, &function);
    napi_set_named_property(env, exports, "runScript", function);
    return exports;
}
