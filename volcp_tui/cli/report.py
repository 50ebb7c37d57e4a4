"""`volcp report`."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from volcp_tui.cli.console import say, showing_progress
from volcp_tui.cli.invocation import Invocation
from volcp_tui.cli.loading import load_snapshot, load_watched
from volcp_tui.cli.output import goes_to_terminal, open_output
from volcp_tui.errors import InputError
from volcp_tui.figures.libraries import require_report_libraries


def run_report(call: Invocation) -> None:
    require_report_libraries()
    if goes_to_terminal(call.flags.output):
        raise InputError("the report is a web page; give it a file, as in: --output today.html")
    with _without_collecting_garbage():
        page = _make_page(call)
    with open_output(call.flags.output) as stream:
        stream.write(page)


def _make_page(call: Invocation) -> str:
    from volcp_tui.report.page import report_text
    from volcp_tui.report.subject import Subject

    snapshot = load_snapshot(call)
    if call.flags.since and call.flags.since > snapshot.date:
        raise InputError(f"--since {call.flags.since} is after the report's date, {snapshot.date}; see --date")
    load_watched(call, snapshot.section.market)  # for its warnings
    if not snapshot.is_clustered:
        say(f"{len(snapshot.section):,} active tickers are too many to cluster; choose fewer with --tickers")
    with showing_progress() as progress:
        return report_text(Subject(snapshot, call.paths, call.flags.since), progress)


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """Imports and figures make a great many objects. Searching them for a little garbage takes half a second."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
