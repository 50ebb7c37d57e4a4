"""The app as a process in a real terminal: locale, signals and a prompt exit."""

import asyncio
import gc
import locale
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue
from typing import NoReturn

from volcp_tui.support import allocator, bugs
from volcp_tui.support.text import printable
from volcp_tui.ui.app import VolcpApp
from volcp_tui.ui.launch import Launch

_SIGNAL_EXIT_BASE = 128
"""By the shell's custom, a process that a signal ends exits with this plus the signal's number."""
_SECONDS_FOR_THE_LAST_KEYS = 0.1
_SECONDS_TO_RESTORE_THE_TERMINAL = 3
_GIL_SWITCH_SECONDS = 0.001


def run_in_terminal(launch: Launch) -> NoReturn:
    allocator.share_memory_between_threads()
    launch = replace(launch, ascii=launch.ascii or not _is_utf8_locale())
    app = VolcpApp(launch, when_loaded=_resume_collecting_garbage)
    sys.setswitchinterval(_GIL_SWITCH_SECONDS)  # so that a key gets the GIL from a busy worker at once
    bugs.keep_off_the_screen()
    asyncio.run(_serve(app))
    app.exports.wait_until_saved()
    with suppress(OSError):
        if app.last_message:
            print(f"volcp: {printable(app.last_message)}", file=sys.stderr)
        sys.stderr.flush()
    # A worker may be inside an import or the compiler, which cannot be interrupted and holds nothing to be saved.
    os._exit(app.return_code or 0)


def _is_utf8_locale() -> bool:
    if sys.platform == "win32":  # Python writes to its console in Unicode
        return True
    was_asked_for = "PYTHONUTF8" in os.environ or "utf" in os.environ.get("LANG", "").lower()
    if _was_locale_coerced() and not was_asked_for:
        return False
    return locale.getencoding().lower().replace("-", "") == "utf8"


def _was_locale_coerced() -> bool:
    """Python turns a C locale into C.UTF-8 for itself, which says nothing of what the terminal can show.

    It does so by setting LC_CTYPE. Its UTF-8 mode is no sign of that, since from 3.15 the mode is always on.
    """
    try:
        at_start = Path("/proc/self/environ").read_bytes().split(b"\0")
    except OSError:  # as on macOS, whose terminals all show UTF-8
        return False
    return "LC_CTYPE" in os.environ and os.fsencode(f"LC_CTYPE={os.environ['LC_CTYPE']}") not in at_start


def _resume_collecting_garbage() -> None:
    """What loading made is here to stay, so no keystroke should wait while it is scanned."""
    gc.freeze()
    gc.enable()


async def _serve(app: VolcpApp) -> None:
    if sys.platform != "win32":
        from volcp_tui.ui.posix_driver import PosixDriver

        app.driver_class = PosixDriver
        _end_on_signals(app)
    await app.run_async()


def _end_on_signals(app: VolcpApp) -> None:
    signals: SimpleQueue[int] = SimpleQueue()
    threading.Thread(target=_end_on_first, args=(signals, app), name="signals", daemon=True).start()
    # Not the event loop's handler: a hang-up must be heard while the loop is blocked, and after it has closed.
    signal.signal(signal.SIGHUP, lambda number, _: signals.put(number))
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGQUIT):
        asyncio.get_running_loop().add_signal_handler(number, signals.put, number)


def _end_on_first(signals: SimpleQueue[int], app: VolcpApp) -> NoReturn:
    exit_code = _SIGNAL_EXIT_BASE + signals.get()
    time.sleep(_SECONDS_FOR_THE_LAST_KEYS)
    app.call_later(app.exit, return_code=exit_code)
    time.sleep(_SECONDS_TO_RESTORE_THE_TERMINAL)
    # The process is still here if the terminal has stopped taking output, or an export is slow.
    app.exports.wait_until_saved()
    os._exit(exit_code)
