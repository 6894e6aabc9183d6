# docs/contributing.md describes every target and variable.
PYTHON ?= python3
PREFIX ?= /usr/local
BUILDING = $(PYTHON) -m tools.building
OPTIONS = $(if $(RPYTHON),--rpython '$(RPYTHON)') $(if $(REV),--revision '$(REV)') \
          $(if $(OUT),--output '$(OUT)') $(if $(KEEP),--keep)
BINARY = $(or $(FROSTLUA),$(or $(OUT),build)/frostlua)

ifneq ($(shell $(PYTHON) -c 'import sys; print(sys.version_info >= (3, 9))' 2>/dev/null),True)
$(error `$(PYTHON)` is missing or older than 3.9. Run `sudo apt-get install python3`, \
        or name another with `make PYTHON=/path/to/python3`)
endif

.PHONY: jit untrained nojit asserts annotate rtype binary run setup lint typecheck test \
        test-untranslated bench bench-nginx fuzz install uninstall wheel clean
.NOTPARALLEL:

jit untrained nojit asserts annotate rtype:
	@$(BUILDING) translate $@ $(OPTIONS)

# FROSTLUA names a binary that is already built.
binary: $(if $(FROSTLUA),,jit)

run: binary
	@'$(BINARY)' examples/rules.lua

setup:
	@$(BUILDING) setup tests nginx translator checkers

lint typecheck:
	@$(BUILDING) $@

test: setup lint typecheck binary
	@FROSTLUA='$(BINARY)' $(BUILDING) pytest -n auto $(ARGS)

test-untranslated:
	@$(BUILDING) pytest -n auto -m 'not native' $(ARGS)

bench: binary
	@$(BUILDING) setup benchmarks
	@$(PYTHON) -m tools.benchmarks --frostlua '$(BINARY)' $(if $(AWFY),--awfy '$(AWFY)') \
	    $(if $(LUAJIT_BENCH),--luajit-bench '$(LUAJIT_BENCH)') \
	    $(if $(CHECKOUTS),--checkouts '$(CHECKOUTS)') $(ARGS)

bench-nginx: binary
	@$(PYTHON) -m tools.nginx --frostlua '$(BINARY)' \
	    $(if $(CHECKOUTS),--checkouts '$(CHECKOUTS)') $(ARGS)

install: binary
	@$(PYTHON) -m tools.packaging install '$(DESTDIR)$(PREFIX)' --frostlua '$(BINARY)'

uninstall:
	@$(PYTHON) -m tools.packaging uninstall '$(DESTDIR)$(PREFIX)'

wheel: binary
	@$(PYTHON) -m tools.packaging wheel '$(or $(DIST),dist)' --frostlua '$(BINARY)'

fuzz: binary
	@$(PYTHON) -m tools.fuzzing --frostlua '$(BINARY)' $(ARGS)

clean:
	rm -rf build
