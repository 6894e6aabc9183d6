"""What one runtime has declared. A text that fails to parse declares nothing."""
from typing import Dict, List

from interpreter.ffi.types.model import INCOMPLETE, CType, Enum, Record
from interpreter.ffi.types.primitives import TYPEDEFS

TYPEDEF, CONSTANT, EXTERNAL = range(3)
# Of structs, unions and enums. Each is another guard in traces, so a program that makes them
# without end is stopped, at about the number where LuaJIT stops it.
MAX_TAGGED_TYPES = 65000


class Symbol(object):
    """A CONSTANT has a `value`, and an EXTERNAL a `link_name`."""

    def __init__(self, kind, ctype, value=0, link_name=""):
        # type: (int, CType, int, str) -> None
        self.kind = kind
        self.ctype = ctype
        self.value = value
        self.link_name = link_name


class Scope(object):
    def __init__(self):
        # type: () -> None
        self.symbols = {}  # type: Dict[str, Symbol]
        self.tags = {}  # type: Dict[str, CType]
        self.tagged_types = 0
        for name, ctype in TYPEDEFS.items():
            self.symbols[name] = Symbol(TYPEDEF, ctype)

    def find(self, name):
        # type: (str) -> Symbol
        return self.symbols.get(name, None)


class Changes(object):
    """What one text adds to a scope."""

    def __init__(self, scope):
        # type: (Scope) -> None
        self.scope = scope
        self.former_tagged_types = scope.tagged_types
        self.names = []  # type: List[str]
        self.tags = []  # type: List[str]
        self.defined = []  # type: List[CType]

    def declare(self, name, symbol):
        # type: (str, Symbol) -> None
        """As in LuaJIT, the first declaration of a name stands."""
        if name not in self.scope.symbols:
            self.scope.symbols[name] = symbol
            self.names.append(name)

    def add_tagged_type(self, tag, ctype):
        # type: (str, CType) -> None
        self.scope.tagged_types += 1
        if tag:
            self.scope.tags[tag] = ctype
            self.tags.append(tag)

    def take_back(self):
        # type: () -> None
        self.scope.tagged_types = self.former_tagged_types
        for name in self.names:
            del self.scope.symbols[name]
        for tag in self.tags:
            del self.scope.tags[tag]
        for ctype in self.defined:
            if isinstance(ctype, Record):
                ctype.layout = INCOMPLETE
            elif isinstance(ctype, Enum):
                ctype.constants = None
