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

from volcp_tui.text import printable
from volcp_tui.ui.app import VolcpApp
from volcp_tui.ui.launch import Launch


def is_utf8_locale() -> bool:
    # Python turns a C locale into C.UTF-8 for itself, which says nothing of what the terminal can show.
    was_coerced = bool(sys.flags.utf8_mode) and "PYTHONUTF8" not in os.environ and not os.environ.get("LC_ALL")
    if was_coerced and "utf" not in os.environ.get("LANG", "").lower():
        return False
    return sys.platform == "win32" or locale.getencoding().lower().replace("-", "") == "utf8"


def _tolerate_stray_bytes() -> None:
    """Textual's input thread dies on a byte that is not UTF-8, such as an é typed in a Latin-1 terminal."""
    from textual.drivers import linux_driver

    tolerant = partial(codecs.getincrementaldecoder("utf-8"), errors="ignore")
    setattr(linux_driver, "getincrementaldecoder", lambda _: tolerant)  # noqa: B010


async def _serve(app: VolcpApp) -> None:
    if sys.platform != "win32":
        _tolerate_stray_bytes()
        # After a hang-up there is no terminal to restore, and writing to it could block.
        signal.signal(signal.SIGHUP, lambda number, _: os._exit(128 + number))
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGQUIT):
            asyncio.get_running_loop().add_signal_handler(number, _stop, app, 128 + number)
    await app.run_async()


def _stop(app: VolcpApp, code: int) -> None:
    signal.signal(signal.SIGALRM, lambda *_: os._exit(code))
    signal.alarm(3)  # in case the terminal has stopped taking output
    app.exit(return_code=code)


def _resume_collecting() -> None:
    """What loading made is here to stay, so no keystroke should wait while it is scanned."""
    gc.freeze()
    gc.enable()


def run_in_terminal(launch: Launch) -> NoReturn:
    app = VolcpApp(replace(launch, ascii=launch.ascii or not is_utf8_locale()), _resume_collecting)
    sys.setswitchinterval(0.001)  # so that a key gets the GIL from a busy worker at once
    asyncio.run(_serve(app))
    app.saver.finish()
    with suppress(OSError):
        if app.return_value:
            print(f"volcp: {printable(app.return_value)}", file=sys.stderr)
        sys.stderr.flush()
    # A worker may be inside an import or the compiler, which cannot be interrupted and holds nothing to be saved.
    os._exit(app.return_code or 0)
