"""Debian's nginx, unchanged. LuaJIT runs the same tests, so they expect its answers."""

import re
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pytest

from tests.support.interpreters import CHECKOUT, DROP_IN, NATIVE_BINARY
from tools.nginx.server import running

ANSWERS = {
    "/user?user=ann": "ann",
    "/subrequests": "1 2 3 302",
    "/cosocket": "wrapped plain",
    "/threads": "one two on purpose 1",
    "/timers": "1 2 3",
    "/regex?text=ab12cd3": "ab+cd 12 ab87cd6",
    "/filtered?name=abc": "CBA\n",
    "/thread_pool": "3 table",
}


@contextmanager
def serving(site, drop_in, tmp_path):
    with running(shutil.copytree(site, tmp_path / "site"), drop_in) as server:
        yield server
    assert re.findall(r"\[(?:crit|emerg|alert)\](?!.*lua_code_cache).*", server.log()) == []


@pytest.fixture(params=["frostlua", "LuaJIT"])
def server(request, native, tmp_path):
    drop_in = DROP_IN if request.param == "frostlua" else None
    with serving(Path(__file__).parent / "site", drop_in, tmp_path) as server:
        assert text(server, "/engine") == request.param
        yield server


def ask(server, path, method="GET", **options):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=120)) as connection:
        connection.request(method, path, **options)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response


def text(server, path, **options):
    response = ask(server, path, **options)
    assert response.status == 200, server.log()
    return response.text


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def test_handlers_answer_alike_until_they_are_compiled(server):
    paths = list(ANSWERS) * 1200
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda path: text(server, path), paths))
    assert answers == [ANSWERS[path] for path in paths]


def test_phases(server):
    assert [ask(server, f"/user?refuse={code}").status for code in (403, 404)] == [403, 404]
    assert ask(server, "/filtered?name=a").headers["phase"] == "rewrite"
    assert text(server, "/body", method="POST", body="word=a%20b") == "a b"


def test_an_error_ends_only_its_request(server):
    assert ask(server, "/fail").status == 500
    assert re.search(r"handlers.lua:\d+: on purpose\nstack traceback:", server.log())
    assert ask(server, "/redirect?to=/a%0Db").status == 500
    assert 'unsafe byte "0x0d" in redirect uri' in server.log()
    assert ask(server, "/redirect?to=/a").headers["location"] == "/a"


def test_workers_share_a_dictionary(server):
    with ThreadPoolExecutor(8) as pool:
        counts = pool.map(lambda _: int(text(server, "/count?key=k")), range(500))
        assert sorted(counts) == list(range(1, 501))


def test_without_the_code_cache_each_request_has_a_new_state(server):
    assert {text(server, "/uncached") for _ in range(30)} == {"before table"}
    edit(server.folder / "uncached.lua", "before", "after")
    assert text(server, "/uncached") == "after table"


def test_reloads_start_new_workers_with_new_code(server):
    generation, everyone = "first", set()
    for count, following in enumerate(["second", "third", "fourth"], 1):
        server.wait_until(lambda: len(text(server, "/workers").split()) == 3)
        assert list(map(int, text(server, "/workers").split())) == server.workers()
        everyone.update(server.workers())
        assert text(server, "/count?key=k") == str(count)
        edit(server.folder / "handlers.lua", f'"{generation}"', f'"{following}"')
        server.reload()
        generation = text(server, "/generation")
        assert generation == following
    assert len(everyone) == 9


def test_the_example_reloads_good_rules_and_survives_bad_ones(native, tmp_path):
    with serving(CHECKOUT / "examples" / "nginx", DROP_IN, tmp_path) as server:
        assert "frostlua" in text(server, "/admin", headers={"Role": "admin"})
        for _ in range(50):
            assert [ask(server, "/admin/users").status, ask(server, "/orders/1", "DELETE").status,
                    ask(server, "/", "PUT", headers={"Content-Length": "100001"}).status,
                    ask(server, "/orders/1").status] == [403, 405, 413, 200]
        edit(server.folder / "rules.lua", "403", "404")
        server.reload()
        assert ask(server, "/admin").status == 404
        edit(server.folder / "rules.lua", '"above"', '"abvoe"')
        server.process.send_signal(signal.SIGHUP)
        server.wait_until(lambda: "rule 3: no test 'abvoe'" in server.log())
        assert ask(server, "/admin").status == 404


def test_the_benchmark_gives_figures_for_both_engines(native):
    done = subprocess.run(
        [sys.executable, "-m", "tools.nginx", "--frostlua", NATIVE_BINARY, "--requests=3000",
         "--runs=1"], cwd=CHECKOUT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    rows = re.findall(r"^\| (\w+) \| 1.1 (?:\| [\d.]+, [\d.() ]+){4}\|$", done.stdout, re.M)
    assert rows == ["hello", "everyday"]
