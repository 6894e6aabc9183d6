"""Repairs to what the JIT believes a call to read."""
from typing import Any

from rpython.jit.codewriter.effectinfo import EffectInfo

from toolchain.changes import change, original, replace

ELIDABLE = (EffectInfo.EF_ELIDABLE_CANNOT_RAISE, EffectInfo.EF_ELIDABLE_OR_MEMORYERROR,
            EffectInfo.EF_ELIDABLE_CAN_RAISE)


@change
def let_elidable_calls_read_their_caches():
    # type: () -> None
    """A field that a call reads and writes is listed only as written, and the writes of an elidable
    call are ignored. So the store that fills the field of a new object may come after the call."""
    create = original(EffectInfo, "__new__").__func__

    def describe(cls, read_fields, read_arrays, read_interiors, written_fields, written_arrays,
                 written_interiors, effect=EffectInfo.EF_CAN_RAISE, *details, **named):
        # type: (Any, Any, Any, Any, Any, Any, Any, int, *Any, **Any) -> Any
        effect = named.pop("extraeffect", effect)
        if effect in ELIDABLE and written_fields:
            read_fields = list(read_fields) + list(written_fields)
        return create(cls, read_fields, read_arrays, read_interiors, written_fields, written_arrays,
                      written_interiors, effect, *details, **named)

    replace(EffectInfo, "__new__", staticmethod(describe))
