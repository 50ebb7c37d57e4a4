"""The report's parts on the portfolio: who brings the risk, the backtest, the stress test and a trial."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from volcp_tui.figures.backtest import backtest_chart
from volcp_tui.replay.book.backtest import run_backtest
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.review_wording import (
    STRESS_FIGURE_HEADINGS,
    TRIAL_HEADINGS,
    points,
    review_lines,
    stress_table,
    trades_text,
    trial_rows,
)
from volcp_tui.replay.book.stress import scenarios_of, stress_test
from volcp_tui.replay.book.trial import after_trades
from volcp_tui.replay.book.wording import FIGURE_HEADINGS, holding_table
from volcp_tui.report.pictures import CARD_WIDTH, as_data_uri
from volcp_tui.settings.trades import Trade

_MOST_HOLDINGS = 10
_MOST_CRISES = 10
_CHART_SIZE = (2 * CARD_WIDTH, 2.6)
_CHANGE_HEADING = "Week's change, points"


class Grid(NamedTuple):
    headings: Sequence[str]
    rows: list[list[str]]
    figure_headings: Sequence[str]


@dataclass(frozen=True)
class BookParts:
    holdings: Grid
    holdings_left_out: int
    review: dict[str, str]
    picture: str
    stress: Grid
    trades: str
    trial: Grid | None


def describe_book(portfolio: Portfolio, trades: Sequence[Trade]) -> BookParts:
    """The stress test is of the portfolio after the trades, and all before it is of the real one."""
    shown = portfolio.order[:_MOST_HOLDINGS]
    headings, rows = holding_table(portfolio, shown)
    rows = [[*row, points(change)] for row, change in zip(rows, portfolio.risk_changes[shown], strict=True)]
    backtest = run_backtest(portfolio)
    traded, trial = after_trades(portfolio, trades)
    crises = stress_test(traded, scenarios_of(traded))[:_MOST_CRISES]
    return BookParts(
        holdings=Grid((*headings, _CHANGE_HEADING), rows, (*FIGURE_HEADINGS, _CHANGE_HEADING)),
        holdings_left_out=len(portfolio.order) - len(shown),
        review=review_lines(portfolio),
        picture=as_data_uri(backtest_chart(backtest, _CHART_SIZE)) if backtest.outcomes else "",
        stress=Grid(*stress_table(traded, crises, trial), STRESS_FIGURE_HEADINGS),
        trades=trades_text(trial) if trial else "",
        trial=Grid(TRIAL_HEADINGS, trial_rows(trial), TRIAL_HEADINGS[1:]) if trial else None,
    )
