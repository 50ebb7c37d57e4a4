"""Seeded bars, each drawn as a path within its day."""

import numpy as np
import pandas as pd

from volcp_tui.arrays import as_dates


def simulated_bars(rows=60, seed=0, index=None, start="2024-01-08", sigmas=0.02):
    index = pd.bdate_range(start, periods=rows) if index is None else index
    rng = np.random.default_rng(seed)
    steps = rng.standard_normal((len(index), 12)) * np.reshape(sigmas, (-1, 1)) / 12**0.5
    path = 50 * np.exp(steps.cumsum().reshape(steps.shape))
    columns = {"Open": path[:, 0], "High": path.max(axis=1), "Low": path.min(axis=1), "Close": path[:, -1]}
    return pd.DataFrame(columns, index).round(4).assign(Volume=rng.integers(10_000, 90_000, len(index)))


def shifting_bars(rows=300, seed=0):
    """Volatility triples for the last sixth."""
    return simulated_bars(rows, seed, sigmas=np.where(np.arange(rows) < rows * 5 // 6, 0.01, 0.03))


def write_bars(path, bars, **options):
    path.parent.mkdir(parents=True, exist_ok=True)
    bars.to_csv(path, **{"index_label": "Date"} | options)
    return path


def daily_bars(bars, dates):
    """`dates` has the session of each intraday bar."""
    return bars.groupby(pd.DatetimeIndex(dates)).agg({"High": "max", "Low": "min", "Close": "last"})


def assert_read_as(series, bars):
    assert as_dates(series.days).tolist() == bars.index.date.tolist()
    np.testing.assert_allclose(series.prices, bars.Close, rtol=1e-12)
    np.testing.assert_allclose(np.transpose(series.extremes()), bars[["High", "Low"]], rtol=1e-6)
