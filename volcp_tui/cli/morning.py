"""`volcp changes`, with what cron needs of it: a state file, an exit code and a check on the prices' age."""

import datetime as dt
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from volcp_tui.cli.console import SOMETHING_CHANGED, SUCCESS, say, showing_progress
from volcp_tui.cli.invocation import Invocation
from volcp_tui.cli.loading import load_briefing, load_market, load_watched, warn_of_gaps, warn_of_hindsight
from volcp_tui.cli.output import check_writable, file_to_replace, open_output
from volcp_tui.errors import InputError, cause
from volcp_tui.export.bookmarks import read_bookmark, write_bookmark
from volcp_tui.export.briefings import changes_document, is_list_of_changes
from volcp_tui.export.documents import write_document
from volcp_tui.export.formats import Format
from volcp_tui.replay.book.backtest import run_backtest
from volcp_tui.replay.book.review_wording import zone_sentence
from volcp_tui.replay.briefing import Briefing
from volcp_tui.replay.changes.book_ledger import BookLedger
from volcp_tui.replay.changes.book_news import BookNews
from volcp_tui.replay.changes.book_stories import BOOK_SUBJECT, news_text
from volcp_tui.replay.changes.bookmark import Bookmark
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.feed import in_order
from volcp_tui.replay.changes.selection import without_repeats
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.market.watched import watched_among
from volcp_tui.settings.options import model_signature
from volcp_tui.support.days import iso, to_day
from volcp_tui.support.progress import Progress
from volcp_tui.support.text import counted, listed

_LONGEST_WAIT_SECONDS = 600


def run_changes(invocation: Invocation) -> int:
    is_for_people = invocation.format in (Format.TABLE, Format.MARKDOWN)
    with _holding_state(invocation.flags.state, invocation.flags.output) as bookmark:
        with showing_progress() as progress:
            briefing, moved = _brief(invocation, bookmark, progress)
            if is_for_people:
                briefing = briefing.with_changes(without_repeats(briefing.changes))
            _ = briefing.stories if is_for_people else briefing.columns  # while the bar can show their progress
        span = briefing.span
        warn_of_hindsight(invocation, span.since + dt.timedelta(1) if span.rows else span.date)
        # CSV has no place for the gaps, nor has a quiet day, on which cron is told of them only at its first run.
        if invocation.format == Format.CSV if briefing.has_news else bookmark is None:
            warn_of_gaps(briefing)
        if invocation.format == Format.CSV:
            _tell_book_news(briefing)
        _write(invocation, briefing, _written_today(invocation) if bookmark else "")
        if moved:
            write_bookmark(invocation.flags.state, moved)
    return SOMETHING_CHANGED if briefing.has_news and invocation.flags.exit_code else SUCCESS


def _brief(invocation: Invocation, bookmark: Bookmark | None, progress: Progress) -> tuple[Briefing, Bookmark | None]:
    """What to tell, and the bookmark once it is told, if the state is to move."""
    market = load_market(invocation, progress)
    newest = _newest_date(invocation, market)
    _require_fresh_prices(invocation, newest)
    watched = load_watched(invocation, market)
    since, date = _dates(invocation, newest, bookmark)
    briefing = load_briefing(invocation, market, market.calendar.row_of(date))
    briefing = replace(briefing, watched=watched, since=since, progress=progress)
    if not _moves_state(invocation, newest, bookmark):
        return briefing, None
    changes, moved = _advance(invocation, briefing, bookmark)
    book_news, book_ledger = _advance_book(invocation, briefing, bookmark)
    return briefing.with_changes(changes, book_news), replace(moved, book=book_ledger)


def _tell_book_news(briefing: Briefing) -> None:
    """In CSV every row is a ticker's, and scripts count on that."""
    for news in briefing.book_news:
        say(f"{iso(news.entry.day)}: {BOOK_SUBJECT}, {news_text(news)}")
    if briefing.book_news and briefing.portfolio and (warning := zone_sentence(run_backtest(briefing.portfolio))):
        say(warning)


def _write(invocation: Invocation, briefing: Briefing, todays_output: str) -> None:
    has_news = briefing.changes if invocation.format == Format.CSV else briefing.has_news
    if todays_output and not has_news:
        say(f"nothing is new since {invocation.flags.output} was written today, so it is left as it is")
        return
    with open_output(invocation.flags.output, invocation.format) as stream:
        write_document(stream, changes_document(briefing), invocation.format)
        if is_list_of_changes(todays_output, invocation.format):
            stream.write(f"\n{todays_output}")


def _newest_date(invocation: Invocation, market: Market) -> dt.date:
    """One mistyped year must neither pass for a fresh price, nor move the state past every morning to come."""
    last = market.calendar.date(-1)
    tomorrow = dt.date.today() + dt.timedelta(1)  # it may be that already where the prices are made
    is_unattended = invocation.flags.state or invocation.flags.max_age is not None
    if last <= tomorrow or not is_unattended:
        return last
    culprit = max(market.series, key=lambda series: series.days[-1])
    say(f"{culprit.file}: {culprit.ticker} has a price dated {last}, which is passed over since it lies in the future")
    return market.calendar.date(market.calendar.row_of(tomorrow))


