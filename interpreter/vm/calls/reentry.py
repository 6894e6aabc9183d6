"""Lets the code beneath calls make one: any call can end in a message handler, or in a finalizer.

`protection.py` puts its `call_protected` here as it is imported.
"""
from typing import TYPE_CHECKING, Callable, List

if TYPE_CHECKING:
    from interpreter.objects.values import W_Root
    from interpreter.vm.runtime import Runtime

call_protected = None  # type: Callable[[Runtime, W_Root, List[W_Root], W_Root], W_Root]
