"""The app in a real pseudo-terminal."""

import random
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median, quantiles

from tests.benchmarks.timing import (
    EFFORT,
    cpu_seconds,
    duration,
    medians,
    peak_megabytes,
    report,
    report_ratio,
    seconds,
)
from tests.support.terminal import LEFT, RIGHT, VOLCP, Terminal
from volcp_tui.settings.values import Preset
from volcp_tui.ui.views.registry import VIEWS

BARE = [sys.executable, "-P", Path(__file__).with_name("bare_apps.py")]
READ_WITH_PANDAS = (
    "import sys, pathlib, pandas\n"
    "for path in pathlib.Path(sys.argv[1]).iterdir(): pandas.read_csv(path, header=None, index_col=0, parse_dates=True)"
)
LIST_EPISODES = (
    "import sys, time, volcp_tui\n"
    "replay = volcp_tui.Replay.from_path(sys.argv[1], preset=sys.argv[2], method='episodes')\n"
    "replay.at().tickers, replay.events()\n"
    "start = time.perf_counter(); replay.episodes(); print(time.perf_counter() - start)"
)
_WITHOUT_PEERS = "analyst --no-peers"
_MANY_HOLDINGS = 50_000
_SAME_SCREEN_SECONDS = 0.005
_IDLE_CPU_SECONDS = 0.015


def open_app(data, size, *flags, env=None):
    return Terminal([*VOLCP, data, "--fresh", *flags], size, env)


def wait_until_clustered(terminal, active=b"497/500"):
    is_analyst = Preset.ANALYST in terminal.process.args
    return terminal.wait_for_bytes(active + b" active", b" episodes" if is_analyst else b" clusters")


def _tickers_in(data):
    return [path.stem.removeprefix("table_") for path in data.iterdir()]


def write_holdings(folder, data):
    """A hundred shares of every ticker."""
    tickers = _tickers_in(data)
    path = Path(folder, "book.csv")
    path.write_text("ticker,quantity\n" + "".join(f"{ticker},100\n" for ticker in tickers))
    return path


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


def wait_until_idle(terminal):
    """The feed of changes is worked out in the background, and writes nothing until it is done."""
    while True:
        before = cpu_seconds(terminal.process.pid)
        terminal.settle(0.2)
        if cpu_seconds(terminal.process.pid) - before < _IDLE_CPU_SECONDS:
            return


def measure_keys(data):
    with Terminal([*BARE, 10], (160, 48)) as peer, tempfile.TemporaryDirectory() as folder:
        peer.wait_for("ready")
        holdings = write_holdings(folder, data)
        for preset in Preset:
            print(f"  {preset}, holding every ticker")
            with open_app(data, (160, 48), "--date", "2009-07-16", "--preset", preset, "--holdings", holdings) as app:
                wait_until_clustered(app, b"485/500")
                bare, forward = _measure_views(app, peer)
                if not EFFORT.is_quick:
                    _measure_other_moves(app, bare, forward)
    if not EFFORT.is_quick:
        _measure_bytes(data)


def _measure_views(app, peer):
    """A step forward in each view, on the same dates and in turn with the peer."""
    times, bare_times = defaultdict(list), []
    for date in ("2009-07-16", "2008-10-01", "2003-05-05", "2012-03-01")[: EFFORT.count(4, 1)]:
        for view in reversed(VIEWS.values()):
            app.send(f"g{date}\r{view.key}{RIGHT}")
            wait_until_idle(app)
            times[view.name] += [press(app, RIGHT) for _ in range(EFFORT.count(10, 7))]
            bare_times += [press(peer, RIGHT, quiet=0.05)[0] for _ in range(5)]
    bare = median(bare_times)
    shown, complete = ({view: median(one[at] for one in times[view]) for view in VIEWS} for at in (0, 1))
    report_ratio("overview / bare widget, 10 colours a line", shown["overview"], bare)
    report("overview, 95th percentile", duration(quantiles([one[0] for one in times["overview"]], n=20)[-1]))
    for view in ("overview", "ticker"):
        report_ratio(f"{view}, until the charts have followed / bare widget", complete[view], bare)
    for view in list(VIEWS)[1:]:
        report_ratio(f"{view} view / overview", shown[view], shown["overview"])
    return bare, shown["overview"]


def _measure_other_moves(app, bare, forward):
    """Moves that cannot be foreseen."""
    rng, times = random.Random(0), defaultdict(list)
    for year in [2000, 2009, 2003, 2012, 2006] * 4:
        press(app, f"g{year}-{rng.randrange(2, 13)}-{rng.randrange(1, 29)}")
        times["jump"].append(press(app, "\r", showing=re.compile(rf"[A-Z][a-z]{{2}} {year}-\d\d-\d\d ".encode()))[0])
        times["busy"].append(press(app, RIGHT, quiet=0.1)[0])
        wait_until_idle(app)
        times["turn"].append(press(app, LEFT)[0])
        times["back"].append(press(app, LEFT)[0])
    report_ratio("jump to any date / bare widget", median(times["jump"]), bare)
    report_ratio("step just after a jump / step forward", median(times["busy"]), forward)
    report_ratio("first step back / step forward", median(times["turn"]), forward)
    report_ratio("next step back / step forward", median(times["back"]), forward)