def _require_fresh_prices(invocation: Invocation, newest: dt.date) -> None:
    age = (dt.date.today() - newest).days
    if invocation.flags.max_age is not None and age > invocation.flags.max_age:
        place = ", ".join(map(str, invocation.paths))
        limit = f"--max-age is {invocation.flags.max_age}"
        raise InputError(f"{place}: the newest price is from {newest}, {counted(age, 'day')} ago, and {limit}")


def _dates(invocation: Invocation, newest: dt.date, bookmark: Bookmark | None) -> tuple[dt.date | None, dt.date]:
    """The date after which changes are listed, if one is known, and the last date."""
    since = invocation.flags.since or (bookmark.date if bookmark else None)
    asked_date = invocation.last_date()
    if invocation.flags.since and asked_date and invocation.flags.since > asked_date:
        raise InputError(f"--since {since} is after --date {asked_date}")
    if since and since > newest:
        source = (
            "--since asks for what came after"
            if invocation.flags.since
            else f"the state in {invocation.flags.state} is at"
        )
        say(f"{source} {since}, and the newest price is from {newest}")
    date = min(asked_date or newest, newest)
    return since and min(since, date), date


def _moves_state(invocation: Invocation, newest: dt.date, bookmark: Bookmark | None) -> bool:
    """A look at the past does not. Nor does a --since past the prices, which would pass over all that is due."""
    if bookmark is None:
        return invocation.flags.state is not None
    is_looking_back = (invocation.last_date() or dt.date.max) < bookmark.date
    return not is_looking_back and (invocation.flags.since or newest) <= newest


def _advance(invocation: Invocation, briefing: Briefing, bookmark: Bookmark | None) -> tuple[list[Change], Bookmark]:
    market, row, indices = briefing.market, briefing.row, briefing.indices
    before = bookmark.under_current_names(market) if bookmark else Bookmark.before(market, briefing.span, indices)
    before = before.carried_over_to(market.model)
    changes, moved = before.advance(market, indices, row, briefing.progress)
    if other_models := moved.models_left(before):
        models = f"from ({') and ('.join(other_models)}) to ({model_signature(market.model)})"
        say(f"the model has changed since the last run, {models}; open calls are judged anew")
    if bookmark and invocation.flags.since:  # the span is listed whole, whatever was told of it
        last_late_day = to_day(min(invocation.flags.since, bookmark.date))
        late = [change for change in changes if change.reason or change.day <= last_late_day]
        changes = in_order(late + briefing.changes)

    missing = moved.newly_missing(market, row)
    if missing:
        missing = sorted(watched_among(market.dataset, invocation.settings, missing).tickers)
    if missing:
        say(f"no prices any more for {listed(missing)}; if they come back soon, what was missed will be reported")
    return changes, moved.with_missing(missing)


def _advance_book(
    invocation: Invocation, briefing: Briefing, bookmark: Bookmark | None
) -> tuple[list[BookNews], BookLedger | None]:
    ledger = bookmark.book if bookmark else None
    if briefing.portfolio is None:
        return [], ledger
    if bookmark and not invocation.flags.since:
        reported_day = to_day(bookmark.date)
        ledger = ledger or BookLedger(reported_day, reported_day)
    else:  # the span is listed whole, whatever was told of it
        reported_day = to_day(briefing.span.of_all(briefing.portfolio.book.indices).since)
        ledger = BookLedger(reported_day, reported_day)
    return ledger.settle(briefing.portfolio, briefing.settings, reported_day)


def _written_today(invocation: Invocation) -> str:
    """What an earlier run put in the output file today, which may not have been read yet."""
    path = file_to_replace(invocation.flags.output)
    if path is None or not path.exists() or dt.date.fromtimestamp(path.stat().st_mtime) != dt.date.today():
        return ""
    return path.read_text(encoding="utf-8", errors="replace")


@contextmanager
def _holding_state(path: Path | None, output: Path | None) -> Iterator[Bookmark | None]:
    """Give its bookmark, if it has one. Read the prices inside the block, lest a run that waited bring older ones."""
    if path is None:
        yield None
        return
    if output and os.path.realpath(path) == os.path.realpath(output):
        raise InputError(f"--state and --output both name {path}")
    check_writable(path, "--state")
    read_bookmark(path)  # so that no lock is left beside a file that is no state
    with _locked(path):
        yield read_bookmark(path)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The state is replaced on each run, so the lock is a file beside it. The system frees it if its holder dies."""
    from filelock import FileLock, Timeout

    target = Path(os.path.realpath(path))
    lock = FileLock(target.with_name(f".volcp-{target.name}.lock"))
    try:
        lock.acquire(timeout=_LONGEST_WAIT_SECONDS)
    except Timeout:
        raise OSError(f"--state: another run has held {path} for over {_LONGEST_WAIT_SECONDS} seconds") from None
    except OSError as error:
        raise OSError(f"--state: {path} cannot be locked: {lock.lock_file}: {cause(error)}") from None
    try:
        yield
    finally:
        lock.release()
