"""`volcp changes`, with what cron needs of it: a state file, an exit code and a check on the prices' age."""

import datetime as dt
import os
from pathlib import Path

from volcp_tui.cli.console import showing_progress
from volcp_tui.cli.exit_codes import SOMETHING_CHANGED, SUCCESS
from volcp_tui.cli.invocation import Invocation
from volcp_tui.cli.loading import load_market, load_watched, warn_of_hindsight
from volcp_tui.cli.output import check_writable, open_output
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
from volcp_tui.text import counted


def run_changes(call: Invocation) -> int:
    bookmark = _open_state(call.flags.state, call.flags.output)
    with showing_progress() as progress:
        market = load_market(call, progress)
        _require_fresh_prices(call, market)
        indices = load_watched(call, market).indices.tolist()
        span = _span(call, market, bookmark)
        changes = find_changes(market, span.rows, indices, progress)
        is_moving_on = bookmark is None or span.date >= bookmark.date
        if bookmark and is_moving_on and span.since >= bookmark.date:
            changes = in_order(arrears(market, bookmark, indices) + changes)
    warn_of_hindsight(call, span.since + dt.timedelta(1) if span.rows else span.date)
    _write(call, market, span, changes)
    if call.flags.state and is_moving_on:
        write_bookmark(call.flags.state, bookmark_at(market, span.rows.stop - 1))
    return SOMETHING_CHANGED if changes and call.flags.exit_code else SUCCESS


def _open_state(path: Path | None, output: Path | None) -> Bookmark | None:
    if path is None:
        return None
    if output and os.path.realpath(path) == os.path.realpath(output):
        raise InputError(f"--state and --output both name {path}")
    check_writable(path, "--state")
    return read_bookmark(path)


def _require_fresh_prices(call: Invocation, market: Market) -> None:
    newest = market.calendar.date(-1)
    age = (dt.date.today() - newest).days
    if call.flags.max_age is not None and age > call.flags.max_age:
        place = ", ".join(map(str, call.paths))
        limit = f"--max-age is {call.flags.max_age}"
        raise InputError(f"{place}: the newest price is from {newest}, {counted(age, 'day')} ago, and {limit}")


def _span(call: Invocation, market: Market, bookmark: Bookmark | None) -> Span:
    date = call.last_date()
    if call.flags.since or bookmark is None:
        return Span.of(market.calendar, call.flags.since, date)
    return Span.of(market.calendar, min(bookmark.date, date or dt.date.max), date)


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
