"""A portfolio's risk on one date, as the Python API shows it."""

import datetime as dt
from typing import Any

import pandas as pd

from volcp_tui.api.snapshot import to_frame
from volcp_tui.arrays import Columns
from volcp_tui.replay.book.attribution import find_causes
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.review_tables import (
    backtest_columns,
    backtest_figures,
    before_columns,
    review_columns,
    risk_change_columns,
)
from volcp_tui.replay.book.review_wording import trades_text, week_text
from volcp_tui.replay.book.tables import book_columns, exposure_columns, gap_columns, holding_columns, listed_holdings
from volcp_tui.replay.book.trial import Trial
from volcp_tui.replay.book.wording import book_line, written_remarks


class Risk:
    """What `Replay.risk` gives. docs/holdings.md and docs/risk.md define the figures. Printing it gives a summary.

    Today's weights are applied to every date, and each series is taken in its own currency unless you name one.

    Example:
        >>> Replay.from_path().risk({"USD": 0.5, "GBP": 0.5}, "2016-06-24")
        <Risk 2016-06-24: 2 holdings>
    """

    def __init__(self, portfolio: Portfolio, trial: Trial | None = None) -> None:
        self._portfolio = portfolio
        self._trial = trial

    def __repr__(self) -> str:
        return f"<Risk {self.date}: {len(self._portfolio.book.names)} holdings>"

    def __str__(self) -> str:
        trial = f"Trial: {trades_text(self._trial)}. " if self._trial else ""
        return trial + book_line(self._portfolio)

    @property
    def date(self) -> dt.date:
        """The trading day that it shows.

        Example:
            >>> Replay.from_path().risk({"USD": 1}, "2008-10-26").date
            datetime.date(2008, 10, 24)
        """
        section = self._portfolio.section
        return section.market.calendar.date(section.row)

    @property
    def book(self) -> dict[str, Any]:
        """The whole portfolio's figures, such as `outlook`, `var_99`, `es_99`, `breach` and `backtest`.

        Example:
            >>> book = Replay.from_path().risk({"CHF": 0.8, "Cash": 0.2}, "2015-01-15").book
            >>> book["age"], book["cash_weight"]
            (1, 0.2)
        """
        portfolio = self._portfolio
        backtest = backtest_figures(portfolio)
        return {
            **_as_dict(book_columns(portfolio) | review_columns(portfolio)),
            "backtest": backtest | {"dates": list(map(pd.Timestamp, backtest["dates"]))},
            "explanation": week_text(portfolio, find_causes(portfolio)) or None,
        }

    @property
    def before(self) -> dict[str, Any] | None:
        """If trades were given, the main figures without them, such as `outlook`, `var_99` and `var_99_value`.

        Example:
            >>> risk = Replay.from_path().risk({"USD": 1}, trades="USD=-50%")
            >>> round(risk.book["var_99"] / risk.before["var_99"], 6)
            0.5
        """
        return _as_dict(before_columns(self._trial)) if self._trial else None

    @property
    def backtest(self) -> pd.DataFrame:
        """A row for each day of the backtest, indexed by date: its `day_return`, `var_99_before` and `breach`.

        Example:
            >>> bool(Replay.from_path().risk({"CHF": 1}, "2015-06").backtest["breach"]["2015-01-15"])
            True
        """
        return to_frame(backtest_columns(self._portfolio), index="date")

    @property
    def remarks(self) -> list[str]:
        """Sentences that say what to beware of, why a figure is missing, and what was assumed.

        Example:
            >>> Replay.from_path().risk({"USD": 1}, "1999-01-08").remarks[0]
            'The risk is not known before 21 returns.'
        """
        return written_remarks(self._portfolio)

    @property
    def holdings(self) -> pd.DataFrame:
        """A row for each holding that has had a price, indexed by ticker, the largest share of the risk first.

        The columns are `weight`, `outlook`, `risk_share`, `episode`, `value`, `gap`, `risk_change` and
        `risk_change_value`.

        Example:
            >>> Replay.from_path().risk({"USD": 0.5, "GBP": 0.5}, "2016-06-24").holdings.index[0]
            'GBP'
        """
        portfolio, listed = self._portfolio, listed_holdings(self._portfolio)
        return to_frame(holding_columns(portfolio, listed) | risk_change_columns(portfolio, listed), index="ticker")

    @property
    def gaps(self) -> pd.DataFrame:
        """A row for each holding with no amount, or no, stale or suspect prices: its `weight`, `gap` and `last_date`.

        Example:
            >>> Replay.from_path().risk({"USD": 0.5, "RUB": 0.5}, "2023").gaps["gap"].to_dict()
            {'RUB': 'stale prices'}
        """
        return to_frame(gap_columns(self._portfolio), index="ticker")

    @property
    def episodes(self) -> pd.DataFrame:
        """A row for each recent episode with holdings in it: its `direction`, and their `weight` and `tickers`.

        `weight` is the net of `long_weight` and `short_weight`.

        Example:
            >>> Replay.from_path(model="robust").risk({"AUD": 1}, "2008-10-24").episodes["weight"].tolist()
            [1.0]
        """
        return to_frame(exposure_columns(self._portfolio), index="episode")


def _as_dict(row: Columns) -> dict[str, Any]:
    (figures,) = to_frame(row).to_dict("records")
    return {str(name): value for name, value in figures.items()}
