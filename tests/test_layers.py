"""Each package imports only what its `__init__.py` allows. Imports for type comments are free."""

import ast
import graphlib
import re

import pytest

from tests.support.interpreters import CHECKOUT

PACKAGES = {path.parent.name: path.parent for path in [
    *CHECKOUT.glob("interpreter/*/__init__.py"), CHECKOUT / "jit/__init__.py"]}


def allowed_in(package):
    declaration = re.search(r"May import: (.*)", (PACKAGES[package] / "__init__.py").read_text(),
                            re.DOTALL)
    assert declaration, f"{package}/__init__.py does not say what it may import"
    return re.findall(r"`([\w.]+)`", declaration[1])


def imports_under(node):
    """Each import as its module and its name, without `interpreter.` in front."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.ImportFrom):
            yield from ((child.module.removeprefix("interpreter."), alias.name)
                        for alias in child.names)
        elif isinstance(child, ast.Import):
            yield from ((alias.name.removeprefix("interpreter."), "") for alias in child.names)
        elif not (isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"):
            yield from imports_under(child)


def modules_of(package):
    for path in sorted(PACKAGES[package].rglob("*.py")):
        yield path.relative_to(PACKAGES[package].parent).as_posix(), ast.parse(path.read_text())


@pytest.mark.parametrize("package", PACKAGES)
def test_a_package_imports_what_it_may(package):
    allowed = tuple(f"{name}." for name in [package, *allowed_in(package)])
    assert [(file, module) for file, tree in modules_of(package)
            for module, name in imports_under(tree)
            if module.split(".")[0] in [*PACKAGES, "interpreter", "toolchain"]
            and not f"{module}.{name}.".startswith(allowed)] == []


def test_whole_packages_are_allowed_one_way_only():
    layers = {package: set(allowed_in(package)) & set(PACKAGES) for package in PACKAGES}
    assert set(graphlib.TopologicalSorter(layers).static_order()) == set(PACKAGES)


@pytest.mark.parametrize("package", PACKAGES)
def test_no_import_hides_in_a_function(package):
    assert {(file, module) for file, tree in modules_of(package)
            for function in ast.walk(tree) if isinstance(function, ast.FunctionDef)
            for module, _ in imports_under(function)} == set()
