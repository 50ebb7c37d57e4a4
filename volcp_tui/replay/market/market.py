"""A dataset filtered under one model. It is immutable, so threads may share it."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Flags, Ints
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.model.catalogue import model_for
from volcp_tui.model.interface import FilteredSeries
from volcp_tui.prices.assemble.dataset import match_ticker
from volcp_tui.prices.assemble.scale import with_scale_notes
from volcp_tui.prices.notes import Note
from volcp_tui.prices.series import Dataset, Label
from volcp_tui.replay.market.events import Breadth, measure_breadth
from volcp_tui.replay.market.observations import Observer
from volcp_tui.replay.market.outlooks import Outlook, outlook_of
from volcp_tui.replay.market.staleness import Staleness
from volcp_tui.settings.values import ModelSettings
from volcp_tui.support.progress import Progress, silent

_FIRST_PARTIAL_SECONDS = 1.5
"""A partial market delays the whole one, so only a long wait is worth one."""
_PARTIAL_SLOWDOWN = 1.5
"""Each partial market is drawn and clustered, which takes longer as it grows."""
_NO_LABEL = Label()


class Market:
    """`filtered` may cover only the first of the dataset's series, while the rest are being filtered."""

    def __init__(
        self,
        dataset: Dataset,
        model: ModelSettings,
        observer: Observer,
        filtered: Sequence[FilteredSeries],
    ) -> None:
        self.dataset = dataset
        self.model = model
        self.observer = observer
        self.calendar = observer.calendar
        self.volatility = observer.volatility
        self.peers = observer.peers
        self.staleness = Staleness(self.calendar)
        self.filtered = tuple(filtered)
        self.filtered_set = model_for(model).gather(self.filtered)
        self.series = dataset.series[: len(filtered)]
        self.names = [series.ticker for series in self.series]
        self.indices = {name: index for index, name in enumerate(self.names)}
        self.first_return_prices = np.array([series.first_return_price for series in self.series], np.int64)
        self.is_level: Flags = np.array([series.is_level for series in self.series], np.bool_)

    @property
    def is_complete(self) -> bool:
        return len(self.series) == len(self.dataset.series)

    def index_of(self, ticker: str) -> int:
        return self.indices[match_ticker(self.dataset.current_name(str(ticker)), self.names)]

    def flags_of(self, tickers: Iterable[str]) -> Flags:
        """For each series, whether it is one of these."""
        chosen = set(tickers)
        return np.array([name in chosen for name in self.names], np.bool_)

    def label(self, ticker: str) -> Label:
        return self.dataset.labels.get(ticker, _NO_LABEL)

    def steps_on(self, row: int) -> tuple[Ints, Flags]:
        """Each series' latest step on this calendar row, and whether that is fresh enough for it to be active."""
        latest_price_indices, is_fresh = self.calendar.latest_price_indices(np.arange(len(self.series)), row)
        return latest_price_indices - self.first_return_prices, is_fresh

    def origins(self, indices: Ints) -> Ints:
        """Adding a step to a series' origin gives that return's place in the calendar's joined schedules."""
        return self.calendar.starts(indices) + self.first_return_prices[indices]

    def step_rows(self, index: int) -> Ints:
        """The calendar row of each step of one series."""
        return self.calendar.schedule(index).rows[self.first_return_prices[index] :]

    def active_steps(self, index: int, rows: Ints) -> Ints:
        """One series' latest step on each row. It is 0, a step without a posterior, where the ticker is not active."""
        schedule = self.calendar.schedule(index)
        price_indices = np.searchsorted(schedule.rows, rows, side="right") - 1
        steps = np.maximum(price_indices - self.first_return_prices[index], 0)
        return np.where(schedule.last_active_rows[price_indices] >= rows, steps, 0)

    def volatility_before(self, index: int, day: int) -> float:
        """Per return, that of one series before a regime that begins on `day`, or as soon after as one can."""
        series = self.series[index]
        first_step = max(int(np.searchsorted(series.days, day)) - series.first_return_price, 2)
        return self.filtered[index].volatility_before(first_step)

    def outlook(self, index: int) -> Outlook:
        return outlook_of(self.series[index], self.model.uses_ranges, self.peers.surges[index] if self.peers else None)

    def near_peers(self, index: int, row: int) -> list[str]:
        """The closest first. There are none without the setting."""
        indices = self.peers.near_peers(index, row) if self.peers else []
        return [self.dataset.series[peer].ticker for peer in indices]

    def under(self, model: ModelSettings, progress: Progress = silent) -> "Market":
        """The same prices under another model."""
        if model == self.model:
            return self
        return build_market(with_scale_notes(self.dataset, model), model, earlier=self, progress=progress)

    @cached_property
    def breadth(self) -> Breadth:
        return measure_breadth(self.calendar, self.filtered, self.first_return_prices)

    @cached_property
    def suspect_notes(self) -> dict[str, list[Note]]:
        """For each ticker, the notes on prices that could start a false regime."""
        found: dict[str, list[Note]] = {}
        for note in self.dataset.notes:
            if note.suspect_spans and note.ticker:
                found.setdefault(note.ticker, []).append(note)
        return found

    def suspect_note(self, ticker: str, since_day: int, today: int) -> Note | None:
        """The note, if any, on a suspect price at or just before `since_day`. Its kind is as known on `today`."""
        notes = self.suspect_notes.get(ticker, ())
        marking = {span: note for note in notes for span in note.suspect_spans if span.marks(since_day, today)}
        if not marking:
            return None
        # The notes' own order rests on what the faults turned out to be, which may not be known yet.
        latest = max(marking, key=lambda span: (span.known_day, span.first_day, span.kind))
        return replace(marking[latest], kind=latest.kind)


