"""Families of traces. Each comes with the arguments to try it on."""
import itertools
from random import Random

from tests.changes.identities import meaning
from tests.changes.identities.meaning import COMPARISONS, EDGES, OPERATIONS

SOME_ARGUMENTS = dict(zip(meaning.ARGUMENTS, [5, 6, 7, 1.5, 2.5]))


def _arguments(**changed):
    return [changed.get(name, SOME_ARGUMENTS[name]) for name in meaning.ARGUMENTS]


def _at_the_edges(operands):
    names = sorted(set(each for each in operands if each in meaning.ARGUMENTS))
    return [_arguments(**dict(zip(names, values)))
            for values in itertools.product(*[EDGES[name[0]] for name in names])]


def _step(result, name, operands):
    checks = [(None, "guard_no_overflow", [])] if name.endswith("_ovf") else []
    return [(result, name, list(operands))] + checks


def _operand_lists(name):
    kinds = OPERATIONS[name][0]
    first, second = kinds[0] + "0", kinds[0] + "1"
    if len(kinds) == 1:
        return [[first]]
    if name == "int_signext":
        return [[first, width] for width in (1, 2, 4)]
    constants = EDGES[kinds[0]]
    return ([[first, second], [first, first]] + [[each, first] for each in constants] +
            [[first, each] for each in constants if "shift" not in name or 0 <= each < 64])


def single_operations():
    """Each operation on variables, on one variable twice, and with each constant on each side."""
    for name in sorted(OPERATIONS):
        for operands in _operand_lists(name):
            yield _step(OPERATIONS[name][1] + "9", name, operands), _at_the_edges(operands)


def guarded_comparisons():
    for name, guard in itertools.product(COMPARISONS, ["guard_true", "guard_false"]):
        for operands in _operand_lists(name)[:2]:
            yield [("i8", name, operands), (None, guard, ["i8"])], _at_the_edges(operands)


def pairs_of_comparisons():
    """What one comparison says of another that has the same operands."""
    for steps, arguments in guarded_comparisons():
        _, name, operands = steps[0]
        for other in COMPARISONS:
            if OPERATIONS[other][0] == OPERATIONS[name][0]:
                yield steps + [("i9", other, operands), ("i10", other, operands[::-1])], arguments


def chains():
    """An operation on the result of another, whose operand a guard may have made a constant."""
    names = ["int_add", "int_sub", "int_mul", "int_add_ovf", "int_sub_ovf", "int_mul_ovf"]
    guards = [[], [(None, "guard_value", ["i1", 3])], [(None, "guard_value", ["i0", 3])],
              [("i7", "int_lt", ["i8", 255]), (None, "guard_true", ["i7"])]]
    for first, guard, second, other in itertools.product(names, guards, names, ["i0", "i1", 1]):
        yield (_step("i8", first, ["i0", "i1"]) + guard + _step("i9", second, ["i8", other]) +
               [("i10", "int_lt", ["i0", 255])], _at_the_edges(["i0", "i1"]))
    for first, second, third in itertools.product(names[3:5], names[:2], names[3:5]):
        yield (_step("i8", first, ["i0", 1]) + _step("i9", second, ["i8", "i1"]) +
               _step("i10", third, ["i9", "i1"]), _at_the_edges(["i0", "i1"]))


class _Recording(object):
    """Runs random operations, and guards on what comes out, as the tracer does."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        self.edges = {kind: random.sample(EDGES[kind], 4) for kind in "if"}
        self.edges["i"].append(random.randint(-9, 9))
        self.start = [self.number(name[0]) for name in meaning.ARGUMENTS]
        self.values = dict(zip(meaning.ARGUMENTS, self.start))
        self.names = list(meaning.ARGUMENTS)
        self.steps = []
        self.operations = (random.sample(sorted(OPERATIONS), 4) + random.sample(COMPARISONS, 2) +
                           random.sample(["int_add", "int_sub", "int_mul", "int_lt", "int_ge"], 2))

    def number(self, kind):
        number = self.random.choice(self.edges[kind])
        if kind == "f":
            return number
        return meaning.wrapped(number + self.random.choice([0, 0, 0, 1, -1]))

    def variable(self, kind):
        names = [name for name in self.names if name[0] == kind]
        return self.random.choice(names[-2:] if self.random.random() < 0.4 else names)

    def record(self):
        random = self.random
        name = random.choice(self.operations)
        kinds, kind, _ = OPERATIONS[name]
        operands = [self.variable(each) for each in kinds]
        if name == "int_signext":
            operands[1] = random.choice([1, 2, 4])
        elif len(kinds) == 2 and random.random() < 0.55:
            is_count = "shift" in name
            operands[is_count or random.random() < 0.7] = (
                random.choice([0, 1, 12, 32, 62, 63]) if is_count else self.number(kinds[0]))
        result = "%s%d" % (kind, len(self.names))
        if not self.append(_step(result, name, operands)):
            return
        self.names.append(result)
        if (name in COMPARISONS or name.startswith("int_is")) and random.random() < 0.8:
            self.append([(None, "guard_true" if self.values[result] else "guard_false", [result])])
            self.names[-1] = "used"
        elif random.random() < 0.1:
            promoted = self.variable(kind)
            self.append([(None, "guard_value", [promoted, self.values[promoted]])])

    def append(self, steps):
        """Untranslated, the optimizer could not fold a division by zero."""
        _, name, operands = steps[0]
        if name == "float_truediv" and self.values.get(operands[1], operands[1]) == 0.0:
            return False
        try:
            holds = meaning.run(steps, self.values)
        except meaning.Undefined:
            return False
        self.steps += steps if holds else []
        return holds

    def arguments(self):
        """Mostly one differs from the recording, so that many get past the guards."""
        tried = [self.start]
        for index, name in enumerate(meaning.ARGUMENTS):
            for value in EDGES[name[0]] + [self.number(name[0]) for _ in range(4)]:
                tried.append(self.start[:index] + [value] + self.start[index + 1:])
        return tried + [[self.number(name[0]) for name in meaning.ARGUMENTS] for _ in range(20)]


def recordings(count):
    """For the rules that span several operations: ranges, sums of sums, results that are reused."""
    for seed in range(count):
        recording = _Recording(seed)
        for _ in range(recording.random.randint(3, 14)):
            recording.record()
        yield recording.steps, recording.arguments()
