package main

/*
#include "binding.h"

extern int fromLua(void *state, int number);
static int call_host(lua_State *L, int number) { return fromLua(L, number); }
*/
import "C"

import (
	"fmt"
	"os"
	"runtime"
	"unsafe"
)

//export fromLua
func fromLua(state unsafe.Pointer, number C.int) C.int {
	if number%1000 == 0 {
		runtime.GC()
	}
	return C.negate((*C.lua_State)(state), number)
}

func main() {
	results := make(chan string)
	for i := 0; i < 2; i++ {
		go func() { results <- C.GoString(C.run_script(C.CString(os.Args[1]))) }()
	}
	fmt.Println(<-results)
	fmt.Println(<-results)
}
