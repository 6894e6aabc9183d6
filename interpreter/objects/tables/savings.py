"""Pays for passes over long arrays that only might be of use, out of work that had to be done."""


class _Savings(object):
    def __init__(self):
        # type: () -> None
        self.items = 0

    def earn(self, items):
        # type: (int) -> None
        self.items += items

    def spend(self, items):
        # type: (int) -> bool
        """False if there is too little."""
        if self.items < items:
            return False
        self.items = min(self.items - items, items)
        return True


savings = _Savings()
