"""A dataset filtered under one model. Immutable, so threads may share it."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import cached_property

import numpy as np

from volcp_tui.compiled.threads import map_threaded
from volcp_tui.model.rebuild import TrackSet
from volcp_tui.model.track import Track, filter_returns
from volcp_tui.prices.assemble.dataset import match_ticker, with_scale_notes
from volcp_tui.prices.notes import Note
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.progress import Progress, silent
from volcp_tui.replay.calendar import Calendar
from volcp_tui.replay.events import Breadth, measure_breadth
from volcp_tui.settings.values import ModelSettings

_PARTIAL_SECONDS = 0.3


class Market:
    """`tracks` may cover only the first of the dataset's series, while the rest are being filtered."""

    def __init__(self, dataset: Dataset, calendar: Calendar, model: ModelSettings, tracks: Sequence[Track]) -> None:
        self.dataset, self.calendar, self.model = dataset, calendar, model
        self.tracks = TrackSet(tracks, model)
        self.series = dataset.series[: len(tracks)]
        self.names = [series.ticker for series in self.series]
        self.first_return_rows = np.array([series.first_return_row for series in self.series], np.int64)

    @property
    def is_complete(self) -> bool:
        return len(self.series) == len(self.dataset.series)

    def index_of(self, ticker: str) -> int:
        return self.names.index(match_ticker(str(ticker), self.names))

    def under(self, model: ModelSettings, progress: Progress = silent) -> "Market":
        """The same prices under another model."""
        if model == self.model:
            return self
        return build_market(with_scale_notes(self.dataset, model), model, earlier=self, progress=progress)

    @cached_property
    def breadth(self) -> Breadth:
        return measure_breadth(self.calendar, self.tracks.tracks, self.first_return_rows)

    @cached_property
    def suspect_notes(self) -> dict[str, list[Note]]:
        found: dict[str, list[Note]] = {}
        for note in self.dataset.notes:
            if note.suspect_spans and note.ticker:
                found.setdefault(note.ticker, []).append(note)
        return found


def build_market(
    dataset: Dataset,
    model: ModelSettings,
    *,
    earlier: Market | None = None,
    progress: Progress = silent,
    on_partial: Callable[[Market], None] | None = None,
) -> Market:
    """Filter every series. Those that `earlier` has, or has the start of, are reused or resumed."""
    known = {}
    if earlier and earlier.model == model:
        known = {
            series.ticker: (series, track) for series, track in zip(earlier.series, earlier.tracks.tracks, strict=True)
        }
    if earlier and earlier.dataset.series is dataset.series:
        calendar = earlier.calendar
    else:
        calendar = Calendar([series.days for series in dataset.series])

    def track_of(series: PriceSeries) -> Track:
        old_series, old_track = known.get(series.ticker, (None, None))
        if old_track is not None and old_series is series:
            return old_track
        return filter_returns(series.log_returns(), model, old_track)

    tracks: list[Track] = []
    progress("Filtering", 0, len(dataset.series))
    pause = _PARTIAL_SECONDS
    due = time.monotonic() + pause
    with closing(map_threaded(track_of, dataset.series)) as results:
        for track in results:
            tracks.append(track)
            progress("Filtering", len(tracks), len(dataset.series))
            if on_partial and time.monotonic() > due and len(tracks) < len(dataset.series):
                on_partial(Market(dataset, calendar, model, tracks))
                pause *= 1.5
                due = time.monotonic() + pause
    return Market(dataset, calendar, model, tracks)
