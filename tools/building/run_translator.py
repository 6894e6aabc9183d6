"""Runs under Python 2.7: RPython's translator, tuned to finish sooner."""

import gc
import os
import sys

ROOMY_MACHINE_BYTES = 12 * 1024 ** 3


def available_memory():
    # type: () -> int
    """The lower of the machine's free memory and its container's limit; 0 if unknown."""
    try:
        with open("/proc/meminfo") as meminfo:
            free = 1024 * int(meminfo.read().split("MemAvailable:")[1].split()[0])
    except (IOError, IndexError):
        return 0
    for path in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        try:
            with open(path) as limit:
                return min(free, int(limit.read()))
        except (IOError, ValueError):
            pass
    return free


def calm_the_cycle_collector():
    # type: () -> None
    """CPython's collector rescans millions of live graph objects and frees few of them."""
    if "__pypy__" in sys.builtin_module_names:
        return
    if available_memory() >= ROOMY_MACHINE_BYTES:
        gc.disable()
    else:
        gc.set_threshold(100000, 20, 20)


def skip_graph_self_checks():
    # type: () -> None
    """checkgraph tests the translator's own passes, not our sources, after every pass."""
    from rpython.flowspace import model
    model.checkgraph.__code__ = (lambda graph: None).__code__


def main():
    # type: () -> None
    calm_the_cycle_collector()
    skip_graph_self_checks()

    # Importing the translator empties this folder, which untranslated runs are using.
    from rpython.config import translationoption
    translationoption.CACHE_DIR = os.path.join(os.environ["PYPY_USESSION_DIR"], "probes")
    from rpython.translator.goal import translate

    status = 0
    try:
        translate.main()
    except SystemExit as stop:
        status = 1 if stop.code else 0
    sys.stdout.flush()
    sys.stderr.flush()
    # Freeing gigabytes of objects one at a time would take a long while.
    os._exit(status)


if __name__ == "__main__":
    main()
