"""The Python API."""

import datetime as dt
import os
import threading
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np
import pandas as pd

from volcp_tui.api.keywords import AnalysisKeywords, ClusterKeywords, HoldingsLike, SettingKeywords, TradesLike
from volcp_tui.api.risk import Risk
from volcp_tui.api.snapshot import Snapshot, to_frame
from volcp_tui.arrays import Flags, as_dates
from volcp_tui.errors import InputError, suggestion
from volcp_tui.figures.libraries import require_report_libraries
from volcp_tui.prices.assemble.dataset import Assembler, append_series
from volcp_tui.prices.extract.dataframes import dataframe_series
from volcp_tui.prices.lists.holdings import SCALED_DOWN
from volcp_tui.prices.lists.watchlist import read_watchlist
from volcp_tui.prices.loader import Loader, require_usable
from volcp_tui.prices.notes import Note, summary_lines
from volcp_tui.replay.book.book import Book, read_book
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.review_tables import stress_columns
from volcp_tui.replay.book.stress import scenarios_of
from volcp_tui.replay.book.trial import Trial, after_trades
from volcp_tui.replay.book.wording import gap_clauses
from volcp_tui.replay.briefing import Briefing
from volcp_tui.replay.changes.book_news import book_news_columns
from volcp_tui.replay.clusters.past import past_episode_columns
from volcp_tui.replay.evaluation import fitting, scoring
from volcp_tui.replay.market.events import event_columns
from volcp_tui.replay.market.market import Market, build_market
from volcp_tui.replay.market.watched import index_of_tickers, watched_among
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.replay.tickers.regimes import find_regimes, regime_columns
from volcp_tui.settings import parsers
from volcp_tui.settings.files import resolve, sample_directory
from volcp_tui.settings.lists import HoldingsTable
from volcp_tui.settings.options import Topic, names_under, override
from volcp_tui.settings.trades import parse_trades
from volcp_tui.settings.values import FACTOR_NAMES, Settings

if TYPE_CHECKING:
    from volcp_tui.figures.chart import Chart

PathLike = str | os.PathLike[str]
DateLike = str | dt.date | np.datetime64

_MOST_WARNINGS = 3