def build_market(
    dataset: Dataset,
    model: ModelSettings,
    *,
    earlier: Market | None = None,
    progress: Progress = silent,
    on_partial: Callable[[Market], None] | None = None,
) -> Market:
    """Filter every series. Those that `earlier` has, or has the start of, are reused or resumed.

    `on_partial` is handed the market so far, now and then.
    """
    if earlier is None or earlier.dataset.series is not dataset.series:
        observer = Observer(dataset.series, model)
    elif model.observes_as(earlier.model):
        observer = earlier.observer
    else:
        observer = Observer(dataset.series, model, earlier.calendar)
    filter_series = _series_filter(dataset, model, observer, earlier)

    filtered: list[FilteredSeries] = []
    total = len(dataset.series)
    progress("Filtering", 0, total)
    pause = _FIRST_PARTIAL_SECONDS
    partial_due = time.monotonic() + pause
    with closing(map_threaded(filter_series, range(total))) as results:
        for one in results:
            filtered.append(one)
            progress("Filtering", len(filtered), total)
            if on_partial and len(filtered) < total and time.monotonic() > partial_due:
                on_partial(Market(dataset, model, observer, filtered))
                pause *= _PARTIAL_SLOWDOWN
                partial_due = time.monotonic() + pause
    return Market(dataset, model, observer, filtered)


def _series_filter(
    dataset: Dataset,
    settings: ModelSettings,
    observer: Observer,
    earlier: Market | None,
) -> Callable[[int], FilteredSeries]:
    """A function that filters the series with a given index."""
    model = model_for(settings)
    by_series = dict(zip(earlier.series, earlier.filtered, strict=True)) if earlier else {}
    by_ticker = {series.ticker: filtered for series, filtered in by_series.items()}
    has_same_market = earlier is not None and earlier.observer is observer
    may_differ_by_market = settings.depends_on_other_tickers and not has_same_market

    def filter_series(index: int) -> FilteredSeries:
        series = dataset.series[index]
        known = by_series.get(series)
        if known is None or may_differ_by_market or not settings.observes_as(known.settings):
            return model.filter(observer.observations_of(index), by_ticker.get(series.ticker))
        return model.filter(known.observations, known)

    return filter_series
