"""How well the model forecast each next return."""

import datetime as dt
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import numpy as np

from volcp_tui.arrays import Columns, Ints
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.days import to_day
from volcp_tui.errors import InputError
from volcp_tui.model.catalogue import model_for
from volcp_tui.model.interface import Model
from volcp_tui.prices.series import PriceSeries
from volcp_tui.progress import Progress, silent
from volcp_tui.settings.values import ModelSettings

LEVELS = (50, 80, 95, 99)
FIRST_FORECAST_STEP = 2
"""Step 1 has the first posterior, which forecasts the step after it."""


@dataclass(frozen=True, eq=False)
class Score:
    """How well a model did. `Replay.score` makes one.

    Attributes:
        days: The number of returns that were scored, over all tickers.
        log_score: The mean log density of a decimal log return under the day before's forecast. Higher is better.
        coverage: For 50, 80, 95 and 99, the share of returns within the predictive interval of that percentage.
        median_age: The median age of the likeliest regime.
        by_ticker: A dict of columns: `ticker`, `days`, `log_score`, and `coverage_50` to `coverage_99`.

    Example:
        >>> score = Replay.from_path(tickers="USD,JPY").score("2010", "2010")
        >>> score.by_ticker["days"].tolist()
        [258, 258]
    """

    days: int
    log_score: float
    coverage: dict[int, float]
    median_age: float
    by_ticker: Columns


@dataclass(frozen=True, eq=False)
class _Tally:
    """One ticker's totals."""

    ticker: str
    log_density: float
    hits: dict[int, int]
    ages: Ints


def steps_in_span(series: PriceSeries, start: dt.date | None, end: dt.date | None) -> range:
    days = series.days[series.first_return_row :]
    first = 0 if start is None else int(np.searchsorted(days, to_day(start)))
    stop = len(days) if end is None else int(np.searchsorted(days, to_day(end), side="right"))
    return range(first, stop)


def score(
    series: Sequence[PriceSeries],
    settings: ModelSettings,
    start: dt.date | None,
    end: dt.date | None,
    progress: Progress = silent,
) -> Score:
    tallies = []
    with closing(map_threaded(partial(_tally, model_for(settings), start, end), series)) as results:
        for done, tally in enumerate(results, 1):
            progress("Scoring", done, len(series))
            if tally:
                tallies.append(tally)
    if not tallies:
        raise InputError(f"no returns to score from {start or 'the start'} to {end or 'the end'}")
    return _add_up(tallies)


def _tally(model: Model, start: dt.date | None, end: dt.date | None, series: PriceSeries) -> _Tally | None:
    span = steps_in_span(series, start, end)
    first_step = max(span.start, FIRST_FORECAST_STEP)
    if first_step >= span.stop:
        return None
    history = model.history(series.log_returns()[: span.stop])
    scored = slice(first_step - span.stop, None)  # counted from the end, where all of a history's arrays agree
    hits = {level: int(history.within_forecast(level / 100)[scored].sum()) for level in LEVELS}
    return _Tally(series.ticker, float(history.log_densities[scored].sum()), hits, history.estimates.ages[scored])


def _add_up(tallies: list[_Tally]) -> Score:
    counts = np.array([len(tally.ages) for tally in tallies], np.int64)
    log_densities = np.array([tally.log_density for tally in tallies])
    hits = {level: np.array([tally.hits[level] for tally in tallies]) for level in LEVELS}
    by_ticker: Columns = {
        "ticker": np.array([tally.ticker for tally in tallies], object),
        "days": counts,
        "log_score": log_densities / counts,
        **{f"coverage_{level}": hits[level] / counts for level in LEVELS},
    }
    total = int(counts.sum())
    return Score(
        days=total,
        log_score=float(log_densities.sum()) / total,
        coverage={level: int(hits[level].sum()) / total for level in LEVELS},
        median_age=float(np.median(np.concatenate([tally.ages for tally in tallies]))),
        by_ticker=by_ticker,
    )
