"""Declarators: the stars, brackets and parameters around a name."""
from typing import List

from interpreter.ffi.declarations.attributes import AttributeParser, Attributes
from interpreter.ffi.declarations.specifiers import QUALIFIERS, Specifiers
from interpreter.ffi.declarations.tokens import MAX_DEPTH, NAME, Token
from interpreter.ffi.types import derived
from interpreter.ffi.types.model import (
    MAX_SIZE, UNKNOWN, VARIABLE, Array, CType, Function, Reference, Void)

# Whether a declarator has a name.
NAMED, UNNAMED, EITHER = range(3)
BAD_SIZE = "size of C type is unknown or too large"


class _Step(object):
    """One star, or one pair of brackets or parentheses."""

    def __init__(self, token):
        # type: (Token) -> None
        self.token = token
        self.qualifiers = 0
        self.is_short = False
        self.length = UNKNOWN
        self.parameters = []  # type: List[CType]
        self.is_variadic = False

    def apply_to(self, ctype):
        # type: (CType) -> CType
        word, plain = self.token.word, ctype.plain
        if word == "(":
            if isinstance(plain, Function) or isinstance(plain, Array):
                raise self.token.error("invalid C type")
            return Function(ctype, self.parameters, self.is_variadic)
        if isinstance(plain, Reference):
            raise self.token.error("invalid C type")
        if word == "[":
            size = ctype.size()
            if size < 0 or ctype.variable_item_size() >= 0 or size * self.length > MAX_SIZE:
                raise self.token.error(BAD_SIZE)
            return derived.array_of(ctype, self.length)
        if word != "*":
            return derived.reference_to(ctype)
        if self.is_short:
            return derived.qualified(derived.short_pointer_to(ctype), self.qualifiers)
        return derived.qualified(derived.pointer_to(ctype), self.qualifiers)


class Declarator(object):
    """`token` is its name, or the place where that would stand."""

    def __init__(self, attributes, token):
        # type: (Attributes, Token) -> None
        self.attributes = attributes
        self.token = token
        self.name = ""
        self.ctype = None  # type: CType

    def aligned_type(self):
        # type: () -> CType
        alignment = self.attributes.alignment
        return self.ctype if alignment == 0 else derived.aligned(self.ctype, alignment)


class DeclaratorParser(AttributeParser):
    def specifiers(self, may_have_storage):
        # type: (bool) -> Specifiers
        raise NotImplementedError

    def type_name(self):
        # type: () -> CType
        return self.declarator(self.specifiers(False), UNNAMED).aligned_type()

    def declarator(self, specifiers, naming):
        # type: (Specifiers, int) -> Declarator
        base = specifiers.ctype(self.token)
        found = Declarator(specifiers.attributes.copy(), self.token)
        steps = self._steps(found, naming)
        if len(steps) > MAX_DEPTH:
            raise self.token.error("declaration has too many levels")
        found.ctype = found.attributes.resized(base, found.token)
        for step in steps:
            found.ctype = step.apply_to(found.ctype)
        return found

    def _steps(self, found, naming):
        # type: (Declarator, int) -> List[_Step]
        """In the order in which they apply to the type of the specifiers."""
        self.descend()
        steps = []  # type: List[_Step]
        inner = []  # type: List[_Step]
        suffixes = []  # type: List[_Step]
        self.attributes(found.attributes)
        while self.token.word == "*" or self.token.word == "&" or self.token.word == "&&":
            steps.append(self._pointer(found))
        token = found.token = self.token
        if self.accept("("):
            self.attributes(found.attributes)
            if naming != NAMED and (self.at_type() or self.token.word in [")", "..."]):
                suffixes.append(self._parameters(token))
            else:
                inner = self._steps(found, naming)
                self.expect(")")
        elif naming == NAMED or naming == EITHER and token.kind == NAME:
            found.name = self.expect_name().text
        while self.token.word == "[" or self.token.word == "(":
            token = self.advance()
            suffixes.append(self._length(token) if token.word == "[" else self._parameters(token))
        self.attributes(found.attributes)
        suffixes.reverse()
        self.ascend()
        return steps + suffixes + inner

    def _pointer(self, found):
        # type: (Declarator) -> _Step
        step = _Step(self.advance())
        while True:
            self.attributes(found.attributes)
            if self.token.word in QUALIFIERS:
                step.qualifiers |= QUALIFIERS[self.advance().word]
            elif self.accept("__ptr32"):
                step.is_short = True
            else:
                return step

    def _length(self, opening):
        # type: (Token) -> _Step
        step = _Step(opening)
        while self.token.word in QUALIFIERS or self.token.word == "static":
            self.advance()
        if self.accept("?"):
            step.length = VARIABLE
        elif self.token.word != "]":
            token = self.token
            step.length = self.integer().word
            if not 0 <= step.length <= MAX_SIZE:
                raise token.error(BAD_SIZE)
        self.expect("]")
        return step

    def _parameters(self, opening):
        # type: (Token) -> _Step
        step = _Step(opening)
        while self.token.word != ")":
            if self.accept("..."):
                step.is_variadic = True
                break
            parameter = self.declarator(self.specifiers(True), EITHER)
            ctype, plain = parameter.ctype, parameter.ctype.plain
            if isinstance(plain, Void):
                if parameter.name or step.parameters:
                    raise parameter.token.error("invalid C type")
                break
            if isinstance(plain, Array):
                ctype = derived.pointer_to(plain.element)
            elif isinstance(plain, Function):
                ctype = derived.pointer_to(plain)
            step.parameters.append(ctype)
            if not self.accept(","):
                break
        self.expect(")")
        return step
