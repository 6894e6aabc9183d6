"""Finds the captured variables. Foreign code captures a slot, and this VM a cell."""
from typing import Dict, List

from interpreter.bytecode.prototype import Variable
from interpreter.compiler.errors import check_time_limit
from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.instructions import (
    NO_TARGET, Function, Instruction, Local, Slot, check)


class Cells(object):
    def __init__(self, function, instructions):
        # type: (Function, List[Instruction]) -> None
        self.function = function
        self.instructions = instructions
        self.captures = {}  # type: Dict[int, List[int]]  # the pcs for each slot
        for pc in range(len(instructions)):
            if instructions[pc].kind == kinds.CLOSURE:
                for operand in instructions[pc].operands:
                    if isinstance(operand, Slot):
                        self.captures.setdefault(operand.number, []).append(pc)
        self.jumps_to = {}  # type: Dict[int, List[int]]
        self.at_entry = []  # type: List[Variable]

    def raise_floors(self):
        # type: () -> None
        """A slot is in scope from its capture until it is closed."""
        visitors = [-1] * len(self.instructions)
        for slot, captures in self.captures.items():
            check_time_limit()
            pending = captures[:]
            while pending:
                pc = pending.pop()
                instruction = self.instructions[pc]
                if visitors[pc] != slot:
                    visitors[pc] = slot
                    instruction.floor = max(instruction.floor, slot + 1)
                    if instruction.kind != kinds.CLOSE or instruction.number > slot:
                        self._add_successors(pc, pending)

    def _add_successors(self, pc, pending):
        # type: (int, List[int]) -> None
        instruction = self.instructions[pc]
        if instruction.falls_through():
            pending.append(pc + 1)
        if instruction.target != NO_TARGET:
            pending.append(instruction.target)

    def name_slots(self):
        # type: () -> None
        """Gives each mention of a slot its variable, once the slots have been measured."""
        instructions = self.instructions
        plain = {}  # type: Dict[int, Variable]
        for pc in range(len(instructions)):
            for operand in instructions[pc].operands:
                if isinstance(operand, Slot):
                    self._name_plainly(operand, plain)
            for result in instructions[pc].results:
                self._name_plainly(result, plain)
            if self.captures and instructions[pc].target != NO_TARGET:
                self.jumps_to.setdefault(instructions[pc].target, []).append(pc)
        visitors = [-1] * len(instructions)
        for slot, captures in self.captures.items():
            for pc in captures:
                if visitors[pc] != slot:
                    check_time_limit()
                    self._make_cell(slot, self._life_around(slot, pc, visitors))

    def _name_plainly(self, slot, plain):
        # type: (Slot, Dict[int, Variable]) -> None
        if slot.number not in plain:
            plain[slot.number] = self._unnamed(slot.number)
        slot.variable = plain[slot.number]

    def _unnamed(self, slot):
        # type: (int) -> Variable
        variable = Variable(self.function.missing_name)
        variable.register, variable.is_named = self.function.register_of(slot), False
        return variable

    def _predecessors(self, pc):
        # type: (int) -> List[int]
        found = self.jumps_to[pc][:] if pc in self.jumps_to else []
        if pc > 0 and self.instructions[pc - 1].is_reached and (
                self.instructions[pc - 1].falls_through()):
            found.append(pc - 1)
        return found

    def _life_around(self, slot, start, visitors):
        # type: (int, int, List[int]) -> List[int]
        """All the pcs, before and after, at which the slot holds the same variable."""
        life, pending = [], [start]  # type: List[int], List[int]
        while pending:
            pc = pending.pop()
            if visitors[pc] == slot or self.instructions[pc].top <= slot:
                continue
            visitors[pc] = slot
            life.append(pc)
            if not _declares(self.instructions[pc], slot):
                self._add_successors(pc, pending)
            for earlier in self._predecessors(pc):
                if not _declares(self.instructions[earlier], slot):
                    pending.append(earlier)
        return life

    def _make_cell(self, slot, life):
        # type: (int, List[int]) -> None
        variable = self._variable_for(slot, life)
        variable.captured = True
        for pc in life:
            instruction = self.instructions[pc]
            for operand in instruction.operands:
                if isinstance(operand, Slot) and operand.number == slot:
                    check(instruction.kind != kinds.OPEN_LOOP)
                    operand.variable = variable
            if not instruction.declares:
                _name_result(instruction, slot, variable)
            for earlier in self._predecessors(pc):
                _name_result(self.instructions[earlier], slot, variable)
            if pc == 0:
                self.at_entry.append(variable)

    def _variable_for(self, slot, life):
        # type: (int, List[int]) -> Variable
        """`debug.setlocal` must find the very variable that the cell is watched through."""
        variable = None  # type: Variable
        scope = None  # type: Local
        for pc in life:
            if self.instructions[pc].scope is not scope:
                local = scope = self.instructions[pc].scope
                while local is not None and local.slot > slot:
                    local = local.outer
                if local is not None and local.slot == slot:
                    check(variable is None or variable is local.variable)
                    variable = local.variable
        return self._unnamed(slot) if variable is None else variable


def _declares(instruction, slot):
    # type: (Instruction, int) -> bool
    return instruction.declares and instruction.writes(slot)


def _name_result(instruction, slot, variable):
    # type: (Instruction, int, Variable) -> None
    if instruction.writes(slot):
        instruction.results[slot - instruction.results[0].number].variable = variable
