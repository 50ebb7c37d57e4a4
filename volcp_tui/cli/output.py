"""Where a command's data goes, and which files it may never replace."""

import errno
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from volcp_tui.errors import InputError, cause
from volcp_tui.export.files import is_read_only, write_whole
from volcp_tui.export.formats import Format
from volcp_tui.settings.files import FILE_NAME, read_toml
from volcp_tui.settings.text_files import read_settings_text

_STDOUT = 1
_STDERR = 2
_OWN_DESCRIPTOR = re.compile(r"/(?:dev|proc/self|proc/(?P<process>\d+))/fd/(?P<number>\d+)")
_MOST_LINKS = 40
_LARGEST_SETTINGS_BYTES = 1 << 20


def file_to_replace(path: Path | None) -> Path | None:
    """`path`, unless it names a stream, a pipe or a device, which is written to as it is."""
    if path is None or _descriptor_named_by(path) is not None:
        return None
    return None if path.exists() and not (path.is_file() or path.is_dir()) else path


def check_writable(path: Path, flag: str = "--output") -> None:
    """Say what is wrong before the work rather than after it."""
    if path.is_dir():
        raise InputError(f"{flag}: {path} is a directory")
    if not path.parent.is_dir():
        raise InputError(f"{flag}: {path}: no such directory")
    if is_read_only(path):
        raise InputError(f"{flag}: {path} is read-only")


def refuse_inputs(path: Path, inputs: Iterable[Path]) -> None:
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise InputError(f"--output: {path} is one of the input files")


def is_settings_file(path: Path, config: Path | None) -> bool:
    """Whether it holds settings, or would be read for them on the next run."""
    target = path.resolve()
    if FILE_NAME in (path.name, target.name):
        return True
    if not path.is_file():
        return False
    if config and config.exists() and path.samefile(config):
        return True
    return _holds_toml(path)


def settings_to_keep(path: Path | None, config: Path | None) -> str:
    """The text of the settings file that calibrate's output is to replace, if it does replace one."""
    target = file_to_replace(path)
    if target is None or not target.is_file():
        return ""
    if target.suffix != ".toml" and not is_settings_file(target, config):
        return ""
    read_toml(target)  # one that cannot be read is left alone, with an error
    return read_settings_text(target)


def _holds_toml(path: Path) -> bool:
    if path.stat().st_size > _LARGEST_SETTINGS_BYTES:
        return False
    try:
        return bool(read_toml(path))
    except InputError:
        return False


@contextmanager
def open_output(path: Path | None, style: Format | None = None) -> Iterator[TextIO]:
    """Data is UTF-8, except that stdout keeps the locale's encoding for a terminal or for a table that people read."""
    descriptor = _STDOUT if path is None else _descriptor_named_by(path)
    if path is None or descriptor == _STDOUT:
        try:
            yield _prepared_stdout(is_for_people=style == Format.TABLE)
            sys.stdout.flush()
        except OSError as error:
            if sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None:
                raise BrokenPipeError from None  # that is how Windows reports a closed pipe
            raise
        return
    try:
        if descriptor is None:
            with write_whole(path) as stream:
                yield stream
        else:
            # Opening the path anew would empty a log behind the descriptor, and lose the shell's place in it.
            with open(descriptor, "w", encoding="utf-8", newline="", closefd=False) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OSError(f"{path}: {cause(error)}") from None


def goes_to_terminal(path: Path | None) -> bool:
    return path is None and sys.stdout is not None and sys.stdout.isatty()


def _prepared_stdout(is_for_people: bool) -> TextIO:
    if sys.stdout is None or sys.stdout.closed:
        raise OSError("stdout is closed; give --output a file")
    if isinstance(sys.stdout, io.TextIOWrapper):
        keeps_locale = is_for_people or sys.stdout.isatty()
        sys.stdout.reconfigure(encoding=None if keeps_locale else "utf-8", errors="backslashreplace")
    return sys.stdout


def _descriptor_named_by(path: Path) -> int | None:
    """The descriptor of this process that a path such as -, /dev/stderr or /dev/fd/3 stands for."""
    if str(path) in ("-", "/dev/stdout"):
        return _STDOUT
    step = path.absolute()
    for _ in range(_MOST_LINKS):
        step = step.parent.resolve() / step.name
        match = _OWN_DESCRIPTOR.fullmatch(step.as_posix())
        if match and match["process"] in (None, str(os.getpid())):
            return int(match["number"])
        if not step.is_symlink():
            break
        step = step.parent / step.readlink()
    return next((descriptor for descriptor in (_STDOUT, _STDERR) if _is_redirected_to(descriptor, path)), None)


def _is_redirected_to(descriptor: int, path: Path) -> bool:
    with suppress(OSError):
        return path.is_file() and os.path.samestat(os.fstat(descriptor), path.stat())
    return False
