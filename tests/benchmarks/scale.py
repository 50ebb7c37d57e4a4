"""Ten times the tickers, and ten times the days."""

import tempfile
from pathlib import Path
from statistics import median

from tests.benchmarks.app import open_app, press, wait_until_clustered, wait_until_idle
from tests.benchmarks.timing import duration, medians, peak_megabytes, report, report_ratio
from tests.support.terminal import RIGHT
from volcp_tui.export.simulated import Simulation, write_simulation
from volcp_tui.prices.loader import Loader
from volcp_tui.replay.market.market import build_market
from volcp_tui.settings.options import override
from volcp_tui.settings.values import ModelSettings, Preset, Settings


def _load(folder, preset):
    settings = override(Settings(), {"preset": preset})
    return lambda: build_market(Loader([folder], settings).load(), settings.model)


def measure(_):
    with tempfile.TemporaryDirectory() as root:
        sizes = {"usual": (500, 3926), "wide": (5000, 3926), "long": (500, 39_260)}
        for name, (count, days) in sizes.items():
            write_simulation(Path(root, name), Simulation(ModelSettings(), count, days, groups=12, seed=0))
        for preset in Preset:
            print(f"  {preset}")
            usual, wide, long = medians(*(_load(Path(root, name), preset) for name in sizes), repeats=2)
            report_ratio("read and filter, 5,000 tickers / 500", wide, usual)
            report_ratio("read and filter, 39,260 days / 3,926", long, usual)
            for name in ("usual", "long"):
                with open_app(Path(root, name), (160, 48), "--preset", preset) as terminal:
                    wait_until_clustered(terminal, b"500/500")
                    wait_until_idle(terminal)
                    _report_memory(f"{sizes[name][1]:,} days", terminal)
            measure_wide_app(Path(root, "wide"), preset)


def measure_wide_app(folder, preset):
    with open_app(folder, (160, 48), "--date", "2012-01-03", "--preset", preset) as terminal:
        wait_until_clustered(terminal, b"5000/5000")
        # A week ahead is never worked out in advance.
        for name, key in (("a step", RIGHT), ("a leap", "]")):
            listed, clustered, _ = zip(*(_press_at_rest(terminal, key) for _ in range(10)), strict=True)
            report(f"5,000 tickers: the list answers {name}", _median_and_worst(listed))
            report("until all has followed", _median_and_worst(clustered))
        busy = [press(terminal, RIGHT, quiet=0.13)[0] for _ in range(40)]
        report("a step without a rest", _median_and_worst(busy))
        wait_until_idle(terminal)
        _report_memory("5,000 tickers", terminal)


def _press_at_rest(terminal, key):
    terminal.settle(1.5)
    wait_until_idle(terminal)
    return press(terminal, key, quiet=2)


def _median_and_worst(times):
    return f"{duration(median(times))}, at most {duration(max(times))}"


def _report_memory(size, terminal):
    report(f"peak memory with any helper process, {size}", f"{peak_megabytes(terminal.process.pid):.0f} MB")
