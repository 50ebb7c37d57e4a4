"""The entry point. It imports next to nothing before Ctrl+C is handled."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

INTERRUPTED = 130
"""What shells report for a program ended by Ctrl+C."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit code. Without `argv`, volcp takes charge of the process's signals."""
    try:
        from volcp_tui.cli.process import run

        return run(sys.argv[1:] if argv is None else argv, owns_process=argv is None)
    except KeyboardInterrupt:
        return INTERRUPTED
