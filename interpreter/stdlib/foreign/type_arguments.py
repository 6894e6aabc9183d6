"""Arguments that are C types, declarations or C values."""
from typing import Dict, List

from rpython.rlib import jit

from interpreter.ffi.data import scalars
from interpreter.ffi.data.mismatches import Mismatch
from interpreter.ffi.data.values import W_Pointer, W_Typed
from interpreter.ffi.declarations import parser, tokens
from interpreter.ffi.declarations.scope import Changes, Scope
from interpreter.ffi.types.model import CType
from interpreter.ffi.types.primitives import INT64
from interpreter.objects.errors import LibraryError
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Root
from interpreter.stdlib.support.arguments import argument, check_any, check_int, wrong_type
from interpreter.vm.runtime import Runtime, RuntimeState

MAX_REMEMBERED_TYPES = 1024


class Declarations(RuntimeState):
    _immutable_fields_ = ["scope"]

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.scope = Scope()
        self.types_by_text = {}  # type: Dict[str, CType]

    @jit.elidable
    def remembered(self, text):
        # type: (str) -> CType
        """A name keeps its meaning, so each answer stays right."""
        return self.types_by_text.get(text, None)

    @jit.dont_look_inside
    def parse(self, text, parameters, is_type_name):
        # type: (str, List[tokens.Token], bool) -> CType
        changes = Changes(self.scope)
        try:
            ctype = parser.parse(changes, text, parameters, is_type_name)
        except tokens.DeclarationError as error:
            raise LibraryError(error.message)
        # Each use of a text with a body makes another type.
        if is_type_name and not parameters and not changes.defined:
            if len(self.types_by_text) >= MAX_REMEMBERED_TYPES:
                self.types_by_text.clear()
            self.types_by_text[text] = ctype
        return ctype


def check_ctype(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> CType
    """It is always the first."""
    w_value = argument(arguments, 1)
    if isinstance(w_value, W_Typed):
        return w_value.known_type()
    if not isinstance(w_value, W_String):
        raise wrong_type(arguments, 1, "C type")
    declarations = runtime.state(Declarations)
    ctype = declarations.remembered(w_value.text())
    return jit.promote(declarations.parse(w_value.text(), [], True) if ctype is None else ctype)


@jit.dont_look_inside
def type_parameters(arguments):
    # type: (List[W_Root]) -> List[tokens.Token]
    """What the arguments after the first put in the place of each `$`."""
    parameters = []  # type: List[tokens.Token]
    for position in range(2, len(arguments) + 1):
        w_value = argument(arguments, position)
        if isinstance(w_value, W_Typed):
            token = tokens.Token(tokens.TYPE, "$", "", w_value.ctype)
        elif isinstance(w_value, W_Number):
            token = tokens.Token(tokens.NUMBER, str(check_int(arguments, position)))
        elif isinstance(w_value, W_String):
            token = tokens.Token(tokens.NAME, w_value.text())
        else:
            raise wrong_type(arguments, position, "type parameter")
        token.is_parameter = True
        parameters.append(token)
    return parameters


def check_word(arguments, position):
    # type: (List[W_Root], int) -> int
    try:
        return scalars.to_integer(INT64, check_any(arguments, position))
    except Mismatch as error:
        raise error.as_bad_argument(position)


def check_pointer(runtime, arguments, position, pointer):
    # type: (Runtime, List[W_Root], int, CType) -> W_Pointer
    try:
        return scalars.to_pointer(runtime, pointer, check_any(arguments, position))
    except Mismatch as error:
        raise error.as_bad_argument(position)
