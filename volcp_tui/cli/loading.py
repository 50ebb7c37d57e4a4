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
    from volcp_tui.replay.book.portfolio import Portfolio
    from volcp_tui.replay.book.trial import Trial
    from volcp_tui.replay.briefing import Briefing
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


def read_dataset(invocation: Invocation, progress: Progress, writes_settings: bool = False) -> "Dataset":
    from volcp_tui.prices.loader import Loader

    if invocation.is_sample:
        say(SAMPLE_NOTICE)
    target = file_to_replace(invocation.flags.output)
    if target:
        check_writable(target)
    if target and not writes_settings and is_settings_file(target, invocation.flags.config):
        raise InputError(f"--output: {target} is a settings file, which only calibrate writes")
    # A morning without changes leaves an empty output, which nothing marks as an export.
    is_empty = target is not None and target.is_file() and target.stat().st_size == 0
    left_out = [target] if target and is_empty else []
    loader = Loader(invocation.paths, invocation.settings, left_out=left_out, is_cached=not invocation.flags.no_cache)
    dataset = loader.load(progress)
    if target:
        refuse_inputs(target, [*loader.input_files(), *invocation.settings.side_files])
    return dataset


def load_usable(invocation: Invocation, progress: Progress, writes_settings: bool = False) -> "Dataset":
    """Also tells of what was left out or may be misread, and counts the other notes."""
    from volcp_tui.prices.loader import require_usable

    dataset = require_usable(read_dataset(invocation, progress, writes_settings), invocation.paths)
    urgent = [note for note in dataset.notes if note.kind in _URGENT_KINDS]
    for line in summary_lines(urgent, most=_MOST_URGENT_LINES):
        say(line)
    others = len(dataset.notes) - len(urgent)
    # A command with --state is meant for cron, which mails whatever is printed, and old notes are no news.
    is_unattended = "state" in invocation.flags and not (sys.stderr and sys.stderr.isatty())
    if others and not invocation.is_sample and not is_unattended:
        say(f"{counted(others, 'data note')}; see volcp check")
    return dataset


def load_market(invocation: Invocation, progress: Progress) -> "Market":
    from volcp_tui.replay.market.market import build_market

    return build_market(load_usable(invocation, progress), invocation.settings.model, progress=progress)


def load_watched(invocation: Invocation, market: "Market") -> "Flags":
    """A flag for each of the market's series."""
    from volcp_tui.replay.market.watched import watched_among

    watched = watched_among(market.dataset, invocation.settings)
    for warning in watched.warnings:
        say(warning)
    return market.flags_of(watched.tickers)


def load_listed(invocation: Invocation, market: "Market", row: int) -> "Flags":
    """For an output without a line on the book. If the holdings choose what it lists, their gaps are told."""
    if invocation.settings.watch is None:
        warn_of_gaps(load_briefing(invocation, market, row))
    return load_watched(invocation, market)


def load_briefing(invocation: Invocation, market: "Market", row: int) -> "Briefing":
    from volcp_tui.replay.book.book import read_book
    from volcp_tui.replay.briefing import Briefing

    return Briefing(market, row, invocation.settings, read_book(market, invocation.settings))


def require_holdings(invocation: Invocation) -> None:
    if invocation.settings.holdings is None:
        raise InputError("give your holdings with --holdings FILE, or as holdings in volcp.toml")


def load_portfolio(invocation: Invocation) -> tuple["Portfolio", "Trial | None"]:
    """With --trade, the portfolio is the one after the trial."""
    from volcp_tui.replay.book.trial import after_trades

    require_holdings(invocation)
    with showing_progress() as progress:
        market = load_market(invocation, progress)
        row = market.calendar.row_of(invocation.settings.date)
        portfolio = load_briefing(invocation, market, row).portfolio
    assert portfolio is not None
    warn_of_hindsight(invocation, market.calendar.date(row))
    return after_trades(portfolio, invocation.flags.trade or ())


def warn_of_gaps(briefing: "Briefing") -> None:
    from volcp_tui.replay.book.wording import gap_clauses

    for clause in gap_clauses(briefing.portfolio) if briefing.portfolio else ():
        say(clause)


def load_snapshot(invocation: Invocation) -> "Snapshot":
    from volcp_tui.api.snapshot import Snapshot
    from volcp_tui.replay.clusters.clustering import Clustering, can_cluster
    from volcp_tui.replay.tickers.point_in_time import CrossSection

    with showing_progress() as progress:
        market = load_market(invocation, progress)
        section = CrossSection(market, market.calendar.row_of(invocation.settings.date))
        settings = invocation.settings.clustering
        # Clustered now, while the progress bar can still say that it is compiling.
        clustering = Clustering(section, settings) if can_cluster(section, settings) else None
    snapshot = Snapshot(section, invocation.settings, clustering)
    warn_of_hindsight(invocation, snapshot.date)
    return snapshot


def warn_if_unclustered(snapshot: "Snapshot") -> None:
    if not snapshot.is_clustered:
        say(f"{len(snapshot.section):,} active tickers are too many to cluster; choose fewer with --tickers")


def warn_of_hindsight(invocation: Invocation, date: dt.date) -> None:
    if invocation.settings.has_seen_future(date):
        say(f"the prior has seen the future: it was fitted to data up to {invocation.settings.fitted_until}")
