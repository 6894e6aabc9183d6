"""What names and labels mean at the point that the parser has reached."""
from typing import Dict, List

from interpreter.bytecode.prototype import Upvalue, Variable
from interpreter.compiler import syntax
from interpreter.compiler.errors import CompileError, error_at
from interpreter.compiler.lexer import Lexer

MAX_LOCALS = 200
MAX_UPVALUES = 60
MAX_LUAJIT_UPVALUES = 120  # as in OpenResty's
NOT_FOUND = -1


class BlockScope(object):
    def __init__(self, outer, local_count, in_loop):
        # type: (BlockScope, int, bool) -> None
        self.outer = outer
        self.local_count = local_count
        self.in_loop = in_loop
        # Most blocks have neither, so these are made on demand.
        self.labels = None  # type: Dict[str, syntax.LabelStatement]
        self.waiting_gotos = None  # type: Dict[str, List[syntax.Goto]]


class FunctionScope(object):
    def __init__(self, outer, function, lexer):
        # type: (FunctionScope, syntax.Function, Lexer) -> None
        self.outer = outer
        self.function = function
        self.lexer = lexer
        self.locals = []  # type: List[Variable]
        self.block = BlockScope(None, 0, False)

    def limit_error(self, limit, what):
        # type: (int, str) -> CompileError
        line = self.function.first_line
        where = "main function" if line == 0 else "function at line %d" % line
        return self.lexer.error("%s has more than %d %s" % (where, limit, what))

    def new_local(self, name, earlier):
        # type: (str, int) -> Variable
        """A variable that is not in scope yet, after `earlier` others of the same statement."""
        index = len(self.locals) + earlier
        if index >= MAX_LOCALS:
            raise self.limit_error(MAX_LOCALS, "local variables")
        variable = Variable(name)
        # The extra arguments take the register after the parameters.
        variable.register = index + 1 if self.function.is_vararg else index
        return variable

    def activate(self, variable):
        # type: (Variable) -> None
        self.locals.append(variable)

    def resolve(self, name):
        # type: (str) -> syntax.Expression
        variable = self._find_local(name)
        if variable is not None:
            return syntax.LocalName(variable)
        index = self._find_upvalue(name)
        if index != NOT_FOUND:
            return syntax.UpvalueName(index)
        return syntax.GlobalName(name)

    def _find_local(self, name):
        # type: (str) -> Variable
        for index in range(len(self.locals) - 1, -1, -1):
            if self.locals[index].name == name:
                return self.locals[index]
        return None

    def _find_upvalue(self, name):
        # type: (str) -> int
        outer = self.outer
        if outer is None:
            return NOT_FOUND
        # The outer scopes stand still while this function is read, so a name has one meaning.
        upvalues = self.function.upvalues
        for index in range(len(upvalues)):
            if upvalues[index].variable.name == name:
                return index
        variable = outer._find_local(name)
        if variable is not None:
            variable.captured = True
            return self._add_upvalue(Upvalue(variable, True, variable.register))
        index = outer._find_upvalue(name)
        if index == NOT_FOUND:
            return NOT_FOUND
        return self._add_upvalue(Upvalue(outer.function.upvalues[index].variable, False, index))

    def _add_upvalue(self, upvalue):
        # type: (Upvalue) -> int
        upvalues = self.function.upvalues
        limit = MAX_LUAJIT_UPVALUES if self.lexer.follows_luajit else MAX_UPVALUES
        if len(upvalues) >= limit:
            raise self.limit_error(limit, "upvalues")
        upvalues.append(upvalue)
        return len(upvalues) - 1

    def open_block(self, is_loop):
        # type: (bool) -> None
        self.block = BlockScope(self.block, len(self.locals), is_loop or self.block.in_loop)

    def close_block(self):
        # type: () -> None
        block = self.block
        self.block = block.outer
        while len(self.locals) > block.local_count:
            self.locals.pop()
        if block.waiting_gotos is not None:
            for gotos in block.waiting_gotos.values():
                for goto in gotos:
                    goto.local_count = block.local_count
                    self._match_or_wait(goto)

    def close(self):
        # type: () -> None
        if self.block.waiting_gotos is None:
            return
        first = None  # type: syntax.Goto
        for gotos in self.block.waiting_gotos.values():
            if first is None or gotos[0].line < first.line:
                first = gotos[0]
        if first is not None:
            raise self._goto_error(first, "undefined label '%s'" % first.name)

    def add_goto(self, name, line):
        # type: (str, int) -> syntax.Goto
        goto = syntax.Goto(name, line, len(self.locals))
        self._match_or_wait(goto)
        return goto

    def _match_or_wait(self, goto):
        # type: (syntax.Goto) -> None
        block = self.block
        if block.labels is not None and goto.name in block.labels:
            goto.target = block.labels[goto.name]
            goto.target.starts_loop = True
            goto.is_backward = True
            return
        if block.waiting_gotos is None:
            block.waiting_gotos = {}
        block.waiting_gotos.setdefault(goto.name, []).append(goto)

    def add_label(self, name):
        # type: (str) -> syntax.LabelStatement
        block = self.block
        if block.labels is None:
            block.labels = {}
        if name in block.labels:
            raise self.lexer.error("duplicate label '%s'" % name)
        label = block.labels[name] = syntax.LabelStatement(name)
        self.function.labels.append(label)
        return label

    def match_waiting_gotos(self, label, ends_block):
        # type: (syntax.LabelStatement, bool) -> None
        """A label that ends its block is outside the scope of that block's locals."""
        waiting = self.block.waiting_gotos
        if waiting is None or label.name not in waiting:
            return
        for goto in waiting.pop(label.name):
            if not ends_block and goto.local_count < len(self.locals):
                raise self._goto_error(goto, "<goto %s> jumps into the scope of local '%s'" % (
                    goto.name, self.locals[goto.local_count].name))
            goto.target = label

    def _goto_error(self, goto, problem):
        # type: (syntax.Goto, str) -> CompileError
        return error_at(self.lexer.chunk_name, goto.line, problem)
