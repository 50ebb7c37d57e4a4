"""The latest day, the week's change, the backtest, a stress test and a trial in words."""

import math

import numpy as np

from volcp_tui.display.wording import money, percent, signed_percent, vol_percent, weight_text, with_money
from volcp_tui.model.outlook import TAIL
from volcp_tui.replay.book.attribution import Causes, find_causes, week_change
from volcp_tui.replay.book.backtest import Backtest, Zone, latest_outcome, run_backtest
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.review_tables import losses_before, main_figures
from volcp_tui.replay.book.stress import Stress
from volcp_tui.replay.book.trial import Trial
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted, listed

TRIAL_HEADINGS = ("Figure", "Before", "After")
STRESS_HEADINGS = ("Crisis", "Loss", "Peak", "Trough", "Priced", "Worst day", "Lost most")
STRESS_FIGURE_HEADINGS = ("Loss", "Before", "Priced")
NO_CRISIS = "The prices have had no market-wide rise in volatility so far."

_MOST_NAMED = 3
_LEAST_POINTS = 0.0005
_TENTHS_OF_POINTS_FROM = 0.00095
_LEAST_P_VALUE = 0.001
_TRIAL_FIGURES = {
    "outlook": "Volatility next month",
    "var_99": "99% value at risk",
    "es_99": "Expected shortfall",
    "gross_weight": "Gross",
    "cash_weight": "Cash",
}


def review_lines(portfolio: Portfolio) -> dict[str, str]:
    """Each that is known, under its heading."""
    backtest = run_backtest(portfolio)
    dates = listed([iso(each.day) for each in reversed(backtest.breaches)])
    lines = {
        "Last day": day_text(portfolio),
        "Past week": week_text(portfolio, find_causes(portfolio)),
        "Backtest": "; ".join(filter(None, [backtest_text(backtest), dates and f"on {dates}"])),
    }
    return {heading: text for heading, text in lines.items() if text}


def day_text(portfolio: Portfolio) -> str:
    outcome = latest_outcome(portfolio)
    if math.isnan(outcome.day_return):
        return ""
    text = f"{'lost' if outcome.day_return < 0 else 'gained'} {with_money(abs(outcome.day_return), outcome.value)}"
    if not (outcome.is_judged and outcome.day_return < 0):
        return text
    return f"{text}, {'beyond' if outcome.is_breach else 'within'} its value at risk of {vol_percent(outcome.var)}"


def week_text(portfolio: Portfolio, causes: Causes | None, is_brief: bool = False) -> str:
    """Who brought the week's change in the outlook, and why. The causes are left out while they are not known."""
    change, risk = week_change(portfolio), portfolio.risk
    if math.isnan(change):
        return ""
    if abs(change) < _LEAST_POINTS:
        return "The outlook is as it was a week ago."
    changes = np.nan_to_num(portfolio.risk_changes)
    leaders = [at for at in np.argsort(-changes * change)[:_MOST_NAMED].tolist() if changes[at] * change > 0]
    names = [f"{portfolio.book.names[at]} {points(changes[at])}" for at in leaders]
    has_causes = causes is not None and not math.isnan(causes.correlation) and np.count_nonzero(changes) > 1
    if is_brief:
        why = f"; correlation {points(causes.correlation)}" if causes and has_causes else ""
        return f"outlook {points(change)} points{why}; {', '.join(names)}"
    amount = change * portfolio.valuation.value
    text = f"The outlook {'rose' if change > 0 else 'fell'} {100 * abs(change):.1f} points"
    text += "" if math.isnan(amount) else f" ({money(abs(amount), is_estimate=True)})"
    text += f" from {vol_percent(risk.outlook_week_ago)}, led by {', '.join(names)}"
    if not (causes and has_causes):
        return f"{text}."
    together = f"the holdings moving together {_more_or_less(causes.correlation)}"
    if _has_longs_and_shorts(portfolio):
        together += f" (hedging {_more_or_less(-causes.correlation)})"
    each = f"each moving {_more_or_less(causes.volatility)}"
    return f"{text}; {points(causes.correlation)} came from {together}, and {points(causes.volatility)} from {each}."


