"""The anchors whose work a residual does, so that they need none of their own for its data."""
from typing import Dict, List, Tuple

from interpreter.vm.code import Code
from interpreter.vm.residuals.entering import Anchor


class Coverage(object):
    def __init__(self):
        # type: () -> None
        self.passed = {}  # type: Dict[Tuple[Code, int], None]
        self.called = {}  # type: Dict[Code, bool]  # whether with frozen data

    def note_passed(self, code, pc):
        # type: (Code, int) -> None
        """For a call that is inlined, or a loop that is unrolled."""
        self.passed[code, pc] = None

    def note_called(self, code, has_context):
        # type: (Code, bool) -> None
        self.called[code] = has_context or self.called.get(code, False)

    def callees(self):
        # type: () -> List[Anchor]
        """Those to which the residual leaves a part of its data."""
        return [code.anchors[0] for code, has_context in self.called.items()
                if has_context and code.has_anchor(0)]

    def anchors(self):
        # type: () -> List[Anchor]
        return [code.anchors[pc] for code, pc in self.passed
                if code.has_anchor(pc) and code not in self.called]
