"""One run of volcp: its signals, the command or the app, and the exit code."""

import atexit
import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence
from typing import Any

from volcp_tui.cli import arguments
from volcp_tui.cli.commands import app
from volcp_tui.cli.console import BAD_INPUT, FAILURE, SUCCESS, say
from volcp_tui.cli.invocation import Operand, interpret
from volcp_tui.cli.read_ahead import start_reading_ahead
from volcp_tui.errors import InputError
from volcp_tui.support import allocator

_KILLED_BY_SIGNAL = 128
_RETRY_SECONDS = 0.01
_OBJECTS_BETWEEN_COLLECTIONS = 10_000

_interrupted = threading.Event()


def run(argv: Sequence[str], owns_process: bool) -> int:
    if owns_process:
        _take_charge_of_process()
    try:
        return _dispatch(argv, owns_process)
    except InputError as error:
        say(f"error: {error}")
        return BAD_INPUT
    except BrokenPipeError:
        _discard_stdout()
        return SUCCESS
    except Exception as error:
        if _interrupted.is_set():  # libraries turn an interrupted import into errors of their own
            raise KeyboardInterrupt from None
        from volcp_tui.support.bugs import explain

        _discard_stdout()
        say(f"failed: {explain(error)}")
        return FAILURE


def _take_charge_of_process() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # BLAS is barely used, and its idle threads spin
    allocator.keep_spare_memory()
    # Loading makes a million objects that stay. The collector would scan them many times, and again at the exit.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    if threading.current_thread() is not threading.main_thread():
        return
    signal.signal(signal.SIGTERM, _exit_cleanly)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
        sys.unraisablehook = _repeat_lost_interrupt


def _exit_cleanly(number: int, _: object) -> None:
    """By an exception, so that drafts of files are removed."""
    sys.exit(_KILLED_BY_SIGNAL + number)


def _interrupt(*_: object) -> None:
    _interrupted.set()
    raise KeyboardInterrupt


def _repeat_lost_interrupt(unraisable: Any) -> None:
    """Inside a destructor or one of LLVM's callbacks, Python would print the interrupt and carry on."""
    if not _interrupted.is_set():
        sys.__unraisablehook__(unraisable)
    elif isinstance(unraisable.exc_value, KeyboardInterrupt):
        timer = threading.Timer(_RETRY_SECONDS, signal.raise_signal, [signal.SIGINT])
        timer.daemon = True
        timer.start()


def _discard_stdout() -> None:
    """Python flushes it on exit, and would complain of the same failure again."""
    if sys.__stdout__ is not None and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())


def _dispatch(argv: Sequence[str], owns_process: bool) -> int:
    command, flags = arguments.parse(argv)
    if command is app and flags.completion:
        print(arguments.completion_script(flags.completion), flush=True)
        return SUCCESS
    invocation = interpret(flags, command.operand, command.method, command.formats)
    if owns_process and command.operand is Operand.PRICES and not flags.no_cache:
        start_reading_ahead(invocation.paths, invocation.settings)
    return command.run(invocation) or SUCCESS
