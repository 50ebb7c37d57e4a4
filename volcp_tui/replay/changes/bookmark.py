"""What has been told of a market, so that the next report says only what is different."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from volcp_tui.replay.changes.book_ledger import BookLedger
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.feed import gather_changes
from volcp_tui.replay.changes.ledger import Ledger, TickerToday
from volcp_tui.replay.changes.span import Span
from volcp_tui.replay.market.market import Market
from volcp_tui.settings.options import model_signature
from volcp_tui.settings.values import ModelSettings
from volcp_tui.support.days import to_day
from volcp_tui.support.progress import Progress, silent

_DAYS_COUNTED = 63
_LONGEST_WAIT_DAYS = 7


@dataclass(frozen=True)
class Census:
    """How many prices each recent day has had. A peer's file that is missing or cut short shows as a shortfall."""

    counts: Mapping[int, int] = field(default_factory=dict)
    short_since: int | None = None
    """The day on which some were first missed. After a week they are taken to be gone for good."""

    def retaken(self, market: Market, today: int) -> "Census":
        first_day = today - _DAYS_COUNTED
        spans = (one.days[slice(*np.searchsorted(one.days, [first_day, today + 1]))] for one in market.series)
        counts = Counter(np.concatenate(list(spans)).tolist())
        is_short = any(counts[day] < count for day, count in self.counts.items() if day >= first_day)
        short_since = today if self.short_since is None else self.short_since
        if is_short and today - short_since < _LONGEST_WAIT_DAYS:
            return Census(counts | Counter(self.counts), short_since)
        return Census(counts)


@dataclass(frozen=True)
class Bookmark:
    date: dt.date
    """The latest that has been reported."""
    start: dt.date
    """Nothing up to this date was ever due."""
    ledgers: Mapping[str, Ledger] = field(default_factory=dict)
    census: Census = Census()
    """It is empty without peers."""
    book: BookLedger | None = None
    """There is none before the first run with holdings."""

    @classmethod
    def before(cls, market: Market, span: Span, indices: Sequence[int]) -> "Bookmark":
        """For a first run, which is to report this span of these series."""
        start = min(own.since for own in (span, *span.behind.values()))
        ledgers = {market.names[index]: Ledger(to_day(span.of_series(index).since)) for index in indices}
        return cls(span.since, start, ledgers)

    def under_current_names(self, market: Market) -> "Bookmark":
        """Where several former names are now one ticker, the one with the latest price stands for them."""
        oldest_first = sorted(self.ledgers.items(), key=lambda item: item[1].last_day or item[1].after_day)
        return replace(self, ledgers={market.dataset.current_name(name): ledger for name, ledger in oldest_first})

    def carried_over_to(self, model: ModelSettings) -> "Bookmark":
        """Gaining peers brings no backlog, since the analyst preset of version 1.2 gains them by an upgrade."""
        if not model.uses_peers:
            return self
        former = model_signature(replace(model, peers=False))
        ledgers = {ticker: own.without_model() if own.model == former else own for ticker, own in self.ledgers.items()}
        return replace(self, ledgers=ledgers)

    def advance(
        self, market: Market, indices: Sequence[int], row: int, progress: Progress = silent
    ) -> tuple[list[Change], "Bookmark"]:
        """What to tell of these series on this row, and the bookmark once it is told. The other series can wait."""
        ledgers = dict(self.ledgers)
        date = max(self.date, market.calendar.date(row))
        census = self.census.retaken(market, to_day(date)) if market.peers else Census()

        def settle(index: int) -> list[Change]:
            ticker = market.names[index]
            today = TickerToday(market, index, row, is_folder_short=census.short_since is not None)
            ledger = self.ledgers.get(ticker, Ledger(to_day(self.start)))
            # Of a ticker that is new or has long been away, the reader needs the open calls and not the history.
            ledger = ledger.skipping_to(today.day_before_open_calls(to_day(self.date)))
            news, ledgers[ticker] = today.settle(ledger)
            return news

        steps, _ = market.steps_on(row)
        news = gather_changes(settle, [index for index in indices if steps[index] >= 1], progress)
        return news, replace(self, date=date, ledgers=ledgers, census=census)

    def newly_missing(self, market: Market, row: int) -> list[str]:
        """The tickers that had prices and now have too few or none, unless the reader knows."""
        steps, _ = market.steps_on(row)
        present = {ticker for ticker, step in zip(market.names, steps.tolist(), strict=True) if step >= 1}
        seen = (ticker for ticker, own in self.ledgers.items() if own.last_day is not None and not own.is_missing)
        return sorted(set(seen) - present)

    def with_missing(self, tickers: Sequence[str]) -> "Bookmark":
        marked = {ticker: replace(self.ledgers[ticker], is_missing=True) for ticker in tickers}
        return replace(self, ledgers={**self.ledgers, **marked})

    def models_left(self, earlier: "Bookmark") -> list[str]:
        """Those under which some ticker had been reported in `earlier`, and no longer is."""
        pairs = ((own.model, self.ledgers[ticker].model) for ticker, own in earlier.ledgers.items())
        return sorted({before for before, now in pairs if before and before != now})
