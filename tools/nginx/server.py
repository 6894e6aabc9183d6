"""An nginx on a free port of loopback, which touches no file outside its own folder."""

import os
import platform
import re
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Callable, Iterator, List, Optional

from tools.building import system_packages

# What a configuration listens on, and connects to.
ADDRESS = "127.0.0.1:8080"
PATIENCE_SECONDS = 120


class Server:
    def __init__(self, process: "subprocess.Popen[bytes]", folder: Path, port: int) -> None:
        self.process = process
        self.folder = folder
        self.port = port

    def log(self) -> str:
        return (self.folder / "error.log").read_text(errors="replace")

    def workers(self) -> List[int]:
        return [int(pid) for pid in re.findall(r"start worker process (\d+)", self.log())
                if Path("/proc", pid).exists()]

    def wait_until(self, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"nginx has ended or is stuck:\n{self.log()}")
            time.sleep(0.02)

    def reload(self) -> None:
        """Returns once the old workers are gone."""
        old = set(self.workers())
        self.process.send_signal(signal.SIGHUP)
        self.wait_until(lambda: old.isdisjoint(self.workers()))


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _configure(folder: Path, root: Path, port: int) -> None:
    text = (folder / "nginx.conf").read_text()
    text = text.replace(ADDRESS, f"127.0.0.1:{port}").replace("/usr/lib/", f"{root}/usr/lib/")
    (folder / "unpacked.conf").write_text(text)


@contextmanager
def running(folder: Path, drop_in: Optional[Path], lua_path: str = "") -> Iterator[Server]:
    """Of `nginx.conf` in the folder. Without a drop-in, it runs on LuaJIT."""
    root, port = system_packages.unpacked(system_packages.NGINX), _free_port()
    _configure(folder, root, port)
    libraries = [root / prefix / f"{platform.machine()}-linux-gnu" for prefix in ("usr/lib", "lib")]
    environment = {
        "LD_LIBRARY_PATH": ":".join(map(str, [drop_in, *libraries] if drop_in else libraries)),
        "LUA_PATH": f"{root}/usr/share/lua/5.1/?.lua;{lua_path}"}
    # Root's workers would otherwise run as a user who cannot read these folders.
    settings = "daemon off; env LUA_PATH;" + (" user root;" if os.geteuid() == 0 else "")
    with (folder / "error.log").open("ab") as log:
        process = subprocess.Popen(
            [root / "usr/sbin/nginx", "-p", f"{folder}/", "-c", "unpacked.conf", "-g", settings],
            env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
            start_new_session=True)
    try:
        server = Server(process, folder, port)
        server.wait_until(server.workers)
        yield server
        process.send_signal(signal.SIGQUIT)
        process.wait(PATIENCE_SECONDS)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
