"""Puts anchors into a function when it has met a frozen table."""
from interpreter.specializer.anchors import LiveAnchor
from interpreter.specializer.scopes import outline_of
from interpreter.vm.code import Code, Specializer, specializer
from jit.parameters import policy


class _Specializer(Specializer):
    def place_anchors(self, code):
        # type: (Code) -> None
        if policy.specialize == 0 or not policy.is_switched_on:
            return
        outline = outline_of(code)
        if code.anchors is not None:
            while outline.resting_anchors:
                anchor = outline.resting_anchors.pop()
                assert isinstance(anchor, LiveAnchor)
                anchor.wake()
        elif outline.is_structured:
            code.anchors = [None] * len(code.instructions)
            if code.parameter_count > 0 or outline.makes_closures:
                LiveAnchor(code, 0).place()
            for pc in outline.loop_ends:
                LiveAnchor(code, pc).place()


def install():
    # type: () -> None
    specializer.current = _Specializer()
