"""The entry point, and the exit codes: 0 success, 1 failure, 2 bad usage or input."""

import gc
import io
import os
import shlex
import signal
import sys
import threading
from collections.abc import Sequence

from volcp_tui.cli import arguments
from volcp_tui.cli.console import say
from volcp_tui.cli.invocation import Invocation, interpret
from volcp_tui.errors import InputError, cause


def main(argv: Sequence[str] | None = None) -> int:
    try:
        return _run(sys.argv[1:] if argv is None else argv, owns_process=argv is None)
    except InputError as error:
        say(f"error: {error}")
        return 2
    except BrokenPipeError:
        _discard_stdout()
        return 0
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except Exception as error:
        if os.environ.get("VOLCP_DEBUG"):
            raise
        _discard_stdout()
        is_expected = isinstance(error, OSError | MemoryError)
        say(f"failed: {cause(error)}" + ("" if is_expected else " (a bug; VOLCP_DEBUG=1 shows where)"))
        return 1


def _discard_stdout() -> None:
    """Python flushes it on exit, and would complain of the same failure again."""
    if sys.__stdout__ is not None and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())


def _run(argv: Sequence[str], owns_process: bool) -> int:
    command, flags = arguments.parse(argv)
    if command is None and flags.completion:
        print(arguments.completion_script(flags.completion), flush=True)
        return 0
    call = interpret(command, flags)
    if owns_process:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # BLAS is barely used, and its idle threads spin
    if command is None:
        return _open_app(call)
    if owns_process and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that drafts are removed
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    from volcp_tui.cli.commands import RUNNERS

    RUNNERS[command](call)
    return 0


def _open_app(call: Invocation) -> int:
    # Textual reads stdin and draws on stderr, but a redirected stdout shows that a script is calling.
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        instead = shlex.join(["volcp", "snapshot", *call.flags.paths])
        raise InputError(f"the app needs a terminal (with ssh, pass -t). For plain output, run: {instead}")
    gc.disable()  # until the prices are on screen: loading makes a million objects and next to no garbage
    from volcp_tui.ui.launch import Launch
    from volcp_tui.ui.terminal import run_in_terminal

    return run_in_terminal(Launch(call.paths, call.settings, call.is_sample, call.flags.follow, call.flags.ascii))
