"""Standard input and named pipes, which can be read only once."""

import sys
from pathlib import Path
from typing import BinaryIO

from volcp_tui.errors import InputError
from volcp_tui.prices import limits

STANDARD_INPUT = Path("/dev/stdin")
_NAMES_OF_STANDARD_INPUT = (Path("-"), STANDARD_INPUT)


def is_standard_input(path: Path) -> bool:
    return path in _NAMES_OF_STANDARD_INPUT


def is_pipe(path: Path) -> bool:
    try:
        return is_standard_input(path) or path.is_fifo()
    except OSError:  # whoever opens the path will report this
        return False


def name_of_pipe(path: Path) -> str:
    """The shell numbers the pipe of <(...), and a bare number would pass for a share's code."""
    if is_standard_input(path):
        return "stdin"
    return f"pipe{path.name}" if path.parent.name == "fd" else path.name


def read_pipe(path: Path) -> bytes:
    if not is_standard_input(path):
        with path.open("rb") as stream:
            return _read_to_end(stream)
    if sys.stdin is None or sys.stdin.isatty() or not hasattr(sys.stdin, "buffer"):
        raise InputError("nothing is piped in")
    return _read_to_end(sys.stdin.buffer)


def _read_to_end(stream: BinaryIO) -> bytes:
    data = bytearray()
    while chunk := stream.read(limits.MEBIBYTE):
        data += chunk
        limits.check_file_size(len(data))
    return bytes(data)
