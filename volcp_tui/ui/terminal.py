"""The app as a process in a real terminal: locale, signals and a prompt exit."""

import asyncio
import codecs
import gc
import locale
import os
import signal
import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NoReturn

from volcp_tui import allocator, bugs
from volcp_tui.text import printable
from volcp_tui.ui.app import VolcpApp
from volcp_tui.ui.launch import Launch

_SIGNAL_EXIT_BASE = 128
"""By the shell's custom, a process that a signal ends exits with this plus the signal's number."""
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
    # Python turns a C locale into C.UTF-8 for itself, which says nothing of what the terminal can show.
    was_asked_for = "PYTHONUTF8" in os.environ or bool(os.environ.get("LC_ALL"))
    was_coerced = bool(sys.flags.utf8_mode) and not was_asked_for
    if was_coerced and "utf" not in os.environ.get("LANG", "").lower():
        return False
    return sys.platform == "win32" or locale.getencoding().lower().replace("-", "") == "utf8"


def _resume_collecting_garbage() -> None:
    """What loading made is here to stay, so no keystroke should wait while it is scanned."""
    gc.freeze()
    gc.enable()


async def _serve(app: VolcpApp) -> None:
    if sys.platform != "win32":
        _tolerate_stray_bytes()
        _end_on_signals(app)
    await app.run_async()


def _tolerate_stray_bytes() -> None:
    """Textual's input thread dies on a byte that is not UTF-8, such as an é typed in a Latin-1 terminal."""
    from textual.drivers import linux_driver

    tolerant_decoder = partial(codecs.getincrementaldecoder("utf-8"), errors="ignore")
    linux_driver.getincrementaldecoder = lambda _: tolerant_decoder  # type: ignore[attr-defined]


def _end_on_signals(app: VolcpApp) -> None:
    # After a hang-up there is no terminal to restore, and writing to it could block.
    signal.signal(signal.SIGHUP, lambda number, _: os._exit(_SIGNAL_EXIT_BASE + number))
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGQUIT):
        asyncio.get_running_loop().add_signal_handler(number, _stop, app, _SIGNAL_EXIT_BASE + number)


def _stop(app: VolcpApp, exit_code: int) -> None:
    signal.signal(signal.SIGALRM, lambda *_: os._exit(exit_code))
    signal.alarm(_SECONDS_TO_RESTORE_THE_TERMINAL)  # in case the terminal has stopped taking output
    app.exit(return_code=exit_code)
