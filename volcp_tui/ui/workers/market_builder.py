"""The data worker's job: from files to a market. This module loads the numeric libraries, so only that worker does."""

import datetime as dt
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial

import numpy as np

from volcp_tui.compiled.jit import on_compile
from volcp_tui.errors import InputError
from volcp_tui.prices.assemble.scale import with_scale_notes
from volcp_tui.prices.files.discovery import version_of
from volcp_tui.prices.files.following import FileFollower
from volcp_tui.prices.lists.holdings import read_holdings
from volcp_tui.prices.loader import Loader, require_usable
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.replay.book.book import Book
from volcp_tui.replay.book.exchange import find_routes
from volcp_tui.replay.briefing import Briefing
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.market.market import Market, build_market
from volcp_tui.replay.market.watched import Watched, index_of_tickers, watched_among
from volcp_tui.replay.tickers.market_history import MarketHistory
from volcp_tui.replay.tickers.point_in_time import CrossSection, jumps_at
from volcp_tui.settings.files import FILE_NAME, settings_file_beside
from volcp_tui.settings.lists import read_again
from volcp_tui.settings.options import OPTIONS
from volcp_tui.settings.values import FACTOR_NAMES, Settings
from volcp_tui.support.allocator import release_freed_memory
from volcp_tui.support.progress import Progress
from volcp_tui.support.text import listed
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.state.status import Activity
from volcp_tui.ui.workers.messages import ActivityChanged, FilesChecked, MarketReady, Post, PriorFitted
from volcp_tui.ui.workers.news import News

_COMPILING = Activity("Compiling for this machine (first run only)")

_DAYS = np.arange(4, dtype=np.int32)


class MarketBuilder:
    def __init__(self, launch: Launch, post: Post, progress: Progress, preload: Callable[[], object]) -> None:
        self._launch = launch
        self._post = post
        self._progress = progress
        self._preload = preload
        self._files = _PriceFiles(launch, post, progress)
        self._market: Market | None = None
        self._settings: Settings | None = None
        self._news = News()

    def update(self, settings: Settings, is_reload: bool) -> None:
        """Bring the market up to date with the files and the settings, and post it if it has changed."""
        earlier = self._market
        is_poll = self._launch.follow and earlier is not None
        if is_reload or is_poll:
            self._files.look_again(is_asked_for=is_reload)
        if earlier is None:
            self._adopt(self._build_first(settings), settings)
            return
        has_new_prices = earlier.dataset.series is not self._files.dataset.series
        if has_new_prices or settings != self._settings:
            market = self._build_again(settings, earlier)
            self._adopt(market, settings, self._news.describe(earlier, market) if has_new_prices else "")

    def fit_prior(self, settings: Settings, until: dt.date, held: Collection[str]) -> None:
        from volcp_tui.replay.evaluation.fitting import calibrate  # SciPy's optimisers are slow to import

        factors_in_use = [name for name in FACTOR_NAMES if OPTIONS[name].value_in(settings)]
        free = [name for name in (*settings.model.prior_names, *factors_in_use) if name not in held]
        self._post(PriorFitted(calibrate(self._files.dataset.series, settings, free, until, self._progress)))

    def _announcing_compilation(self) -> AbstractContextManager[None]:
        return on_compile(lambda: self._post(ActivityChanged(_COMPILING)))

    def _dataset(self, settings: Settings) -> Dataset:
        """The notes on scale depend on the prior, and the files were read under the one given at launch."""
        if settings.model == self._launch.settings.model:
            return self._files.dataset
        return with_scale_notes(self._files.dataset, settings.model)

    def _build_again(self, settings: Settings, earlier: Market) -> Market:
        if settings.model.name != earlier.model.name:
            with self._announcing_compilation():
                _warm_up(settings)
        release_freed_memory()
        return build_market(self._dataset(settings), settings.model, earlier=earlier, progress=self._progress)

    def _build_first(self, settings: Settings) -> Market:
        self._preload()
        with self._announcing_compilation():
            _warm_up(settings)
        post_part = partial(self._post_market, settings=settings)
        return build_market(self._dataset(settings), settings.model, progress=self._progress, on_partial=post_part)

    def _adopt(self, market: Market, settings: Settings, news: str = "") -> None:
        self._market = market
        self._settings = settings
        self._post_market(market, settings, news)

    def _post_market(self, market: Market, settings: Settings, news: str = "") -> None:
        market.breadth.events(0)  # a market keeps its events, and a keystroke should not be the first to ask
        files = self._files
        book = Book(market, files.holdings, settings.currency) if files.holdings and market.is_complete else None
        portfolio = Briefing(market, len(market.calendar) - 1, settings, book).portfolio
        if portfolio:  # a keystroke should not be the first to need its returns, or its kernels
            with self._announcing_compilation():
                portfolio.work_out()
        self._post(MarketReady(market, replace(settings, holdings=files.settings.holdings), files.watched, book, news))


