"""Short-lived objects give back their descriptors and native memory without being asked."""

import pytest

from tests.test_memory_exhaustion import with_limit

HEAPS = {"small": "", "large": "local heap = {} for i = 1, 1e6 do heap[i] = {i} end ballast = heap"}
DROPPERS = {
    "directory": "for _ in lfs.dir('/') do break end",
    "file, then os.tmpname": "assert(io.open('/dev/null')) os.remove(os.tmpname())",
    "file, then io.tmpfile": "assert(io.open('/dev/null')) assert(io.tmpfile()):close()",
    "file, then loadfile": "assert(io.open('/dev/null')) assert(loadfile('/dev/null'))",
    "file, then lfs.dir": "assert(io.open('/dev/null')) for _ in lfs.dir('.') do end",
}
PEAK = """
local function peak_megabytes()
  local file = assert(io.open("/proc/self/status"))
  return file:read("*a"):match("VmHWM:%s*(%d+)") / 1024, file:close()
end
"""


@pytest.mark.parametrize("heap", HEAPS)
@pytest.mark.parametrize("dropper", DROPPERS)
def test_descriptors_do_not_run_out(native, heap, dropper):
    source = f"""local lfs = require "lfs" {HEAPS[heap]}
        for i = 1, 20000 do {DROPPERS[dropper]} end print("done")"""
    assert with_limit(native, "-n 1024").output(source) == "done\n"


def test_objects_that_live_a_little_longer(native):
    source = """local lfs, recent = require "lfs", {}
        for i = 1, 50000 do recent[i % 20] = select(2, lfs.dir("/")) end print("done")"""
    assert with_limit(native, "-n 1024").output(source) == "done\n"


def test_native_memory_does_not_pile_up(native):
    source = PEAK + """local rex, before = require "rex_pcre2", peak_megabytes()
        for i = 1, 200000 do assert(rex.match("item " .. i, "(\\\\d+)") == tostring(i)) end
        print(peak_megabytes() - before)"""
    assert float(native.output(source)) < 25
