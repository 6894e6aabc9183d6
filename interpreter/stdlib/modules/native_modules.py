"""The one way from `require` and `package.loadlib` to functions in shared libraries."""
from interpreter.objects.functions import W_Function
from interpreter.vm.runtime import Runtime

# Where loading failed, in the words of `package.loadlib`.
NOT_ENABLED = "absent"
NO_LIBRARY = "open"
NO_SYMBOL = "init"

REFUSAL = "dynamic libraries not enabled; check your Lua installation"


class NativeLoadError(Exception):
    def __init__(self, message, stage):
        # type: (str, str) -> None
        self.message = message
        self.stage = stage


class NativeLoader(object):
    """Refuses every library. `install_loader` takes a subclass that does not."""

    def load(self, runtime, path, symbol):
        # type: (Runtime, str, str) -> W_Function
        raise NativeLoadError(REFUSAL, NOT_ENABLED)

    def share_symbols(self, runtime, path):
        # type: (Runtime, str) -> None
        raise NativeLoadError(REFUSAL, NOT_ENABLED)

    def read_array(self, runtime, path, symbol):
        # type: (Runtime, str, str) -> str
        return None


class _Installed(object):
    def __init__(self):
        # type: () -> None
        self.loader = NativeLoader()


_installed = _Installed()


def install_loader(loader):
    # type: (NativeLoader) -> None
    """At translation time."""
    _installed.loader = loader


def load_c_function(runtime, path, symbol):
    # type: (Runtime, str, str) -> W_Function
    """Raises NativeLoadError."""
    return _installed.loader.load(runtime, path, symbol)


def share_symbols(runtime, path):
    # type: (Runtime, str) -> None
    """Loads a library for later ones to link against. Raises NativeLoadError."""
    _installed.loader.share_symbols(runtime, path)


def read_array(runtime, path, symbol):
    # type: (Runtime, str, str) -> str
    """The bytes of a library's symbol, or without a path the program's. None if it has none."""
    return _installed.loader.read_array(runtime, path, symbol)
