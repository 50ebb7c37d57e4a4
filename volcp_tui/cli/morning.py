"""`volcp changes`, with what cron needs of it: a state file, an exit code and a check on the prices' age."""

import datetime as dt

from volcp_tui.cli.console import SOMETHING_CHANGED, SUCCESS, say, showing_progress
from volcp_tui.cli.invocation import Invocation
from volcp_tui.cli.loading import load_market, load_risk, load_watched, warn_of_gaps, warn_of_hindsight
from volcp_tui.cli.output import file_to_replace, goes_to_terminal, open_output
from volcp_tui.cli.state import holding_state
from volcp_tui.errors import InputError
from volcp_tui.export.bookmarks import write_bookmark
from volcp_tui.export.changes import Digest, is_digest, write_change_records, write_digest
from volcp_tui.export.formats import Format
from volcp_tui.replay.book.risk import BookRisk
from volcp_tui.replay.changes.bookmark import Bookmark
from volcp_tui.replay.changes.digest import digest, largest_first
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.feed import in_order
from volcp_tui.replay.changes.headline import headline_of
from volcp_tui.replay.changes.joining import with_episodes
from volcp_tui.replay.changes.repeats import without_repeats
from volcp_tui.replay.changes.span import Span
from volcp_tui.replay.changes.table import change_columns
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.market.watched import watched_among
from volcp_tui.settings.options import model_signature
from volcp_tui.support.days import to_day
from volcp_tui.support.progress import Progress
from volcp_tui.support.text import counted, listed

_FOR_PEOPLE = (Format.TABLE, Format.MARKDOWN)


def run_changes(call: Invocation) -> int:
    style = call.format(Format.CSV, Format.JSON, Format.MARKDOWN)
    with holding_state(call.flags.state, call.flags.output) as bookmark:
        with showing_progress() as progress:
            market = load_market(call, progress)
            newest = _newest_date(call, market)
            _require_fresh_prices(call, newest)
            indices = load_watched(call, market).nonzero()[0].tolist()
            span = _span(call, market, newest, bookmark)
            if _moves_state(call, newest, bookmark):
                changes, moved = _advance(call, market, indices, span, bookmark, progress)
            else:
                changes, moved = span.changes(market, indices, progress), None
            risk = load_risk(call, market, market.calendar.row_of(span.date))
        warn_of_hindsight(call, span.since + dt.timedelta(1) if span.rows else span.date)
        if style in _FOR_PEOPLE:
            changes = without_repeats(changes)
        # CSV has no place for the gaps, nor has a quiet day, on which cron is told of them only at its first run.
        if risk and (style == Format.CSV if changes else bookmark is None):
            warn_of_gaps(risk)
        todays_output = _written_today(call) if bookmark else ""
        if todays_output and not changes:
            say(f"nothing is new since {call.flags.output} was written today, so it is left as it is")
        elif style in _FOR_PEOPLE:
            _write_digest(
                call, _digest(call, market, indices, span.covering(changes), changes, risk), style, todays_output
            )
        else:
            _write_records(call, market, span.covering(changes), changes, risk, style)
        if moved:
            write_bookmark(call.flags.state, moved)
    return SOMETHING_CHANGED if changes and call.flags.exit_code else SUCCESS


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
        source = "--since asks for what came after" if call.flags.since else f"the state in {call.flags.state} is at"
        say(f"{source} {since}, and the newest price is from {newest}")
    date = min(asked_date or newest, newest)
    return Span.of(market, since and min(since, date), date)


def _moves_state(call: Invocation, newest: dt.date, bookmark: Bookmark | None) -> bool:
    """A look at the past does not. Nor does a --since past the prices, which would pass over all that is due."""
    if bookmark is None:
        return call.flags.state is not None
    is_looking_back = (call.last_date() or dt.date.max) < bookmark.date
    return not is_looking_back and (call.flags.since or newest) <= newest


def _advance(
    call: Invocation, market: Market, indices: list[int], span: Span, bookmark: Bookmark | None, progress: Progress
) -> tuple[list[Change], Bookmark]:
    row = span.rows.stop - 1
    before = bookmark.under_current_names(market) if bookmark else Bookmark.before(market, span, indices)
    before = before.carried_over_to(market.model)
    changes, moved = before.advance(market, indices, row, progress)
    if other_models := moved.models_left(before):
        models = f"from ({') and ('.join(other_models)}) to ({model_signature(market.model)})"
        say(f"the model has changed since the last run, {models}; open calls are judged anew")
    if bookmark and call.flags.since:  # the span is listed whole, whatever was told of it
        last_late_day = to_day(min(call.flags.since, bookmark.date))
        late = [change for change in changes if change.reason or change.day <= last_late_day]
        changes = in_order(late + span.changes(market, indices, progress))

    missing = moved.newly_missing(market, row)
    if missing:
        missing = sorted(watched_among(market.dataset, call.settings, missing).tickers)
    if missing:
        say(f"no prices any more for {listed(missing)}; if they come back, what was missed will be reported")
    return changes, moved.with_missing(missing)


def _written_today(call: Invocation) -> str:
    """What an earlier run put in the output file today, which may not have been read yet."""
    path = file_to_replace(call.flags.output)
    if path is None or not path.exists() or dt.date.fromtimestamp(path.stat().st_mtime) != dt.date.today():
        return ""
    return path.read_text(encoding="utf-8", errors="replace")


def _write_digest(call: Invocation, found: Digest, style: Format, todays_output: str) -> None:
    with open_output(call.flags.output, style) as stream:
        write_digest(stream, found, call.settings, style)
        if is_digest(todays_output, style):
            stream.write(f"\n{todays_output}")


def _digest(
    call: Invocation, market: Market, indices: list[int], span: Span, changes: list[Change], risk: BookRisk | None
) -> Digest:
    with showing_progress() as progress:
        changes = with_episodes(changes, market, call.settings.clustering, progress)
    is_read = bool(changes) or goes_to_terminal(call.flags.output)
    headline = headline_of(market, indices, market.calendar.row_of(span.date), changes, risk) if is_read else ""
    return Digest(headline, digest(changes, market.dataset.labels, risk.exposures if risk else None), span, risk)


def _write_records(
    call: Invocation, market: Market, span: Span, changes: list[Change], risk: BookRisk | None, style: Format
) -> None:
    with showing_progress() as progress:
        in_order_of_weight = largest_first(changes, risk.exposures if risk else {})
        columns = change_columns(in_order_of_weight, market, call.settings.clustering, progress)
    with open_output(call.flags.output, style) as stream:
        write_change_records(stream, columns, span, call.settings, style, risk)
