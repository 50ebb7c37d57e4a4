"""Textual's driver for Linux and macOS, made to survive stray bytes and to notice that the terminal has closed."""

import os
import signal
from contextlib import suppress
from encodings import utf_8
from typing import Any, TextIO

from textual.drivers import linux_driver


class PosixDriver(linux_driver.LinuxDriver):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._file = _Output(self._file)  # type: ignore[assignment, arg-type]
        linux_driver.getincrementaldecoder = lambda _: _InputDecoder  # type: ignore[attr-defined, assignment]

    def run_input_thread(self) -> None:
        try:
            super().run_input_thread()
        except (EOFError, OSError):
            os.kill(os.getpid(), signal.SIGHUP)  # the system sends none under setsid, for one

    def resume_application_mode(self) -> None:
        """Textual calls this on the SIGCONT that comes with a hang-up too, and would start all over again."""
        if os.isatty(self.fileno):
            super().resume_application_mode()


class _InputDecoder(utf_8.IncrementalDecoder):
    """It sees every read, and Textual has no other hook for those."""

    def __init__(self) -> None:
        super().__init__(errors="ignore")  # such as an é typed in a Latin-1 terminal

    def decode(self, input: Any, final: bool = False) -> str:
        if not input:
            raise EOFError  # Textual would read again at once, for ever
        return super().decode(input, final)


class _Output:
    """A failed write would end Textual's output thread, and the app would then block on its full queue."""

    def __init__(self, terminal: TextIO) -> None:
        self._terminal = terminal

    def write(self, text: str) -> None:
        with suppress(OSError):
            self._terminal.write(text)

    def flush(self) -> None:
        with suppress(OSError):
            self._terminal.flush()
