"""How well the model forecast each next return."""

import datetime as dt
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Columns
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.days import to_day
from volcp_tui.errors import InputError
from volcp_tui.model.trace import trace
from volcp_tui.prices.series import PriceSeries
from volcp_tui.progress import Progress, silent
from volcp_tui.settings.values import ModelSettings

LEVELS = (50, 80, 95, 99)


@dataclass(frozen=True, eq=False)
class Score:
    days: int
    """Ticker-days scored."""
    log_score: float
    """Mean log density of a decimal log return under the full predictive mixture."""
    coverage: dict[int, float]
    """By nominal percentage: the share of returns within the MAP predictive interval."""
    median_age: float
    by_ticker: Columns


def in_span(series: PriceSeries, start: dt.date | None, end: dt.date | None) -> slice:
    """Of the series' returns."""
    days = series.days[series.first_return_row :]
    first = 0 if start is None else int(np.searchsorted(days, to_day(start)))
    return slice(first, len(days) if end is None else int(np.searchsorted(days, to_day(end), side="right")))


def score(
    series: Sequence[PriceSeries],
    model: ModelSettings,
    start: dt.date | None,
    end: dt.date | None,
    progress: Progress = silent,
) -> Score:
    def tally(one: PriceSeries) -> tuple[list[float], np.ndarray] | None:
        span = in_span(one, start, end)
        first = max(span.start, 2)  # return 1 has no MAP regime before it, so no interval
        if first >= span.stop:
            return None
        path = trace(one.log_returns()[: span.stop], model)
        hits = [float(path.within_forecast(level / 100)[first - 2 :].sum()) for level in LEVELS]
        return [span.stop - first, float(path.log_densities[first - 1 :].sum()), *hits], path.ages[first - 1 :]

    names, rows, ages = [], [], []
    with closing(map_threaded(tally, series)) as results:
        for done, (one, result) in enumerate(zip(series, results, strict=True), 1):
            progress("Scoring", done, len(series))
            if result:
                names.append(one.ticker)
                rows.append(result[0])
                ages.append(result[1])
    if not rows:
        raise InputError(f"no returns to score from {start or 'the start'} to {end or 'the end'}")
    table = np.array(rows)
    days, *means = (table.sum(axis=0) / [1, *[table[:, 0].sum()] * (1 + len(LEVELS))]).tolist()
    headings = ["log_score", *(f"coverage_{level}" for level in LEVELS)]
    by_ticker = {"ticker": np.array(names, object), "days": table[:, 0].astype(np.int64)}
    by_ticker |= dict(zip(headings, table[:, 1:].T / table[:, 0], strict=True))
    median_age = float(np.median(np.concatenate(ages)))
    return Score(int(days), means[0], dict(zip(LEVELS, means[1:], strict=True)), median_age, by_ticker)
