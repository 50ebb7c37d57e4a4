"""The outlook's weights, fitted up to 2005, and its loss from 2006 beside GJR-GARCH-t and a HAR model."""

from dataclasses import replace
from itertools import repeat

import numpy as np
import pandas as pd
from scipy import optimize, special, stats

from tests.benchmarks.forecasts import START
from tests.benchmarks.timing import report
from tests.support.yardsticks import complete_tickers, in_dollars
from volcp_tui import Replay
from volcp_tui.model.outlook import DEGREES, MONTH, TAIL, WEIGHTS, signals
from volcp_tui.replay.evaluation.alarms import WARM_UP
from volcp_tui.replay.evaluation.outlooks import OutlookTrial, judge_outlooks, qlike
from volcp_tui.replay.market.outlooks import observe_for_outlook
from volcp_tui.support.days import to_day

_TAIL_SOFTNESS = 0.03
"""Rounds off the corner of the quantile loss, for the optimiser."""


def measure(data):
    complete = Replay.from_path(data, tickers=complete_tickers(Replay.from_path(data)), model="robust")
    rough = {path.name: Replay.from_path(path, model="robust") for path in sorted(data.parent.glob("rough/*/"))}
    replays = {"shares": complete, **rough, "sample": Replay.from_path(model="robust"), "in dollars": in_dollars()}
    shares = _market(complete).series
    for evidence in WEIGHTS:
        print(f"  {evidence}")
        for name, replay in replays.items():
            market = _market(replay.with_settings(ranges=evidence.has_ranges, peers=evidence.has_peers))
            if replay is complete:
                fit_weights(market, [] if any(evidence) else random_books(shares))
            report(name, _outcome(market, range(len(market.series))))
            if "HKD" in market.names and name == "in dollars":
                report("HKD in dollars", _outcome(market, [market.index_of("HKD")]))
    for name, forecaster in (("HAR, fitted to each ticker", _har), ("GJR-GARCH-t, fitted to each ticker", _garch)):
        report(name, f"{np.mean([_loss(one, forecaster) for one in shares]):.4f}")


def _market(replay):
    return replay.at().section.market


def _outcome(market, indices):
    series = market.series
    found = judge_outlooks(
        OutlookTrial(series[at].log_returns(), market.outlook(at), _split(series[at])) for at in indices
    )
    found["ratio"] = found["loss"] / found["riskmetrics_loss"]
    return ", ".join(f"{key} {value:.4g}" for key, value in found.items())


def random_books(shares, count=129):
    """Books of 20 equal holdings, one for every three shares. A book is judged by its closes."""
    rng = np.random.default_rng(1)
    returns = np.expm1([one.log_returns() for one in shares])
    books = (np.log1p(rng.choice(returns, 20, replace=False).mean(axis=0)) for _ in range(count))
    return [replace(shares[0], prices=np.exp(np.append(0, book.cumsum())), bars=None) for book in books]


def _split(series):
    return int(np.searchsorted(series.days[1:], to_day(START)))


def _next_month(returns):
    return pd.Series(returns**2).rolling(MONTH).mean().shift(-MONTH).to_numpy()


@np.errstate(invalid="ignore")  # before a first move
def fit_weights(market, books):
    """The month's by least QLIKE, with books too, and the day's by least quantile loss in both tails."""
    shares = market.series
    surges = market.peers.surges if market.peers else repeat(None)
    tables = []
    for one, own_surges in zip((*shares, *books), surges, strict=False):
        observations = observe_for_outlook(one, market.model.uses_ranges, own_surges).up_to(_split(one))
        returns = observations.returns
        usual, rows = signals(observations)
        squares = np.array([_next_month(returns), np.roll(returns, -1) ** 2]) * np.exp(-2 * usual)
        tables.append(np.concatenate([squares, rows])[:, WARM_UP:-MONTH:3])
    pooled, table = (np.concatenate(each, axis=1) for each in (tables, tables[: len(shares)]))
    months, days, rows = table[0], table[1], table[2:]
    # The scale at which each day's move would just have reached the value at risk.
    log_scales = np.log(np.maximum(np.sqrt(days), 1e-9) / stats.t.isf(TAIL, DEGREES))

    def month_loss(weights):
        ratios = pooled[0] * np.exp(-2 * weights @ pooled[2:])
        return np.mean(ratios - np.log(ratios)), pooled[2:] @ (2 - 2 * ratios) / len(ratios)

    def day_loss(weights):
        excesses = (log_scales - weights @ rows) / _TAIL_SOFTNESS
        losses = _TAIL_SOFTNESS * (np.logaddexp(0, excesses) / (2 * TAIL) - excesses)
        return losses.mean(), rows @ (1 - special.expit(excesses) / (2 * TAIL)) / len(losses)

    month, day = (optimize.minimize(loss, np.zeros(len(rows)), jac=True).x for loss in (month_loss, day_loss))
    report("month", tuple(month.round(2).tolist()))
    report("day", tuple(day.round(2).tolist()))
    report("interval", np.quantile(np.sqrt(months) * np.exp(-month @ rows), [0.1, 0.9]).round(2))


def _loss(series, forecaster):
    returns, split = series.log_returns(), _split(series)
    judged = slice(split - 1, -MONTH)
    return qlike(_next_month(returns)[judged], forecaster(returns, split)[judged]).mean()


@np.errstate(divide="ignore")  # before a first move
def _har(returns, split):
    """On the logs of the mean absolute return over a day, a week, a month and a quarter."""
    sizes = pd.Series(np.abs(returns))
    floor = 0.05 * sizes.expanding().mean()
    rows = np.column_stack([np.ones(len(sizes)), *(np.log(sizes.rolling(n).mean() + floor) for n in (1, 5, 22, 66))])
    fitted = slice(WARM_UP, split - MONTH)
    outcomes = np.log(_next_month(returns)[fitted])
    weights = np.linalg.lstsq(rows[fitted], outcomes)[0]
    return np.exp(rows @ weights) * np.exp(outcomes - rows[fitted] @ weights).mean()


def _garch(returns, split):
    from arch import arch_model

    fitted = arch_model(100 * returns, o=1, dist="t", rescale=False).fit(last_obs=split, disp="off", show_warning=False)
    return fitted.forecast(horizon=MONTH, start=split - 1, reindex=True).variance.mean(axis=1).to_numpy() / 100**2
