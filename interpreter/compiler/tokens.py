"""The kinds of token. A token of one character is that character's code."""

PLUS = ord("+")
MINUS = ord("-")
STAR = ord("*")
SLASH = ord("/")
PERCENT = ord("%")
CARET = ord("^")
HASH = ord("#")
LESS = ord("<")
GREATER = ord(">")
ASSIGN = ord("=")
DOT = ord(".")
COMMA = ord(",")
COLON = ord(":")
SEMICOLON = ord(";")
OPEN_PAREN = ord("(")
CLOSE_PAREN = ord(")")
OPEN_BRACKET = ord("[")
CLOSE_BRACKET = ord("]")
OPEN_BRACE = ord("{")
CLOSE_BRACE = ord("}")

FIRST_LONG_TOKEN = 256
_SPELLINGS = """
    and break do else elseif end false for function if in local
    nil not or repeat return then true until while
    .. ... == >= <= ~= @ <number> <name> <string> <number> <eof>""".split()
(AND, BREAK, DO, ELSE, ELSEIF, END, FALSE, FOR, FUNCTION, IF, IN, LOCAL,
 NIL, NOT, OR, REPEAT, RETURN, THEN, TRUE, UNTIL, WHILE,
 CONCAT, ELLIPSIS, EQUAL, GREATER_EQUAL, LESS_EQUAL, NOT_EQUAL, SNAPSHOT, NUMBER, NAME, STRING,
 CDATA, EOF) = range(FIRST_LONG_TOKEN, FIRST_LONG_TOKEN + len(_SPELLINGS))
COUNT = EOF + 1

KEYWORDS = {_SPELLINGS[token - FIRST_LONG_TOKEN]: token for token in range(AND, WHILE + 1)}


def spelling(token):
    # type: (int) -> str
    if token >= FIRST_LONG_TOKEN:
        return _SPELLINGS[token - FIRST_LONG_TOKEN]
    if token < 32 or token == 127:
        return "char(%d)" % token
    return chr(token)
