"""The outlook's weights, fitted up to 2005, and its loss from 2006 beside GJR-GARCH-t and a HAR model."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import optimize

from tests.benchmarks.forecasts import START
from tests.benchmarks.timing import report
from tests.support.yardsticks import complete_tickers
from volcp_tui import Replay
from volcp_tui.model.outlook import DEGREES, MONTH, signals
from volcp_tui.replay.evaluation.alarms import WARM_UP
from volcp_tui.replay.evaluation.outlooks import OutlookTrial, judge_outlooks, qlike
from volcp_tui.replay.market.outlooks import outlook_of, sizes_of
from volcp_tui.support.days import to_day


def measure(data):
    shares = _series(Replay.from_path(data, tickers=complete_tickers(Replay.from_path(data))))
    others = {path.name: _series(Replay.from_path(path)) for path in sorted(data.parent.glob("rough/*/"))}
    for uses_ranges in (False, True):
        print(f"  {'ranges' if uses_ranges else 'closes'}")
        fit_weights(shares, [] if uses_ranges else random_books(shares), uses_ranges)
        for name, market in {"shares": shares, **others, "sample": _series(Replay.from_path())}.items():
            trials = (OutlookTrial(one.log_returns(), outlook_of(one, uses_ranges), _split(one)) for one in market)
            report(name, ", ".join(f"{key} {value:.4g}" for key, value in judge_outlooks(trials).items()))
    for name, forecaster in (("HAR, fitted to each ticker", _har), ("GJR-GARCH-t, fitted to each ticker", _garch)):
        report(name, f"{np.mean([_loss(one, forecaster) for one in shares]):.4f}")


def _series(replay):
    return replay.at().section.market.series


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
def fit_weights(shares, books, uses_ranges):
    """The month's by least QLIKE, and the day's by the likelihood of Student's t. Only the month's take in books."""
    tables = []
    for one in (*shares, *books):
        returns = one.log_returns()[: _split(one)]
        usual, rows = signals(returns, sizes_of(one, one.log_returns(), uses_ranges)[0][: len(returns)], is_level=False)
        squares = np.array([_next_month(returns), np.roll(returns, -1) ** 2]) * np.exp(-2 * usual)
        tables.append(np.concatenate([squares, rows])[:, WARM_UP:-MONTH:3])
    pooled, table = (np.concatenate(each, axis=1) for each in (tables, tables[: len(shares)]))
    months, days, rows = table[0], table[1], table[2:]

    def month_loss(weights):
        ratios = pooled[0] * np.exp(-2 * weights @ pooled[2:])
        return np.mean(ratios - np.log(ratios)), pooled[2:] @ (2 - 2 * ratios) / len(ratios)

    def day_loss(weights):
        ratios = days * np.exp(-2 * weights @ rows) / DEGREES
        slopes = 1 - (DEGREES + 1) * ratios / (1 + ratios)
        return np.mean(weights @ rows + (DEGREES + 1) / 2 * np.log1p(ratios)), rows @ slopes / len(ratios)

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