def _warm_up(settings: Settings) -> None:
    """Load the kernels on a market of two short series, so that no keystroke waits for one."""
    prices = np.exp(_DAYS / 100)
    series = tuple(PriceSeries(ticker, _DAYS, prices, files=("",), column="") for ticker in "AB")
    tiny_market = build_market(Dataset(series, (), {}), replace(settings.model, relative=False))
    section = CrossSection(tiny_market, len(tiny_market.calendar) - 1)
    distances = Clustering(section, settings.clustering).distances
    distances.nearest(0, 1)
    distances.row(0)
    section.posteriors.cdfs(section.indices, _DAYS)
    section.outlook_at(0)
    tiny_market.breadth.events(0)
    section.surprises.any()
    jumps_at(tiny_market, section.indices, section.steps, section.log_returns)
    MarketHistory(tiny_market).log_ratios(section.indices, _DAYS)


class _PriceFiles:
    """The prices as they were last read, and what to tell the user on looking again."""

    def __init__(self, launch: Launch, post: Post, progress: Progress) -> None:
        """Read the files for the first time. This raises InputError if they hold no usable prices."""
        self._paths = launch.paths
        self._post = post
        self._progress = progress
        # Without polling there is no second look, so a file is not given time to rest.
        follower = FileFollower() if launch.follow else FileFollower(rest_seconds=0)
        self._loader = Loader(launch.paths, launch.settings, follower, is_cached=launch.is_cached)
        self._settings_version = self._current_settings_version()
        self._has_unused_changes = False
        self._failure = ""
        self._take(self._loader.load(progress), launch.settings)

    def _take(self, dataset: Dataset, settings: Settings) -> None:
        """Nothing is kept unless the prices and the lists are all usable."""
        require_usable(dataset, self._paths)
        index = index_of_tickers(dataset)
        holdings = settings.holdings and read_holdings(settings.holdings, index, settings.reading, settings.currency)
        if holdings:
            find_routes(dataset, holdings, settings.currency)
        self.watched = watched_among(dataset, settings) if settings.has_watchlist else Watched(frozenset())
        self.holdings = holdings
        self.settings = settings
        """Those of the launch, with the lists as they were last read."""
        self.dataset = dataset

    def look_again(self, is_asked_for: bool) -> None:
        """Take in what has changed. A user who asked is always answered, while polling reports only what is new."""
        dataset_before = self.dataset
        failure_before = self._failure
        self._failure = self._reread()
        remarks = []
        if self._failure and (is_asked_for or self._failure != failure_before):
            remarks.append(self._failure)
        if failure_before and not self._failure:
            remarks.append("The files can be read again")
        if is_asked_for and (unfinished := self._loader.unfinished_files()):
            remarks.append(f"Waiting for a last line end, or for prices, in {listed(unfinished)}")
        if not self._failure and self._take_settings_change():
            remarks.append(f"{FILE_NAME} has changed; restart volcp to apply it")
        if is_asked_for and not remarks and self.dataset is dataset_before:
            remarks.append("Reloaded: no file has changed")
        if remarks:
            self._post(FilesChecked(". ".join(remarks), is_stale=bool(self._failure)))

    def _reread(self) -> str:
        """Update `dataset`, or say why that cannot be done."""
        try:
            self._has_unused_changes |= self._loader.refresh(self._progress)
            if self._has_unused_changes:
                watch, holdings = self.settings.watch, self.settings.holdings
                lists = replace(
                    self.settings, watch=watch and read_again(watch), holdings=holdings and read_again(holdings)
                )
                self._take(self._loader.dataset(), lists)
                self._has_unused_changes = False
        except InputError as error:
            return f"Showing the prices last read. {error}"
        return ""

    def _take_settings_change(self) -> bool:
        """Say whether the settings file has changed since this was last asked."""
        version_before = self._settings_version
        self._settings_version = self._current_settings_version()
        return self._settings_version != version_before

    def _current_settings_version(self) -> object:
        return version_of(settings_file_beside(self._paths[0]))
