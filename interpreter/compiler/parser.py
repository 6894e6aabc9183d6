"""The grammar. Each function is compiled as soon as its end is read, so that its tree dies young.

Recursion here and in the code generator is bounded by MAX_SYNTAX_LEVELS.
"""
from typing import List

from interpreter.bytecode.prototype import Extent, Prototype, Source, Variable
from interpreter.compiler import data, operators, syntax, tokens
from interpreter.compiler.clashing_keys import resolve_clashes
from interpreter.compiler.errors import CompileError
from interpreter.compiler.lexer import Lexer
from interpreter.compiler.scopes import FunctionScope
from interpreter.compiler.statements import compile_function
from interpreter.objects.values import w_false, w_true

MAX_SYNTAX_LEVELS = 200


class Parser(object):
    def __init__(self, source, may_pack_data=False):
        # type: (Source, bool) -> None
        self.source = source
        self.lexer = Lexer(source.text, source.name, source.follows_luajit)
        self.lexer.literals = source.literals
        self.lexer.line = self.lexer.last_line = source.first_line
        self.data_checker = None  # type: data.DataChecker
        if may_pack_data and len(source.text) >= data.MIN_SOURCE_BYTES:
            self.data_checker = data.DataChecker(self.lexer)
        self.scope = None  # type: FunctionScope
        self.function_count = 0
        # lua5.1 counts the C call that runs its parser as a level.
        self.level = 1

    def chunk(self):
        # type: () -> Prototype
        function = self._open_function(0, False)
        function.extent.end = len(self.source.text)
        function.is_vararg = True
        self.lexer.advance()
        function.body = self._statements()
        if self.lexer.token != tokens.EOF:
            raise self._expected(tokens.EOF)
        return self._close_function()

    def lone_function(self, is_method, line, upvalue_names):
        # type: (bool, int, List[str]) -> Prototype
        """For a source that has only the parameters and the body."""
        self._open_function(0, False)
        for name in upvalue_names:
            self._active_local(name)
        self.lexer.advance()
        prototype = self._parameters_and_body(self._open_function(line, is_method))
        if self.lexer.token != tokens.EOF:
            raise self._expected(tokens.EOF)
        return prototype

    # Tokens

    def _accept(self, token):
        # type: (int) -> bool
        if self.lexer.token != token:
            return False
        self.lexer.advance()
        return True

    def _expect(self, token):
        # type: (int) -> None
        if not self._accept(token):
            raise self._expected(token)

    def _expected(self, token):
        # type: (int) -> CompileError
        return self.lexer.syntax_error("'%s' expected" % tokens.spelling(token))

    def _expect_closing(self, token, opening, opening_line):
        # type: (int, int, int) -> None
        if self._accept(token):
            return
        if opening_line == self.lexer.line:
            raise self._expected(token)
        raise self.lexer.syntax_error("'%s' expected (to close '%s' at line %d)" % (
            tokens.spelling(token), tokens.spelling(opening), opening_line))

    def _name(self):
        # type: () -> str
        name = self.lexer.string
        self._expect(tokens.NAME)
        return name

    def _at_block_end(self):
        # type: () -> bool
        token = self.lexer.token
        return (token == tokens.END or token == tokens.EOF or token == tokens.ELSE
                or token == tokens.ELSEIF or token == tokens.UNTIL)

    def _enter_level(self):
        # type: () -> None
        self.level += 1
        if self.level > MAX_SYNTAX_LEVELS:
            raise self.lexer.error("chunk has too many syntax levels")

    def _used_here(self, expression):
        # type: (syntax.Expression) -> syntax.Expression
        # A load in parentheses has already happened, at the closing one.
        if not (expression.parenthesized and expression.is_load()):
            expression.use_at(self.lexer.last_line)
        return expression

    # Functions

    def _open_function(self, line, is_method):
        # type: (int, bool) -> syntax.Function
        extent = Extent(self.function_count, self.lexer.start, self.lexer.line, is_method)
        function = syntax.Function(line, extent)
        self.function_count += 1
        self.scope = FunctionScope(self.scope, function, self.lexer)
        return function

    def _close_function(self):
        # type: () -> Prototype
        scope = self.scope
        scope.close()
        self.scope = scope.outer
        return compile_function(scope.function, self.source, self.lexer.last_line)

    def _function_body(self, is_method, line):
        # type: (bool, int) -> syntax.Closure
        prototype = self.inner_function(is_method, line)
        siblings = self.scope.function.children
        siblings.append(prototype)
        return syntax.Closure(len(siblings) - 1, self.lexer.last_line)

    def inner_function(self, is_method, line):
        # type: (bool, int) -> Prototype
        return self._parameters_and_body(self._open_function(line, is_method))

    def _parameters_and_body(self, function):
        # type: (syntax.Function) -> Prototype
        self._expect(tokens.OPEN_PAREN)
        if function.extent.is_method:
            function.parameters.append(self._active_local("self"))
        if self.lexer.token != tokens.CLOSE_PAREN:
            self._parameters(function)
        self._expect(tokens.CLOSE_PAREN)
        function.body = self._statements()
        function.last_line = self.lexer.line
        function.extent.end = self.lexer.position
        self._expect_closing(tokens.END, tokens.FUNCTION, function.first_line)
        return self._close_function()

    def _parameters(self, function):
        # type: (syntax.Function) -> None
        while not self._accept(tokens.ELLIPSIS):
            if self.lexer.token != tokens.NAME:
                raise self.lexer.syntax_error("<name> or '...' expected")
            function.parameters.append(self._active_local(self._name()))
            if not self._accept(tokens.COMMA):
                return
        function.is_vararg = True
        if not self.source.follows_luajit:
            function.arg = self._active_local("arg")

    def _active_local(self, name):
        # type: (str) -> Variable
        variable = self.scope.new_local(name, 0)
        self.scope.activate(variable)
        return variable

    def _add_local(self, variables, name):
        # type: (List[Variable], str) -> None
        variables.append(self.scope.new_local(name, len(variables)))

    # Statements

    def _statements(self):
        # type: () -> syntax.Block
        self._enter_level()
        statements = []  # type: List[syntax.Statement]
        while not self._at_block_end():
            if self.lexer.at_double_colon():
                self._labels(statements)
                continue
            is_last = self.lexer.token == tokens.RETURN or self.lexer.token == tokens.BREAK
            statements.append(self._statement())
            self._accept(tokens.SEMICOLON)
            if is_last:
                break
        self.level -= 1
        return syntax.Block(statements, self.lexer.last_line)

    def _block(self, is_loop):
        # type: (bool) -> syntax.Block
        self.scope.open_block(is_loop)
        block = self._statements()
        self.scope.close_block()
        return block

    def _statement(self):
        # type: () -> syntax.Statement
        token = self.lexer.token
        line = self.lexer.line
        if token == tokens.LOCAL:
            return self._local()
        if token == tokens.IF:
            return self._if(line)
        if token == tokens.RETURN:
            return self._return()
        if token == tokens.FUNCTION:
            return self._definition(line)
        if token == tokens.FOR:
            return self._for(line)
        if token == tokens.WHILE:
            return self._while(line)
        if token == tokens.REPEAT:
            return self._repeat(line)
        if token == tokens.DO:
            return self._do(line)
        if token == tokens.BREAK:
            return self._break()
        if token == tokens.NAME and self.lexer.string == "goto":
            return self._goto_or_name()
        return self._call_or_assignment(self._primary())

    def _local(self):
        # type: () -> syntax.Statement
        self.lexer.advance()
        if self._accept(tokens.FUNCTION):
            return self._local_function()
        variables = [self.scope.new_local(self._name(), 0)]
        while self._accept(tokens.COMMA):
            self._add_local(variables, self._name())
        values = self._values() if self._accept(tokens.ASSIGN) else []
        for variable in variables:
            self.scope.activate(variable)
        return syntax.Declaration(variables, values, self.lexer.last_line)

    def _local_function(self):
        # type: () -> syntax.Statement
        variable = self._active_local(self._name())
        closure = self._function_body(False, self.lexer.line)
        value = self._used_here(closure)
        if variable.captured:
            return syntax.RecursiveFunction(variable, closure)
        return syntax.Declaration([variable], [value], self.lexer.last_line)

    def _definition(self, line):
        # type: (int) -> syntax.Statement
        self.lexer.advance()
        target = self.scope.resolve(self._name())
        while self.lexer.token == tokens.DOT:
            target = self._named_index(target)
        is_method = self.lexer.token == tokens.COLON
        if is_method:
            target = self._named_index(target)
        closure = self._function_body(is_method, line)
        self._used_here(closure)
        return syntax.Definition(target, closure, line)

    def _if(self, line):
        # type: (int) -> syntax.Statement
        conditions = []  # type: List[syntax.Expression]
        blocks = []  # type: List[syntax.Block]
        while not conditions or self.lexer.token == tokens.ELSEIF:
            self.lexer.advance()
            conditions.append(self._value())
            self._expect(tokens.THEN)
            blocks.append(self._block(False))
        if self._accept(tokens.ELSE):
            blocks.append(self._block(False))
        self._expect_closing(tokens.END, tokens.IF, line)
        return syntax.If(conditions, blocks)

    def _do(self, line):
        # type: (int) -> syntax.Statement
        self.lexer.advance()
        block = self._block(False)
        self._expect_closing(tokens.END, tokens.DO, line)
        return block

    def _while(self, line):
        # type: (int) -> syntax.Statement
        self.lexer.advance()
        condition = self._value()
        self._expect(tokens.DO)
        body = self._block(True)
        self._expect_closing(tokens.END, tokens.WHILE, line)
        return syntax.While(condition, body)

    def _repeat(self, line):
        # type: (int) -> syntax.Statement
        self.lexer.advance()
        self.scope.open_block(True)
        body = self._statements()
        self._expect_closing(tokens.UNTIL, tokens.REPEAT, line)
        condition = self._value()
        self.scope.close_block()
        return syntax.Repeat(body, condition)

    def _for(self, line):
        # type: (int) -> syntax.Statement
        self.lexer.advance()
        name = self._name()
        token = self.lexer.token
        variables = []  # type: List[Variable]
        if token == tokens.ASSIGN:
            step_line = line
            values = self._numeric_for_header(variables, name)
        elif token == tokens.COMMA or token == tokens.IN:
            self._generic_for_names(variables, name)
            step_line = self.lexer.line
            values = self._values()
        else:
            raise self.lexer.syntax_error("'=' or 'in' expected")
        values_line = self.lexer.last_line
        self._expect(tokens.DO)
        is_numeric = token == tokens.ASSIGN
        entry_line = self.lexer.last_line if is_numeric else step_line
        self.scope.open_block(True)
        for variable in variables:
            self.scope.activate(variable)
        body = self._statements()
        self.scope.close_block()
        self._expect_closing(tokens.END, tokens.FOR, line)
        return syntax.For(is_numeric, variables, values, body, values_line, entry_line, step_line)

    def _numeric_for_header(self, variables, name):
        # type: (List[Variable], str) -> List[syntax.Expression]
        self._add_local(variables, "(for index)")
        self._add_local(variables, "(for limit)")
        self._add_local(variables, "(for step)")
        self._add_local(variables, name)
        self.lexer.advance()
        start = self._single_value()
        self._expect(tokens.COMMA)
        limit = self._single_value()
        if self._accept(tokens.COMMA):
            return [start, limit, self._single_value()]
        return [start, limit, self._used_here(syntax.NumberLiteral(1.0))]

    def _generic_for_names(self, variables, name):
        # type: (List[Variable], str) -> None
        self._add_local(variables, "(for generator)")
        self._add_local(variables, "(for state)")
        self._add_local(variables, "(for control)")
        self._add_local(variables, name)
        while self._accept(tokens.COMMA):
            self._add_local(variables, self._name())
        self._expect(tokens.IN)

    def _return(self):
        # type: () -> syntax.Statement
        self.lexer.advance()
        if self._at_block_end() or self.lexer.token == tokens.SEMICOLON:
            return syntax.Return([], self.lexer.last_line)
        values = self._values()
        return syntax.Return(values, self.lexer.last_line)

    def _break(self):
        # type: () -> syntax.Statement
        self.lexer.advance()
        if not self.scope.block.in_loop:
            raise self.lexer.syntax_error("no loop to break")
        return syntax.Break(self.lexer.last_line)

    def _goto_or_name(self):
        # type: () -> syntax.Statement
        """No Lua 5.1 statement starts with two names, so `goto` need not be reserved."""
        name = self._name()
        if self.lexer.token != tokens.NAME:
            return self._call_or_assignment(self.scope.resolve(name))
        label_name = self._name()
        return self.scope.add_goto(label_name, self.lexer.last_line)

    def _labels(self, statements):
        # type: (List[syntax.Statement]) -> None
        labels = []  # type: List[syntax.LabelStatement]
        while self.lexer.at_double_colon():
            self._double_colon()
            labels.append(self.scope.add_label(self._name()))
            self._double_colon()
            self._accept(tokens.SEMICOLON)
        ends_block = self._at_block_end() and self.lexer.token != tokens.UNTIL
        for label in labels:
            self.scope.match_waiting_gotos(label, ends_block)
            statements.append(label)

    def _double_colon(self):
        # type: () -> None
        if not self.lexer.at_double_colon():
            raise self.lexer.syntax_error("'::' expected")
        self.lexer.advance()
        self.lexer.advance()

    def _call_or_assignment(self, primary):
        # type: (syntax.Expression) -> syntax.Statement
        first = self._suffixes(primary)
        if isinstance(first, syntax.Call) and not first.parenthesized:
            return syntax.CallStatement(first)
        targets = [first]
        limit = MAX_SYNTAX_LEVELS - self.level
        while True:
            if not targets[-1].is_assignable():
                raise self.lexer.syntax_error("syntax error")
            if not self._accept(tokens.COMMA):
                break
            targets.append(self._suffixes(self._primary()))
            if len(targets) - 1 > limit:
                raise self.scope.limit_error(limit, "variables in assignment")
        self._expect(tokens.ASSIGN)
        values = self._values()
        return syntax.Assignment(targets, values, self.lexer.last_line)

    # Expressions

    def _value(self):
        # type: () -> syntax.Expression
        return self._used_here(self._expression(0))

    def _single_value(self):
        # type: () -> syntax.Expression
        value = self._value()
        value.parenthesized = True
        return value

    def _values(self):
        # type: () -> List[syntax.Expression]
        values = [self._expression(0)]
        while self._accept(tokens.COMMA):
            self._used_here(values[-1])
            values.append(self._expression(0))
        self._used_here(values[-1])
        return values

    def _expression(self, limit):
        # type: (int) -> syntax.Expression
        """An expression whose binary operators all have a precedence above the limit."""
        self._enter_level()
        lexer = self.lexer
        token = lexer.token
        if operators.is_unary(token):
            lexer.advance()
            operand = self._used_here(self._expression(operators.UNARY_PRECEDENCE))
            left = operators.unary(token, operand, lexer.last_line)
        else:
            left = self._simple_expression()
        while operators.precedence(lexer.token) > limit:
            token = lexer.token
            lexer.advance()
            self._used_here(left)
            right = self._used_here(self._expression(operators.right_precedence(token)))
            left = operators.binary(token, left, right, lexer.last_line)
        self.level -= 1
        return left

    def _simple_expression(self):
        # type: () -> syntax.Expression
        lexer = self.lexer
        token = lexer.token
        if token == tokens.NUMBER:
            single_token = syntax.NumberLiteral(lexer.number)  # type: syntax.Expression
        elif token == tokens.STRING:
            single_token = syntax.StringLiteral(lexer.string)
        elif token == tokens.NIL:
            single_token = syntax.KeywordLiteral(None)
        elif token == tokens.TRUE:
            single_token = syntax.KeywordLiteral(w_true)
        elif token == tokens.FALSE:
            single_token = syntax.KeywordLiteral(w_false)
        elif token == tokens.CDATA:
            single_token = lexer.cdata
            self.source.has_cdata = True
        elif token == tokens.ELLIPSIS:
            single_token = self._varargs()
        elif token == tokens.OPEN_BRACE or token == tokens.SNAPSHOT:
            return self._constructor()
        elif token == tokens.FUNCTION:
            lexer.advance()
            return self._function_body(False, lexer.line)
        else:
            return self._suffixes(self._primary())
        lexer.advance()
        return single_token

    def _varargs(self):
        # type: () -> syntax.Expression
        function = self.scope.function
        if not function.is_vararg:
            raise self.lexer.syntax_error("cannot use '...' outside a vararg function")
        function.uses_varargs = True
        return syntax.Varargs(self.lexer.last_line)

    def _primary(self):
        # type: () -> syntax.Expression
        if self.lexer.token == tokens.NAME:
            return self.scope.resolve(self._name())
        if self.lexer.token != tokens.OPEN_PAREN:
            raise self.lexer.syntax_error("unexpected symbol")
        line = self.lexer.line
        self.lexer.advance()
        inner = self._expression(0)
        self._expect_closing(tokens.CLOSE_PAREN, tokens.OPEN_PAREN, line)
        self._used_here(inner).parenthesized = True
        return inner

    def _suffixes(self, left):
        # type: (syntax.Expression) -> syntax.Expression
        while True:
            token = self.lexer.token
            if token == tokens.DOT:
                left = self._named_index(left)
            elif token == tokens.OPEN_BRACKET:
                self._used_here(left)
                left = syntax.Index(left, self._bracketed_key())
            elif token == tokens.COLON and not self.lexer.at_double_colon():
                self.lexer.advance()
                left = self._call(left, self._name())
            elif (token == tokens.OPEN_PAREN or token == tokens.STRING
                  or token == tokens.OPEN_BRACE or token == tokens.SNAPSHOT):
                left = self._call(left, None)
            else:
                return left

    def _named_index(self, table):
        # type: (syntax.Expression) -> syntax.Expression
        self._used_here(table)
        self.lexer.advance()
        return syntax.Index(table, syntax.StringLiteral(self._name()))

    def _bracketed_key(self):
        # type: () -> syntax.Expression
        self.lexer.advance()
        key = self._value()
        self._expect(tokens.CLOSE_BRACKET)
        return key

    def _call(self, callee, method):
        # type: (syntax.Expression, str) -> syntax.Expression
        self._used_here(callee)
        lexer = self.lexer
        token = lexer.token
        line = lexer.line
        if token == tokens.OPEN_PAREN:
            if line != lexer.last_line:
                raise lexer.syntax_error("ambiguous syntax (function call x new statement)")
            lexer.advance()
            arguments = [] if lexer.token == tokens.CLOSE_PAREN else self._values()
            self._expect_closing(tokens.CLOSE_PAREN, tokens.OPEN_PAREN, line)
        elif token == tokens.STRING or token == tokens.OPEN_BRACE or token == tokens.SNAPSHOT:
            arguments = [self._simple_expression()]
        else:
            raise lexer.syntax_error("function arguments expected")
        if arguments:
            self._used_here(arguments[-1])
        return syntax.Call(callee, method, arguments, line)

    def _constructor(self):
        # type: () -> syntax.Expression
        lexer = self.lexer
        first_line = lexer.last_line
        start = lexer.start
        if self._may_be_data() and self.data_checker.skip(MAX_SYNTAX_LEVELS - self.level):
            return syntax.Data(start, first_line)
        is_snapshot = self._accept(tokens.SNAPSHOT)
        brace_line = lexer.line
        lexer.advance()
        fields = []  # type: List[syntax.Field]
        item_count = 0
        while lexer.token != tokens.CLOSE_BRACE:
            self._use_last_item(fields)
            fields.append(self._field())
            if fields[-1].key is None:
                item_count += 1
            if not (self._accept(tokens.COMMA) or self._accept(tokens.SEMICOLON)):
                break
        self._expect_closing(tokens.CLOSE_BRACE, tokens.OPEN_BRACE, brace_line)
        self._use_last_item(fields)
        if self.source.follows_luajit:
            resolve_clashes(fields)
        return syntax.Constructor(fields, item_count, is_snapshot, first_line, lexer.last_line)

    def _may_be_data(self):
        # type: () -> bool
        """Only a constructor that runs once for each run of the chunk."""
        return (self.data_checker is not None and self.lexer.token == tokens.OPEN_BRACE and
                self.scope.outer is None and not self.scope.block.in_loop and
                not self.scope.function.labels)

    def _use_last_item(self, fields):
        # type: (List[syntax.Field]) -> None
        if fields and fields[-1].key is None:
            self._used_here(fields[-1].value)

    def _field(self):
        # type: () -> syntax.Field
        if self.lexer.token == tokens.OPEN_BRACKET:
            key = self._bracketed_key()
        elif self.lexer.token == tokens.NAME and self.lexer.assignment_follows():
            key = syntax.StringLiteral(self._name())
        else:
            return syntax.Field(None, self._expression(0))
        self._expect(tokens.ASSIGN)
        return syntax.Field(key, self._value())
