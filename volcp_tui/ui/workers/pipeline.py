"""The data worker's jobs. Importing this loads the numeric libraries, so only that worker does."""

import datetime as dt
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import numpy as np
from textual.message import Message

from volcp_tui.compiled.jit import on_compile
from volcp_tui.errors import InputError
from volcp_tui.model.track import filter_returns
from volcp_tui.prices.dataset import with_scale_notes
from volcp_tui.prices.loader import Loader, require_usable
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.progress import Progress
from volcp_tui.replay.market import Market, build_market
from volcp_tui.replay.standing import Standing
from volcp_tui.settings.values import PRIOR_NAMES, RECENT, Grouping, Model, Settings
from volcp_tui.text import counted, listed
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.workers.messages import MarketReady, PriorFitted, Trouble, Working


class Pipeline:
    def __init__(self, launch: Launch, post: Callable[[Message], object], progress: Progress) -> None:
        self._launch, self._post, self._progress = launch, post, progress
        self._loader = Loader(launch.paths, launch.settings, follow=launch.follow)
        self._dataset: Dataset | None = None
        self._market: Market | None = None
        self._settings: Settings | None = None
        self._is_stale = False

    def update(self, settings: Settings, is_reload: bool) -> bool:
        """Bring the market up to date with the files and the settings, and say whether that changed anything."""
        old = self._market
        if self._dataset is None:
            self._dataset = require_usable(self._loader.load(self._progress), self._launch.paths)
        elif is_reload or self._launch.follow:
            try:
                self._reread()
            except InputError as error:
                if settings == self._settings:
                    raise InputError(f"{error}. Showing the prices last read") from None
                self._post(Trouble(error))
        if old and old.dataset.series is self._dataset.series and settings == self._settings:
            if is_reload:
                self._post(MarketReady(old, settings, "Reloaded: no file has changed"))
            return False

        dataset = self._dataset
        if settings.model != self._launch.settings.model:
            dataset = with_scale_notes(dataset, settings.model)
        if old:
            market = build_market(dataset, settings.model, earlier=old, progress=self._progress)
        else:
            market = self._first_build(dataset, settings)
        self._market, self._settings = market, settings
        self._publish(
            market, settings, _news(old, market) if old and old.dataset.series is not dataset.series else None
        )
        return True

    def _reread(self) -> None:
        self._is_stale |= self._loader.refresh(self._progress)
        if self._is_stale:
            self._is_stale = False
            self._dataset = require_usable(self._loader.dataset(), self._launch.paths)

    def _first_build(self, dataset: Dataset, settings: Settings) -> Market:
        """The filter releases the GIL, so the rest of the app loads beside it. Rows are shown once that is done."""
        with (
            on_compile(lambda: self._post(Working("Compiling for this machine (first run only)"))),
            ThreadPoolExecutor(1) as pool,
        ):
            filter_returns(np.zeros(3), settings.model)
            warming = pool.submit(_warm_up)

            def publish_part(market: Market) -> None:
                if warming.done():
                    self._publish(market, settings)

            market = build_market(dataset, settings.model, progress=self._progress, on_partial=publish_part)
            warming.result()
        return market

    def _publish(self, market: Market, settings: Settings, news: str | None = None) -> None:
        market.breadth.events(len(market.calendar))
        self._post(MarketReady(market, settings, news))

    def fit(self, settings: Settings, until: dt.date) -> None:
        from volcp_tui.replay.fitting import calibrate

        assert self._dataset is not None
        factors = [name for name in ("leverage", "feedback") if getattr(settings.model, name)]
        self._post(
            PriorFitted(calibrate(self._dataset.series, settings, [*PRIOR_NAMES, *factors], until, self._progress))
        )


def _warm_up() -> None:
    """Load or compile every kernel and view now, so that no keystroke waits for one."""
    from volcp_tui.replay.clustering import Clustering

    import_module("volcp_tui.ui.controller")
    days = np.arange(4, dtype=np.int32)
    series = tuple(PriceSeries(name, days, np.exp(days / 100), ("",), "") for name in "AB")
    standing = Standing(build_market(Dataset(series, (), {}), Model()), 3)
    Clustering(standing, Grouping())
    standing.posteriors.cdfs(standing.indices, days)


def _news(old: Market, new: Market) -> str:
    before, after = (Standing(market, len(market.calendar) - 1) for market in (old, new))
    was_since = dict(zip(before.names, old.calendar.days[before.since_rows].tolist(), strict=True))
    changed = [
        name
        for at, name in enumerate(after.names)
        if after.ages[at] <= RECENT
        and not after.from_start[at]
        and new.calendar.days[after.since_rows[at]] > was_since.get(name, -np.inf)
    ]
    parts = [f"Prices up to {new.calendar.date(-1)}"]
    parts.append(f"Changed regime: {listed(changed, 12)}" if changed else "No new change of regime")
    for verb, names in (("Added", set(new.names) - set(old.names)), ("Gone", set(old.names) - set(new.names))):
        if names:
            parts.append(f"{verb}: {listed(sorted(names))}")
    if (skipped := len(new.dataset.skipped) - len(old.dataset.skipped)) > 0:
        parts.append(f"{counted(skipped, 'more file')} skipped; see the data view")
    return ". ".join(parts)
