"""The data worker's jobs. Importing this loads the numeric libraries, so only that worker does."""

import datetime as dt
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import numpy as np
from textual.message import Message

from volcp_tui.compiled.jit import on_compile
from volcp_tui.errors import InputError
from volcp_tui.prices.assemble.dataset import with_scale_notes
from volcp_tui.prices.files.discovery import version_of
from volcp_tui.prices.files.following import FileFollower
from volcp_tui.prices.loader import Loader, require_usable
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.progress import Progress
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.market import Market, build_market
from volcp_tui.settings.files import FILE_NAME, settings_file_beside
from volcp_tui.settings.values import FACTOR_NAMES, PRIOR_NAMES, ClusterSettings, ModelSettings, Settings
from volcp_tui.text import listed
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.workers.messages import FilesChecked, MarketReady, PriorFitted, Working
from volcp_tui.ui.workers.news import News


class Pipeline:
    def __init__(self, launch: Launch, post: Callable[[Message], object], progress: Progress) -> None:
        self._launch, self._post, self._progress = launch, post, progress
        # Without polling there is no second look, so a file is not given time to rest.
        self._loader = Loader(
            launch.paths, launch.settings, FileFollower() if launch.follow else FileFollower(rest_seconds=0)
        )
        self._settings_version = version_of(settings_file_beside(launch.paths[0]))
        self._dataset: Dataset | None = None
        self._market: Market | None = None
        self._settings: Settings | None = None
        self._news = News()
        self._has_new_files = False
        self._failure = ""

    def update(self, settings: Settings, is_reload: bool) -> None:
        """Bring the market up to date with the files and the settings."""
        old = self._market
        if self._dataset is None:
            self._dataset = require_usable(self._loader.load(self._progress), self._launch.paths)
        elif is_reload or self._launch.follow:
            self._reread(is_reload)
        if old and old.dataset.series is self._dataset.series and settings == self._settings:
            return

        dataset = self._dataset
        if settings.model != self._launch.settings.model:
            dataset = with_scale_notes(dataset, settings.model)
        if old:
            market = build_market(dataset, settings.model, earlier=old, progress=self._progress)
        else:
            market = self._first_build(dataset, settings)
        self._market, self._settings = market, settings
        self._publish(
            market, settings, self._news.of(old, market) if old and old.dataset.series is not dataset.series else ""
        )

    def _reread(self, is_reload: bool) -> None:
        failure, has_news = "", False
        try:
            self._has_new_files |= self._loader.refresh(self._progress)
            if has_news := self._has_new_files:
                self._dataset = require_usable(self._loader.dataset(), self._launch.paths)
                self._has_new_files = False
        except InputError as error:
            failure = f"Showing the prices last read. {error}"
        remarks = (
            [failure or "The files can be read again"] if failure != self._failure or (is_reload and failure) else []
        )
        self._failure = failure
        if is_reload and (waiting := self._loader.unfinished_files()):
            remarks.append(f"Waiting for a last line end, or for prices, in {listed(waiting)}")
        if (
            self._settings_version != (version := version_of(settings_file_beside(self._launch.paths[0])))
            and not failure
        ):
            self._settings_version = version
            remarks.append(f"{FILE_NAME} has changed; restart volcp to apply it")
        if remarks or (is_reload and not has_news):
            self._post(FilesChecked(". ".join(remarks) or "Reloaded: no file has changed", is_stale=bool(failure)))

    def _first_build(self, dataset: Dataset, settings: Settings) -> Market:
        """The filter releases the GIL, so the rest of the app loads beside it. Rows are shown once that is done."""
        with (
            on_compile(lambda: self._post(Working("Compiling for this machine (first run only)"))),
            ThreadPoolExecutor(1) as pool,
        ):
            _tiny_market(settings.model)
            warming = pool.submit(_warm_up)

            def publish_part(market: Market) -> None:
                if warming.done():
                    self._publish(market, settings)

            market = build_market(dataset, settings.model, progress=self._progress, on_partial=publish_part)
            market.breadth.events(0)
            warming.result()
        return market

    def _publish(self, market: Market, settings: Settings, news: str = "") -> None:
        market.breadth.events(0)  # worked out here rather than during a keystroke
        self._post(MarketReady(market, settings, news))

    def fit(self, settings: Settings, until: dt.date, held: Collection[str]) -> None:
        from volcp_tui.replay.fitting import calibrate

        assert self._dataset is not None
        factors = [name for name in FACTOR_NAMES if getattr(settings.model, name)]
        free = [name for name in (*PRIOR_NAMES, *factors) if name not in held]
        self._post(PriorFitted(calibrate(self._dataset.series, settings, free, until, self._progress)))


def _tiny_market(model: ModelSettings) -> Market:
    """Filtering two short series loads or compiles the filter."""
    days = np.arange(4, dtype=np.int32)
    series = tuple(PriceSeries(name, days, np.exp(days / 100), ("",), "") for name in "AB")
    return build_market(Dataset(series, (), {}), model)


def _warm_up() -> None:
    """Load or compile every kernel and view now, so that no keystroke waits for one."""
    from volcp_tui.replay.clustering import Clustering

    import_module("volcp_tui.ui.controller")
    section = CrossSection(_tiny_market(ModelSettings()), 3)
    Clustering(section, ClusterSettings())
    section.posteriors.cdfs(section.indices, np.arange(4, dtype=np.int32))
