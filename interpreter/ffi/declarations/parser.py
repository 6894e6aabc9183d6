"""Declarations, and the bodies of structs, unions and enums."""
from typing import Dict, List

from rpython.rlib import jit

from interpreter.ffi.declarations.attributes import Attributes
from interpreter.ffi.declarations.declarators import (
    BAD_SIZE, EITHER, NAMED, Declarator, DeclaratorParser)
from interpreter.ffi.declarations.expressions import Value
from interpreter.ffi.declarations.scope import (
    CONSTANT, EXTERNAL, MAX_TAGGED_TYPES, TYPEDEF, Changes, Symbol)
from interpreter.ffi.declarations.specifiers import (
    BASIC_TYPES, MODIFIERS, QUALIFIERS, STORAGE_CLASSES, Specifiers)
from interpreter.ffi.declarations.tokens import END, NAME, NUMBER, TYPE, Token
from interpreter.ffi.types.layout import NOT_A_BIT_FIELD, Arrangement, Field
from interpreter.ffi.types.model import (
    CONST, INCOMPLETE, WORD, Array, Bool, Constant, CType, Enum, Function, Integral, Layout, Member,
    Record)
from interpreter.ffi.types.names import name_of
from interpreter.ffi.types.primitives import INT32, UINT32

TAG_WORDS = ["struct", "union", "enum"]
_OTHER_FIRST_WORDS = TAG_WORDS + MODIFIERS + STORAGE_CLASSES + ["__attribute__", "__declspec"]


class _Body(object):
    def __init__(self, is_union):
        # type: (bool) -> None
        self.is_union = is_union
        self.fields = []  # type: List[Field]
        self.constants = []  # type: List[Member]


