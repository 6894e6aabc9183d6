"""`--sandbox`: the chunks of the command line share one sandbox and one set of limits."""
from interpreter.cli.options import CommandLine
from interpreter.cli.running import Failure, describe_error, script_arguments
from interpreter.objects.errors import LuaError
from interpreter.objects.functions import W_Builtin
from interpreter.objects.strings.string import intern
from interpreter.objects.values import NO_VALUES
from interpreter.stdlib.base.loading import LoadError, read_source
from interpreter.stdlib.sandbox import running, shared_library
from interpreter.stdlib.sandbox.limits import Limits
from interpreter.stdlib.sandbox.running import Chunk
from interpreter.vm.runtime import Runtime


def run_sandboxed(runtime, w_program, command_line):
    # type: (Runtime, W_Builtin, CommandLine) -> None
    sandbox = shared_library.new_sandbox(runtime, None)
    chunks = [Chunk(sandbox, step.text, "=(command line)", NO_VALUES.items)
              for step in command_line.steps]
    if command_line.script_index > 0 or not (chunks or command_line.shows_version):
        arguments = NO_VALUES.items
        if command_line.script_index > 0:
            w_arg = runtime.new_table()
            arguments = script_arguments(command_line, w_arg)
            sandbox.w_globals.set_string(intern("arg"), w_arg)
        try:
            text, name = read_source(command_line.script_path)
        except LoadError as error:
            raise Failure(error.message)
        chunks.append(Chunk(sandbox, text, name, arguments))
    # Ctrl-C is left to end the process, since the script could catch it as an error.
    try:
        running.run(runtime, w_program, running.Sequence(chunks),
                    Limits(command_line.max_seconds, command_line.max_megabytes))
    except LuaError as error:
        raise Failure(describe_error(error))
