"""The commands that work without a screen. Each imports only what it needs."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from volcp_tui.cli.console import say, showing_progress
from volcp_tui.cli.invocation import Invocation
from volcp_tui.cli.output import check_writable, file_to_replace, is_settings_file, open_output, refuse_inputs
from volcp_tui.errors import InputError
from volcp_tui.prices.loader import Loader, require_usable
from volcp_tui.prices.notes import summary_lines
from volcp_tui.prices.series import Dataset
from volcp_tui.progress import Progress
from volcp_tui.settings.files import SAMPLE_NOTICE, read_settings_text, read_toml
from volcp_tui.settings.values import FACTOR_NAMES, PRIOR_NAMES
from volcp_tui.text import counted

if TYPE_CHECKING:
    import datetime as dt

    from volcp_tui.replay.market import Market
    from volcp_tui.replay.snapshot import Snapshot


def _read(call: Invocation, progress: Progress, writes_settings: bool = False) -> Dataset:
    if call.is_sample:
        say(SAMPLE_NOTICE)
    target = file_to_replace(call.flags.output)
    if target:
        check_writable(target)
        if not writes_settings and is_settings_file(target, call.flags.config):
            raise InputError(f"--output: {target} is a settings file, which only calibrate writes")
    loader = Loader(call.paths, call.settings)
    dataset = loader.load(progress)
    if target:
        labels = call.settings.reading.labels
        refuse_inputs(target, [*loader.input_files(), *([labels] if labels else [])])
    return dataset


def _load(call: Invocation, progress: Progress, writes_settings: bool = False) -> Dataset:
    dataset = require_usable(_read(call, progress, writes_settings), call.paths)
    urgent = [note for note in dataset.notes if note.kind in ("skipped-file", "too-short")]
    for line in summary_lines(urgent, most=10):
        say(line)
    if (others := len(dataset.notes) - len(urgent)) and not call.is_sample:
        say(f"{counted(others, 'data note')}; see volcp check")
    return dataset


def _filter(call: Invocation, progress: Progress) -> "Market":
    from volcp_tui.replay.market import build_market

    return build_market(_load(call, progress), call.settings.model, progress=progress)


def _warn_of_hindsight(call: Invocation, date: "dt.date") -> None:
    if call.settings.has_seen_future(date):
        say(f"the prior has seen the future: it was fitted to data up to {call.settings.fitted_until}")


def _take_snapshot(call: Invocation) -> "Snapshot":
    from volcp_tui.replay.cross_section import CrossSection
    from volcp_tui.replay.snapshot import Snapshot

    with showing_progress() as progress:
        market = _filter(call, progress)
        taken = Snapshot(CrossSection(market, market.calendar.row_of(call.settings.date)), call.settings)
        if taken.is_clustered:
            taken.clustering  # noqa: B018 - worked out while the progress bar can still say "compiling"
    _warn_of_hindsight(call, taken.date)
    return taken


def _style(call: Invocation, *by_extension: str) -> str:
    extension = call.flags.output.suffix.lower()[1:] if call.flags.output else ""
    return str(call.flags.format or (extension if extension in by_extension else "table"))


def _check_span(call: Invocation) -> None:
    if call.flags.start and call.flags.end and call.flags.start > call.flags.end:
        raise InputError(f"--start {call.flags.start} is after --end {call.flags.end}")


def _end(call: Invocation, end: "dt.date | None") -> "dt.date | None":
    """`date` in a settings file only says where to open, but the flag also ends a command's span."""
    return end or getattr(call.flags, "date", None)


def snapshot(call: Invocation) -> None:
    from volcp_tui.export.snapshots import changed_within, write_snapshot

    taken = _take_snapshot(call)
    if not taken.is_clustered:
        say(f"{len(taken.section):,} active tickers are too many to cluster; choose fewer with --tickers")
    kept = changed_within(taken, call.flags.changed_within) if call.flags.changed_within else None
    with open_output(call.flags.output) as stream:
        write_snapshot(stream, taken, _style(call, "csv", "json"), kept)


def distances(call: Invocation) -> None:
    from volcp_tui.export.snapshots import write_distances

    taken = _take_snapshot(call)
    with open_output(call.flags.output) as stream:
        write_distances(stream, taken)


