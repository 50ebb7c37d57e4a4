"""A program in a real pseudo-terminal, with its screen emulated by pyte."""

import os
import select
import struct
import subprocess
import sys
import time
from unittest import SkipTest

import pyte

if os.name == "posix":
    import fcntl
    import termios

VOLCP = [sys.executable, "-m", "volcp_tui"]
LEFT, RIGHT = "\x1b[D", "\x1b[C"
END_OF_UPDATE = b"\x1b[?2026l"


def _take_as_controlling_terminal():
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


class Terminal:
    def __init__(self, command, size=(120, 36), env=None, cwd=None, sends_sighup=True):
        if os.name != "posix":
            raise SkipTest("it needs a pseudo-terminal")
        self.master, self.slave = os.openpty()
        self._screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self._screen)
        self._fed = 0
        self.output = bytearray()
        self.update_times = []
        self.resize(*size)
        self.modes_before = termios.tcgetattr(self.slave)
        base = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES", "NO_COLOR")}
        base |= {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LANG": "C.UTF-8", "LC_ALL": "", "LC_CTYPE": ""}
        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            [str(word) for word in command],
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            env=base | (env or {}),
            cwd=cwd,
            start_new_session=True,
            preexec_fn=_take_as_controlling_terminal if sends_sighup else None,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()
        os.close(self.slave)

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    def resize(self, columns, rows):
        self._screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def send(self, keys):
        os.write(self.master, keys if isinstance(keys, bytes) else keys.encode())

    def read(self, seconds):
        """Take what comes within this time, and say whether anything did."""
        if not select.select([self.master], [], [], seconds)[0]:
            return False
        start = len(self.output)
        self.output += os.read(self.master, 1 << 20)
        if b"\x1b[?2026$p" in self.output[start:]:
            self.send("\x1b[?2026;2$y")  # once it hears this, Textual marks the end of every update
        if END_OF_UPDATE in self.output[max(start - len(END_OF_UPDATE) + 1, 0) :]:
            self.update_times.append(time.perf_counter())
        return True

    def settle(self, quiet=0.3, limit=60):
        deadline = time.monotonic() + limit
        while self.read(quiet):
            assert time.monotonic() < deadline, "the screen never came to rest"

    @property
    def text(self):
        self._stream.feed(bytes(self.output[self._fed :]))
        self._fed = len(self.output)
        return "\n".join(self._screen.display)

    def wait_for(self, text, limit=120):
        deadline = time.monotonic() + limit
        while text not in self.text:
            has_output = self.read(0.05)
            assert time.monotonic() < deadline and (has_output or self.process.poll() is None), (text, self.text)

    def wait_for_bytes(self, *needles, limit=300):
        """The moment by which all have been written. Cheaper than `wait_for`, as nothing is emulated."""
        start, deadline = len(self.output), time.monotonic() + limit
        while not all(needle in self.output[start:] for needle in needles):
            has_output = self.read(0.05)
            assert time.monotonic() < deadline and (has_output or self.process.poll() is None), (needles, self.text)
        return time.perf_counter()

    def exit_code(self, limit=30):
        deadline = time.monotonic() + limit
        while self.process.poll() is None:
            assert time.monotonic() < deadline, "the process did not end"
            time.sleep(0.02) if self.master is None else self.read(0.02)
        if self.master is not None:
            self.settle(0.05)
        return self.process.returncode


def assert_restored(terminal, has_traceback=False):
    """The line settings are as they were, and the alternate screen and mouse reporting are off."""
    assert termios.tcgetattr(terminal.slave) == terminal.modes_before
    for mode in (b"1049", b"1000"):
        assert terminal.output.rfind(b"\x1b[?%bl" % mode) > terminal.output.rfind(b"\x1b[?%bh" % mode)
    assert (b"Traceback" in terminal.output) == has_traceback
