"""The one way from `require` and `package.loadlib` to functions in shared libraries."""
from interpreter.objects.functions import W_Function
from interpreter.vm.runtime import Runtime

# Where loading failed, in the words of `package.loadlib`.
NOT_ENABLED = "absent"
NO_LIBRARY = "open"
NO_SYMBOL = "init"


class NativeLoadError(Exception):
    def __init__(self, message, stage):
        # type: (str, str) -> None
        self.message = message
        self.stage = stage


class NativeLoader(object):
    """Refuses every library. `install_loader` takes a subclass that does not."""

    def load(self, runtime, path, symbol):
        # type: (Runtime, str, str) -> W_Function
        raise NativeLoadError("dynamic libraries not enabled; check your Lua installation",
                              NOT_ENABLED)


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
