"""`volcp changes`, with what cron needs of it: a state file, an exit code and a check on the prices' age."""

import datetime as dt
import os
from pathlib import Path

from volcp_tui.cli.console import say, showing_progress
from volcp_tui.cli.exit_codes import SOMETHING_CHANGED, SUCCESS
from volcp_tui.cli.invocation import Invocation
from volcp_tui.cli.loading import load_market, load_watched, warn_of_hindsight
from volcp_tui.cli.output import check_writable, file_to_replace, open_output
from volcp_tui.errors import InputError
from volcp_tui.export.bookmarks import read_bookmark, write_bookmark
from volcp_tui.export.changes import write_change_records, write_digest
from volcp_tui.export.formats import Format
from volcp_tui.replay.changes.bookmark import Bookmark, arrears, bookmark_at
from volcp_tui.replay.changes.digest import digest
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.feed import find_changes, in_order
from volcp_tui.replay.changes.span import Span
from volcp_tui.replay.changes.table import change_columns
from volcp_tui.replay.market import Market
from volcp_tui.text import counted, listed


def run_changes(call: Invocation) -> int:
    bookmark = _open_state(call.flags.state, call.flags.output)
    with showing_progress() as progress:
        market = load_market(call, progress)
        newest = _newest_date(call, market)
        _require_fresh_prices(call, newest)
        indices = load_watched(call, market).indices.tolist()
        span = _span(call, market, newest, bookmark)
        changes = find_changes(market, span.rows, indices, progress)
        is_moving_on = bookmark is None or span.date >= bookmark.date
        if bookmark and is_moving_on and span.since >= bookmark.date:
            changes = in_order(arrears(market, bookmark, indices) + changes)
    warn_of_hindsight(call, span.since + dt.timedelta(1) if span.rows else span.date)
    if not span.rows and not changes and _is_todays_report(call):
        say(f"nothing is new since {call.flags.output} was written today, so it is left as it is")
    else:
        _write(call, market, span, changes)
    if call.flags.state and is_moving_on:
        moved = bookmark_at(market, span.rows.stop - 1, bookmark)
        _warn_of_missing(call, sorted(moved.missing - bookmark.missing) if bookmark else [])
        write_bookmark(call.flags.state, moved)
    return SOMETHING_CHANGED if changes and call.flags.exit_code else SUCCESS


def _open_state(path: Path | None, output: Path | None) -> Bookmark | None:
    if path is None:
        return None
    if output and os.path.realpath(path) == os.path.realpath(output):
        raise InputError(f"--state and --output both name {path}")
    check_writable(path, "--state")
    return read_bookmark(path)


def _newest_date(call: Invocation, market: Market) -> dt.date:
    """One mistyped year must neither pass for a fresh price, nor move the state past every morning to come."""
    last = market.calendar.date(-1)
    tomorrow = dt.date.today() + dt.timedelta(1)  # it may be that already where the prices are made
    is_unattended = call.flags.state or call.flags.max_age is not None
    if last <= tomorrow or not is_unattended:
        return last
    culprit = max(market.series, key=lambda series: series.days[-1])
    say(f"{culprit.file}: {culprit.ticker} has a price dated {last}, which is passed over since it lies in the future")
    return market.calendar.date(market.calendar.row_of(tomorrow))


def _require_fresh_prices(call: Invocation, newest: dt.date) -> None:
    age = (dt.date.today() - newest).days
    if call.flags.max_age is not None and age > call.flags.max_age:
        place = ", ".join(map(str, call.paths))
        limit = f"--max-age is {call.flags.max_age}"
        raise InputError(f"{place}: the newest price is from {newest}, {counted(age, 'day')} ago, and {limit}")


def _span(call: Invocation, market: Market, newest: dt.date, bookmark: Bookmark | None) -> Span:
    since = call.flags.since or (bookmark.date if bookmark else None)
    asked_date = call.last_date()
    if call.flags.since and asked_date and call.flags.since > asked_date:
        raise InputError(f"--since {since} is after --date {asked_date}")
    if since and since > newest:
        source = "--since" if call.flags.since else f"the state in {call.flags.state}"
        say(f"nothing can be new: {source} is at {since}, and the newest price is from {newest}")
    date = min(asked_date or newest, newest)
    return Span.of(market.calendar, since and min(since, date), date)


def _is_todays_report(call: Invocation) -> bool:
    """A second run on one morning must not wipe out what the first has told."""
    path = file_to_replace(call.flags.output)
    if not call.flags.state or path is None or not path.exists():
        return False
    status = path.stat()
    return status.st_size > 0 and dt.date.fromtimestamp(status.st_mtime) == dt.date.today()


def _warn_of_missing(call: Invocation, tickers: list[str]) -> None:
    watchlist = call.settings.watch
    tickers = watchlist.among(tickers)[0] if watchlist else tickers
    if tickers:
        say(f"no prices any more for {listed(tickers)}; if they come back, what was missed will be reported")


def _write(call: Invocation, market: Market, span: Span, changes: list[Change]) -> None:
    style = call.format(Format.CSV, Format.JSON, Format.MARKDOWN)
    if style in (Format.TABLE, Format.MARKDOWN):
        with open_output(call.flags.output, style) as stream:
            write_digest(stream, digest(changes, market.dataset.labels), span, call.settings, style)
        return
    with showing_progress() as progress:
        columns = change_columns(changes, market, call.settings.clustering, progress)
    with open_output(call.flags.output, style) as stream:
        write_change_records(stream, columns, span, call.settings, style)
