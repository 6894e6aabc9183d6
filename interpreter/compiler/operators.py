"""Operators: how tightly they bind, and the nodes that they make, with constants folded."""
import math

from interpreter.bytecode import opcodes
from interpreter.compiler import syntax, tokens
from interpreter.compiler.cdata_literals import CdataLiteral
from interpreter.objects import libm
from interpreter.objects.values import wrap_bool

UNARY_PRECEDENCE = 7

_BINARY_OPERATORS = {
    tokens.OR: (1, opcodes.TEST),
    tokens.AND: (2, opcodes.TEST),
    tokens.EQUAL: (3, opcodes.EQ),
    tokens.NOT_EQUAL: (3, opcodes.EQ),
    tokens.LESS: (3, opcodes.LT),
    tokens.LESS_EQUAL: (3, opcodes.LE),
    tokens.GREATER: (3, opcodes.GT),
    tokens.GREATER_EQUAL: (3, opcodes.GE),
    tokens.CONCAT: (4, opcodes.CONCAT),
    tokens.PLUS: (5, opcodes.ADD),
    tokens.MINUS: (5, opcodes.SUB),
    tokens.STAR: (6, opcodes.MUL),
    tokens.SLASH: (6, opcodes.DIV),
    tokens.PERCENT: (6, opcodes.MOD),
    tokens.CARET: (8, opcodes.POW),
}
_PRECEDENCES = [_BINARY_OPERATORS.get(token, (0, 0))[0] for token in range(tokens.COUNT)]
_OPCODES = [_BINARY_OPERATORS.get(token, (0, 0))[1] for token in range(tokens.COUNT)]
_NOT_FOLDED = float("nan")


def precedence(token):
    # type: (int) -> int
    """0 for a token that is no binary operator."""
    return _PRECEDENCES[token]


def right_precedence(token):
    # type: (int) -> int
    """What an operator must exceed to be part of this one's right operand."""
    if token == tokens.CONCAT or token == tokens.CARET:
        return precedence(token) - 1
    return precedence(token)


def is_unary(token):
    # type: (int) -> bool
    return token == tokens.NOT or token == tokens.MINUS or token == tokens.HASH


def unary(token, operand, line):
    # type: (int, syntax.Expression, int) -> syntax.Expression
    if token == tokens.NOT:
        if isinstance(operand, syntax.Literal):
            return syntax.KeywordLiteral(wrap_bool(not operand.truth()))
        return syntax.Unary(opcodes.NOT, operand, line)
    if token == tokens.MINUS:
        if isinstance(operand, syntax.NumberLiteral):
            return syntax.NumberLiteral(-operand.value)
        if isinstance(operand, CdataLiteral):
            return operand.negated()
        return syntax.Unary(opcodes.NEGATE, operand, line)
    return syntax.Unary(opcodes.LENGTH, operand, line)


def binary(token, left, right, line):
    # type: (int, syntax.Expression, syntax.Expression, int) -> syntax.Expression
    opcode = _OPCODES[token]
    if opcode == opcodes.TEST:
        return _logical(token == tokens.OR, left, right)
    if opcodes.EQ <= opcode <= opcodes.GE:
        return syntax.Comparison(opcode, token == tokens.NOT_EQUAL, left, right, line)
    if isinstance(left, syntax.NumberLiteral) and isinstance(right, syntax.NumberLiteral):
        value = _fold(opcode, left.value, right.value)
        if not math.isnan(value):
            return syntax.NumberLiteral(value)
    return syntax.Binary(opcode, left, right, line)


def _logical(stops_at, left, right):
    # type: (bool, syntax.Expression, syntax.Expression) -> syntax.Expression
    if isinstance(left, syntax.Logical) and left.stops_at == stops_at:
        left.operands.append(right)
        return left
    return syntax.Logical(stops_at, [left, right])


def _fold(opcode, left, right):
    # type: (int, float, float) -> float
    """NaN if the operation is left to run time. No constant is NaN: its sign would be a guess."""
    if opcode == opcodes.ADD:
        return left + right
    if opcode == opcodes.SUB:
        return left - right
    if opcode == opcodes.MUL:
        return left * right
    if opcode == opcodes.DIV and right != 0.0:
        return left / right
    if opcode == opcodes.MOD and right != 0.0:
        return left - math.floor(left / right) * right
    if opcode == opcodes.POW:
        return libm.power(left, right)
    return _NOT_FOLDED