class _Parser(DeclaratorParser):
    def __init__(self, changes, text, parameters, may_declare_tags):
        # type: (Changes, str, List[Token], bool) -> None
        DeclaratorParser.__init__(self, changes, text, parameters)
        self.may_declare_tags = may_declare_tags
        # The stack of `#pragma pack`.
        self.packings = [0]

    # Specifiers

    def _named_type(self):
        # type: () -> CType
        token = self.token
        if token.kind == TYPE:
            return token.ctype
        if token.kind != NAME or token.is_parameter:
            return None
        symbol = self.scope.find(token.text)
        return symbol.ctype if symbol is not None and symbol.kind == TYPEDEF else None

    def at_type(self):
        # type: () -> bool
        word = self.token.word
        return (word in BASIC_TYPES or word in QUALIFIERS or word in _OTHER_FIRST_WORDS or
                self._named_type() is not None)

    def specifiers(self, may_have_storage):
        # type: (bool) -> Specifiers
        found = Specifiers()
        while True:
            self.attributes(found.attributes)
            token = self.token
            word = token.word
            if word in TAG_WORDS:
                found.set_base(self._tagged_type(), token)
                continue
            if word in BASIC_TYPES:
                found.set_base(BASIC_TYPES[word], token)
            elif word in MODIFIERS:
                found.add_modifier(word)
            elif word in QUALIFIERS:
                found.qualifiers |= QUALIFIERS[word]
            elif word in STORAGE_CLASSES:
                if not may_have_storage:
                    raise token.error("bad storage class")
                found.is_typedef |= word == "typedef"
                found.is_static |= word == "static"
            elif found.names_a_type() or self._named_type() is None:
                return found
            else:
                found.base = self._named_type()
            self.advance()

    # Structs, unions and enums

    def _tagged_type(self):
        # type: () -> CType
        self.descend()
        kind = self.advance().word
        attributes = Attributes()
        self.attributes(attributes)
        token = self.token
        ctype = self._find_tag(kind, token, "" if token.word == "{" else self.expect_name().text)
        if self.accept("{"):
            if isinstance(ctype, Record):
                layout = self._record_body(ctype.is_union, attributes)
                self._begin_definition(ctype, ctype.layout is not INCOMPLETE, token)
                ctype.layout = layout
            elif isinstance(ctype, Enum):
                self._begin_definition(ctype, ctype.constants is not None, token)
                self._enum_body(ctype)
                self.attributes(attributes)
        self.ascend()
        return ctype

    def _find_tag(self, kind, token, tag):
        # type: (str, Token, str) -> CType
        ctype = self.scope.tags.get(tag, None)
        if ctype is None:
            if tag and not self.may_declare_tags:
                raise token.error("undeclared or implicit tag '%s'" % tag)
            if self.scope.tagged_types >= MAX_TAGGED_TYPES:
                raise token.error("table overflow: too many C types")
            ctype = Enum(tag) if kind == "enum" else Record(tag, kind == "union")
            self.changes.add_tagged_type(tag, ctype)
        elif not name_of(ctype).startswith(kind):
            raise token.error("attempt to redefine '%s'" % tag)
        return ctype

    def _begin_definition(self, ctype, is_defined, token):
        # type: (CType, bool, Token) -> None
        if is_defined:
            raise token.error("attempt to redefine '%s'" % token.text)
        self.changes.defined.append(ctype)

    def _enum_body(self, enum):
        # type: (Enum) -> None
        constants = {}  # type: Dict[str, Member]
        has_sign = False
        value = 0
        while self.token.word != "}":
            token = self.expect_name()
            self.attributes(Attributes())
            if self.accept("="):
                value = self.integer().word
            if self.scope.find(token.text) is not None:
                raise token.error("attempt to redefine '%s'" % token.text)
            ctype = UINT32 if value > 0x7fffffff else INT32
            value = Value(value, ctype).word
            has_sign |= value < 0
            self.changes.declare(token.text, Symbol(CONSTANT, ctype, value))
            constants[token.text] = Constant(token.text, ctype, value)
            value += 1
            if not self.accept(","):
                break
        self.expect("}")
        enum.has_sign = has_sign
        enum.constants = Layout(enum.width, enum.width, [], constants)

    def _record_body(self, is_union, attributes):
        # type: (bool, Attributes) -> Layout
        body = _Body(is_union)
        while self.token.word != "}":
            if self.token.word == "#":
                self._directive()
            elif not self.accept(";"):
                self._members(body)
        closing = self.advance()
        self.attributes(attributes)
        arrangement = Arrangement(
            is_union, attributes.is_packed, attributes.alignment, self.packings[-1])
        for field in body.fields:
            arrangement.add(field)
        for constant in body.constants:
            arrangement.add_constant(constant)
        layout = arrangement.finish()
        if layout is None:
            raise closing.error(BAD_SIZE)
        return layout

    def _members(self, body):
        # type: (_Body) -> None
        former_definitions = len(self.changes.defined)
        specifiers = self.specifiers(True)
        base = specifiers.base
        if (isinstance(base, Enum) and base.constants is not None and
                len(self.changes.defined) > former_definitions):
            body.constants.extend(base.constants.by_name.values())
        while True:
            found = self.declarator(specifiers, EITHER)
            if specifiers.is_static or self.token.word == "=":
                body.constants.append(Constant(found.name, found.ctype, self._initializer(found)))
            else:
                self._field(body, found)
            if not self.accept(","):
                break
        self.expect(";")

    def _field(self, body, found):
        # type: (_Body, Declarator) -> None
        plain = found.ctype.plain
        bits = NOT_A_BIT_FIELD
        if self.accept(":"):
            bits = self._bit_count(found)
        elif not found.name and not isinstance(plain, Record):
            return
        # Only the last field of a struct may be an array of unknown length.
        if (plain.size() < 0 and (body.is_union or not isinstance(plain, Array)) or
                body.fields and body.fields[-1].ctype.size() < 0):
            raise found.token.error(BAD_SIZE)
        attributes = found.attributes
        body.fields.append(
            Field(found.name, found.ctype, bits, attributes.alignment, attributes.is_packed))

    def _bit_count(self, found):
        # type: (Declarator) -> int
        token, plain = self.token, found.ctype.plain
        bits = self.integer().word
        self.attributes(found.attributes)
        most = 1 if isinstance(plain, Bool) else 8 * plain.size()
        if (not isinstance(plain, Integral) or plain.width > WORD or not 0 <= bits <= most or
                bits == 0 and found.name):
            raise token.error("invalid bit field")
        return bits

    def _initializer(self, found):
        # type: (Declarator) -> int
        plain = found.ctype.plain
        if (not isinstance(plain, Integral) or isinstance(plain, Bool) or plain.width > 4 or
                not found.ctype.qualifiers & CONST):
            raise found.token.error("only constant integers of up to 32 bits can be defined")
        self.expect("=")
        return Value(self.integer().word, plain).word

    # Declarations

    def declarations(self):
        # type: () -> None
        is_first = True
        while self.token.kind != END:
            if self.token.word == "#":
                self._directive()
            elif not self.accept(";"):
                # One that stands alone needs no semicolon.
                if not self._declaration() and not (is_first and self.token.kind == END):
                    self.expect(";")
                is_first = False

    def _declaration(self):
        # type: () -> bool
        """True if it ends in the body of a function, which is passed over."""
        specifiers = self.specifiers(True)
        base = specifiers.base
        if (self.token.word == ";" or self.token.kind == END) and base is not None and (
                isinstance(base.plain, Record) or isinstance(base.plain, Enum)):
            return False
        while True:
            found = self.declarator(specifiers, NAMED)
            self.changes.declare(found.name, self._symbol(specifiers, found))
            if isinstance(found.ctype, Function) and self.accept("{"):
                self.skip_to_closing("{", "}")
                return True
            if not self.accept(","):
                return False

    def _symbol(self, specifiers, found):
        # type: (Specifiers, Declarator) -> Symbol
        if specifiers.is_typedef:
            return Symbol(TYPEDEF, found.aligned_type())
        if not isinstance(found.ctype, Function) and (
                specifiers.is_static or self.token.word == "="):
            return Symbol(CONSTANT, found.ctype, self._initializer(found))
        return Symbol(EXTERNAL, found.ctype, 0, found.attributes.link_name or found.name)

    def _directive(self):
        # type: () -> None
        line = self.advance().line
        token = self.token
        if token.text == "pragma":
            self.advance()
            if self.token.text == "pack" and self.token.line == line:
                self.advance()
                self._packing()
        elif token.kind != NUMBER and token.text != "line":
            raise token.error("there is no preprocessor: unexpected directive")
        while self.token.kind != END and self.token.line == line:
            self.advance()

    def _packing(self):
        # type: () -> None
        self.expect("(")
        action = self.token.text
        if action == "push" or action == "pop":
            self.advance()
            if action == "push":
                self.packings.append(self.packings[-1])
            elif len(self.packings) > 1:
                self.packings.pop()
            if self.accept(","):
                self.packings[-1] = self.power_of_two()
        else:
            self.packings[-1] = 0 if self.token.word == ")" else self.power_of_two()
        self.expect(")")


@jit.dont_look_inside
def parse(changes, text, parameters, is_type_name):
    # type: (Changes, str, List[Token], bool) -> CType
    """The name of one type, or any declarations, for which it gives None."""
    has_failed = True
    try:
        parser = _Parser(changes, text, parameters, may_declare_tags=not is_type_name)
        ctype = None
        if is_type_name:
            ctype = parser.type_name()
        else:
            parser.declarations()
        parser.expect_end()
        has_failed = False
        return ctype
    finally:
        if has_failed:
            changes.take_back()
