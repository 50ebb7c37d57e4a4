"""Measures of a model's clusters and summaries, shared by the tests of known results and the benchmark."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import comb

from volcp_tui import Replay
from volcp_tui.model.catalogue import model_for
from volcp_tui.prices.series import Dataset
from volcp_tui.replay.evaluation import alarms
from volcp_tui.replay.market.market import build_market


def adjusted_rand_index(first, second):
    table = pd.crosstab(np.array(first), np.array(second)).to_numpy()
    both, rows, columns = (comb(counts, 2).sum() for counts in (table, table.sum(axis=1), table.sum(axis=0)))
    chance = rows * columns / comb(table.sum(), 2)
    most = (rows + columns) / 2
    return 1.0 if most == chance else (both - chance) / (most - chance)  # all are alone, or all together, in both


def complete_tickers(replay):
    """Those with a price on every date."""
    return [one.ticker for one in replay.at().section.market.series if len(one.days) == len(replay.dates)]


def rise_chances(market):
    """Each series' `p_rise` at every step."""
    model = model_for(market.model)
    return [np.append(0, model.history(one.observations).estimates.p_rise) for one in market.filtered]


class RiseOutcome(NamedTuple):
    precision: float
    recall: float
    early_recall: float


class RiseYardstick:
    """Judges alarms of a rise by the rules of `volcp score`."""

    def __init__(self, market):
        self._returns = [one.observations.returns for one in market.filtered]
        self._rises = [alarms.large_rises(returns, 0) for returns in self._returns]

    def judge(self, signals, threshold):
        counts, caught, caught_early = alarms.CallCounts(), 0, 0
        for returns, rises, signal in zip(self._returns, self._rises, signals, strict=True):
            is_on = signal >= threshold
            counts += alarms.judge_calls(returns, dict.fromkeys(alarms.alarm_steps(is_on), True), 0)
            caught += alarms.count_caught(is_on, rises)
            caught_early += alarms.count_caught(is_on, rises, alarms.EARLY)
        total = sum(map(len, self._rises))
        return RiseOutcome(counts.borne_out / max(counts.calls, 1), caught / total, caught_early / total)


def chances_in_small_folders(market, size=12, seed=0):
    """`rise_chances`, with the series dealt at random into folders of about this size."""
    shuffled = np.random.default_rng(seed).permutation(len(market.series))
    chances = {}
    for indices in np.array_split(shuffled, len(shuffled) // size):
        folder = Dataset(tuple(market.series[index] for index in indices), (), {})
        chances |= zip(indices, rise_chances(build_market(folder, market.model)), strict=True)
    return [chances[index] for index in sorted(chances)]


def in_dollars():
    """The sample's currencies against the dollar, to which several are pegged."""
    days_and_prices = {one.ticker: (one.days, one.prices) for one in Replay.from_path().at().section.market.series}
    rates = pd.DataFrame(
        {name: pd.Series(prices, days.astype("M8[D]")) for name, (days, prices) in days_and_prices.items()}
    )
    return Replay.from_prices(rates.assign(EUR=1.0).div(rates.USD, axis=0).drop(columns="USD"), model="robust")


def jumpy_planted_prices(seed, days=700):
    """Four groups of 15 that double or halve 90 days apart. Returns are Student's, and one a quarter is fourfold."""
    rng, columns = np.random.default_rng(seed), {}
    for group, factor in enumerate((2, 0.5, 2, 0.5)):
        sigmas = np.where(np.arange(days) >= days - 60 - 90 * group, 0.02 * factor, 0.02)
        for member in range(15):
            returns = sigmas * rng.standard_t(5, days) * np.sqrt(3 / 5)
            returns[rng.integers(63) :: 63] *= 4
            columns[f"{'ABCD'[group]}{member:02}"] = 100 * np.exp(returns.cumsum())
    return pd.DataFrame(columns, pd.bdate_range("2020-01-01", periods=days))


def planted_recovery(**settings):
    """The mean adjusted Rand index over ten seeds."""
    found = [Replay.from_prices(jumpy_planted_prices(seed), **settings).at().tickers.cluster for seed in range(10)]
    return np.mean([adjusted_rand_index(clusters, clusters.index.str[0]) for clusters in found])


def _cluster_ids(replay, row):
    return replay.at(replay.dates[row]).clustering.ids


def steadiness(replay, every=5):
    """The mean adjusted Rand index between one day's clusters and the next day's, after the first year."""
    rows = range(252, len(replay.dates) - 1, every)
    return np.mean([adjusted_rand_index(_cluster_ids(replay, row), _cluster_ids(replay, row + 1)) for row in rows])


CRISIS_DATES = (
    *("1998-09-04", "1998-10-09", "2000-01-10", "2000-03-17", "2001-09-21", "2002-07-26"),
    *("2007-08-10", "2008-01-24", "2008-09-19", "2008-10-10", "2010-05-21", "2011-08-11"),
)


def wholeness(replay):
    """The share of a crisis's called rises in their commonest cluster, and of that cluster that changed lately."""
    wholes, youngs = [], []
    for date in CRISIS_DATES:
        snapshot = replay.at(date)
        tickers = snapshot.tickers
        called = tickers.cluster[tickers.p_rise >= 0.5]
        if len(called) >= 4:
            commonest = called.mode()[0]
            first_young = replay.dates[replay.dates.get_loc(date) - 62]
            members = tickers.index[tickers.cluster == commonest]
            wholes.append((called == commonest).mean())
            youngs.append(np.mean([snapshot.posterior(member)[first_young:].sum() >= 0.5 for member in members]))
    return np.mean(wholes), np.mean(youngs)


def names_kept(replay, every=5):
    """The share of episodes of five or more whose name is still in use on the next day, after the first year."""
    kept = []
    for row in range(252, len(replay.dates) - 1, every):
        today, tomorrow = (replay.at(date).clusters for date in replay.dates[row : row + 2])
        kept += today.episode[today["size"] >= 5].isin(tomorrow.episode).tolist()
    return np.mean(kept)


def sector_lift(replay, sectors, every=10):
    """How many times more often than chance two tickers of one cluster share a sector: the mean over dates."""
    pairs = np.triu_indices(len(replay.tickers), 1)
    sectors = sectors[replay.tickers].to_numpy()
    share_a_sector = np.equal.outer(sectors, sectors)[pairs].astype(bool)
    shares = []
    for row in range(252, len(replay.dates), every):
        ids = _cluster_ids(replay, row)
        shares.append(share_a_sector[np.equal.outer(ids, ids)[pairs]].mean())
    return np.mean(shares) / share_a_sector.mean()


def fresh_shocks(replay):
    """The rows of all histories with a move of over five standard deviations of the 63 before, and an age up to 3."""
    shocks = []
    for ticker in replay.tickers:
        history = replay.history(ticker)
        usual = history.log_return.rolling(63).std().shift()
        is_shock = (history.log_return.abs() > 5 * usual) & (history.age <= 3)
        shocks.append(history[is_shock].assign(ticker=ticker))
    return pd.concat(shocks)
