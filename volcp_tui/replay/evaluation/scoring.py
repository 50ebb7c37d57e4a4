"""How well the model forecast each next return, and how its alarms turned out."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace

import numpy as np

from volcp_tui.arrays import Columns, Ints
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.errors import InputError
from volcp_tui.model.catalogue import model_for
from volcp_tui.model.interface import Model, Observations
from volcp_tui.prices.series import PriceSeries
from volcp_tui.replay.changes.entries import Kind
from volcp_tui.replay.changes.feed import calls_of
from volcp_tui.replay.evaluation.alarms import AlarmCounts, CallCounts, judge_alarms, judge_calls
from volcp_tui.replay.evaluation.outlooks import OutlookTrial, judge_outlooks
from volcp_tui.replay.evaluation.plain_rule import Trial, judge_plain_rule
from volcp_tui.replay.market.calendar import periods_per_year
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.market.observations import Observer
from volcp_tui.replay.market.units import of_commoner_kind
from volcp_tui.settings.values import ModelSettings
from volcp_tui.support.days import to_day
from volcp_tui.support.progress import Progress, silent

COVERAGES = (50, 80, 95, 99)
_JUDGED_KINDS = (Kind.POSSIBLE, Kind.LIKELY)
FIRST_FORECAST_STEP = 2
"""Step 1 has the first posterior, which forecasts the step after it."""


@dataclass(frozen=True, eq=False)
class Score:
    """How well a model did. `Replay.score` makes one.

    Attributes:
        days: The number of returns that were scored, over all tickers.
        log_score: The mean log density of a decimal log return under the day before's forecast. Higher is better.
            That of levels depends on their unit, so among both prices and levels it covers the commoner kind alone.
        coverage: For 50, 80, 95 and 99, the share of returns within the predictive interval of that percentage.
        median_age: The median age of the likeliest regime.
        by_ticker: A dict of columns: `ticker`, `days`, `log_score`, `coverage_50` to `coverage_99`, and `is_level`.
        alarms: How often `p_recent` reached a half after 21 days below it.
        alarms_per_year: The same for one ticker in one year. It and the shares are None if nothing was counted.
        borne_out: The precision: the share of alarms after which returns clearly grew or shrank as predicted.
        wrong_way: The share after which they did the opposite.
        large_rises: How often the typical return grew 2.5-fold from two months to the next two.
        caught: The recall: the share of those with an alarm in force from 10 days before to 21 days after.
        caught_early: The same up to 5 days after: the recall within five days.
        calls: For "possible" and "likely", how those entries of `Replay.changes` turned out: a dict of `count`,
            `per_year`, `borne_out` and `wrong_way`. The scores of a calibration leave it empty.
        plain_rule: How a rule of two moving averages did with as many alarms: a dict of `alarms`, `borne_out`,
            `wrong_way`, `caught`, `caught_early`, `rise_factor` and `fall_factor`. It is empty for a calibration.
        outlook: Over `days` days: the QLIKE `loss` of the outlook, the share of months `within_interval`, and the share
            of days `beyond_var`; and `riskmetrics_loss` and `riskmetrics_beyond_var`. Empty for a calibration.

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
    alarms: int
    alarms_per_year: float | None
    borne_out: float | None
    wrong_way: float | None
    large_rises: int
    caught: float | None
    calls: dict[str, dict[str, float | None]] = field(default_factory=dict)
    plain_rule: dict[str, float | None] = field(default_factory=dict)
    outlook: dict[str, float | None] = field(default_factory=dict)
    caught_early: float | None = field(default_factory=lambda: None)  # a plain default would clutter help()


@dataclass(frozen=True, eq=False)
class _Tally:
    """One ticker's totals."""

    ticker: str
    log_density: float
    hits: dict[int, int]
    ages: Ints
    alarms: AlarmCounts
    is_level: bool


def steps_in_span(series: PriceSeries, start: dt.date | None, end: dt.date | None) -> range:
    days = series.days[series.first_return_price :]
    first = 0 if start is None else int(np.searchsorted(days, to_day(start)))
    stop = len(days) if end is None else int(np.searchsorted(days, to_day(end), side="right"))
    return range(first, stop)


def score_with_calls(market: Market, start: dt.date | None, end: dt.date | None, progress: Progress = silent) -> Score:
    tallies = _tally_all(market.series, market.model, start, end, progress)
    model_alarms = sum((tally.alarms for tally in tallies), AlarmCounts())
    calls = {
        str(kind): {
            "count": counts.calls,
            "per_year": _ratio(counts.calls, model_alarms.years),
            "borne_out": _ratio(counts.borne_out, counts.calls),
            "wrong_way": _ratio(counts.wrong_way, counts.calls),
        }
        for kind, counts in _judge_feed(market, start, end, progress).items()
    }
    plain_rule = _plain_rule_figures(market, start, end, model_alarms)
    outlook = judge_outlooks(_outlook_trial(market, index, start, end) for index in range(len(market.series)))
    return replace(_add_up(tallies), calls=calls, plain_rule=plain_rule, outlook=outlook)


def _outlook_trial(market: Market, index: int, start: dt.date | None, end: dt.date | None) -> OutlookTrial:
    span = steps_in_span(market.series[index], start, end)
    return OutlookTrial(market.series[index].log_returns()[: span.stop], market.outlook(index), span.start)


