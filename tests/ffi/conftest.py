from pathlib import Path

import pytest

from tests.c_api.compiling import output_of


@pytest.fixture(scope="session")
def callees(tmp_path_factory):
    """The path of `callees.c` as a library."""
    library = tmp_path_factory.mktemp("ffi") / "libcallees.so"
    output_of("gcc", "-O2", "-Wall", "-Werror", "-shared", "-fPIC", "-pthread",
              Path(__file__).parent / "callees.c", "-o", library)
    return str(library)
