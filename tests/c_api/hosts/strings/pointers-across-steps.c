/* Equal strings take turns at keeping a pointer good, at every stage of the collector's cycles. */
#include "host.h"

#define TEXTS 2000
#define ROUNDS 150000

static const char *pointers[TEXTS];

int main(void)
{
    lua_State *L = fresh();
    run(L, "ballast = {} for i = 1, 3e5 do ballast[i] = 'ballast-' .. i end");
    lua_newtable(L);
    int wrong = 0, cycles = 0;
    unsigned random = 1;
    for (int round = 0; round < ROUNDS; round++) {
        random = random * 1103515245 + 12345;
        int number = (random >> 8) % TEXTS, action = random >> 30;
        char text[700];
        sprintf(text, "%0*d", 5 + number % 600, number);
        if (pointers[number] != NULL)
            wrong += strcmp(pointers[number], text) != 0;
        lua_pushstring(L, text);
        if (action == 0) {
            lua_pop(L, 1);
            lua_pushnil(L);
            pointers[number] = NULL;
        } else if (action == 1) {
            const char *pointer = lua_tostring(L, -1);
            wrong += pointers[number] != NULL && pointer != pointers[number];
            pointers[number] = pointer;
        }
        lua_rawseti(L, 1, number + 1);
        lua_pushfstring(L, "%s, which nothing keeps: %d", text, round);
        lua_pop(L, 1);
        if (round % 20 == 0)
            cycles += lua_gc(L, LUA_GCSTEP, 64);
    }
    printf("%d wrong, several cycles: %d\n", wrong, cycles > 5);
    lua_close(L);
}
