"""A portfolio's risk on one date, as the Python API shows it."""

import datetime as dt
from typing import Any

import pandas as pd

from volcp_tui.api.snapshot import to_frame
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.tables import book_columns, exposure_columns, gap_columns, holding_columns, listed_holdings
from volcp_tui.replay.book.wording import book_line, written_remarks


class Risk:
    """What `Replay.risk` gives. docs/holdings.md defines the figures, and printing it gives a summary.

    Today's weights are applied to every date, and each series is taken in its own currency unless you name one.

    Example:
        >>> Replay.from_path().risk({"USD": 0.5, "GBP": 0.5}, "2016-06-24")
        <Risk 2016-06-24: 2 holdings>
    """

    def __init__(self, portfolio: Portfolio) -> None:
        self._portfolio = portfolio

    def __repr__(self) -> str:
        return f"<Risk {self.date}: {len(self._portfolio.book.names)} holdings>"

    def __str__(self) -> str:
        return book_line(self._portfolio)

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
        """The whole portfolio's figures, such as `outlook`, `var_99`, `es_99`, `since` and `unpriced_weight`.

        Example:
            >>> book = Replay.from_path().risk({"CHF": 0.8, "Cash": 0.2}, "2015-01-15").book
            >>> book["age"], book["cash_weight"]
            (1, 0.2)
        """
        (figures,) = to_frame(book_columns(self._portfolio)).to_dict("records")
        return {str(name): value for name, value in figures.items()}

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

        The columns are `weight`, `outlook`, `risk_share`, `episode`, `value` and `gap`.

        Example:
            >>> Replay.from_path().risk({"USD": 0.5, "GBP": 0.5}, "2016-06-24").holdings.index[0]
            'GBP'
        """
        return to_frame(holding_columns(self._portfolio, listed_holdings(self._portfolio)), index="ticker")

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
