"""The app in a real pseudo-terminal."""

import random
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles

from tests.benchmarks.timing import duration, peak_megabytes, report, report_ratio, seconds
from tests.support.terminal import LEFT, RIGHT, VOLCP, Terminal
from volcp_tui.ui.views.registry import VIEWS

BARE = [sys.executable, "-P", Path(__file__).with_name("bare_apps.py")]
READ_WITH_PANDAS = (
    "import sys, pathlib, pandas\n"
    "for path in pathlib.Path(sys.argv[1]).iterdir(): pandas.read_csv(path, header=None, index_col=0, parse_dates=True)"
)
_SAME_SCREEN_SECONDS = 0.02


def open_app(data, size, *flags, env=None):
    return Terminal([*VOLCP, data, *flags], size, env)


def wait_until_clustered(terminal, active=b"497/500"):
    return terminal.wait_for_bytes(active + b" active", b" clusters")


def press(terminal, keys, quiet=0.2, showing=None):
    """Seconds to the new screen, seconds until its charts have followed too, and the bytes of it all."""
    first_update, first_byte, start = len(terminal.update_times), len(terminal.output), time.perf_counter()
    terminal.send(keys)
    while showing and not showing.search(terminal.output, first_byte):
        first_update = len(terminal.update_times)
        assert terminal.read(30), "a key changed nothing"
    while len(terminal.update_times) == first_update:
        assert terminal.read(30), "a key changed nothing"
    terminal.settle(quiet)
    times = terminal.update_times[first_update:]
    # Textual may write one screen as several updates in quick succession.
    shown = next(a for a, b in zip(times, [*times[1:], float("inf")], strict=True) if b - a > _SAME_SCREEN_SECONDS)
    return shown - start, times[-1] - start, len(terminal.output) - first_byte


def measure_keys(data):
    with ExitStack() as stack:
        app = stack.enter_context(open_app(data, (160, 48), "--date", "2009-07-16"))
        wait_until_clustered(app, b"485/500")
        peers = {colours: stack.enter_context(Terminal([*BARE, colours], (160, 48))) for colours in (10, 1)}
        for terminal in (app, *peers.values()):
            terminal.settle(2)
        _measure_moves(app, peers)
        _measure_views(app)
    _measure_bytes(data)


def _measure_moves(app, peers):
    """Every kind of move on the same sixty dates, in turn with the peers."""
    rng, times = random.Random(0), defaultdict(list)
    for year in [2000, 2009, 2003, 2012, 2006] * 12:
        press(app, f"g{year}-{rng.randrange(2, 13)}-{rng.randrange(1, 29)}")
        times["jump"].append(press(app, "\r", showing=re.compile(rf"[A-Z][a-z]{{2}} {year}-\d\d-\d\d ".encode()))[0])
        times["back"].append(press(app, LEFT)[0])
        press(app, RIGHT)
        shown, complete, _ = press(app, RIGHT)
        times["forward"].append(shown)
        times["chart"].append(complete)
        for colours, peer in peers.items():
            times[colours].append(press(peer, RIGHT)[0])
    typical = {name: median(values) for name, values in times.items()}
    report_ratio("overview / bare widget, 10 colours a line", typical["forward"], typical[10], "2 or less")
    report_ratio("overview / bare widget, 1 colour a line", typical["forward"], typical[1])
    report("overview, 95th percentile", duration(quantiles(times["forward"], n=20)[-1]), "100 ms")
    report("overview, until the chart has followed", duration(typical["chart"]))
    report_ratio("step back / step forward", typical["back"], typical["forward"], "1.3 or less")
    report_ratio("jump to any date / step forward", typical["jump"], typical["forward"], "1.3 or less")


def _measure_views(app):
    times = defaultdict(list)
    press(app, "g2009-07-16\r")
    for _ in range(6):
        for view in reversed(VIEWS.values()):
            press(app, view.key, quiet=0.4)
            times[view.name] += [press(app, RIGHT, quiet=0.3) for _ in range(5)]
    shown, complete = ({view: median(one[at] for one in times[view]) for view in VIEWS} for at in (0, 1))
    for view in list(VIEWS)[1:]:
        report_ratio(f"{view} view / overview", shown[view], shown["overview"], "2 or less")
    report("ticker view, until the charts have followed", duration(complete["ticker"]))


def _measure_bytes(data):
    with open_app(data, (120, 36)) as terminal:
        wait_until_clustered(terminal)
        for view in VIEWS.values():
            press(terminal, f"g2009-07-16\r{view.key}", quiet=0.5)
            sizes = [press(terminal, RIGHT, quiet=0.3)[2] for _ in range(20)]
            report(
                f"bytes a step, {view.name}, 120x36",
                f"{median(sizes) / 1000:.1f} KB, at most {max(sizes) / 1000:.1f}",
                "20 KB",
            )


def _launch(data, env=None):
    with open_app(data, (160, 48), env=env) as terminal:
        painted = terminal.wait_for_bytes(b"volcp", b"quit")
        return (
            painted - terminal.started,
            wait_until_clustered(terminal) - terminal.started,
            b"Compiling" in terminal.output,
        )


def _launch_bare():
    with Terminal([*BARE, "empty"], (160, 48)) as terminal:
        return terminal.wait_for_bytes(b"ready") - terminal.started


def measure_launch(data):
    def read_with_pandas():
        subprocess.run([sys.executable, "-c", READ_WITH_PANDAS, data], check=True)

    rounds = [(*_launch(data)[:2], _launch_bare(), seconds(read_with_pandas)) for _ in range(10)][1:]
    painted, clustered, bare, pandas = map(median, zip(*rounds, strict=True))
    report_ratio("first paint / bare Textual app", painted, bare, "1.3 or less")
    report_ratio("all clustered / pandas reading the files", clustered, pandas, "1.2 or less")
    firsts = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as cache:
            _, first, says_so = _launch(data, {"NUMBA_CACHE_DIR": cache})
            firsts.append(first)
            assert says_so
    report("first launch, which says that it compiles", f"{median(firsts) - clustered:.1f} s more", "10 s")


def measure_memory(data):
    with open_app(data, (160, 48), "--date", "1998-01-02") as terminal:
        terminal.wait_for_bytes(b"changed in")
        terminal.settle(1)
        report("peak memory, loaded", f"{peak_megabytes(terminal.process.pid):.0f} MB", "450 MB")
        terminal.send("++ ")
        while terminal.read(2):
            del terminal.output[:-100_000]
        assert b"2013-08-09" in terminal.output
        report(
            "peak memory, after playing all dates at 50 a second",
            f"{peak_megabytes(terminal.process.pid):.0f} MB",
            "450 MB",
        )
