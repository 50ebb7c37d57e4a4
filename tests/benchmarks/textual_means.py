"""Where the app does without Textual's own means, what those would cost. Everything runs in a real pseudo-terminal."""

import sys
import time
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median

from tests.benchmarks.app import open_app, press, wait_until_clustered
from tests.benchmarks.textual_peers import JOB_SECONDS, ROWS
from tests.benchmarks.timing import duration, report
from tests.support.terminal import Terminal

SIZE = (160, 48)
BURSTS = 10
PRESSES = 20
LISTS = ("DataTable", "OptionList", "ScrollView", "Canvas")
ROOT = Path(__file__).parents[2]


def measure_textual(data):
    _measure_key_order(data)
    _compare(LISTS, {"l": f"new figures in {ROWS} rows", "j": "cursor down"})
    _compare(("Textual's focus", "our flag"), {"w": "next panel"})
    _measure_quitting()


@contextmanager
def _peer(name):
    with Terminal([sys.executable, "-m", "tests.benchmarks.textual_peers", name], SIZE, cwd=ROOT) as terminal:
        terminal.wait_for("ready")
        terminal.settle()
        yield terminal


def _shows_after(terminal, burst, text):
    terminal.send(burst)
    terminal.settle(0.5)
    return text in terminal.text


def _report_scrambled(what, outcomes):
    report(what, f"{outcomes.count(False)} of {len(outcomes)} bursts scrambled")


def _measure_key_order(data):
    """The peer is started afresh for each burst, since a scrambled one leaves it in an unknown state."""
    years = range(2000, 2000 + BURSTS)
    with_bindings = []
    for year in years:
        with _peer("bindings") as peer:
            with_bindings.append(_shows_after(peer, f"g{year}\r2", f"ticker view in {year}"))
    in_the_app = []
    with open_app(data, SIZE) as app:
        wait_until_clustered(app)
        for year in years:
            in_the_app.append(_shows_after(app, f"g{year}\r2", f"1 year to {year}-01-0"))
            press(app, "1")
    _report_scrambled("g2008<enter>2, bindings and Input", with_bindings)
    _report_scrambled("g2008<enter>2, the app", in_the_app)


def _compare(names, keys):
    """Report each key's time to the screen, and its bytes. Peers take turns, so that a busy moment hits all alike."""
    with ExitStack() as stack:
        peers = {name: stack.enter_context(_peer(name)) for name in names}
        for key, what in keys.items():
            presses = defaultdict(list)
            for _ in range(PRESSES):
                for name, peer in peers.items():
                    presses[name].append(press(peer, key))
            for name, results in presses.items():
                _, seconds, sizes = zip(*results, strict=True)
                report(f"{what}, {name}", f"{duration(median(seconds))}, {median(sizes) / 1000:.1f} KB")


def _measure_quitting():
    for name in ("Textual's worker", "our thread"):
        with _peer(name) as peer:
            peer.send("w")
            peer.wait_for("working")
            start = time.perf_counter()
            peer.send("q")
            peer.exit_code()
            report(f"quitting during a {JOB_SECONDS} s job, {name}", duration(time.perf_counter() - start))
