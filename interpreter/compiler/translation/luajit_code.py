"""The instructions of LuaJIT 2.1."""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.compiler import syntax
from interpreter.compiler.cdata_literals import CdataLiteral
from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.decoding import LOOP_STATE_SIZE, Decoder
from interpreter.compiler.translation.instructions import (
    NO_OPERANDS, ForeignSource, Function, Instruction, Template, check)
from interpreter.compiler.translation.luajit_calls import regularize_calls
from interpreter.objects.values import wrap_bool

(ISLT, ISGE, ISLE, ISGT, ISEQV, ISNEV, ISEQS, ISNES, ISEQN, ISNEN, ISEQP, ISNEP, ISTC, ISFC, IST,
 ISF, ISTYPE, ISNUM, MOV, NOT, UNM, LEN, ADDVN, SUBVN, MULVN, DIVVN, MODVN, ADDNV, SUBNV, MULNV,
 DIVNV, MODNV, ADDVV, SUBVV, MULVV, DIVVV, MODVV, POW, CAT, KSTR, KCDATA, KSHORT, KNUM, KPRI, KNIL,
 UGET, USETV, USETS, USETN, USETP, UCLO, FNEW, TNEW, TDUP, GGET, GSET, TGETV, TGETS, TGETB, TGETR,
 TSETV, TSETS, TSETB, TSETM, TSETR, CALLM, CALL, CALLMT, CALLT, ITERC, ITERN, VARG, ISNEXT, RETM,
 RET, RET0, RET1, FORI, JFORI, FORL, IFORL, JFORL, ITERL, IITERL, JITERL, LOOP, ILOOP, JLOOP,
 JMP) = range(89)
# The order of the variants of an instruction, such as ISEQ or USET.
OF_SLOT, OF_STRING, OF_NUMBER, OF_KEYWORD = range(4)
JUMP_BIAS = 0x8000
IN_SLOT, PLACE_MASK = 0x8000, 0x3fff
# TSETM has its index in the low bits of a double.
INDEX_BIAS = float(1 << 52)


def keyword(code):
    # type: (int) -> syntax.Expression
    check(code <= 2)
    return syntax.KeywordLiteral(None if code == 0 else wrap_bool(code == 2))


class Constant(object):
    """One of its fields is set."""

    def __init__(self):
        # type: () -> None
        self.text = None  # type: str
        self.child = -1
        self.template = None  # type: Template
        self.cdata = None  # type: CdataLiteral


class LuaJitFunction(Function):
    """With wide frames, which GC64 has, a slot is left free after the function in each call."""

    def __init__(self, source, start, has_wide_frames):
        # type: (ForeignSource, int, bool) -> None
        Function.__init__(self, source, start)
        self.gap = int(has_wide_frames)
        self.upvalue_places = []  # type: List[int]
        self.objects = []  # type: List[Constant]
        self.numbers = []  # type: List[float]

    def decode(self):
        # type: () -> List[Instruction]
        return _Decoder(self).decode()

    def regularize(self, instructions):
        # type: (List[Instruction]) -> None
        regularize_calls(instructions, self.gap)


