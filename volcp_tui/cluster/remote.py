"""SciPy's linkage in a helper process. It holds the GIL, which for thousands of tickers would freeze a screen."""

import os
import subprocess
import sys
import threading
from typing import IO

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.cluster.tree import link

LEAST_PAIRS = 1200**2 // 2
"""Below this, linkage takes a few hundredths of a second and stays in the process."""


def _send(stream: IO[bytes], array: Floats, method: str = "") -> None:
    stream.write(f"{array.size} {method}\n".encode())
    stream.write(array.data)
    stream.flush()


def _receive(stream: IO[bytes]) -> tuple[Floats, str]:
    size, _, method = stream.readline().decode().partition(" ")
    if not size:
        raise EOFError
    expected_bytes = int(size) * np.dtype(np.float64).itemsize
    data = stream.read(expected_bytes)
    if len(data) < expected_bytes:
        raise EOFError
    return np.frombuffer(data), method.strip()


class RemoteLinker:
    """A `Linker`. The helper starts on first need and ends when this process does, as its input then closes."""

    def __init__(self) -> None:
        self._helper: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def __call__(self, condensed: Floats, method: str) -> Floats:
        if len(condensed) < LEAST_PAIRS:
            return link(condensed, method)
        with self._lock:
            try:
                helper = self._start()
                assert helper.stdin and helper.stdout
                _send(helper.stdin, condensed, method)
                return _receive(helper.stdout)[0].reshape(-1, 4).copy()
            except (OSError, EOFError):
                self.close()
        return link(condensed, method)

    def _start(self) -> "subprocess.Popen[bytes]":
        if self._helper is None:
            self._helper = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            )
        return self._helper

    def close(self) -> None:
        helper = self._helper
        self._helper = None
        if helper:
            helper.kill()
            helper.wait()


def _serve() -> None:
    while True:
        try:
            _send(sys.stdout.buffer, link(*_receive(sys.stdin.buffer)))
        except (OSError, EOFError):
            return


if __name__ == "__main__":
    _serve()
