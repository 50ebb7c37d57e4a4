"""Ten times the tickers, and ten times the days."""

import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.app import open_app, press
from tests.benchmarks.timing import duration, medians, peak_megabytes, report, report_ratio
from tests.support.terminal import RIGHT
from volcp_tui.export.simulated import Simulation, write_simulation
from volcp_tui.prices.loader import Loader
from volcp_tui.replay.market.market import build_market
from volcp_tui.settings.values import ModelName, ModelSettings, Settings


def _load(folder, model):
    return lambda: build_market(Loader([folder], Settings()).load(), ModelSettings(model))


def measure(_):
    with tempfile.TemporaryDirectory() as root:
        sizes = {"usual": (500, 3926), "wide": (5000, 3926), "long": (500, 39_260)}
        for name, (count, days) in sizes.items():
            write_simulation(Path(root, name), Simulation(ModelSettings(), count, days, groups=12, seed=0))
        for model in ModelName:
            print(f"  {model}")
            usual, wide, long = medians(*(_load(Path(root, name), model) for name in sizes), repeats=3)
            report_ratio("read and filter, 5,000 tickers / 500", wide, usual)
            report_ratio("read and filter, 39,260 days / 3,926", long, usual)
            _measure_app(Path(root, "wide"), model)
            _measure_episodes(Path(root, "wide"), model)


def _measure_episodes(folder, model):
    with open_app(folder, (160, 48), "--date", "2012-01-03", "--model", model, "--method", "episodes") as terminal:
        terminal.wait_for_bytes(b"5000/5000 active")
        terminal.settle(4)
        # A week ahead is never worked out in advance.
        for name, key in (("a step", RIGHT), ("a leap", "]")):
            times = []
            for _ in range(10):
                start = time.perf_counter()
                terminal.send(key)
                times.append(terminal.wait_for_bytes(b"rise 20", limit=20) - start)
                terminal.settle(1.5)
            report(f"episodes follow {name}", f"{duration(median(times))}, at most {duration(max(times))}")
        report("peak memory under episodes", f"{peak_megabytes(terminal.process.pid):.0f} MB")


def _measure_app(folder, model):
    with open_app(folder, (160, 48), "--date", "2012-01-03", "--model", model) as terminal:
        terminal.wait_for_bytes(b"5000/5000 active")
        terminal.settle(4)
        listed, clustered = [], []
        for _ in range(10):
            start = time.perf_counter()
            terminal.send(RIGHT)
            listed.append(terminal.wait_for_bytes(b"pending") - start)
            clustered.append(terminal.wait_for_bytes(b" clusters") - start)
            terminal.settle(1.5)
        busy = [press(terminal, RIGHT, quiet=0.13)[0] for _ in range(40)]
        terminal.settle(4)
        report("5,000 tickers: list answers a key", duration(median(listed)))
        report("the same while clustering", f"{duration(median(busy))}, at most {duration(max(busy))}")
        report("clusters follow", duration(median(clustered)))
        report("peak memory, with the helper process", f"{peak_megabytes(terminal.process.pid):.0f} MB")
