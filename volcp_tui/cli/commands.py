"""The commands, each with its help and its own flags. Each imports what it needs when run, so that help is instant."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from volcp_tui.cli.console import say, showing_progress
from volcp_tui.cli.fetch import fetch
from volcp_tui.cli.flags import END, OUTPUT, SINCE, START, TRADE, Flag, command, format_flag, one_of
from volcp_tui.cli.invocation import Invocation, Operand
from volcp_tui.cli.loading import (
    load_listed,
    load_market,
    load_portfolio,
    load_snapshot,
    load_usable,
    load_watched,
    read_dataset,
    require_holdings,
    warn_if_unclustered,
    warn_of_hindsight,
)
from volcp_tui.cli.output import goes_to_terminal, open_output, settings_to_keep
from volcp_tui.errors import InputError
from volcp_tui.export.formats import Format
from volcp_tui.figures.libraries import require_report_libraries
from volcp_tui.settings import parsers
from volcp_tui.settings.options import Topic
from volcp_tui.support.shell import command_line
from volcp_tui.support.text import counted

if TYPE_CHECKING:
    from volcp_tui.export.documents import Document

_NOTES_PER_KIND = 5
_DEFAULT_GROUPS = 4


def _write(invocation: Invocation, document: "Document") -> None:
    from volcp_tui.export.documents import write_document

    with open_output(invocation.flags.output, invocation.format) as stream:
        write_document(stream, document, invocation.format)


@command(
    "See which assets changed volatility regime, when, and which changed together.",
    examples=(
        "volcp                              the app, on the bundled sample",
        'volcp fetch AAPL MSFT "^GSPC" --into prices/',
        "volcp prices/ --date 2008-10-10",
        "volcp snapshot --help",
    ),
    flags=(
        Flag("--follow", "watch the files and take in new prices"),
        Flag("--fresh", "do not open where you left off", is_everyday=False),
        Flag("--ascii", "draw in 7-bit characters only", is_everyday=False),
        one_of("--completion", "print a shell completion script", "bash", "zsh", "tcsh", is_everyday=False),
    ),
)
def app(invocation: Invocation) -> int:
    # Textual reads stdin and draws on stderr, but a redirected stdout shows that a script is calling.
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        instead = command_line(["volcp", "snapshot", *invocation.flags.paths])
        raise InputError(f"the app needs a terminal (with ssh, pass -t). For plain output, run: {instead}")
    gc.disable()  # until the prices are on screen: loading makes a million objects and next to no garbage
    os.environ.setdefault("TEXTUAL_FPS", "120")  # a chart follows its key by up to two frames
    from volcp_tui.ui.launch import Launch
    from volcp_tui.ui.terminal import run_in_terminal

    flags = invocation.flags
    launch = Launch(
        invocation.paths,
        invocation.settings,
        invocation.is_sample,
        flags.follow,
        flags.ascii,
        is_cached=not flags.no_cache,
    )
    return run_in_terminal(launch.remembering(invocation.names_given(), flags.fresh))


@command(
    "every ticker's regime and cluster on one date",
    examples=("volcp snapshot prices/ --date 2009-07-16 --format json", "volcp snapshot prices/ --changed-within 5"),
    flags=(
        format_flag(Format.TABLE, Format.CSV, Format.JSON),
        Flag("--changed-within", "only regimes at most N days old", "N", parsers.whole(1, 1_000_000)),
        OUTPUT,
    ),
)
def snapshot(invocation: Invocation) -> None:
    from volcp_tui.export.snapshots import snapshot_document

    taken = load_snapshot(invocation)
    warn_if_unclustered(taken)
    watched = load_listed(invocation, taken.section.market, taken.section.row)
    _write(invocation, snapshot_document(taken, watched, invocation.flags.changed_within))


@command(
    "the alerts of the latest day, or since a date",
    examples=(
        "volcp changes prices/ --preset analyst --since 2008-10-03 --date 2008-10-10",
        "volcp changes prices/ --watch mine.txt --state morning.json --max-age 4",
    ),
    flags=(
        SINCE,
        format_flag(Format.TABLE, Format.MARKDOWN, Format.CSV, Format.JSON),
        Flag("--state", "remember the alerts in this file, and list only new ones", "FILE", parsers.path),
        Flag("--exit-code", "exit 3 if anything changed"),
        Flag("--max-age", "fail if the newest price is older than this", "DAYS", parsers.whole(0, 1_000_000)),
        OUTPUT,
    ),
)
def changes(invocation: Invocation) -> int:
    from volcp_tui.cli.morning import run_changes

    return run_changes(invocation)


@command(
    "your portfolio's volatility forecast and value at risk",
    examples=(
        "volcp risk prices/ --holdings positions.csv",
        "volcp risk prices/ --holdings positions.csv --currency EUR",
        "volcp risk prices/ --holdings mine.csv --trade NVDA=-50% --trade SPY=-100000",
        "volcp risk prices/ --holdings fund.xlsx --date 2008-10-10 --format json",
    ),
    flags=(TRADE, format_flag(Format.TABLE, Format.MARKDOWN, Format.CSV, Format.JSON), OUTPUT),
    everyday=("date", "preset", "holdings", "currency"),
)
def risk(invocation: Invocation) -> None:
    from volcp_tui.export.risks import risk_document

    portfolio, trial = load_portfolio(invocation)
    _write(invocation, risk_document(portfolio, invocation.settings, trial))


@command(
    "what your portfolio would have lost in past crises",
    examples=(
        "volcp stress prices/ --holdings positions.csv",
        "volcp stress prices/ --holdings positions.csv --start 2008-09 --end 2009-03",
        "volcp stress prices/ --holdings positions.csv --trade SPY=-100000",
    ),
    flags=(START, END, TRADE, format_flag(Format.TABLE, Format.MARKDOWN, Format.CSV, Format.JSON), OUTPUT),
    everyday=("date", "preset", "holdings", "currency"),
)
def stress(invocation: Invocation) -> None:
    from volcp_tui.export.risks import stress_document
    from volcp_tui.replay.book.stress import scenarios_of, stress_test
    from volcp_tui.replay.book.wording import stress_remarks

    start, _ = invocation.span()
    portfolio, trial = load_portfolio(invocation)
    scenarios = scenarios_of(portfolio, start, invocation.flags.end)
    if invocation.format == Format.CSV:  # it has no place for them
        for remark in stress_remarks(portfolio, stress_test(portfolio, scenarios)):
            say(remark)
    _write(invocation, stress_document(portfolio, scenarios, invocation.settings, trial))


@command(
    "one date as a web page to open, print or mail",
    examples=(
        "volcp report prices/ --output today.html",
        "volcp report prices/ --watch mine.txt --since 2008-10-03 --output week.html",
    ),
    flags=(SINCE, TRADE, OUTPUT),
)
def report(invocation: Invocation) -> None:
    require_report_libraries()
    if goes_to_terminal(invocation.flags.output):
        raise InputError("the report is a web page; give it a file, as in: --output today.html")
    if invocation.flags.trade:
        require_holdings(invocation)
    with _without_collecting_garbage():
        page = _report_page(invocation)
    with open_output(invocation.flags.output) as stream:
        stream.write(page)


def _report_page(invocation: Invocation) -> str:
    from volcp_tui.report.page import report_text
    from volcp_tui.report.subject import Subject

    snapshot = load_snapshot(invocation)
    if invocation.flags.since and invocation.flags.since > snapshot.date:
        raise InputError(f"--since {invocation.flags.since} is after the report's date, {snapshot.date}; see --date")
    load_watched(invocation, snapshot.section.market)  # for its warnings
    warn_if_unclustered(snapshot)
    with showing_progress() as progress:
        return report_text(
            Subject(snapshot, invocation.paths, invocation.flags.since, progress, invocation.flags.trade or ())
        )


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """Imports and figures make a great many objects. Searching them for a little garbage takes half a second."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@command(
    "each ticker's past regimes, as known on one date",
    examples=("volcp regimes prices/ --watch BAC,JPM", "volcp regimes prices/ --date 2009-07-16 --format csv"),
    flags=(format_flag(Format.TABLE, Format.CSV, Format.JSON), OUTPUT),
)
def regimes(invocation: Invocation) -> None:
    from volcp_tui.export.listings import regimes_document
    from volcp_tui.replay.tickers.regimes import find_regimes, regime_columns

    with showing_progress() as progress:
        market = load_market(invocation, progress)
        row = market.calendar.row_of(invocation.settings.date)
        by_ticker = find_regimes(market, load_listed(invocation, market, row).nonzero()[0], row)
    date = market.calendar.date(row)
    warn_of_hindsight(invocation, date)
    columns = regime_columns([regime for own in by_ticker for regime in own], market)
    _write(invocation, regimes_document(columns, date, invocation.settings))


