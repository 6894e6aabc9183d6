"""A trace as the optimizer leaves it."""
from rpython.jit.metainterp.optimize import InvalidLoop

from tests.changes.identities import meaning
from tests.changes.optimize import Optimizer

CHANGES = ["jit_repairs.floats", "jit_repairs.integers", "jit_features.code_quality"]
optimizer = Optimizer()


def prepare(steps):
    """A function from arguments to the outcome."""
    ending = "jump(%s)" % ", ".join(meaning.results_of(steps))
    try:
        arguments, operations = optimizer.optimize(meaning.text_of(steps, ending))
    except InvalidLoop:
        return lambda values: None
    names = dict(zip(arguments, meaning.ARGUMENTS))
    calls = {getattr(optimizer, name + "_descr"): name for name in meaning.CALLS}
    remaining = []
    for operation in operations:
        name = operation.getopname()
        operands = [box.getvalue() if box.is_constant() else names[box]
                    for box in operation.getarglist()]
        if operation.getdescr() in calls:
            name, operands = calls[operation.getdescr()], operands[1:]
        names[operation] = "result%d" % len(remaining)
        remaining.append((names[operation], name, operands))
    _, _, results = remaining.pop()
    return lambda values: meaning.outcome(remaining, results, values)
