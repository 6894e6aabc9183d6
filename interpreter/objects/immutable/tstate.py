"""The type of snapshots. To everything that only reads, a tstate is a frozen table."""
import sys

from interpreter.objects.tables.table import W_Table

NO_IDENTITY = 0
# Keeps the identities that come from content apart from serial numbers and addresses.
CONTENT_BIT = -sys.maxint - 1


class W_TState(W_Table):
    _attrs_ = ["content_identity"]
    content_identity = NO_IDENTITY

    def identify_by(self, state_hash):
        # type: (int) -> None
        """For a new tstate, if no other has this hash."""
        self.content_identity = state_hash | CONTENT_BIT

    def confirm_hash(self, state_hash):
        # type: (int) -> None
        """Changes nothing. A trace then hashes the key with the value that it has computed, and
        the processor searches the table while it is still waiting for the tstate."""
        if self.content_identity == state_hash | CONTENT_BIT:
            self.identify_by(state_hash)

    def identity(self):
        # type: () -> int
        return self.address() if self.content_identity == NO_IDENTITY else self.content_identity

    def address(self):
        # type: () -> int
        return W_Table.identity(self)

    def type_name(self):
        # type: () -> str
        return "tstate"

    def runs_newindex(self):
        # type: () -> bool
        return False

    def write_refusal(self):
        # type: () -> str
        return "attempt to modify a tstate"
