"""The instruction set.

An instruction is one word: an opcode, two flags and the operands a, b and c. R[x] is a register
and K[x] a constant. B is K[b] when FLAG_B is set and R[b] otherwise; C likewise.

- Only LOOP, FORLOOP and EACHLOOP jump backwards. Jump targets are absolute, and always in c.
- A local that a closure captures lives in a cell, and its register holds the cell.
- An *open* register holds any number of values (see `W_Values`).
- A vararg function gets its extra arguments as the open register R[parameter_count]. If it has
  the Lua 5.0 local `arg`, that is the register after.
"""

MOVE = 0        # R[a] = B
LOADNIL = 1     # R[a] .. R[a+b-1] = nil
NEWCELL = 2     # R[a] = a new cell that holds R[a]; c indexes `variables`
GETCELL = 3     # R[a] = the content of the cell R[b]; c indexes `variables`
SETCELL = 4     # the content of the cell R[a] = B; c indexes `variables`
GETUPVAL = 5    # R[a] = upvalue c
SETUPVAL = 6    # upvalue c = B
GETGLOBAL = 7   # R[a] = environment[K[c]]
SETGLOBAL = 8   # environment[K[c]] = B
GETFIELD = 9    # R[a] = R[b][K[c]], for a string K[c]
SETFIELD = 10   # R[a][K[c]] = B, for a string K[c]
METHOD = 11     # R[a+1] = R[b]; R[a] = R[b][K[c]]
DEFINE = 12     # SETFIELD, as written `function t.name()` or `function t:name()`; B is R[b]
GETINDEX = 13   # R[a] = R[b][C]
SETINDEX = 14   # R[a][C] = B
NEWTABLE = 15   # R[a] = {}, for a constructor with b items; c is the number of nodes to reserve.
#                 With FLAG_B, the data at the offset b * MAX_OPERAND + c of the source
NEWRECORD = 16  # R[a] = {[K[c]] = R[a], ..., [K[c+b-1]] = R[a+b-1]}, for distinct strings
NEWLIST = 17    # R[a] = {R[a], ..., R[a+b-1]}; with FLAG_B the last register is open
SETLIST = 18    # R[a][c+i] = R[a+i] for 1 <= i <= b; with FLAG_B the last register is open;
#                 FLAG_C marks the last of a constructor
SNAPSHOT = 19   # R[a] = a snapshot of the new table R[a]
ADD = 20        # R[a] = B + C
SUB = 21
MUL = 22
DIV = 23
MOD = 24
POW = 25
NEGATE = 26     # R[a] = -R[b]
NOT = 27        # R[a] = not R[b]
LENGTH = 28     # R[a] = #R[b]
CONCAT = 29     # R[a] = R[b] .. ... .. R[c]
JUMP = 30       # go forward to c
TEST = 31       # go to c if the truth of R[a] equals FLAG_C
EQ = 32         # go to c if (R[a] == B) equals FLAG_C
LT = 33         # ... (R[a] < B)
LE = 34         # ... (R[a] <= B)
GT = 35         # ... (B < R[a])
GE = 36         # ... (B <= R[a])
IS = 37         # ... (R[a] is of one of the kinds b); only in residual code
SAME = 38       # ... (R[a] is the very object K[b]); likewise
CALL = 39       # R[a] .. R[a+c-1] = R[a](R[a+1], ..., R[a+b]); with FLAG_B the last argument
#                 is open; with FLAG_C all results go to the open register R[a]
TAILCALL = 40   # CALL with FLAG_C, followed by a RETURN of the open register R[a]
RETURN = 41     # return R[a], ..., R[a+b-1]; with FLAG_B the last register is open
RETURN1 = 42    # return B
VARARG = 43     # R[a] .. R[a+c-1] = ...; with FLAG_C they go to the open register R[a]
CLOSURE = 44    # R[a] = a closure of children[c]
WHILE = 45      # stands just before the first instruction of a loop that LOOP closes
LOOP = 46       # go back to c; registers from a upwards are dead
FORPREP = 47    # R[a], R[a+1], R[a+2] are start, limit and step. If the loop runs,
#                 R[a+3] = R[a]; otherwise go to c, the instruction after its FORLOOP
FORLOOP = 48    # R[a] += R[a+2]; if within the limit, R[a+3] = R[a] and go back to c.
#                 FLAG_B: the step is the constant 1
EACHPREP = 49   # R[a+3] .. R[a+2+b] = R[a](R[a+1], R[a+2]). If R[a+3] is nil, go to c, the
#                 instruction after its EACHLOOP; otherwise R[a+2] = R[a+3]
EACHLOOP = 50   # the same call; if R[a+3] is not nil, R[a+2] = R[a+3] and go back to c

# These too are only in residual code, whose loops are all closed by LOOP.
FORSTEP = 51    # as FORLOOP, but it goes on to the next instruction, and forward to c at the end
EACHSTEP = 52   # the same for EACHLOOP
TYPE = 53       # R[a] = type(R[b])
LOOKUP = 54     # R[a] = K[b][R[c]], for a frozen table that inherits nothing
SPREAD = 55     # R[a] .. R[a+c-1] = the values of the open register R[b]
ENCLOSE = 56    # R[a] = a closure of children[c], with the environment R[a] and b cells after it
RELAY = 57      # CALL with FLAG_C, of a Lua function that stands for c tail calls
PROTECT = 58    # R[a], the thread's message handler = that handler, B
SEEK = 59       # go to the first iteration from c on that index b leaves; R[a] is its memory.
#                 FLAG_B: it is the loop's first. FLAG_C: the input may have changed
EXIT = 60       # go on in the original code; FLAG_B marks a side exit

NAMES = [name for _, name in sorted(
    (value, name) for name, value in globals().items() if name.isupper())]

FLAG_B = 1 << 8
FLAG_C = 1 << 9
MAX_A = (1 << 8) - 1
MAX_OPERAND = (1 << 22) - 1
MAX_RECORD_FIELDS = 32


def encode(opcode, a, b, c, flags):
    # type: (int, int, int, int, int) -> int
    return opcode | flags | (a << 10) | (b << 18) | (c << 40)


def opcode_of(instruction):
    # type: (int) -> int
    return instruction & 0xff


def a_of(instruction):
    # type: (int) -> int
    return (instruction >> 10) & MAX_A


def b_of(instruction):
    # type: (int) -> int
    return (instruction >> 18) & MAX_OPERAND


def c_of(instruction):
    # type: (int) -> int
    return (instruction >> 40) & MAX_OPERAND