def history(call: Invocation) -> None:
    from volcp_tui.export.histories import write_history

    _check_span(call)
    with showing_progress() as progress:
        market = _filter(call, progress)
    end = _end(call, call.flags.end)
    last = market.calendar.date(market.calendar.row_of(end))
    if call.flags.start and call.flags.start > last:
        say(f"no date lies from {call.flags.start} to {end or 'the end'}")
    _warn_of_hindsight(call, call.flags.start or market.calendar.date(0))
    grouping = call.settings.clustering if call.flags.with_clusters else None
    with (
        showing_progress(call.flags.output or not sys.stdout.isatty()) as progress,
        open_output(call.flags.output) as stream,
    ):
        write_history(stream, market, call.flags.start, end, grouping, progress)


def events(call: Invocation) -> None:
    from volcp_tui.export.reports import write_events
    from volcp_tui.replay.events import event_columns

    with showing_progress() as progress:
        market = _filter(call, progress)
    found = market.breadth.events(market.calendar.row_of(_end(call, None)))
    _warn_of_hindsight(call, market.calendar.date(0))
    with open_output(call.flags.output) as stream:
        write_events(stream, event_columns(found, market.calendar), call.settings, _style(call, "csv", "json"))


def check(call: Invocation) -> None:
    from volcp_tui.export.datasets import write_dataset

    with showing_progress() as progress:
        dataset = _read(call, progress)
    with open_output(call.flags.output) as stream:
        write_dataset(stream, dataset, _style(call, "json"), None if call.flags.all else 5)
    require_usable(dataset, call.paths)
    if call.flags.strict and dataset.skipped:
        raise InputError(f"--strict: {counted(len(dataset.skipped), 'file')} skipped, first {dataset.skipped[0]}")


def score(call: Invocation) -> None:
    from volcp_tui.days import to_date
    from volcp_tui.export.reports import write_score
    from volcp_tui.replay import scoring

    _check_span(call)
    with showing_progress() as progress:
        series = _load(call, progress).series
        result = scoring.score(series, call.settings.model, call.flags.start, _end(call, call.flags.end), progress)
    _warn_of_hindsight(call, call.flags.start or to_date(min(one.days[0] for one in series)))
    with open_output(call.flags.output) as stream:
        write_score(stream, result, call.settings, _style(call, "json"))


def _settings_to_keep(call: Invocation) -> str:
    """The text of the settings file that calibrate's output replaces, if it does replace one."""
    target = file_to_replace(call.flags.output)
    if target is None or not target.is_file():
        return ""
    if target.suffix != ".toml" and not is_settings_file(target, call.flags.config):
        return ""
    read_toml(target)  # one that cannot be read is left alone
    return read_settings_text(target)


def calibrate(call: Invocation) -> None:
    from volcp_tui.export.calibrations import calibration_summary, calibration_text
    from volcp_tui.replay import fitting

    earlier = _settings_to_keep(call)
    factors = [name for name in FACTOR_NAMES if getattr(call.flags, f"fit_{name}")]
    free = [name for name in (*PRIOR_NAMES, *factors) if not hasattr(call.flags, name)]
    with showing_progress() as progress:
        series = _load(call, progress, writes_settings=True).series
        result = fitting.calibrate(series, call.settings, free, _end(call, call.flags.until), progress)
    with open_output(call.flags.output) as stream:
        stream.write(calibration_text(result, earlier))
    for line in filter(None, [*calibration_summary(result), result.caution]):
        say(line)
    if call.flags.output:
        say(f"Use it with: --config {call.flags.output}")


def simulate(call: Invocation) -> None:
    from volcp_tui.export.simulated import TRUTH_FILE, write_simulation

    folder, flags = call.paths[0], call.flags
    groups = min(4, flags.count) if flags.groups is None else flags.groups
    with showing_progress() as progress:
        write_simulation(folder, call.settings.model, flags.count, flags.days, groups, flags.seed, progress)
    say(f"wrote {counted(flags.count, 'ticker')} to {folder}, and their truth to {TRUTH_FILE}")


RUNNERS: dict[str, Callable[[Invocation], None]] = {
    run.__name__: run for run in (snapshot, distances, history, events, check, score, calibrate, simulate)
}
