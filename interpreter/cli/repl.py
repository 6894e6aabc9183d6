"""The interactive mode."""
from interpreter.cli.line_editor import LineReader, open_line_reader
from interpreter.cli.running import Failure, describe_error, get_global, report, run
from interpreter.objects.coercion import to_text
from interpreter.objects.errors import LuaError
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.values import W_Root, unpack
from interpreter.stdlib.base.loading import LoadError, load_text
from interpreter.stdlib.files import stdio
from interpreter.vm.calls.protection import call_protected
from interpreter.vm.runtime import Runtime

# How a syntax error ends when more input could mend it.
INCOMPLETE = "'<eof>'"


def interact(runtime):
    # type: (Runtime) -> None
    reader = open_line_reader()
    while True:
        try:
            w_statement = _read_statement(runtime, reader)
            if w_statement is None:
                break
            _print_results(runtime, run(runtime, w_statement, []))
        except Failure as failure:
            report(None, failure.message)
    stdio.write_stdout("\n")
    stdio.flush_stdout()


def _prompt(runtime, variable, default):
    # type: (Runtime, str, str) -> str
    prompt = to_text(get_global(runtime, variable))
    return default if prompt is None else before_zero_byte(prompt)


def _read_statement(runtime, reader):
    # type: (Runtime, LineReader) -> W_LuaFunction
    """None at the end of the input."""
    typed = reader.read(_prompt(runtime, "_PROMPT", "> "))
    while typed is not None:
        text = "return " + typed[1:] if typed.startswith("=") else typed
        try:
            w_statement = load_text(runtime, text, "=stdin")
        except LoadError as error:
            if not error.message.endswith(INCOMPLETE):
                reader.remember(typed)
                raise Failure(error.message)
        else:
            reader.remember(typed)
            return w_statement
        line = reader.read(_prompt(runtime, "_PROMPT2", ">> "))
        typed = None if line is None else "%s\n%s" % (typed, line)
    return None


def _print_results(runtime, w_results):
    # type: (Runtime, W_Root) -> None
    results = unpack(w_results)
    if len(results) == 0:
        return
    w_print = get_global(runtime, "print")
    try:
        call_protected(runtime, w_print, results, None)
    except LuaError as error:
        reason = describe_error(error)
        raise Failure("error calling 'print' (%s)" % ("nil" if reason is None else reason))
