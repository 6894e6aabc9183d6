"""Small random changes to a string of bytes."""

import re
from random import Random
from typing import Sequence

# Lengths at which parsers have limits: captures, upvalues, locals, nesting, registers, widths.
REPEATS = (2, 3, 33, 61, 100, 201, 256)
WORD = re.compile(rb"\w+|.", re.DOTALL)


def mutate(random: Random, samples: Sequence[bytes], tokens: Sequence[bytes], limit: int) -> bytes:
    """One of the samples, with pieces of the others and `tokens` worked in."""
    data = random.choice(samples)
    for _ in range(random.choice([1, 1, 1, 2, 2, 3, 6])):
        start = random.randint(0, len(data))
        stop = start + random.choice([0, 0, 1, 1, 2, 4, 16])
        piece = data[start:stop]
        change = random.randrange(8)
        if change == 0:
            piece = b""
        elif change == 1:
            piece = bytes([random.randrange(256)])
        elif change == 2:
            piece = (piece or random.choice(tokens)) * random.choice(REPEATS)
        elif change == 3:
            other = random.choice(samples)
            piece = other[random.randint(0, len(other)):][:random.choice([3, 20, limit])]
        elif change == 4:
            piece, stop = b"", len(data)
        elif change == 5:
            # A word for another, which often leaves the input well formed.
            word = WORD.match(data, start)
            stop = word.end() if word else start
            piece = random.choice(WORD.findall(data) or tokens)
        else:
            piece = random.choice(tokens)
        data = (data[:start] + piece + data[stop:])[:limit]
    return data
