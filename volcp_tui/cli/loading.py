"""The steps that commands share: guard the output, read the prices, filter them, and warn."""

import datetime as dt
import sys
from typing import TYPE_CHECKING

from volcp_tui.cli.console import say, showing_progress
from volcp_tui.cli.invocation import Invocation
from volcp_tui.cli.output import check_writable, file_to_replace, is_settings_file, refuse_inputs
from volcp_tui.errors import InputError
from volcp_tui.prices.notes import NoteKind, summary_lines
from volcp_tui.settings.files import SAMPLE_NOTICE
from volcp_tui.support.progress import Progress
from volcp_tui.support.text import counted

if TYPE_CHECKING:
    from volcp_tui.api.snapshot import Snapshot
    from volcp_tui.arrays import Flags
    from volcp_tui.prices.series import Dataset
    from volcp_tui.replay.book.risk import BookRisk
    from volcp_tui.replay.market.market import Market

_URGENT_KINDS = (
    NoteKind.SKIPPED_FILE,
    NoteKind.TOO_SHORT,
    NoteKind.RATE,
    NoteKind.UNUSED_LEVELS,
    NoteKind.UNUSED_CORRECTION,
    NoteKind.UNUSED_LABELS,
)
_MOST_URGENT_LINES = 10


def read_dataset(call: Invocation, progress: Progress, writes_settings: bool = False) -> "Dataset":
    from volcp_tui.prices.loader import Loader

    if call.is_sample:
        say(SAMPLE_NOTICE)
    target = file_to_replace(call.flags.output)
    if target:
        check_writable(target)
    if target and not writes_settings and is_settings_file(target, call.flags.config):
        raise InputError(f"--output: {target} is a settings file, which only calibrate writes")
    # A morning without changes leaves an empty output, which nothing marks as an export.
    is_empty = target is not None and target.is_file() and target.stat().st_size == 0
    left_out = [target] if target and is_empty else []
    loader = Loader(call.paths, call.settings, left_out=left_out, is_cached=not call.flags.no_cache)
    dataset = loader.load(progress)
    if target:
        refuse_inputs(target, [*loader.input_files(), *call.settings.side_files])
    return dataset


def load_usable(call: Invocation, progress: Progress, writes_settings: bool = False) -> "Dataset":
    """Also tells of what was left out or may be misread, and counts the other notes."""
    from volcp_tui.prices.loader import require_usable

    dataset = require_usable(read_dataset(call, progress, writes_settings), call.paths)
    urgent = [note for note in dataset.notes if note.kind in _URGENT_KINDS]
    for line in summary_lines(urgent, most=_MOST_URGENT_LINES):
        say(line)
    others = len(dataset.notes) - len(urgent)
    # A command with --state is meant for cron, which mails whatever is printed, and old notes are no news.
    is_unattended = "state" in call.flags and not (sys.stderr and sys.stderr.isatty())
    if others and not call.is_sample and not is_unattended:
        say(f"{counted(others, 'data note')}; see volcp check")
    return dataset


def load_market(call: Invocation, progress: Progress) -> "Market":
    from volcp_tui.replay.market.market import build_market

    return build_market(load_usable(call, progress), call.settings.model, progress=progress)


def load_watched(call: Invocation, market: "Market") -> "Flags":
    """A flag for each of the market's series."""
    from volcp_tui.replay.market.watched import watched_among

    watched = watched_among(market.dataset, call.settings)
    for warning in watched.warnings:
        say(warning)
    return market.flags_of(watched.tickers)


def load_listed(call: Invocation, market: "Market", row: int) -> "Flags":
    """For an output without a line on the book. If the holdings choose what it lists, their gaps are told."""
    if call.settings.watch is None and (risk := load_risk(call, market, row)):
        warn_of_gaps(risk)
    return load_watched(call, market)


def load_risk(call: Invocation, market: "Market", row: int) -> "BookRisk | None":
    from volcp_tui.replay.book.book import read_book
    from volcp_tui.replay.book.risk import BookRisk
    from volcp_tui.replay.tickers.point_in_time import CrossSection

    settings = call.settings
    if settings.holdings is None:
        return None
    book = read_book(market, settings.holdings, settings.reading)
    return BookRisk(book, CrossSection(market, row), settings.clustering)


def warn_of_gaps(risk: "BookRisk") -> None:
    from volcp_tui.replay.book.wording import gap_clauses

    for clause in gap_clauses(risk):
        say(clause)


def load_snapshot(call: Invocation) -> "Snapshot":
    from volcp_tui.api.snapshot import Snapshot
    from volcp_tui.replay.clusters.clustering import Clustering, can_cluster
    from volcp_tui.replay.tickers.point_in_time import CrossSection

    with showing_progress() as progress:
        market = load_market(call, progress)
        section = CrossSection(market, market.calendar.row_of(call.settings.date))
        settings = call.settings.clustering
        # Clustered now, while the progress bar can still say that it is compiling.
        clustering = Clustering(section, settings) if can_cluster(section, settings) else None
    snapshot = Snapshot(section, call.settings, clustering)
    warn_of_hindsight(call, snapshot.date)
    return snapshot


def warn_of_hindsight(call: Invocation, date: dt.date) -> None:
    if call.settings.has_seen_future(date):
        say(f"the prior has seen the future: it was fitted to data up to {call.settings.fitted_until}")
