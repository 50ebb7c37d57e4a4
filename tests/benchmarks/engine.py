"""The filter and the distances beside their peers, and what pruning costs."""

import datetime as dt
from functools import partial

import numpy as np
import pandas as pd
from scipy.spatial.distance import pdist
from scipy.stats import wasserstein_distance

from tests.benchmarks.timing import EFFORT, duration, medians, report, report_ratio
from tests.support.models import paper, robust
from volcp_tui import Replay
from volcp_tui.arrays import as_dates
from volcp_tui.cluster.distances import pairwise
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.model.catalogue import model_for
from volcp_tui.prices.loader import Loader
from volcp_tui.replay.market.market import build_market
from volcp_tui.replay.market.observations import observe
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings.values import ModelSettings, Settings


def filter_all(series, model, threads=1):
    for _ in map_threaded(model_for(model).filter, series, threads):
        pass


def measure(data):
    import fast_bocpd

    def peer():
        for observations in some:
            prior = fast_bocpd.GaussianNIG(mu0=0, kappa0=0.01, alpha0=5e-4, beta0=5e-4)
            fast_bocpd.BOCPD(prior, fast_bocpd.ConstantHazard(50), max_run_length=100).batch_update(
                observations.returns
            )

    dataset = Loader([data], Settings()).load()
    series = [observe(one) for one in dataset.series]
    some = series[::20]
    prices = pd.DataFrame({one.ticker: pd.Series(one.prices, as_dates(one.days)) for one in dataset.series})
    repeats = EFFORT.count(11, 3)
    for model in (paper(), robust()):
        print(f"  {model.name}")
        whole = partial(_distances_from, prices, model.name)
        theirs, ours, all_of_it = medians(peer, partial(filter_all, some, model), whole, repeats=repeats)
        report_ratio("fast-bocpd / filter, per ticker", theirs / len(some), ours / len(some))
        report_ratio("fast-bocpd / from_prices to distances, per ticker", theirs / len(some), all_of_it / len(series))
        threads = [partial(filter_all, series, model, count) for count in (1, 2)]
        report_ratio("filter, one thread / two", *medians(*threads, repeats=repeats))
        _measure_distances(build_market(dataset, model))


def _distances_from(prices, model_name):
    return Replay.from_prices(prices, model=model_name).at("2009-07-16").distances


def _measure_distances(market):
    posteriors = CrossSection(market, market.calendar.row_of(dt.date(2009, 7, 16))).posteriors
    dense = posteriors.cdfs(np.arange(len(posteriors)), np.arange(posteriors.rows.min(), posteriors.rows.max() + 1))
    assert np.allclose(pdist(dense, "cityblock"), pairwise(posteriors, "w1"), rtol=0, atol=1e-9)
    theirs, ours = medians(lambda: pdist(dense, "cityblock"), lambda: pairwise(posteriors, "w1"))
    report_ratio(f"pdist / W1 matrix, {len(posteriors)} tickers", theirs, ours)


def measure_support(data):
    dataset = Loader([data], Settings()).load()
    supports = (100, 200, 400, None)
    costs = medians(*(lambda n=n: build_market(dataset, ModelSettings(support=n)) for n in supports), repeats=3)
    markets = [build_market(dataset, ModelSettings(support=n)) for n in supports]
    rows = range(250, len(markets[0].calendar), 250)
    exact = [CrossSection(markets[-1], row).posteriors for row in rows]
    for support, cost, market in zip(supports, costs, markets, strict=True):
        errors = []
        for row, truth in zip(rows, exact, strict=True):
            pruned = CrossSection(market, row).posteriors
            for index in range(len(truth)):
                (at, masses), (true_at, true_masses) = pruned.one(index), truth.one(index)
                errors.append(wasserstein_distance(at, true_at, masses, true_masses))
        pairs = zip(market.filtered, markets[-1].filtered, strict=True)
        differs = np.concatenate([ours.record.ages != truth.record.ages for ours, truth in pairs]).mean()
        figures = f"W1 to exact: mean {np.mean(errors):.1f}, median {np.median(errors):.2f} days"
        report(f"support {support or 'all'}", f"{duration(cost)}; {figures}; MAP differs on {differs:.1%}")
