"""Every change to RPython, made in memory at translation time. `changes.py` says how to write one.

The modules in the `jit_*` folders change only a build with a JIT, and the others every build.
They may import any other package; only `targetlua.py` imports this one.
"""
import importlib
import pkgutil

from toolchain import changes

JIT_PACKAGES = ["toolchain.jit_repairs", "toolchain.jit_features", "toolchain.jit_speed"]


def install(has_jit):
    # type: (bool) -> None
    """Imports the modules itself, since an untranslated run needs none of them."""
    for package_name in [__name__, "toolchain.collector"] + (JIT_PACKAGES if has_jit else []):
        package = importlib.import_module(package_name)
        for _, name, is_package in pkgutil.iter_modules(package.__path__):  # type: ignore
            if not is_package:
                importlib.import_module("%s.%s" % (package_name, name))
    changes.make_all()
