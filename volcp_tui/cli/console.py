"""What a run tells the user and the shell: messages and progress on stderr, and the exit code."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from volcp_tui.support.progress import Progress, silent
from volcp_tui.support.text import printable

SUCCESS = 0
FAILURE = 1
BAD_INPUT = 2
SOMETHING_CHANGED = 3


def say(message: str) -> None:
    if sys.stderr is not None:
        print(f"volcp: {printable(message)}", file=sys.stderr)


@contextmanager
def showing_progress(is_wanted: bool = True) -> Iterator[Progress]:
    """A bar that vanishes at the end, if stderr is a terminal."""
    if not (is_wanted and sys.stderr and sys.stderr.isatty()):
        yield silent
        return
    from rich.console import Console
    from rich.progress import Progress as ProgressBar

    from volcp_tui.compiled.jit import on_compile

    with ProgressBar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)
        with on_compile(lambda: bar.update(task, description="Compiling (first run only)")):
            yield lambda stage, done, total: bar.update(task, description=stage, completed=done, total=total)
