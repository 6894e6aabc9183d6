"""How a chunk is to be compiled."""


class Dialect(object):
    """Packed data has no lines for a hook to visit; see `data.py`."""

    def __init__(self, follows_luajit, literals, may_pack_data):
        # type: (bool, int, bool) -> None
        self.follows_luajit = follows_luajit
        self.literals = literals
        self.may_pack_data = may_pack_data
