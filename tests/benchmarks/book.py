"""Random books of 20 beside RiskMetrics, and what a book of 500 adds to a step."""

import tempfile
from statistics import median

import numpy as np

from tests.benchmarks.app import open_app, press, wait_until_idle, write_holdings
from tests.benchmarks.forecasts import START
from tests.benchmarks.timing import EFFORT, report, report_ratio
from tests.support.terminal import RIGHT
from tests.support.yardsticks import complete_tickers
from volcp_tui import Replay
from volcp_tui.model.interface import Observations
from volcp_tui.model.outlook import forecast
from volcp_tui.replay.evaluation.outlooks import OutlookTrial, judge_outlooks
from volcp_tui.settings.values import Preset
from volcp_tui.support.days import to_day


def measure(data):
    replay = Replay.from_path(data, model="robust")
    tickers = complete_tickers(replay)
    rng = np.random.default_rng(0)
    for name, draw in (("equal weights", lambda: np.full(20, 0.05)), ("random", lambda: rng.dirichlet(np.ones(20)))):
        books = [dict(zip(rng.choice(tickers, 20, replace=False), draw(), strict=True)) for _ in range(200)]
        found = judge_outlooks(_trial(replay, book) for book in books)
        found["loss / RiskMetrics'"] = found["loss"] / found["riskmetrics_loss"]
        report(name, ", ".join(f"{key} {value:.4g}" for key, value in found.items()))
    with tempfile.TemporaryDirectory() as folder:
        holdings = write_holdings(folder, data)
        for preset in Preset:
            print(f"  {preset}")
            _measure_steps(data, preset, holdings)


def _trial(replay, book):
    risk = replay.risk(book)._portfolio.risk
    scales = np.array(forecast(Observations(risk.log_returns)), np.float32)
    return OutlookTrial(risk.log_returns, scales, int(np.searchsorted(risk.days, to_day(START))))


def _measure_steps(data, preset, holdings):
    """Both apps list all 500. A step finds its date ready, and a leap has to work it out."""
    flags = "--date", "2009-07-16", "--preset", preset
    with open_app(data, (160, 48), *flags, "--watch", holdings) as without:
        without.wait_for_bytes(b"485/500 active", b"today: ")
        with open_app(data, (160, 48), *flags, "--holdings", holdings) as app:
            app.wait_for_bytes(b"485/500 active", b"today: ")
            for name, key in (("step", RIGHT), ("leap of a week", "]")):
                times = {"without": [], "overview": [], "book": []}
                for _ in range(EFFORT.count(4, 1)):
                    for case, terminal, view in (("without", without, "1"), ("overview", app, "1"), ("book", app, "9")):
                        terminal.send(f"g2009-07-16\r{view}")
                        wait_until_idle(terminal)
                        times[case] += [press(terminal, key)[0] for _ in range(10)]
                report_ratio(
                    f"{name} with a book of 500 / without", median(times["overview"]), median(times["without"])
                )
                report_ratio(f"{name} in the book view / overview", median(times["book"]), median(times["overview"]))