def _measure_bytes(data):
    with open_app(data, (120, 36)) as terminal:
        wait_until_clustered(terminal)
        for view in VIEWS.values():
            terminal.send(f"g2009-07-16\r{view.key}")
            wait_until_idle(terminal)
            sizes = [press(terminal, RIGHT)[2] for _ in range(20)]
            report(
                f"bytes a step, {view.name}, 120x36", f"{median(sizes) / 1000:.1f} KB, at most {max(sizes) / 1000:.1f}"
            )


def _launch(data, *flags, env=None):
    with open_app(data, (160, 48), *flags, env=env) as terminal:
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

    def one_round():
        times = {"bare": _launch_bare(), "pandas": seconds(read_with_pandas)}
        for preset in (*Preset, _WITHOUT_PEERS):
            with tempfile.TemporaryDirectory() as cache:
                for turn in ("first", "second"):
                    launch = _launch(data, "--preset", *preset.split(), env={"XDG_CACHE_HOME": cache})
                    times["painted"], times[turn, preset], _ = launch
        return times

    rounds = [one_round() for _ in range(EFFORT.count(12, 4))][1:]
    times = {name: median(each[name] for each in rounds) for name in rounds[0]}
    report_ratio("first paint / bare Textual app", times["painted"], times["bare"])
    for turn, preset in product(("first", "second"), Preset):
        report_ratio(f"{preset}: {turn} launch / pandas reading the files", times[turn, preset], times["pandas"])
    for turn in ("first", "second"):
        report_ratio(f"{turn} launch with peers / without", times[turn, Preset.ANALYST], times[turn, _WITHOUT_PEERS])
    if EFFORT.is_quick:
        return
    firsts = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as cache:
            _, first, says_so = _launch(data, env={"NUMBA_CACHE_DIR": cache, "XDG_CACHE_HOME": cache})
            firsts.append(first)
            assert says_so
    report("first launch after installing, which compiles", f"{median(firsts) - times['first', 'paper']:.1f} s more")


def measure_listing(data):
    """The listing is timed from prices that are already filtered, as the events view has them."""

    def one_round(preset):
        _, launch, _ = _launch(data, "--preset", preset)
        script = subprocess.run([sys.executable, "-c", LIST_EPISODES, data, preset], check=True, capture_output=True)
        return float(script.stdout), launch

    for preset in Preset:
        rounds = [one_round(preset) for _ in range(EFFORT.count(6, 3))][1:]
        report_ratio(f"{preset}: listing the past episodes / second launch", *map(median, zip(*rounds, strict=True)))


def measure_commands(data):
    def run(*words):
        subprocess.run([*VOLCP, *words, data, "--date", "2008-10-10"], check=True, capture_output=True)

    for preset in Preset:
        commands = [partial(run, name, "--preset", preset) for name in ("snapshot", "changes", "report")]
        snapshot, changes, page = medians(*commands, repeats=EFFORT.count(5, 2))
        report_ratio(f"{preset}: changes of one day / snapshot", changes, snapshot)
        report(f"{preset}: report", duration(page))
        with tempfile.TemporaryDirectory() as folder:
            morning = partial(run, "changes", "--preset", preset, "--state", f"{folder}/state.json")
            morning("--since", "2007")
            with_state, without = medians(morning, commands[1], repeats=EFFORT.count(5, 2))
        report_ratio(f"{preset}: changes with a state over a year old / without", with_state, without)

    with tempfile.TemporaryDirectory() as folder:
        # Rows of one ticker would be added up, so the names are distinct and most have no prices.
        names = [*_tickers_in(data), *(f"X{number}" for number in range(_MANY_HOLDINGS))][:_MANY_HOLDINGS]
        holdings = Path(folder, "book.csv")
        holdings.write_text("ticker,value\n" + "".join(f"{name},1000\n" for name in names))
        risk = partial(run, "risk", "--preset", Preset.ANALYST, "--holdings", holdings)
        table, csv = medians(risk, partial(risk, "--format", "csv"), repeats=EFFORT.count(3, 1))
    report_ratio(f"risk of {_MANY_HOLDINGS:,} holdings as a table / as CSV", table, csv)


def measure_memory(data):
    with open_app(data, (160, 48), "--date", "1998-01-02") as terminal:

        def report_peak(when):
            report(f"peak memory, {when}", f"{peak_megabytes(terminal.process.pid):.0f} MB")

        terminal.wait_for_bytes(b"changed in")
        wait_until_idle(terminal)
        report_peak("loaded")
        terminal.send("++ ")
        while terminal.read(2):
            del terminal.output[:-100_000]
        assert b"2013-08-09" in terminal.output
        report_peak("after playing all dates at 50 a second")
        for turn in range(20):
            # The first field of either model's form takes this value.
            for keys in ("m", "2", "7", "1") if turn % 2 else ("p", f"0.{turn + 40}\r"):
                terminal.send(keys)
                wait_until_idle(terminal)
        report_peak("after 20 changes of model or prior")