class _Decoder(Decoder):
    def __init__(self, function):
        # type: (LuaJitFunction) -> None
        Decoder.__init__(self, function)
        self.objects = function.objects
        self.numbers = function.numbers
        self.gap = function.gap

    def decode_word(self, word):
        # type: (int) -> None
        code, a, b, c, d = word & 255, word >> 8 & 255, word >> 24, word >> 16 & 255, word >> 16
        if code <= ISF:
            self._test(code, a, d)
        elif MOV <= code <= CAT:
            self._operation(code, a, b, c, d)
        elif KSTR <= code <= USETP:
            self._move(code, a, d)
        elif code == UCLO:
            self._close_and_jump(a, self._target(word))
        elif code == FNEW:
            self._closure(a, self._object(d).child)
        elif TNEW <= code <= TSETM:
            self._table(code, a, b, c, d)
        elif code == CALLM or code == CALL:
            self.several(kinds.CALL, a, b - 1, self._call(a, c + 1 if code == CALLM else c - 1))
        elif code == CALLMT or code == CALLT:
            self.tail_call(a, self._call(a, d + 1 if code == CALLMT else d - 1))
        elif code == VARG:
            self.several(kinds.VARARG, a, b - 1, NO_OPERANDS)
        elif RETM <= code <= RET1:
            self.add(kinds.RETURN, self.slots(a, d + 1 if code == RETM else d - 1))
        elif code == ITERC or code == ITERN:
            self.close_loop(opcodes.EACHPREP, a - LOOP_STATE_SIZE, b - 1, self._next_jump(ITERL))
        elif code == FORL:
            self.close_loop(opcodes.FORPREP, a, 1, self._target(word))
        elif code == LOOP:
            self.add(kinds.NOTHING, NO_OPERANDS)
        else:
            check(code == JMP or code == ISNEXT or code == FORI)
            self.jump(self._target(word))

    def _object(self, index):
        # type: (int) -> Constant
        check(index < len(self.objects))
        return self.objects[index]

    def _number(self, index):
        # type: (int) -> float
        check(index < len(self.numbers))
        return self.numbers[index]

    def _operand(self, variant, index):
        # type: (int, int) -> syntax.Expression
        if variant == OF_SLOT:
            return self.slot(index)
        if variant == OF_STRING:
            text = self._object(index).text
            check(text is not None)
            return self.here(syntax.StringLiteral(text))
        if variant == OF_NUMBER:
            return self._numeral(self._number(index))
        return self.here(keyword(index))

    def _numeral(self, value):
        # type: (float) -> syntax.Expression
        return self.here(syntax.NumberLiteral(value))

    def _target(self, word):
        # type: (int) -> int
        return self.pc + (word >> 16) - JUMP_BIAS

    def _next_jump(self, code):
        # type: (int) -> int
        word = self.next_word()
        check(word & 255 == code)
        return self._target(word)

    def _test(self, code, a, d):
        # type: (int, int, int) -> None
        """The odd ones are negations."""
        truth, target = code & 1 == 0, self._next_jump(JMP)
        if code <= ISGT:
            opcode = opcodes.LT if code <= ISGE else opcodes.LE
            self.test(opcode, [self.slot(a), self.slot(d)], truth, target)
        elif code <= ISNEP:
            self.test(opcodes.EQ, [self.slot(a), self._operand((code - ISEQV) // 2, d)], truth,
                      target)
        elif code <= ISFC:
            self.test_and_copy(a, d, truth, target)
        else:
            self.test(opcodes.TEST, [self.slot(d)], truth, target)

    def _operation(self, code, a, b, c, d):
        # type: (int, int, int, int, int) -> None
        if code == MOV:
            self.copy(a, self.slot(d))
        elif code <= LEN:
            opcode = opcodes.NOT if code == NOT else opcodes.NEGATE if code == UNM else (
                opcodes.LENGTH)
            self.value(kinds.UNARY, a, [self.slot(d)], opcode)
        elif code <= MODVN:
            self.value(kinds.BINARY, a, [self.slot(b), self._operand(OF_NUMBER, c)],
                       opcodes.ADD + code - ADDVN)
        elif code <= MODNV:
            self.value(kinds.BINARY, a, [self._operand(OF_NUMBER, c), self.slot(b)],
                       opcodes.ADD + code - ADDNV)
        elif code <= POW:
            self.value(kinds.BINARY, a, [self.slot(b), self.slot(c)], opcodes.ADD + code - ADDVV)
        else:
            self.concatenate(a, b, c)

    def _move(self, code, a, d):
        # type: (int, int, int) -> None
        if code == KSTR:
            self.copy(a, self._operand(OF_STRING, d))
        elif code == KCDATA:
            cdata = self._object(d).cdata
            check(cdata is not None)
            self.copy(a, self.here(cdata))
        elif code == KSHORT:
            self.copy(a, self._numeral(float(d - (d >> 15 << 16))))
        elif code == KNUM or code == KPRI:
            self.copy(a, self._operand(OF_NUMBER if code == KNUM else OF_KEYWORD, d))
        elif code == KNIL:
            self.clear(a, d)
        elif code == UGET:
            self.copy(a, self.upvalue(d))
        else:
            self.add(kinds.STORE, [self.upvalue(a), self._operand(code - USETV, d)])

    def _close_and_jump(self, first, target):
        # type: (int, int) -> None
        """On the way to a return, which may have been moved to the end, it is that return."""
        words = self.function.words
        code = words[target] & 255 if 0 <= target < len(words) else JMP
        if RETM <= code <= RET1 or code == CALLMT or code == CALLT:
            self.line = self.function.lines[target] if self.function.lines else 0
            self.decode_word(words[target])
        else:
            self.close(first)
            self.jump(target)

    def _closure(self, result, child):
        # type: (int, int) -> None
        check(child >= 0)
        function = self.function.children[child]
        assert isinstance(function, LuaJitFunction)
        self.closure(result, child, [
            self.slot(place & PLACE_MASK) if place & IN_SLOT else self.upvalue(place)
            for place in function.upvalue_places])

    def _table(self, code, a, b, c, d):
        # type: (int, int, int, int, int) -> None
        if code == TNEW:
            template = Template(d & 0x7ff != 0, 0 if d >> 11 == 0 else 1 << (d >> 11))
            self.value(kinds.TABLE, a, NO_OPERANDS).template = template
        elif code == TDUP:
            # Each has one use, or a small chunk could become a huge one.
            constant = self._object(d)
            check(constant.template is not None)
            self.value(kinds.TABLE, a, NO_OPERANDS).template = constant.template
            constant.template = None
        elif code == GGET:
            self.copy(a, self.global_named(self._operand(OF_STRING, d)))
        elif code == GSET:
            self.add(kinds.STORE, [self.global_named(self._operand(OF_STRING, d)), self.slot(a)])
        elif code <= TGETB:
            self.value(kinds.INDEX, a, [self.slot(b), self._key(code - TGETV, c)])
        elif TSETV <= code <= TSETB:
            self.add(kinds.STORE_INDEX, [self.slot(b), self._key(code - TSETV, c), self.slot(a)])
        else:
            index = self._number(d) - INDEX_BIAS
            check(code == TSETM and 1.0 <= index <= opcodes.MAX_OPERAND)
            self.add(kinds.STORE_LIST, self.slots(a - 1, 2)).number = int(index)

    def _key(self, variant, index):
        # type: (int, int) -> syntax.Expression
        if variant == OF_NUMBER:
            return self._numeral(float(index))
        return self._operand(variant, index)

    def _call(self, first, argument_count):
        # type: (int, int) -> List[syntax.Expression]
        return self.slots(first, 1) + self.slots(first + 1 + self.gap, argument_count)
