"""Sends requests to a server, and measures its one worker."""

import os
import random
import re
import socket
import time
import zlib
from pathlib import Path
from typing import List

from tools.nginx.server import Server

COUNTRIES = "US DE FR GB JP BR IN CA AU ES IT NL".split()
PLANS = "free pro team enterprise".split()
METHODS = "GET GET GET POST PUT DELETE".split()
SERVICES = "users orders billing search media admin cart auth".split()


def requests_for(case: str, count: int) -> List[bytes]:
    generator = random.Random(1)
    pick, below = generator.choice, generator.randrange
    return [(f"{pick(METHODS)} /{case}/{pick(SERVICES)}/{below(9999)}?version={below(50)}"
             f"&bucket={below(100)}&size={below(5000)} HTTP/1.1\r\n"
             f"Host: tenant{below(20)}.test\r\nCountry: {pick(COUNTRIES)}\r\n"
             f"Plan: {pick(PLANS)}\r\nUser-Agent: bench\r\n\r\n").encode() for _ in range(count)]


class Client:
    def __init__(self, server: Server, connection_count: int) -> None:
        [worker] = server.workers()
        # On the client's core, which it does not preempt, the worker finds a whole round waiting.
        # Otherwise its time depends on how often it sleeps.
        core = {min(os.sched_getaffinity(0))}
        os.sched_setaffinity(0, core)
        os.sched_setaffinity(worker, core)
        os.sched_setscheduler(worker, os.SCHED_BATCH, os.sched_param(0))
        self._worker = Path("/proc", str(worker))
        self._connections = [socket.create_connection(("127.0.0.1", server.port))
                             for _ in range(connection_count)]
        self.checksum = 0
        # Of each round, in which every connection has one request.
        self.seconds: List[float] = []

    def send(self, requests: List[bytes]) -> None:
        for start in range(0, len(requests), len(self._connections)):
            pairs = list(zip(self._connections, requests[start:start + len(self._connections)]))
            began = time.perf_counter()
            for connection, request in pairs:
                connection.sendall(request)
            responses = [_response(connection) for connection, _ in pairs]
            self.seconds.append(time.perf_counter() - began)
            for response in responses:
                self.checksum = zlib.crc32(response.partition(b"\r\n\r\n")[2], self.checksum)

    def processor_seconds(self) -> float:
        return int((self._worker / "schedstat").read_text().split()[0]) / 1e9

    def peak_bytes(self) -> int:
        [peak] = re.findall(r"VmHWM:\s*(\d+)", (self._worker / "status").read_text())
        return int(peak) << 10

    def close(self) -> None:
        for connection in self._connections:
            connection.close()


def _response(connection: socket.socket) -> bytes:
    response = b""
    while not response.endswith(b"\r\n0\r\n\r\n"):
        piece = connection.recv(65536)
        response += piece
        if not piece or not response.startswith(b"HTTP/1.1 200"):
            raise RuntimeError(f"a request has failed: {response!r}")
    return response
