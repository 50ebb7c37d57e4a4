"""Messages and progress on stderr, and data on stdout or in the output file."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from volcp_tui.errors import InputError, cause
from volcp_tui.export.files import write_whole
from volcp_tui.progress import Progress, silent
from volcp_tui.text import printable


def say(message: str) -> None:
    if sys.stderr is not None:
        print(f"volcp: {printable(message)}", file=sys.stderr)


@contextmanager
def showing_progress(is_wanted: bool = True) -> Iterator[Progress]:
    if not (is_wanted and sys.stderr and sys.stderr.isatty()):
        yield silent
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    from volcp_tui.compiled.jit import on_compile

    with Bar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)
        with on_compile(lambda: bar.update(task, description="Compiling (first run only)")):
            yield lambda stage, done, total: bar.update(task, description=stage, completed=done, total=total)


def check_output(path: Path) -> None:
    """Before the work rather than after it."""
    if path.is_dir():
        raise InputError(f"--output: {path} is a directory")
    if not path.parent.is_dir():
        raise InputError(f"--output: {path}: no such directory")


@contextmanager
def output(path: Path | None) -> Iterator[TextIO]:
    if path is None or str(path) in ("-", "/dev/stdout"):
        yield sys.stdout
        sys.stdout.flush()
        return
    try:
        with write_whole(path) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OSError(f"{path}: {cause(error)}") from None
