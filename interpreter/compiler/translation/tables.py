"""Makes constructors again from a new table and the stores that follow it."""
from typing import List

from interpreter.compiler import syntax
from interpreter.compiler.translation.instructions import Instruction, Slot, check
from interpreter.compiler.translation.nodes import Amended, Choice, Followed, Piece, Store, Value

# How many items `{nil, nil, ..., f()}` may have before its call.
MAX_GAP = 1 << 16


class NewTable(Value):
    """Without debug information, the stores may be the statements after `local t = {...}`."""

    def __init__(self, instruction, slot, is_stripped):
        # type: (Instruction, Slot, bool) -> None
        Value.__init__(self, instruction, None, 1, slot)
        self.template = instruction.template
        self.line = instruction.line
        self.detours = []  # type: List[Piece]
        self.is_stripped = is_stripped
        self.stores = []  # type: List[Store]
        self.batches_left = self.template.batch_count
        self.item_count = 0
        self.waiting_count = 0  # of the items, those whose batch is still to be stored
        self.open_index = 0  # of the call or `...` that ends it, once that has come
        self.is_ended = not self.template.has_items and self.template.field_count == 0

    def takes_fields(self):
        # type: () -> bool
        return self.batches_left > 0 or not self.is_ended

    def add_waiting(self, item):
        # type: (syntax.Expression) -> None
        self.stores.append(Store(None, item, item.line))
        self.waiting_count += 1

    def store_list(self, index, items, line):
        # type: (int, List[syntax.Expression], int) -> None
        if self.template.stores_batches:
            check(index == self.item_count + 1 and self.batches_left > 0)
            self.item_count += self.waiting_count + len(items)
            self.batches_left -= 1
        else:
            check(self.open_index == 0 and len(items) == 1)
            self.open_index = index
        for item in items:
            self.stores.append(Store(None, item, line))
        self.waiting_count, self.is_ended = 0, True

    def put_after(self, detours):
        # type: (List[Piece]) -> None
        self.detours = detours

    def add_detour(self, detour):
        # type: (Piece) -> None
        """It may be that of a field which has gone into the template."""
        self.depth = max(self.depth, detour.depth) + 1
        if self.stores:
            self.stores[-1].value = Followed(self.stores[-1].value, detour)
        else:
            self.detours.append(detour)

    def finished(self, is_local):
        # type: (bool) -> syntax.Expression
        node = self._node(is_local)
        return Choice.of(self.detours, node) if self.detours else node

    def _node(self, is_local):
        # type: (bool) -> syntax.Expression
        check(self.waiting_count == 0)
        count = self._before_definitions() if is_local and self.is_stripped else len(self.stores)
        fields = _Fields(self)
        for i in range(count):
            if not fields.add(self.stores[i]):
                count = i
                break
        fields.fill_up_to(fields.constant_count)
        line = self.line
        constructor = syntax.Constructor(
            fields.fields, fields.item_count, False, line,
            self.stores[count - 1].line if count > 0 else line)
        constructor.line = constructor.last_line
        if count == len(self.stores):
            return constructor
        assert count >= 0
        return Amended(constructor, self.stores[count:])

    def _before_definitions(self):
        # type: () -> int
        """Functions for which no room was made are taken for those of a module."""
        room, first = self.template.field_count, len(self.stores)
        for i in range(len(self.stores)):
            store = self.stores[i]
            if store.key is None:
                return len(self.stores)
            if isinstance(store.key, syntax.StringLiteral):
                room -= 1
                if room < 0 and isinstance(store.value, syntax.Closure):
                    first = min(first, i)
        return first


class _Fields(object):
    """LuaJIT has the constant items in the template, and stores the others by their index."""

    def __init__(self, table):
        # type: (NewTable) -> None
        self.template = template = table.template
        self.open_index = table.open_index
        self.line = table.line
        self.fields = []  # type: List[syntax.Field]
        self.item_count = 0
        self.constant_count = len(template.items)
        for field in template.fields:
            self._add_constant(field.key, field.value)
        while 0 < self.open_index <= self.constant_count:
            self._add_constant(syntax.NumberLiteral(float(self.constant_count)),
                               template.items[self.constant_count - 1])
            self.constant_count -= 1

    def _add_constant(self, key, value):
        # type: (syntax.Expression, syntax.Expression) -> None
        value.line = self.line
        self.fields.append(syntax.Field(key, value))

    def fill_up_to(self, count):
        # type: (int) -> None
        check(count <= max(self.constant_count, self.item_count) + MAX_GAP)
        while self.item_count < count:
            self._add_constant(None, self.template.items[self.item_count]
                               if self.item_count < self.constant_count
                               else syntax.KeywordLiteral(None))
            self.item_count += 1

    def add(self, store):
        # type: (Store) -> bool
        """False if it may overwrite an item, which in a constructor it would not."""
        index = self._index_of(store.key)
        if index > 0:
            self.fill_up_to(index - 1)
            self.item_count = index
            self.fields.append(syntax.Field(None, store.value))
        elif (isinstance(store.key, syntax.StringLiteral) or self.template.stores_batches or
              self.open_index > 0 or self.item_count + self.constant_count == 0):
            self.fields.append(syntax.Field(store.key, store.value))
        else:
            return False
        return True

    def _index_of(self, key):
        # type: (syntax.Expression) -> int
        """0 unless it is that of an item."""
        if key is None:
            return self.open_index if self.open_index > 0 else self.item_count + 1
        if self.template.stores_batches or not self.template.has_items:
            return 0
        last = max(self.constant_count, self.item_count) + 1
        if self.open_index > 0:
            last = self.open_index - 1
        if not (isinstance(key, syntax.NumberLiteral) and self.item_count < key.value <= last):
            return 0
        index = int(key.value)
        is_free = float(index) == key.value and (
            index > self.constant_count or self.template.items[index - 1].is_nil())
        return index if is_free else 0
