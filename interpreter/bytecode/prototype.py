"""What the compiler makes of one function. A prototype belongs to no runtime."""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.objects import watching
from interpreter.objects.values import W_Root

# Whether a chunk may have LuaJIT's literals of cdata, such as 1LL, which Lua 5.1 refuses.
NO_CDATA, CDATA_AFTER_FFI, ANY_CDATA = range(3)


class Source(object):
    """A chunk's text, kept for `string.dump`, and its name as given and as errors show it."""
    _immutable_fields_ = ["text", "name", "short_name", "follows_luajit", "first_line"]

    def __init__(self, text, name, short_name, follows_luajit, first_line=1, literals=ANY_CDATA):
        # type: (str, str, str, bool, int, int) -> None
        self.text = text
        self.name = name
        self.short_name = short_name
        self.follows_luajit = follows_luajit
        self.first_line = first_line
        self.literals = literals
        self.has_cdata = False


class Extent(object):
    """Where a function is in its source: text[start:end], which starts on `line`.

    `ordinal` numbers the functions of a chunk in the order in which they start; the chunk is 0.
    """

    def __init__(self, ordinal, start, line, is_method):
        # type: (int, int, int, bool) -> None
        self.ordinal = ordinal
        self.start = self.end = start
        self.line = line
        self.is_method = is_method


class Variable(object):
    """A local variable, which is in `register` for start_pc <= pc < end_pc."""
    _immutable_fields_ = ["name", "reassigned?"]

    def __init__(self, name):
        # type: (str) -> None
        self.name = name
        self.register = 0
        self.start_pc = 0
        self.end_pc = 0
        self.captured = False
        self.is_named = True  # False in translated bytecode, where `debug` does not see it
        # What the VM has seen of this variable's cells.
        self.reassigned = False
        self.cells_made = 0
        self.watchers = None  # type: watching.Watchers
        self.watches_nil = False  # whether giving a cell its first value counts too

    def is_at(self, register, pc):
        # type: (int, int) -> bool
        return self.register == register and self.start_pc <= pc < self.end_pc

    def note_reassignment(self):
        # type: () -> None
        if not self.reassigned:
            self.reassigned = True
            watching.notify(self.watchers)


class Upvalue(object):
    """Where a new closure finds a cell: in a register or an upvalue of the enclosing function."""
    _immutable_fields_ = ["variable", "in_register", "index"]

    def __init__(self, variable, in_register, index):
        # type: (Variable, bool, int) -> None
        self.variable = variable
        self.in_register = in_register
        self.index = index


class Prototype(object):
    """The lists are fixed-size. `lines` runs beside `instructions`; a chunk's `first_line` is 0.

    `has_arg` says that a vararg function has the local `arg`, and `fills_arg` that it never uses
    `...`, so that `arg` must be a table of the extra arguments.

    A *deferred* prototype stands for a function of a dump that has not been compiled yet. It has no
    instructions, counts as vararg, and only its source, upvalues, extent and two lines are true.
    """
    _immutable_fields_ = [
        "source", "instructions[*]", "lines[*]", "constants[*]", "children[*]", "upvalues[*]",
        "variables[*]", "parameter_count", "register_count", "is_vararg", "has_arg", "fills_arg",
        "first_line", "last_line", "extent"]

    def __init__(
        self,
        source,  # type: Source
        instructions,  # type: List[int]
        lines,  # type: List[int]
        constants,  # type: List[W_Root]
        children,  # type: List[Prototype]
        upvalues,  # type: List[Upvalue]
        variables,  # type: List[Variable]
        parameter_count,  # type: int
        register_count,  # type: int
        is_vararg,  # type: bool
        has_arg,  # type: bool
        fills_arg,  # type: bool
        first_line,  # type: int
        last_line,  # type: int
        extent,  # type: Extent
    ):
        # type: (...) -> None
        self.source = source
        self.instructions = instructions
        self.lines = lines
        self.constants = constants
        self.children = children
        self.upvalues = upvalues
        self.variables = variables
        self.parameter_count = parameter_count
        self.register_count = register_count
        self.is_vararg = is_vararg
        self.has_arg = has_arg
        self.fills_arg = fills_arg
        self.first_line = first_line
        self.last_line = last_line
        self.extent = extent

    def is_deferred(self):
        # type: () -> bool
        return len(self.instructions) == 0

    def compiled(self):
        # type: () -> Prototype
        """Itself, unless it is deferred. Raises LuaError for a forged dump."""
        return self

    def names_a_global(self):
        # type: () -> bool
        """Inner functions count, since they inherit the environment."""
        for instruction in self.instructions:
            opcode = opcodes.opcode_of(instruction)
            if opcode == opcodes.GETGLOBAL or opcode == opcodes.SETGLOBAL:
                return True
        for child in self.children:
            if child.compiled().names_a_global():
                return True
        return False
