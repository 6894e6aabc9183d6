"""Remembers where a hash part has only removed pairs, so that `next` need not pass them again.

The entries are grouped in blocks, which are the leaves of a binary tree. A node is marked when all
below it are known to be empty.
"""
BLOCK_BITS = 4
BLOCK_SIZE = 1 << BLOCK_BITS


class RemovedRuns(object):
    def __init__(self, capacity):
        # type: (int) -> None
        """The capacity is a power of two."""
        self.blocks = capacity >> BLOCK_BITS
        self.is_empty = [False] * (2 * self.blocks)

    def _leaf(self, entry):
        # type: (int) -> int
        return self.blocks + (entry >> BLOCK_BITS)

    def mark(self, entry):
        # type: (int) -> None
        """The whole block of this entry is empty."""
        node = self._leaf(entry)
        self.is_empty[node] = True
        while node > 1 and self.is_empty[node ^ 1]:
            node >>= 1
            self.is_empty[node] = True

    def unmark(self, entry):
        # type: (int) -> None
        node = self._leaf(entry)
        while node > 0 and self.is_empty[node]:
            self.is_empty[node] = False
            node >>= 1

    def skip(self, entry):
        # type: (int) -> int
        """From the start of a block to that of the first one that is not marked, or to the end."""
        node = self._leaf(entry)
        while self.is_empty[node]:
            while node & 1:
                node >>= 1
            if node == 0:
                return self.blocks << BLOCK_BITS
            node += 1
        while node < self.blocks:
            node = 2 * node + int(self.is_empty[2 * node])
        return (node - self.blocks) << BLOCK_BITS
