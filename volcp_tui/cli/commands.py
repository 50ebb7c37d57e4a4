"""The commands that work without a screen. Each imports only what it needs, so `check` never waits for Numba."""

from collections.abc import Callable

from volcp_tui.cli.console import say, showing_progress
from volcp_tui.cli.invocation import Invocation
from volcp_tui.cli.loading import load_market, load_snapshot, load_usable, load_watched, read_dataset, warn_of_hindsight
from volcp_tui.cli.output import goes_to_terminal, open_output, settings_to_keep
from volcp_tui.errors import InputError
from volcp_tui.export.formats import Format
from volcp_tui.prices.loader import require_usable
from volcp_tui.support.text import counted

_NOTES_PER_KIND = 5
_DEFAULT_GROUPS = 4


def snapshot(call: Invocation) -> None:
    from volcp_tui.export.snapshots import write_snapshot

    taken = load_snapshot(call)
    if not taken.is_clustered:
        say(f"{len(taken.section):,} active tickers are too many to cluster; choose fewer with --tickers")
    watched = load_watched(call, taken.section.market).flags
    style = call.format(Format.CSV, Format.JSON)
    with open_output(call.flags.output, style) as stream:
        write_snapshot(stream, taken, style, watched, call.flags.changed_within)


def changes(call: Invocation) -> int:
    from volcp_tui.cli.morning import run_changes

    return run_changes(call)


def report(call: Invocation) -> None:
    from volcp_tui.cli.report import run_report

    run_report(call)


def regimes(call: Invocation) -> None:
    from volcp_tui.export.regimes import write_regimes
    from volcp_tui.replay.tickers.regimes import find_regimes, regime_columns

    with showing_progress() as progress:
        market = load_market(call, progress)
        row = market.calendar.row_of(call.settings.date)
        by_ticker = find_regimes(market, load_watched(call, market).indices, row)
    date = market.calendar.date(row)
    warn_of_hindsight(call, date)
    columns = regime_columns([regime for own in by_ticker for regime in own], market)
    style = call.format(Format.CSV, Format.JSON)
    with open_output(call.flags.output, style) as stream:
        write_regimes(stream, columns, date, call.settings, style)


def distances(call: Invocation) -> None:
    from volcp_tui.export.snapshots import write_distances

    taken = load_snapshot(call)
    watched = load_watched(call, taken.section.market).flags
    with open_output(call.flags.output) as stream:
        write_distances(stream, taken, watched)


def history(call: Invocation) -> None:
    from volcp_tui.export.histories import write_history

    start, end = call.span()
    with showing_progress() as progress:
        market = load_market(call, progress)
    last = market.calendar.date(market.calendar.row_of(end))
    if start and start > last:
        say(f"no date lies from {start} to {end or 'the end'}")
    warn_of_hindsight(call, start or market.calendar.date(0))
    clustering = call.settings.clustering if call.flags.with_clusters else None
    indices = load_watched(call, market).indices.tolist()
    rows_go_to_screen = goes_to_terminal(call.flags.output)
    with showing_progress(not rows_go_to_screen) as progress, open_output(call.flags.output) as stream:
        write_history(stream, market, indices, start, end, clustering, progress)


def events(call: Invocation) -> None:
    from volcp_tui.export.events import write_events
    from volcp_tui.replay.market.events import event_columns

    with showing_progress() as progress:
        market = load_market(call, progress)
        found = market.breadth.events(market.calendar.row_of(call.last_date()))
    warn_of_hindsight(call, market.calendar.date(0))
    style = call.format(Format.CSV, Format.JSON)
    with open_output(call.flags.output, style) as stream:
        write_events(stream, event_columns(found, market.calendar), call.settings, style)


def check(call: Invocation) -> None:
    from volcp_tui.export.corrections import write_corrections
    from volcp_tui.export.datasets import write_dataset

    if call.flags.suggest_corrections and call.flags.format:
        raise InputError("--suggest-corrections always writes CSV, so it takes no --format")
    with showing_progress() as progress:
        dataset = read_dataset(call, progress)
    style = Format.CSV if call.flags.suggest_corrections else call.format(Format.JSON)
    with open_output(call.flags.output, style) as stream:
        if call.flags.suggest_corrections:
            write_corrections(stream, dataset)
        else:
            write_dataset(stream, dataset, style, None if call.flags.all else _NOTES_PER_KIND)
    require_usable(dataset, call.paths)
    if call.flags.strict and dataset.skipped:
        raise InputError(f"--strict: {counted(len(dataset.skipped), 'file')} skipped, first {dataset.skipped[0]}")


def score(call: Invocation) -> None:
    from volcp_tui.export.scores import write_score
    from volcp_tui.replay.evaluation import scoring

    start, end = call.span()
    with showing_progress() as progress:
        market = load_market(call, progress)
        result = scoring.score_with_calls(market, start, end, progress)
    warn_of_hindsight(call, start or market.calendar.date(0))
    style = call.format(Format.JSON)
    with open_output(call.flags.output, style) as stream:
        write_score(stream, result, call.settings, style)


def calibrate(call: Invocation) -> None:
    from volcp_tui.export.calibrations import calibration_summary, calibration_text
    from volcp_tui.replay.evaluation import fitting

    earlier_text = settings_to_keep(call.flags.output, call.flags.config)
    with showing_progress() as progress:
        series = load_usable(call, progress, writes_settings=True).series
        until = call.last_date(call.flags.until)
        result = fitting.calibrate(series, call.settings, _names_to_fit(call), until, progress)
    with open_output(call.flags.output) as stream:
        stream.write(calibration_text(result, earlier_text))
    for line in calibration_summary(result):
        say(line)
    if result.caution:
        say(result.caution)
    if call.flags.output:
        say(f"Use it with: --config {call.flags.output}")


def _names_to_fit(call: Invocation) -> list[str]:
    names = list(call.settings.model.prior_names)
    if call.flags.fit_leverage:
        names.append("leverage")
    if call.flags.fit_feedback:
        names.append("feedback")
    return [name for name in names if name not in call.given]


def simulate(call: Invocation) -> None:
    from volcp_tui.export.simulated import TRUTH_FILE, Simulation, write_simulation

    folder = call.paths[0]
    flags = call.flags
    groups = min(_DEFAULT_GROUPS, flags.count) if flags.groups is None else flags.groups
    with showing_progress() as progress:
        write_simulation(folder, Simulation(call.settings.model, flags.count, flags.days, groups, flags.seed), progress)
    say(f"wrote {counted(flags.count, 'ticker')} to {folder}, and their truth to {TRUTH_FILE}")


RUNNERS: dict[str, Callable[[Invocation], int | None]] = {
    "snapshot": snapshot,
    "changes": changes,
    "report": report,
    "regimes": regimes,
    "distances": distances,
    "history": history,
    "events": events,
    "check": check,
    "score": score,
    "calibrate": calibrate,
    "simulate": simulate,
}
"""Each may return an exit code."""