class Replay:
    """Filtered prices, which can be looked at as they stood on any date.

    Make one with `from_path` or `from_prices`. It can be pickled, copied and shared between threads. A date may be
    given as a date or as text such as "2009-07-16", "2008-09" or "2008". Bad input raises `InputError`.

    Example:
        >>> from volcp_tui import Replay
        >>> replay = Replay.from_path()
        >>> int(replay.at("2015-01-15").tickers.loc["CHF", "age"])
        1
    """

    def __init__(self, market: Market, settings: Settings) -> None:
        if settings.watch:
            index = index_of_tickers(market.dataset)
            settings = replace(settings, watch=read_watchlist(settings.watch, index, settings.reading.encoding))
        self._market = market
        self._settings = settings
        self._books: dict[tuple[HoldingsTable | None, str | None], Book | None] = {}
        """Only the last that was asked about, so that stepping through dates reads it once."""
        self._appending = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle or a copy gets a lock of its own."""
        return type(self), (self._market, self._settings)

    def __repr__(self) -> str:
        calendar = self._market.calendar
        return f"<Replay: {len(self._market.names)} tickers, {calendar.date(0)} to {calendar.date(-1)}>"

    @classmethod
    def from_path(
        cls,
        path: PathLike | Iterable[PathLike] | None = None,
        *,
        config: PathLike | None = None,
        cache: bool = True,
        **settings: Unpack[SettingKeywords],
    ) -> Self:
        """Read price files and filter them. A file that is skipped gives a warning.

        Args:
            path: A file or folder, or several. By default, the bundled sample of euro exchange rates.
            config: A settings file, laid over the volcp.toml of the first folder.
            cache: Whether to keep what was read in the user's cache directory, and take it from there.
            **settings: Any key of volcp.toml, such as `model="robust"` or `tickers="A,B"`. These win over both files.

        Returns:
            A replay of every series that was found.

        Example:
            >>> Replay.from_path(tickers="USD,GBP", hazard=0.01).tickers
            ['GBP', 'USD']
        """
        paths = _as_paths(path)
        resolved = resolve(paths, Path(config) if config else None, settings)
        dataset = require_usable(Loader(paths, resolved, is_cached=cache).load(), paths)
        for line in summary_lines(dataset.skipped, most=_MOST_WARNINGS):
            warnings.warn(line, stacklevel=2)
        return cls(build_market(dataset, resolved.model), resolved)

    @classmethod
    def from_prices(
        cls,
        prices: pd.DataFrame,
        *,
        highs: pd.DataFrame | None = None,
        lows: pd.DataFrame | None = None,
        config: PathLike | None = None,
        **settings: Unpack[SettingKeywords],
    ) -> Self:
        """Filter the prices in a DataFrame.

        Args:
            prices: Dates as the index, a column for each ticker, and NaN where there is no price. Or yfinance's table
                with two levels of columns, which brings its own highs and lows.
            highs: Each day's high, laid out like the prices and adjusted as they are. Tickers may be left out.
            lows: Each day's low, in the same way.
            config: A settings file.
            **settings: Any key of volcp.toml, such as `values="returns"`. These win over the file.

        Returns:
            A replay of a copy of the prices.

        Example:
            >>> import pandas as pd
            >>> prices = pd.DataFrame({"ABC": [10.0, 10.2, 9.9]}, pd.bdate_range("2024-01-01", periods=3))
            >>> Replay.from_prices(prices)
            <Replay: 1 tickers, 2024-01-01 to 2024-01-03>
        """
        resolved = resolve([], Path(config) if config else None, settings)
        dataset = Assembler().build(dataframe_series(prices, resolved.reading, highs, lows), [], resolved)
        if not dataset.series:
            raise InputError("the DataFrame holds no prices")
        return cls(build_market(dataset, resolved.model), resolved)

    @property
    def settings(self) -> Settings:
        """The settings in force, from the defaults, the files and the keyword arguments.

        Example:
            >>> Replay.from_path().settings.model.b
            5e-06
        """
        return self._settings

    @property
    def tickers(self) -> list[str]:
        """Every ticker that was loaded, sorted.

        Example:
            >>> Replay.from_path().tickers[:3]
            ['AUD', 'BGN', 'BRL']
        """
        return list(self._market.names)

    @property
    def dates(self) -> pd.DatetimeIndex:
        """The union of all tickers' dates.

        Example:
            >>> Replay.from_path().dates[0]
            Timestamp('1999-01-04 00:00:00')
        """
        return pd.DatetimeIndex(as_dates(self._market.calendar.days).astype("M8[ns]"), name="date")

    @property
    def notes(self) -> list[Note]:
        """What was skipped, dropped, assumed or looks wrong in the prices, most serious first.

        Example:
            >>> [note.date for note in Replay.from_path(tickers="ISK").notes if note.kind == "gap"]
            ['2018-02-01']
        """
        return list(self._market.dataset.notes)

    def at(self, date: DateLike | None = None, **clustering: Unpack[ClusterKeywords]) -> Snapshot:
        """Look at every ticker as it stood on one date.

        Args:
            date: The last trading day up to it is taken. By default the `date` setting, or else the last date.
            **clustering: `cut`, `clusters`, `metric` or `method`, for this snapshot alone.

        Returns:
            A snapshot, which depends on no later price.

        Example:
            >>> Replay.from_path().at("2008-10", clusters=4)
            <Snapshot 2008-10-31: 34 tickers>
        """
        allowed = names_under(Topic.CLUSTERING)
        for name in clustering:
            if name not in allowed:
                raise InputError(f"at() takes no setting {name!r}{suggestion(name, allowed)}")
        market = self._market
        row = market.calendar.row_of(_last_date(date) or self._settings.date)
        return Snapshot(CrossSection(market, row), override(self._settings, clustering))

    def history(self, ticker: str) -> pd.DataFrame:
        """Follow one ticker through time.

        Args:
            ticker: Its name, in any case.

        Returns:
            A row for each of its dates from its third price on, as it looked on that date. The columns are those of
            `Snapshot.tickers`, with `price` in place of `cluster`, and with `episode` and `p_episode` empty.

        Example:
            >>> Replay.from_path().history("GBP").loc["2016-06-24":"2016-06-28", "age"].tolist()
            [1, 2, 3]
        """
        market = self._market
        history = History(market, market.index_of(ticker))
        return to_frame({"date": as_dates(history.days), **history.columns}, index="date")

    def changes(self, since: DateLike | None = None, date: DateLike | None = None) -> pd.DataFrame:
        """List what became known over a span, of the tickers in the `watch` or `holdings` setting, or of all.

        Args:
            since: The span starts after this date, or with this month or year. By default, it is each market's
                newest day and the weekend before that.
            date: The span ends on the last trading day up to it. By default, the last date.

        Returns:
            A row for each entry, oldest first or, with holdings, largest exposure first. `kind` is possible, likely,
            late, withdrawn, jump, stale or resumed, and `date` is the day on which it became known. docs/morning.md
            defines the other columns.

        Example:
            >>> changes = Replay.from_path(watch="CHF").changes(date="2015-01-15")
            >>> changes["kind"].tolist()
            ['possible', 'likely']
        """
        market = self._market
        first_date, row = _span(market, since, date)
        watched = self._watched(market)
        briefing = self._briefing(market, self._settings, row)
        frame = to_frame(replace(briefing, watched=watched, since=first_date).columns)
        return frame.astype({"cluster": "Int64", "reason": object, "withdraws": object})

    def book_changes(self, since: DateLike | None = None, date: DateLike | None = None) -> pd.DataFrame:
        """List what happened over a span to the portfolio of the `holdings` setting as a whole.

        Args:
            since: As for `changes`.
            date: As for `changes`.

        Returns:
            A row for each entry, oldest first. `kind` is breach, regime or surge, and `date` is the day on which it
            became known. docs/risk.md defines the other columns.

        Example:
            >>> Replay.from_path(holdings={"CHF": 1}).book_changes(date="2015-01-15")["kind"].tolist()
            ['breach', 'regime', 'surge']
        """
        if self._settings.holdings is None:
            raise InputError("give holdings as a setting")
        market = self._market
        first_date, row = _span(market, since, date)
        briefing = replace(self._briefing(market, self._settings, row), since=first_date)
        return to_frame(book_news_columns(briefing.book_news))

    def risk(
        self,
        holdings: HoldingsLike | None = None,
        date: DateLike | None = None,
        *,
        currency: str | None = None,
        trades: TradesLike | None = None,
    ) -> Risk:
        """Forecast a portfolio's risk on one date. Gaps, and weights that are scaled down, give a warning.

        Args:
            holdings: A broker's or fund's file, a DataFrame laid out like one, or a weight for each ticker in a dict
                or a Series. By default, the `holdings` setting.
            date: The last trading day up to it is taken. By default the `date` setting, or else the last date.
            currency: The currency to value it in, such as "EUR". By default, the `currency` setting.
            trades: Trades to try, paid from cash, such as `["NVDA=-50%", "SPY=-100000"]` or `{"SPY": -100000}`.

        Returns:
            The portfolio's regime, outlook and value at risk, and each holding's share of the risk.

        Example:
            >>> risk = Replay.from_path().risk({"USD": 0.6, "JPY": 0.4}, "2008-10-24")
            >>> risk.book["outlook"] > risk.book["outlook_month_ago"]
            True
        """
        return Risk(*self._portfolio(holdings, date, currency, trades))

    def stress(
        self,
        holdings: HoldingsLike | None = None,
        date: DateLike | None = None,
        *,
        start: DateLike | None = None,
        end: DateLike | None = None,
        currency: str | None = None,
        trades: TradesLike | None = None,
    ) -> pd.DataFrame:
        """Put a portfolio through each market-wide rise in volatility so far, or through a span of your own.

        Args:
            holdings: As for `risk`.
            date: That of the portfolio. No later price is used. By default the `date` setting, or else the last date.
            start: The first date of your own span. By default, the first of all.
            end: Its last date. By default, `date`.
            currency: As for `risk`.
            trades: As for `risk`. They add the column `loss_before`.

        Returns:
            A row for each crisis, indexed by its name, the worst first. `loss` is the largest fall from a peak, on
            `start`, to a trough, on `end`. docs/risk.md defines the other columns.

        Example:
            >>> Replay.from_path().stress({"CHF": 1}, "2016", start="2015")["worst_day"].iloc[0]
            Timestamp('2015-01-15 00:00:00')
        """
        portfolio, trial = self._portfolio(holdings, date, currency, trades)
        scenarios = scenarios_of(portfolio, None if start is None else parsers.first_date(start), _last_date(end))
        return to_frame(stress_columns(portfolio, scenarios, trial), index="name")

    def _portfolio(
        self, holdings: HoldingsLike | None, date: DateLike | None, currency: str | None, trades: TradesLike | None
    ) -> tuple[Portfolio, Trial | None]:
        given = {"holdings": holdings, "currency": currency}
        settings = override(self._settings, {name: value for name, value in given.items() if value is not None})
        market = self._market
        row = market.calendar.row_of(_last_date(date) or settings.date)
        portfolio = self._briefing(market, settings, row, stacklevel=4).portfolio
        if portfolio is None:
            raise InputError("give holdings, here or as a setting")
        return after_trades(portfolio, parse_trades(trades))

    def _briefing(self, market: Market, settings: Settings, row: int, stacklevel: int = 3) -> Briefing:
        """It warns of the holdings' gaps."""
        book = self._books.get((settings.holdings, settings.currency))
        if book is None or book.market is not market:
            book = read_book(market, settings)
            self._books = {(settings.holdings, settings.currency): book}
        briefing = Briefing(market, row, settings, book)
        if book and SCALED_DOWN in book.remarks:
            warnings.warn(f"{SCALED_DOWN}; give values for a leveraged portfolio", stacklevel=stacklevel)
        for clause in gap_clauses(briefing.portfolio) if briefing.portfolio else ():
            warnings.warn(clause, stacklevel=stacklevel)
        return briefing

    def regimes(self, ticker: str, date: DateLike | None = None) -> pd.DataFrame:
        """Cut one ticker's history into regimes, by the chain of likeliest changes.

        Args:
            ticker: Its name, in any case.
            date: The regimes are as they were known on it. By default the `date` setting, or else the last date.

        Returns:
            A row for each regime, oldest first, with the columns `ticker`, `start`, `end`, `length`, `vol`,
            `from_start` and `is_level`.

        Example:
            >>> Replay.from_path().regimes("CHF", "2015-01-15")["start"].iloc[-1]
            Timestamp('2015-01-15 00:00:00')
        """
        market = self._market
        row = market.calendar.row_of(_last_date(date) or self._settings.date)
        (regimes,) = find_regimes(market, np.array([market.index_of(ticker)]), row)
        return to_frame(regime_columns(regimes, market))

    def plot(
        self,
        ticker: str,
        date: DateLike | None = None,
        *,
        start: DateLike | None = None,
        panels: str | Iterable[str] = "analyst",
    ) -> "Chart":
        """Draw one ticker as it looked on a date. This needs the `report` extra.

        Args:
            ticker: Its name, in any case.
            date: The last date drawn. By default the `date` setting, or else the last date.
            start: The first date drawn. By default, 504 prices earlier: about two years.
            panels: "analyst" is price, volatility and chance. "paper" is returns, age, mu, alpha and log_sigma, as far
                as the model has them. Or list any of these, posterior and forecast, from top to bottom.

        Returns:
            A Matplotlib Figure, with an Axes for each panel. It is not one of pyplot's, so it needs no closing.

        Example:
            >>> figure = Replay.from_path().plot("GBP", "2016-07", panels=["price", "posterior"])
            >>> len(figure.axes)
            2
        """
        require_report_libraries()
        from volcp_tui.figures.ticker import TickerWindow, plot_ticker

        market = self._market
        row = market.calendar.row_of(_last_date(date) or self._settings.date)
        first = None if start is None else parsers.first_date(start)
        return plot_ticker(TickerWindow(market, market.index_of(ticker), row, first), panels)

    def events(self, date: DateLike | None = None) -> pd.DataFrame:
        """List the spells in which many tickers had just changed.

        Args:
            date: The events are as they were known on it. By default, the last date.

        Returns:
            A row for each event, indexed by the date of its peak, with the columns `share`, `direction`, `changed`,
            `active`, `rose`, `start` and `is_over`.

        Example:
            >>> Replay.from_path().events("2008").loc["2008-10-16", "direction"]
            'up'
        """
        market = self._market
        events = market.breadth.events(market.calendar.row_of(_last_date(date)))
        return to_frame(event_columns(events, market.calendar), index="date")

    def episodes(self, date: DateLike | None = None) -> pd.DataFrame:
        """List the episodes that reached five changed tickers, whatever the `method` setting is.

        Args:
            date: The episodes are as they were known on it. By default, the last date.

        Returns:
            A row for each episode, in order of `date`, on which most of its members had changed. It has its name in
            `episode`, its `size`, `sector`, `vol_before` and `vol` on that date, and its `end` and `length`.
            docs/episodes.md defines them all. Under the `watch` setting, each has a watched member.

        Example:
            >>> Replay.from_path(model="robust").episodes("2008")["episode"].iloc[-1]
            'rise 2008-10-06'
        """
        market = self._market
        row = market.calendar.row_of(_last_date(date))
        settings = override(self._settings, {"method": "episodes"}).clustering
        return to_frame(past_episode_columns(market, row, settings, self._watched(market)))

    def _watched(self, market: Market) -> Flags:
        watched = watched_among(market.dataset, self._settings)
        for warning in watched.warnings:
            warnings.warn(warning, stacklevel=3)
        return market.flags_of(watched.tickers)

    def append(
        self, new_rows: pd.DataFrame, *, highs: pd.DataFrame | None = None, lows: pd.DataFrame | None = None
    ) -> Self:
        """Add prices in place, filtering only the new ones. Earlier snapshots stay as they were.

        Args:
            new_rows: Laid out as for `from_prices`. A row for a known date replaces it, and refilters that ticker.
            highs: Their highs, as for `from_prices`.
            lows: Their lows.

        Returns:
            This replay.

        Example:
            >>> import pandas as pd
            >>> prices = pd.DataFrame({"ABC": [10.0, 10.2, 9.9, 10.1]}, pd.bdate_range("2024-01-01", periods=4))
            >>> Replay.from_prices(prices[:3]).append(prices[3:]).at().date
            datetime.date(2024, 1, 4)
        """
        new_series = dataframe_series(new_rows, self._settings.reading, highs, lows)
        with self._appending:
            dataset = append_series(self._market.dataset, new_series, self._settings)
            self._market = build_market(dataset, self._settings.model, earlier=self._market)
            self._settings = replace(self._settings, date=None)
        return self

    def score(self, start: DateLike | None = None, end: DateLike | None = None) -> scoring.Score:
        """Judge how well each return was forecast on the day before.

        Args:
            start: The first date to judge. By default, the first of all.
            end: The last date to judge. By default, the last of all.

        Returns:
            The figures over all tickers, and for each.

        Example:
            >>> score = Replay.from_path(tickers="USD").score("2006", "2015")
            >>> 0.9 < score.coverage[95] < 1
            True
        """
        first = None if start is None else parsers.first_date(start)
        return scoring.score_with_calls(self._market, first, _last_date(end))

    def calibrate(self, until: DateLike | None = None, *, fit: Iterable[str] | None = None) -> fitting.Calibration:
        """Fit one prior to all tickers, by maximum marginal likelihood. This replay stays as it is.

        Args:
            until: The last date to fit to. By default, the last of all.
            fit: The settings to fit; the others are held. By default, `hazard` and the model's own: `a`, `b`, `delta0`
                and `delta1`, or `change_size` and `change_bias`. "leverage" and "feedback" may be added.

        Returns:
            The fitted values, and the scores before and after.

        Example:
            >>> replay = Replay.from_path(tickers="USD")
            >>> fit = replay.calibrate("2005", fit=["b", "hazard"])
            >>> replay.with_settings(**fit.values).settings.fitted_until
            datetime.date(2005, 12, 30)
        """
        prior_names = self._settings.model.prior_names
        parse_name = parsers.choice(*prior_names, *FACTOR_NAMES)
        free = [parse_name(name) for name in parsers.names(prior_names if fit is None else fit)]
        return fitting.calibrate(self._market.series, self._settings, free, _last_date(until))

    def with_settings(self, **settings: Unpack[AnalysisKeywords]) -> Self:
        """Analyse the same prices in another way. This replay stays as it is.

        Args:
            **settings: Any key of volcp.toml, except those that say how files are read.

        Returns:
            A new replay.

        Example:
            >>> Replay.from_path().with_settings(cut=10).at().settings.clustering.cut
            10.0
        """
        changed = override(self._settings, settings)
        if changed.reading != self._settings.reading:
            raise InputError("settings that govern reading can only be given to from_path or from_prices")
        return type(self)(self._market.under(changed.model), changed)


def _as_paths(path: PathLike | Iterable[PathLike] | None) -> list[Path]:
    if path is None:
        return [sample_directory()]
    several = [path] if isinstance(path, str | os.PathLike) else path
    return [Path(one).expanduser() for one in several]


def _span(market: Market, since: DateLike | None, date: DateLike | None) -> tuple[dt.date | None, int]:
    """The date after which changes are listed, and the last row."""
    first_date, last_date = None if since is None else parsers.since_date(since), _last_date(date)
    if first_date and last_date and first_date > last_date:
        raise InputError(f"since: {first_date} is after the date, {last_date}")
    return first_date, market.calendar.row_of(last_date)


def _last_date(date: DateLike | None) -> dt.date | None:
    return None if date is None else parsers.last_date(date)
