"""The Python API."""

import datetime as dt
import os
import threading
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from volcp_tui.arrays import as_dates
from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices.assemble.appending import append_blocks
from volcp_tui.prices.assemble.dataset import Assembler
from volcp_tui.prices.extract.dataframes import frame_blocks
from volcp_tui.prices.loader import Loader, require_usable
from volcp_tui.prices.notes import Note, summary_lines
from volcp_tui.replay import fitting, scoring
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.events import event_columns
from volcp_tui.replay.history import History
from volcp_tui.replay.market import Market, build_market
from volcp_tui.replay.snapshot import Snapshot
from volcp_tui.replay.tabular import to_frame
from volcp_tui.settings import parsers
from volcp_tui.settings.files import resolve, sample_directory
from volcp_tui.settings.options import OPTIONS, override
from volcp_tui.settings.values import FACTOR_NAMES, PRIOR_NAMES, Settings

PathLike = str | os.PathLike[str]
DateLike = str | dt.date | np.datetime64


def _last_day(date: DateLike | None) -> dt.date | None:
    return None if date is None else parsers.last_day(date)


class Replay:
    """Filtered prices, which can be looked at as they stood on any date.

    Keyword arguments are the settings of volcp.toml, such as `b=5e-6` or `clusters=4`. Bad input raises `InputError`.
    """

    def __init__(self, market: Market, settings: Settings) -> None:
        self._market = market
        self._settings = settings
        self._appending = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle or a copy gets a lock of its own."""
        return type(self), (self._market, self._settings)

    @classmethod
    def from_path(
        cls, path: PathLike | Iterable[PathLike] | None = None, *, config: PathLike | None = None, **settings: Any
    ) -> Self:
        """Read files or folders, or with no path the bundled sample. A skipped file gives a warning."""
        given = [sample_directory()] if path is None else [path] if isinstance(path, str | os.PathLike) else path
        paths = [Path(one).expanduser() for one in given]
        resolved = resolve(paths, Path(config) if config else None, settings)
        dataset = require_usable(Loader(paths, resolved).load(), paths)
        for line in summary_lines(dataset.skipped, most=3):
            warnings.warn(line, stacklevel=2)
        return cls(build_market(dataset, resolved.model), resolved)

    @classmethod
    def from_prices(cls, prices: pd.DataFrame, *, config: PathLike | None = None, **settings: Any) -> Self:
        """From a table with dates as its index, a column for each ticker, and NaN where there is no price."""
        resolved = resolve([], Path(config) if config else None, settings)
        dataset = Assembler().build(frame_blocks(prices, resolved.reading), [], resolved)
        if not dataset.series:
            raise InputError("the DataFrame holds no prices")
        return cls(build_market(dataset, resolved.model), resolved)

    @property
    def settings(self) -> Settings:
        return self._settings

    @property
    def tickers(self) -> list[str]:
        return list(self._market.names)

    @property
    def dates(self) -> pd.DatetimeIndex:
        """The union of all tickers' dates."""
        return pd.DatetimeIndex(as_dates(self._market.calendar.days).astype("M8[ns]"), name="date")

    @property
    def notes(self) -> list[Note]:
        return list(self._market.dataset.notes)

    def at(self, date: DateLike | None = None, **grouping: Any) -> Snapshot:
        """The last trading day up to `date`; by default the `date` setting, else the last of all.

        `cut`, `clusters`, `metric` and `method` may be given for this snapshot alone.
        """
        allowed = [name for name, option in OPTIONS.items() if option.group == "clustering"]
        if unknown := [name for name in grouping if name not in allowed]:
            raise InputError(f"at() takes no setting {unknown[0]!r}{suggestion(unknown[0], allowed)}")
        row = self._market.calendar.row_of(_last_day(date) or self._settings.date)
        return Snapshot(CrossSection(self._market, row), override(self._settings, grouping))

    def history(self, ticker: str) -> pd.DataFrame:
        """A row for each of the ticker's dates from its third price on, as it looked on that date."""
        history = History(self._market, self._market.index_of(ticker))
        return to_frame({"date": as_dates(history.days), **history.columns}, index="date")

    def events(self, date: DateLike | None = None) -> pd.DataFrame:
        """The market-wide changes as known on `date`, by default the last."""
        calendar = self._market.calendar
        events = self._market.breadth.events(calendar.row_of(_last_day(date)))
        return to_frame(event_columns(events, calendar), index="date")

    def append(self, new_rows: pd.DataFrame) -> Self:
        """Add rows, laid out as for `from_prices`, and return this replay. Earlier snapshots stay as they were.

        Only new days are filtered. A row for a date that is already there replaces it, and refilters that ticker.
        """
        blocks = frame_blocks(new_rows, self._settings.reading)
        with self._appending:
            dataset = append_blocks(self._market.dataset, blocks, self._settings)
            self._market = build_market(dataset, self._settings.model, earlier=self._market)
            self._settings = replace(self._settings, date=None)
        return self

    def score(self, start: DateLike | None = None, end: DateLike | None = None) -> scoring.Score:
        """How well each return from `start` to `end` was forecast on the day before."""
        first = None if start is None else parsers.first_day(start)
        return scoring.score(self._market.series, self._settings.model, first, _last_day(end))

    def calibrate(self, until: DateLike | None = None, *, fit: Iterable[str] = PRIOR_NAMES) -> fitting.Calibration:
        """Fit the settings named in `fit`, and hold the rest. Use the result with `with_settings(**result.values)`."""
        free = [parsers.choice(*PRIOR_NAMES, *FACTOR_NAMES)(name) for name in parsers.names(fit)]
        return fitting.calibrate(self._market.series, self._settings, free, _last_day(until))

    def with_settings(self, **settings: Any) -> Self:
        """A new replay of the same prices."""
        changed = override(self._settings, settings)
        if changed.reading != self._settings.reading:
            raise InputError("settings that govern reading can only be given to from_path or from_prices")
        return type(self)(self._market.under(changed.model), changed)

    def __repr__(self) -> str:
        calendar = self._market.calendar
        return f"<Replay: {len(self._market.names)} tickers, {calendar.date(0)} to {calendar.date(-1)}>"