@command(
    "the distance matrix of one date, as CSV",
    examples=("volcp distances prices/ --date 2009-07-16 --output w1.csv",),
    flags=(OUTPUT,),
)
def distances(invocation: Invocation) -> None:
    from volcp_tui.export.snapshots import write_distances

    taken = load_snapshot(invocation)
    watched = load_listed(invocation, taken.section.market, taken.section.row)
    with open_output(invocation.flags.output) as stream:
        write_distances(stream, taken, watched)


@command(
    "a CSV row for each ticker and date",
    examples=("volcp history prices/ --tickers AMZN,BAC --start 2008 --end 2009-06",),
    flags=(START, END, Flag("--with-clusters", "add each date's cluster and episode"), OUTPUT),
)
def history(invocation: Invocation) -> None:
    from volcp_tui.export.histories import write_history

    start, end = invocation.span()
    with showing_progress() as progress:
        market = load_market(invocation, progress)
    row = market.calendar.row_of(end)
    last = market.calendar.date(row)
    if start and start > last:
        say(f"no date lies from {start} to {end or 'the end'}")
    warn_of_hindsight(invocation, start or market.calendar.date(0))
    clustering = invocation.settings.clustering if invocation.flags.with_clusters else None
    indices = load_listed(invocation, market, row).nonzero()[0].tolist()
    rows_go_to_screen = goes_to_terminal(invocation.flags.output)
    with showing_progress(not rows_go_to_screen) as progress, open_output(invocation.flags.output) as stream:
        write_history(stream, market, indices, start, end, clustering, progress)


