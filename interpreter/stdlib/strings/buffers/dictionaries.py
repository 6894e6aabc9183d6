"""The strings or metatables that both ends know, and that are sent as their indexes."""
from typing import Type

from rpython.rlib.objectmodel import specialize

from interpreter.objects.errors import LibraryError
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, w_false
from interpreter.vm.runtime import Runtime

UNKNOWN = -1


class Dictionary(object):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_entries = runtime.new_table()
        self.w_indexes = runtime.new_table()

    def index_of(self, w_value):
        # type: (W_Root) -> int
        w_index = self.w_indexes.get(w_value)
        return w_index.value if isinstance(w_index, W_Int) else UNKNOWN


def index_in(dictionary, w_value):
    # type: (Dictionary, W_Root) -> int
    return UNKNOWN if dictionary is None or w_value is None else dictionary.index_of(w_value)


def entry_in(dictionary, index):
    # type: (Dictionary, int) -> W_Root
    w_entry = None if dictionary is None else dictionary.w_entries.get_int(index + 1)
    if w_entry is None:
        raise LibraryError("cannot deserialize dictionary index %d" % (index + 1))
    return w_entry


@specialize.arg(3)
def _read_option(runtime, w_options, name, entry_class):
    # type: (Runtime, W_Table, str, Type[W_Root]) -> Dictionary
    w_list = w_options.get_string(intern(name))
    if not isinstance(w_list, W_Table):
        return None
    dictionary = Dictionary(runtime)
    for index in range(w_list.length()):
        w_entry = w_list.get_int(index + 1)
        if isinstance(w_entry, entry_class):
            dictionary.w_entries.set_int(index + 1, w_entry)
            if dictionary.index_of(w_entry) == UNKNOWN:
                dictionary.w_indexes.set(w_entry, W_Int(index))
        elif w_entry is not w_false:  # which stands for an entry that was retired
            raise LibraryError("bad options table")
    return dictionary


class Dictionaries(object):
    def __init__(self, strings, metatables):
        # type: (Dictionary, Dictionary) -> None
        self.strings = strings
        self.metatables = metatables


NO_DICTIONARIES = Dictionaries(None, None)


def read_options(runtime, w_options):
    # type: (Runtime, W_Table) -> Dictionaries
    return Dictionaries(_read_option(runtime, w_options, "dict", W_String),
                        _read_option(runtime, w_options, "metatable", W_Table))
