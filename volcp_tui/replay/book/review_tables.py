"""The backtest, the week's change, a stress test and a trial under their public names."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from volcp_tui.arrays import Columns, Ints, as_dates
from volcp_tui.replay.book.attribution import find_causes, week_change
from volcp_tui.replay.book.backtest import latest_outcome, run_backtest
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.stress import Scenario, stress_test
from volcp_tui.replay.book.tables import as_row
from volcp_tui.replay.book.trial import Trial


def review_columns(portfolio: Portfolio) -> Columns:
    """One row: the latest day's return, and the week's change in the outlook."""
    outcome, causes, value = latest_outcome(portfolio), find_causes(portfolio), portfolio.valuation.value
    week = {
        "outlook_week_ago": portfolio.risk.outlook_week_ago,
        "outlook_change": week_change(portfolio),
        "from_correlation": causes.correlation,
        "from_volatility": causes.volatility,
    }
    figures = {
        **_with_values({"day_return": outcome.day_return, "var_99_before": outcome.var}, outcome.value),
        "breach": outcome.is_breach if outcome.is_judged else None,
        "outlook_value": portfolio.risk.figures["outlook"] * value,
        **_with_values(week, value),
    }
    return as_row(figures)


def risk_change_columns(portfolio: Portfolio, holdings: Ints) -> Columns:
    return _with_values({"risk_change": portfolio.risk_changes[holdings]}, portfolio.valuation.value)


def backtest_figures(portfolio: Portfolio) -> dict[str, Any]:
    backtest = run_backtest(portfolio)
    return {
        "days": len(backtest.outcomes),
        "breaches": len(backtest.breaches),
        "dates": as_dates(np.array([each.day for each in backtest.breaches], np.int64)),
        "zone": backtest.zone and str(backtest.zone),
        "p_value": backtest.p_value,
    }


def backtest_columns(portfolio: Portfolio) -> Columns:
    outcomes = run_backtest(portfolio).outcomes
    shares = {
        "day_return": np.array([each.day_return for each in outcomes]),
        "var_99_before": np.array([each.var for each in outcomes]),
    }
    return {
        "date": np.array([each.day for each in outcomes], "M8[D]"),
        **_with_values(shares, np.array([each.value for each in outcomes])),
        "breach": np.array([each.is_breach for each in outcomes], np.bool_),
    }


def stress_columns(portfolio: Portfolio, scenarios: list[Scenario], trial: Trial | None = None) -> Columns:
    results = stress_test(portfolio, scenarios)
    value, days = portfolio.valuation.value, portfolio.book.market.calendar.days
    losers = [[_loser(name, loss, value) for name, loss in each.losers] for each in results]
    columns: Columns = {
        "name": np.array([each.scenario.name for each in results], object),
        **_with_values({"loss": np.array([each.loss for each in results])}, value),
        "start": np.array([each.start for each in results], "M8[D]"),
        "end": np.array([each.end for each in results], "M8[D]"),
        "worst_day": np.array([each.worst_day for each in results], "M8[D]"),
        **_with_values({"worst_day_return": np.array([each.worst_day_return for each in results])}, value),
        "losers": np.fromiter(losers, object, len(losers)),
        "priced_share": np.array([each.priced_share for each in results]),
        "span_start": np.array([days[each.scenario.rows[0]] for each in results], "M8[D]"),
        "span_end": np.array([days[each.scenario.rows[-1]] for each in results], "M8[D]"),
    }
    if trial:
        losses = losses_before(trial, [each.scenario for each in results])
        columns |= _with_values({"loss_before": np.array(losses)}, value)
    return columns


def _loser(name: str, loss: float, value: float) -> dict[str, object]:
    return {"ticker": name, "loss": loss, "loss_value": None if np.isnan(value) else loss * value}


def losses_before(trial: Trial, scenarios: Sequence[Scenario]) -> list[float]:
    losses = {each.scenario: each.loss for each in stress_test(trial.before, list(scenarios))}
    return [losses.get(scenario, np.nan) * trial.scale for scenario in scenarios]


def main_figures(portfolio: Portfolio, scale: float = 1) -> dict[str, float]:
    """Those that a trial compares."""
    valuation = portfolio.valuation
    shares = {name: portfolio.risk.figures[name] for name in ("outlook", "var_99", "es_99")}
    shares |= {"gross_weight": valuation.gross_weight, "cash_weight": valuation.cash_weight}
    values = {f"{name.removesuffix('_weight')}_value": share * valuation.value for name, share in shares.items()}
    return {name: share * scale for name, share in shares.items()} | values


def before_columns(trial: Trial) -> Columns:
    return as_row(main_figures(trial.before, trial.scale))


def trade_columns(trial: Trial) -> Columns:
    valuation = trial.before.valuation
    shares = np.array(list(trial.bought.values())) / valuation.whole
    return {
        "ticker": np.array(list(trial.bought), object),
        "weight": shares * trial.scale,
        "value": shares * valuation.value,
    }


def _with_values(shares: Mapping[str, Any], value: Any) -> dict[str, Any]:
    """Each share, and then the same in money."""
    pairs = (((name, share), (f"{name}_value", share * value)) for name, share in shares.items())
    return dict(item for pair in pairs for item in pair)
