# Read after the Makefile that RPython generates. Links the binary and the library from one set
# of objects.

# RPython's hidden visibility and the first two flags make position-independent code call and
# address things directly. Fused multiply-add would change the results of Lua arithmetic.
CFLAGS += -fPIC -fno-semantic-interposition -ftls-model=initial-exec -ffp-contract=off -pipe
# So would the rewriting of pow(x, 2) as x * x.
CFLAGS += -fno-builtin-pow
# Copies the head of the instruction loop to the end of each instruction.
CFLAGS += --param max-goto-duplication-insns=40
# Vector stores only lengthen the saving of roots, and `rep stos` is slow to start on a short list.
# Padding between prebuilt objects would take memory in every machine.
CFLAGS += -fno-tree-slp-vectorize \
          $(if $(findstring gcc-x86_64,$(findstring gcc,$(CC))-$(shell uname -m)), \
               -mstringop-strategy=libcall -malign-data=abi)
# Newer compilers reject by default what RPython generates.
CFLAGS += -std=gnu17 -Wno-error=incompatible-pointer-types -Wno-error=int-conversion
# Last, to override RPython's -O3.
CFLAGS += $(VARIANT_CFLAGS)

# Each generated file starts with the same megabytes of declarations: parse them once.
GENERATED_OBJECTS := $(patsubst %.c,%.o,$(shell grep -l '^/\*\*\* .*Implementations' *.c))
$(GENERATED_OBJECTS): declarations.h.gch
$(GENERATED_OBJECTS): private CFLAGS += -include declarations.h -Winvalid-pch

declarations.h.gch:
	printf '#include "%s.h"\n' common_header structdef forwarddecl > declarations.h
	$(CC) $(CFLAGS) $(CFLAGSEXTRA) $(INCLUDEDIRS) -o $@ -c declarations.h

# With assertions on, this file would list unfreed memory on standard error at every exit.
entrypoint.o: private CFLAGS += -URPY_ASSERT

LINK_INPUTS = $(OBJECTS) $(LINKFILES) -Wl,--as-needed $(LIBDIRS) $(LIBS) $(LDFLAGSEXTRA) \
              $(LDFLAGS_LINK) $(filter -fprofile-generate,$(VARIANT_CFLAGS))

.PHONY: binary products
binary: $(PRODUCTS)/frostlua
DROP_IN = $(PRODUCTS)/drop-in
products: binary $(PRODUCTS)/libfrostlua.so \
          $(addprefix $(DROP_IN)/,libluajit-5.1.so.2 liblua5.1.so.0 luajit lua5.1)

# -rdynamic lets C modules find the Lua API in the binary. -no-pie saves relocating every
# prebuilt object at each start.
$(PRODUCTS)/frostlua: $(OBJECTS) main.o
	$(CC_LINK) -no-pie -rdynamic -o $@ main.o $(LINK_INPUTS)

# The version is the one that programs ask of Debian's liblua5.1.so.0.
exports.map:
	echo 'LUA_5.1 { global: lua*; local: *; };' > $@

# `dlclose` must leave it loaded, since threads may still need its code. Copies of it take their
# symbols from the first image, so those are bound at once, and they know the file by its build ID.
# Sorting keeps the data without addresses apart, in pages that the copies can share.
$(PRODUCTS)/libfrostlua.so: $(OBJECTS) exports.map
	$(CC_LINK) -shared -Wl,-soname,libfrostlua.so -Wl,-Bsymbolic-functions -Wl,-z,nodelete \
	    -Wl,-z,now -Wl,--build-id -Wl,--version-script=exports.map -Wl,--sort-section=name \
	    -o $@ $(LINK_INPUTS)

# Small files under the names of LuaJIT and Lua 5.1, which lead to the two above. They find them in
# a build, and from `lib/frostlua/drop-in`.
STAND_IN = $(CC) -O2 -shared -fPIC -o $@ -Wl,-soname,$(@F) -Wl,-Bsymbolic-functions \
           -Wl,-rpath,'$$ORIGIN/..:$$ORIGIN/../..' -Wl,--no-as-needed $(PRODUCTS)/libfrostlua.so

$(DROP_IN):
	mkdir -p $@

$(DROP_IN)/libluajit-5.1.so.2: $(PRODUCTS)/libfrostlua.so | $(DROP_IN)
	$(STAND_IN) -I$(CAPI)/include $(CAPI)/drop_in/library.c -ldl

$(DROP_IN)/liblua5.1.so.0: $(PRODUCTS)/libfrostlua.so | $(DROP_IN)
	$(STAND_IN) -Wl,--version-script=exports.map

$(DROP_IN)/luajit $(DROP_IN)/lua5.1: | $(DROP_IN)
	$(CC) -O2 -o $@ $(CAPI)/drop_in/command.c
