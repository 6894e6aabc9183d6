"""Changes that shorten the build, and leave what it makes as it is."""
from typing import Any

from rpython.annotator.annrpython import RPythonAnnotator

from toolchain.changes import backport, replaces


@backport("d68729c3216")
def annotate_in_rounds():
    # type: () -> None
    """The annotator takes blocks in no order. It can flow the same few again and again, with one
    more class each time, while the blocks that would settle them wait. So the blocks that have been
    flowed least go first."""
    visits = {}  # type: Any

    @replaces(RPythonAnnotator)
    def complete_pending_blocks(annotator):
        # type: (Any) -> None
        pending = annotator.pendingblocks
        while pending:
            fewest = min(visits.get(block, 0) for block in pending)
            for block in [block for block in pending if visits.get(block, 0) == fewest]:
                if block in pending:
                    visits[block] = fewest + 1
                    annotator.processblock(pending.pop(block), block)