@command(
    "the dates on which volatility changed across the market",
    examples=("volcp events prices/ --format csv",),
    flags=(format_flag(Format.TABLE, Format.CSV, Format.JSON), OUTPUT),
    everyday=("date", "preset"),
)
def events(invocation: Invocation) -> None:
    from volcp_tui.export.listings import events_document
    from volcp_tui.replay.market.events import event_columns

    with showing_progress() as progress:
        market = load_market(invocation, progress)
        found = market.breadth.events(market.calendar.row_of(invocation.last_date()))
    warn_of_hindsight(invocation, market.calendar.date(0))
    _write(invocation, events_document(event_columns(found, market.calendar), invocation.settings))


@command(
    "the past episodes: when tickers changed together, and for how long",
    examples=("volcp episodes prices/ --preset analyst", "volcp episodes prices/ --watch KEY --date 2009 --format csv"),
    flags=(format_flag(Format.TABLE, Format.CSV, Format.JSON), OUTPUT),
    method="episodes",
)
def episodes(invocation: Invocation) -> None:
    from volcp_tui.export.listings import episodes_document
    from volcp_tui.replay.clusters.past import past_episode_columns

    with showing_progress() as progress:
        market = load_market(invocation, progress)
        row = market.calendar.row_of(invocation.last_date())
        watched = load_listed(invocation, market, row)
        columns = past_episode_columns(market, row, invocation.settings.clustering, watched, progress)
    warn_of_hindsight(invocation, market.calendar.date(0))
    _write(invocation, episodes_document(columns, market.calendar.date(row), invocation.settings))


@command(
    "how the files are read, and what is wrong with them",
    examples=(
        "volcp check prices/",
        "volcp check prices/ --holdings positions.csv",
        "volcp check prices/ --strict --format json",
    ),
    flags=(
        format_flag(Format.TABLE, Format.JSON),
        Flag("--strict", "exit 2 if any file is skipped"),
        Flag("--all", "list every note, not the first few of each kind"),
        Flag("--suggest-corrections", "print a corrections file to edit, as CSV"),
        OUTPUT,
    ),
    everyday=("tickers", "price_column", "date_format", "holdings"),
)
def check(invocation: Invocation) -> None:
    from volcp_tui.export.checks import dataset_document, write_corrections
    from volcp_tui.prices.lists.holdings import examine_holdings, read_holdings
    from volcp_tui.prices.loader import require_usable
    from volcp_tui.replay.book.exchange import find_routes
    from volcp_tui.replay.market.watched import index_of_tickers

    if invocation.flags.suggest_corrections and invocation.flags.format:
        raise InputError("--suggest-corrections always writes CSV, so it takes no --format")
    with showing_progress() as progress:
        dataset = read_dataset(invocation, progress)
    settings = invocation.settings
    holdings, failure = None, None
    if settings.holdings and dataset.series and not invocation.flags.suggest_corrections:
        try:
            index = index_of_tickers(dataset)
            holdings = examine_holdings(settings.holdings, index, settings.reading, settings.currency)
            read_holdings(settings.holdings, index, settings.reading, settings.currency)
            find_routes(dataset, holdings, settings.currency)
        except InputError as error:  # the work is shown first, since it explains the error
            failure = error
    if invocation.flags.suggest_corrections:
        with open_output(invocation.flags.output) as stream:
            write_corrections(stream, dataset)
    else:
        _write(invocation, dataset_document(dataset, None if invocation.flags.all else _NOTES_PER_KIND, holdings))
    require_usable(dataset, invocation.paths)
    if failure:
        raise failure
    if invocation.flags.strict and dataset.skipped:
        raise InputError(f"--strict: {counted(len(dataset.skipped), 'file')} skipped, first {dataset.skipped[0]}")


