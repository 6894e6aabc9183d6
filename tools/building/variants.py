"""The kinds of build."""

from dataclasses import dataclass
from typing import Optional, Tuple


@dataclass(frozen=True)
class Variant:
    name: str
    translator_options: Tuple[str, ...]
    c_flags: Tuple[str, ...] = ()
    # Relative to the checkout. None for a variant that only checks the sources.
    default_output: Optional[str] = None
    # Compiles the C twice: the second time with a profile of the first.
    is_trained: bool = False


VARIANTS = {variant.name: variant for variant in (
    Variant("jit", ("--opt=jit", "--source"), ("-O2",), "build", is_trained=True),
    Variant("untrained", ("--opt=jit", "--source"), ("-O2",), "build/untrained"),
    Variant("nojit", ("--opt=2", "--source"), ("-O1",), "build/nojit"),
    Variant("asserts", ("--opt=2", "--source"), ("-O1", "-g1", "-DRPY_ASSERT", "-DRPY_LL_ASSERT"),
            "build/asserts"),
    # These see the configuration of the JIT build, but stop before the JIT is generated.
    Variant("annotate", ("--opt=jit", "--annotate", "--keepgoing")),
    Variant("rtype", ("--opt=jit", "--rtype", "--keepgoing")),
)}