def _has_longs_and_shorts(portfolio: Portfolio) -> bool:
    return bool(portfolio.risk_weights.min() < 0 < portfolio.risk_weights.max())


def _more_or_less(change: float) -> str:
    return "more" if change > 0 else "less"


def points(change: float) -> str:
    """A change of volatility in percentage points, such as "+3.1"."""
    if math.isnan(change):
        return "-"
    return f"{100 * change:+z.{1 if abs(change) >= _TENTHS_OF_POINTS_FROM else 2}f}"


def _breach_count(backtest: Backtest) -> str:
    count = len(backtest.breaches)
    return f"{count:,} {'breach' if count == 1 else 'breaches'} in {counted(len(backtest.outcomes), 'day')}"


def backtest_text(backtest: Backtest) -> str:
    if not backtest.outcomes:
        return ""
    p_value = f"< {_LEAST_P_VALUE}" if backtest.p_value < _LEAST_P_VALUE else f"= {backtest.p_value:.2g}"
    expected = TAIL * len(backtest.outcomes)
    return f"{backtest.zone} zone: {_breach_count(backtest)}, {expected:.2g} expected (p {p_value})"


def zone_warning(backtest: Backtest) -> str:
    """What goes wherever the value at risk is shown, if anything."""
    return "" if backtest.zone in (None, Zone.GREEN) else f"{backtest.zone} zone: {_breach_count(backtest)}"


def zone_sentence(backtest: Backtest) -> str:
    warning = zone_warning(backtest)
    return warning and f"The value at risk is in the {warning}."


def stress_table(
    portfolio: Portfolio, results: list[Stress], trial: Trial | None
) -> tuple[tuple[str, ...], list[list[str]]]:
    """The headings and rows. In a trial, the loss from before the trades follows the loss."""
    value = portfolio.valuation.value
    rows = [_stress_row(each, value) for each in results]
    if trial is None:
        return STRESS_HEADINGS, rows
    before = losses_before(trial, [each.scenario for each in results])
    rows = [[*row[:2], with_money(loss, value), *row[2:]] for row, loss in zip(rows, before, strict=True)]
    return (*STRESS_HEADINGS[:2], "Before", *STRESS_HEADINGS[2:]), rows


def _stress_row(stress: Stress, value: float) -> list[str]:
    peak, trough, worst = ("-" if day is None else iso(day) for day in (stress.start, stress.end, stress.worst_day))
    worst_day = worst if stress.worst_day is None else f"{worst} {signed_percent(stress.worst_day_return)}"
    losers = ", ".join(f"{name} {weight_text(loss)}" for name, loss in stress.losers)
    # Rounding must not hide that some had no prices.
    priced = percent(stress.priced_share if stress.priced_share == 1 else min(stress.priced_share, 0.99))
    return [stress.scenario.name, with_money(stress.loss, value), peak, trough, priced, worst_day, losers or "-"]


def trades_text(trial: Trial) -> str:
    """Such as "sell 50,000 of NVDA, buy 20,000 of SPY"."""
    whole = trial.before.valuation.whole

    def size(amount: float) -> str:
        return money(amount) if trial.before.book.is_money else f"{100 * amount / whole:.3g} points"

    trades = trial.bought.items()
    return ", ".join(f"{'sell' if amount < 0 else 'buy'} {size(abs(amount))} of {name}" for name, amount in trades)


def trial_rows(trial: Trial) -> list[list[str]]:
    """Under TRIAL_HEADINGS. Both columns are shares of the value after the trades."""
    sides = main_figures(trial.before, trial.scale), main_figures(trial.after)
    value = trial.before.valuation.value / trial.scale
    rows = [[words, *(with_money(side[name], value) for side in sides)] for name, words in _TRIAL_FIGURES.items()]
    zones = (run_backtest(side).zone or "-" for side in (trial.before, trial.after))
    return [*rows, ["Backtest zone", *zones]]
