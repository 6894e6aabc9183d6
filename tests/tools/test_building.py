"""The parts of the build that decide what is built, what is kept and what is reported."""

import os
import subprocess
import time

import pytest

from tools.building import build_log, cache, snapshot, toolchain
from tools.building.errors import BuildError
from tools.building.locations import cache_folder
from tools.building.variants import VARIANTS


def test_snapshots_hold_only_sources_of_the_work_tree_or_of_a_revision(tmp_path):
    sources = {"targetlua.py": b"old", "interpreter/capi/shim.c": b"c", "jit/driver.py": b"py"}
    snapshot.write({**sources, "jit/driver.pyc": b"", "tests/test_x.py": b""}, tmp_path)
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Start"]):
        subprocess.run(git + command, cwd=tmp_path, check=True, capture_output=True)
    (tmp_path / "targetlua.py").write_text("new")

    assert snapshot.of_revision(tmp_path, "HEAD") == sources
    assert snapshot.of_work_tree(tmp_path) == {**sources, "targetlua.py": b"new"}
    with pytest.raises(BuildError, match="cannot read revision nowhere"):
        snapshot.of_revision(tmp_path, "nowhere")


def test_the_cache_key_follows_sources_variant_and_flags(monkeypatch):
    translator = toolchain.translator()

    def key(sources, variant="jit"):
        return cache.key(sources, VARIANTS[variant], translator)

    first = key({"a": b"bc"})
    assert key({"a": b"bc"}) == first
    assert first not in (key({"a": b"bd"}), key({"ab": b"c"}), key({"a": b"bc"}, "nojit"))
    monkeypatch.setenv("CFLAGS", "-DOTHER")
    assert key({"a": b"bc"}) != first


def test_trimming_drops_the_builds_used_longest_ago(tmp_path, monkeypatch):
    monkeypatch.setenv("FROSTLUA_CACHE", str(tmp_path))
    for last_used, name in enumerate(["old", "recent", "latest"]):
        (cache_folder("builds", name) / "frostlua").write_bytes(b"x" * 100)
        os.utime(cache_folder("builds", name), (last_used, last_used))
    os.utime(cache_folder("work", "abandoned"), (0, 0))
    cache_folder("work", "running")
    os.utime(cache_folder("pythons", "outdated"), (0, 0))
    last_week = time.time() - 7 * 24 * 3600
    os.utime(cache_folder("pythons", "current"), (last_week, last_week))

    cache.trim(max_bytes=250)

    assert sorted(os.listdir(tmp_path / "builds")) == ["latest", "recent"]
    assert os.listdir(tmp_path / "work") == ["running"]
    assert os.listdir(tmp_path / "pythons") == ["current"]


@pytest.mark.parametrize("log, failure", [
    ("noise\n[translation:info] Error:\n frame\n[translation:ERROR] UnionError:\nat line 3\n"
     "[translation] batch mode, not calling interactive helpers\n",
     "frame\nUnionError:\nat line 3"),
    ("noise\nshim.c: In function 'f':\nshim.c:3:1: error: expected ';'\n",
     "shim.c: In function 'f':\nshim.c:3:1: error: expected ';'"),
    ("Traceback:\nImportError: No module named x\n", "Traceback:\nImportError: No module named x"),
])
def test_a_failed_build_shows_its_cause(log, failure):
    assert build_log.failure_in(log).strip() == failure