@command(
    "backtest the forecasts, and the alerts' precision and recall",
    examples=("volcp score prices/ --start 2006 --config prior.toml",),
    flags=(START, END, format_flag(Format.TABLE, Format.JSON), OUTPUT),
    everyday=("preset", "tickers"),
)
def score(invocation: Invocation) -> None:
    from volcp_tui.export.scores import score_document
    from volcp_tui.replay.evaluation import scoring

    start, end = invocation.span()
    with showing_progress() as progress:
        market = load_market(invocation, progress)
        result = scoring.score_with_calls(market, start, end, progress)
    warn_of_hindsight(invocation, start or market.calendar.date(0))
    _write(invocation, score_document(result, invocation.settings))


@command(
    "fit the prior to your prices; a setting given as a flag is fixed",
    examples=("volcp calibrate prices/ --until 2005 --output prior.toml", "volcp calibrate prices/ --hazard 0.002"),
    flags=(
        Flag("--until", "last date to fit to", "DATE", parsers.last_date),
        Flag("--fit-leverage", "fit --leverage too"),
        Flag("--fit-feedback", "fit --feedback too"),
        OUTPUT,
    ),
    everyday=("preset", "tickers"),
)
def calibrate(invocation: Invocation) -> None:
    from volcp_tui.export.settings_files import calibration_summary, calibration_text
    from volcp_tui.replay.evaluation import fitting

    earlier_text = settings_to_keep(invocation.flags.output, invocation.flags.config)
    with showing_progress() as progress:
        series = load_usable(invocation, progress, writes_settings=True).series
        until = invocation.last_date(invocation.flags.until)
        result = fitting.calibrate(series, invocation.settings, _names_to_fit(invocation), until, progress)
    with open_output(invocation.flags.output) as stream:
        stream.write(calibration_text(result, earlier_text))
    for line in calibration_summary(result):
        say(line)
    if result.caution:
        say(result.caution)
    if invocation.flags.output:
        say(f"Use it with: --config {invocation.flags.output}")


def _names_to_fit(invocation: Invocation) -> list[str]:
    names = list(invocation.settings.model.prior_names)
    if invocation.flags.fit_leverage:
        names.append("leverage")
    if invocation.flags.fit_feedback:
        names.append("feedback")
    return [name for name in names if name not in invocation.given]


@command(
    "simulate prices, with groups that change on known dates",
    examples=("volcp simulate demo/ --count 60 --days 1000 --groups 4 --seed 1",),
    flags=(
        Flag("--count", "tickers (default: 60)", "N", parsers.whole(1, 50_000), 60),
        Flag("--days", "prices for each (default: 1000)", "T", parsers.whole(3, 50_000), 1000),
        Flag("--groups", "groups; 0 draws each ticker from the prior (default: 4)", "G", parsers.whole(0, 50_000)),
        Flag("--seed", "(default: 0)", "S", parsers.whole(0, 2**53), 0),
    ),
    topics=(Topic.MODEL,),
    everyday=("model",),
    operand=Operand.NEW_FOLDER,
)
def simulate(invocation: Invocation) -> None:
    from volcp_tui.export.simulated import TRUTH_FILE, Simulation, write_simulation

    folder = invocation.paths[0]
    flags = invocation.flags
    groups = min(_DEFAULT_GROUPS, flags.count) if flags.groups is None else flags.groups
    with showing_progress() as progress:
        write_simulation(
            folder, Simulation(invocation.settings.model, flags.count, flags.days, groups, flags.seed), progress
        )
    say(f"wrote {counted(flags.count, 'ticker')} to {folder}, and their truth to {TRUTH_FILE}")


COMMANDS = {
    each.run.__name__: each
    for each in (
        *(fetch, snapshot, changes, risk, stress, report, regimes, distances, history, events, episodes),
        *(check, score, calibrate, simulate),
    )
}
