"""The translation target. Run with Python 2.7, it is the untranslated interpreter."""
import sys
from typing import Any, Callable, List, Tuple

import toolchain
from interpreter.cli.main import main
from interpreter.memory import heap
from interpreter.process import c_stack
from interpreter.vm.collection import stand_in
from jit import installing, parameters
from jit.reporting import events

connect_callbacks = installing.install()


def start_process():
    # type: () -> None
    """What the command and each machine of the library do first."""
    heap.follow_system_limits()
    parameters.set_defaults()
    connect_callbacks()
    events.start()


def entry_point(argv):
    # type: (List[str]) -> int
    start_process()
    parameters.set_enabled(True)
    return main(argv)


def target(driver, arguments):
    # type: (Any, List[str]) -> Tuple[Callable[[List[str]], int], None]
    driver.exe_name = "frostlua"
    if hasattr(driver.config.translation, "jit_opencoder_model"):
        driver.config.translation.suggest(jit_opencoder_model="big")
    toolchain.install(driver.config.translation.jit)
    # Here and below, since an untranslated run would start the C compiler to import them.
    from interpreter.capi import linking
    linking.link(start_process)
    if driver.config.translation.jit:
        parameters.policy.has_jit = True
    return entry_point, None


def jitpolicy(driver):
    # type: (Any) -> Any
    from rpython.jit.codewriter.policy import JitPolicy
    from jit.reporting.hooks import Hooks
    return JitPolicy(Hooks())


if __name__ == "__main__":
    heap.stand_in = stand_in
    c_stack.claim_for_python()
    sys.exit(entry_point(sys.argv))
