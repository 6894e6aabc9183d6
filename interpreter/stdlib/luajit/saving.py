"""`-b` and `jit.bcsave`: save a dump as it is, as C or as an object file, as `luajit -b` does."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.rstring import StringBuilder, replace

from interpreter.objects.errors import LibraryError
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib.base.loading import LoadError, load_text, read_source
from interpreter.stdlib.files import stdio
from interpreter.stdlib.luajit import object_files
from interpreter.stdlib.luajit.jit_global import ARCHITECTURE
from interpreter.stdlib.modules.packagelib import EMBEDDED_PREFIX
from interpreter.stdlib.strings.dump import dump_of
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import Arguments, check_name
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

library = Library("jit.bcsave")

USAGE = """usage: -b[options] input output
  -e chunk  take the input from this text
  -t type   raw, c, cc, h, obj or o; by default, as the output's name ends
  -n name   the module's name in C and object files; by default, the input's
  -F name   the file name that messages show
  -a arch   x64 or arm64, for an object file
  -o os     linux, for an object file
  -s -g -d -W -X  accepted, and without effect
  -         standard input or output"""
WITH_VALUE, WITHOUT_EFFECT = "etnFao", "sgdWX"
KINDS = {"raw": "raw", "c": "c", "cc": "c", "h": "h", "obj": "obj", "o": "obj"}
BYTES_PER_LINE = 24


class _Request(object):
    def __init__(self, words):
        # type: (List[str]) -> None
        self.values = {"a": ARCHITECTURE, "o": "linux"}
        self.paths = []  # type: List[str]
        words = words[:]
        while words:
            word = words.pop(0)
            if word == "--":
                self.paths.extend(words)
                break
            if word == "-" or not word.startswith("-"):
                self.paths.append(word)
                continue
            for letter in word[1:]:
                if letter in WITH_VALUE and words:
                    self.values[letter] = words.pop(0)
                elif letter not in WITHOUT_EFFECT:
                    raise LibraryError(USAGE)
        if len(self.paths) + int("e" in self.values) != 2:
            raise LibraryError(USAGE)

    def kind(self):
        # type: () -> str
        if "t" not in self.values:
            return KINDS.get(self.paths[-1].split(".")[-1].lower(), "raw") if (
                "." in self.paths[-1]) else "raw"
        if self.values["t"].lower() not in KINDS:
            raise LibraryError("unknown file type '%s'" % self.values["t"])
        return KINDS[self.values["t"].lower()]

    def symbol(self):
        # type: () -> str
        if "n" in self.values:
            name = self.values["n"]
        elif len(self.paths) == 1 or self.paths[0] == "-":
            raise LibraryError("cannot derive module name, use -n name")
        else:
            name = self.paths[0].split("/")[-1]
            end = name.rfind(".")
            name = name[:end] if end > 0 else name
        name = replace(replace(name, ".", "_"), "-", "_")
        if not replace(name, "_", "x").isalnum():
            raise LibraryError("bad module name '%s', use -n name" % name)
        return EMBEDDED_PREFIX + name


@library.function("start", args=[Arguments])
@jit.dont_look_inside
def start(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    save(runtime, [check_name(arguments, i + 1) for i in range(len(arguments))])
    return NO_VALUES


def save(runtime, words):
    # type: (Runtime, List[str]) -> None
    """The output is opened last, so that a failure leaves an old one as it was."""
    request = _Request(words)
    kind, content = request.kind(), _dump(runtime, request)
    if kind == "obj":
        content = object_files.object_file(request.symbol(), content, _machine(request))
    elif kind != "raw":
        content = _c_source(request.symbol(), content, kind == "h")
    _write(request.paths[-1], content)


def _dump(runtime, request):
    # type: (Runtime, _Request) -> str
    try:
        if "e" in request.values:
            text = name = request.values["e"]
        else:
            text, name = read_source(None if request.paths[0] == "-" else request.paths[0])
        if "F" in request.values:
            name = "@" + request.values["F"]
        dump = dump_of(load_text(runtime, text, name).code.prototype)
    except LoadError as error:
        raise LibraryError(error.message)
    if dump is None:
        raise LibraryError("unable to dump given function")
    return dump


def _machine(request):
    # type: (_Request) -> int
    architecture, system = request.values["a"].lower(), request.values["o"].lower()
    if architecture not in object_files.MACHINES or system != "linux":
        raise LibraryError("cannot write an object file for %s on %s" % (architecture, system))
    return object_files.MACHINES[architecture]


def _c_source(symbol, data, is_header):
    # type: (str, str, bool) -> str
    text = StringBuilder()
    if is_header:
        text.append("#define %s_SIZE %d\nstatic " % (symbol, len(data)))
    else:
        text.append('#ifdef __cplusplus\nextern "C"\n#endif\n')
    text.append("const unsigned char %s[] = {" % symbol)
    for i in range(len(data)):
        text.append("%s%d," % ("\n" if i % BYTES_PER_LINE == 0 else "", ord(data[i])))
    text.append("\n};\n")
    return text.build()


def _write(path, content):
    # type: (str, str) -> None
    if path == "-":
        stdio.write_stdout(content)
        return
    try:
        stream = stdio.open_stream(libc.fopen, path, "wb")
    except OSError as error:
        raise LibraryError("cannot open %s: %s" % (path, libc.strerror(error.errno)))
    failure = stdio.write(stream, content)
    if libc.fclose(stream) != 0 and failure == 0:
        failure = libc.errno()
    if failure != 0:
        raise LibraryError("cannot write %s: %s" % (path, libc.strerror(failure)))