def _plain_rule_figures(
    market: Market, start: dt.date | None, end: dt.date | None, model: AlarmCounts
) -> dict[str, float | None]:
    spans = (steps_in_span(series, start, end) for series in market.series)
    trials = [
        Trial(filtered.observations.up_to(span.stop), span.start)
        for filtered, span in zip(market.filtered, spans, strict=True)
        if span
    ]
    rule = judge_plain_rule(trials, model.alarms_of_rise, model.alarms - model.alarms_of_rise)
    return {
        "alarms": rule.counts.calls,
        "borne_out": _ratio(rule.counts.borne_out, rule.counts.calls),
        "wrong_way": _ratio(rule.counts.wrong_way, rule.counts.calls),
        "caught": _ratio(rule.caught, model.large_rises),
        "rise_factor": rule.rise_factor if math.isfinite(rule.rise_factor) else None,
        "fall_factor": rule.fall_factor if math.isfinite(rule.fall_factor) else None,
        "caught_early": _ratio(rule.caught_early, model.large_rises),
    }


def _judge_feed(
    market: Market, start: dt.date | None, end: dt.date | None, progress: Progress
) -> dict[Kind, CallCounts]:
    def judge(index: int) -> dict[Kind, CallCounts]:
        span = steps_in_span(market.series[index], start, end)
        returns = market.filtered[index].observations.returns[: span.stop]
        rises: dict[Kind, dict[int, bool]] = defaultdict(dict)
        for step, call in calls_of(market, index, span):
            rises[call.kind][step] = call.direction > 0
        return {kind: judge_calls(returns, rises[kind], span.start) for kind in _JUDGED_KINDS}

    totals = dict.fromkeys(_JUDGED_KINDS, CallCounts())
    with closing(map_threaded(judge, range(len(market.series)))) as results:
        for done, counts in enumerate(results, 1):
            progress("Judging calls", done, len(market.series))
            totals = {kind: totals[kind] + counts[kind] for kind in totals}
    return totals


def score(
    series: Sequence[PriceSeries],
    settings: ModelSettings,
    start: dt.date | None,
    end: dt.date | None,
    progress: Progress = silent,
) -> Score:
    return _add_up(_tally_all(series, settings, start, end, progress))


def _tally_all(
    series: Sequence[PriceSeries],
    settings: ModelSettings,
    start: dt.date | None,
    end: dt.date | None,
    progress: Progress,
) -> list[_Tally]:
    model = model_for(settings)
    observations_of = Observer(series, settings).observations_of

    def tally_series(index: int) -> _Tally | None:
        return _tally(model, series[index], observations_of(index), steps_in_span(series[index], start, end))

    tallies = []
    with closing(map_threaded(tally_series, range(len(series)))) as results:
        for done, tally in enumerate(results, 1):
            progress("Scoring", done, len(series))
            if tally:
                tallies.append(tally)
    if not tallies:
        raise InputError(f"no returns to score from {start or 'the start'} to {end or 'the end'}")
    return tallies


def _tally(model: Model, series: PriceSeries, observations: Observations, span: range) -> _Tally | None:
    first_step = max(span.start, FIRST_FORECAST_STEP)
    if first_step >= span.stop:
        return None
    observations = observations.up_to(span.stop)
    history = model.history(observations)
    scored = slice(first_step - span.stop, None)  # counted from the end, where all of a history's arrays agree
    hits = {coverage: int(history.within_forecast(coverage / 100)[scored].sum()) for coverage in COVERAGES}
    # A history starts at step 1.
    p_recent = np.append(0.0, history.estimates.p_recent)
    p_rise = np.append(0.0, history.estimates.p_rise)
    periods = periods_per_year(series.days)[series.first_return_price :]
    alarms = judge_alarms(observations.returns, p_recent, p_rise, periods, first_step)
    log_density = float(history.log_densities[scored].sum())
    return _Tally(series.ticker, log_density, hits, history.estimates.ages[scored], alarms, series.is_level)


def _add_up(tallies: list[_Tally]) -> Score:
    counts = np.array([len(tally.ages) for tally in tallies], np.int64)
    log_densities = np.array([tally.log_density for tally in tallies])
    hits = {coverage: np.array([tally.hits[coverage] for tally in tallies]) for coverage in COVERAGES}
    is_level = np.array([tally.is_level for tally in tallies], np.bool_)
    is_pooled = of_commoner_kind(is_level)
    by_ticker: Columns = {
        "ticker": np.array([tally.ticker for tally in tallies], object),
        "days": counts,
        "log_score": log_densities / counts,
        **{f"coverage_{coverage}": hits[coverage] / counts for coverage in COVERAGES},
        "is_level": is_level,
    }
    total = int(counts.sum())
    alarms = sum((tally.alarms for tally in tallies), AlarmCounts())
    return Score(
        days=total,
        log_score=float(log_densities[is_pooled].sum() / counts[is_pooled].sum()),
        coverage={coverage: int(hits[coverage].sum()) / total for coverage in COVERAGES},
        median_age=float(np.median(np.concatenate([tally.ages for tally in tallies]))),
        by_ticker=by_ticker,
        alarms=alarms.alarms,
        alarms_per_year=_ratio(alarms.alarms, alarms.years),
        borne_out=_ratio(alarms.borne_out, alarms.alarms),
        wrong_way=_ratio(alarms.wrong_way, alarms.alarms),
        large_rises=alarms.large_rises,
        caught=_ratio(alarms.caught, alarms.large_rises),
        caught_early=_ratio(alarms.caught_early, alarms.large_rises),
    )


def _ratio(part: int, whole: float) -> float | None:
    return part / whole if whole else None
