"""One-day-ahead log scores beside GARCH: fitted up to 2005, scored from 2006, on the tickers with every day."""

import datetime as dt
import time
from dataclasses import replace

import numpy as np
from scipy import stats

from tests.benchmarks.timing import medians, report
from tests.support.models import paper, robust
from volcp_tui.prices.loader import Loader
from volcp_tui.replay.evaluation.fitting import calibrate
from volcp_tui.replay.evaluation.scoring import score
from volcp_tui.replay.market.market import build_market
from volcp_tui.settings.values import FACTOR_NAMES, Settings
from volcp_tui.support.days import to_day

UNTIL, START = dt.date(2005, 12, 31), dt.date(2006, 1, 1)
PAPER, ROBUST = paper(), robust()
WITHOUT_HAZARD = [name for name in PAPER.prior_names if name != "hazard"]
FITS = {
    "fitted prior, hazard held at 0.002": (paper(hazard=0.002), WITHOUT_HAZARD),
    "fitted prior": (PAPER, PAPER.prior_names),
    "with leverage": (PAPER, (*PAPER.prior_names, "leverage")),
    "with leverage and feedback, hazard held at 0.02": (PAPER, (*WITHOUT_HAZARD, *FACTOR_NAMES)),
    "with leverage and feedback": (PAPER, (*PAPER.prior_names, *FACTOR_NAMES)),
    "robust, fitted": (ROBUST, ROBUST.prior_names),
    "robust, with leverage and feedback": (ROBUST, (*ROBUST.prior_names, *FACTOR_NAMES)),
}
GARCHES = {
    "GARCH(1,1), normal": (0, "normal"),
    "GARCH(1,1), Student t": (0, "t"),
    "GJR-GARCH(1,1), Student t": (1, "t"),
}


def garch_score(series, asymmetry, errors):
    from arch import arch_model

    percents = 100 * series.log_returns()
    split = int(np.searchsorted(series.days[1:], to_day(START)))
    model = arch_model(percents, p=1, o=asymmetry, q=1, dist=errors, rescale=False)
    fitted = model.fit(last_obs=split, disp="off", show_warning=False)
    variances = fitted.forecast(horizon=1, start=split - 1, reindex=False).variance.to_numpy()[:-1, 0]
    mean, scale = fitted.params["mu"], np.sqrt(variances)
    if errors == "t":
        freedom = fitted.params["nu"]
        densities = stats.t.logpdf(percents[split:], freedom, mean, scale * np.sqrt((freedom - 2) / freedom))
    else:
        densities = stats.norm.logpdf(percents[split:], mean, scale)
    return densities.mean() + np.log(100)


def measure(data):
    dataset = Loader([data], Settings()).load()
    longest = max(len(one.days) for one in dataset.series)
    series = [one for one in dataset.series if len(one.days) == longest]
    (one_pass,) = medians(lambda: build_market(dataset, PAPER), repeats=3)

    def show(name, model, more=""):
        result = score(series, model, START, None)
        coverage = " ".join(f"{share:.1%}" for share in result.coverage.values())
        report(name, f"{result.log_score:.4f}  coverage {coverage}  median age {result.median_age:g}{more}")

    show(f"the paper's prior ({len(series)} tickers)", PAPER)
    show("robust, nothing fitted", ROBUST)
    for name, (model, free) in FITS.items():
        start = time.perf_counter()
        fitted = calibrate(series, replace(Settings(), model=model), free, UNTIL)
        passes = (time.perf_counter() - start) / one_pass
        values = ", ".join(f"{setting} {fitted.values[setting]:g}" for setting in free)
        show(
            name,
            fitted.settings.model,
            f"\n    up to 2005 {fitted.after.log_score:.4f}; {passes:.0f} filter passes; {values}",
        )
    for name, arguments in GARCHES.items():
        report(name, f"{np.mean([garch_score(one, *arguments) for one in series]):.4f}")
