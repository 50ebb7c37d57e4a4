"""Gathers the report's parts, and fills the template with them."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from volcp_tui.display.wording import vol_name
from volcp_tui.recency import RECENT
from volcp_tui.replay.book.wording import book_line
from volcp_tui.report.book import describe_book
from volcp_tui.report.changes import describe_changes
from volcp_tui.report.clusters import describe_clusters
from volcp_tui.report.notes import note_lines
from volcp_tui.report.pictures import report_style
from volcp_tui.report.subject import Subject
from volcp_tui.report.tickers import ticker_table
from volcp_tui.report.timeline import describe_timeline
from volcp_tui.settings.options import OPTIONS, Topic, analysis_values, names_under
from volcp_tui.settings.values import Settings
from volcp_tui.support.signatures import REPORT_START
from volcp_tui.support.text import counted, listed, printable
from volcp_tui.version import VERSION

_MOST_NAMES = 20


def report_text(subject: Subject) -> str:
    briefing = subject.briefing
    market, settings, portfolio = briefing.market, briefing.settings, briefing.portfolio
    with report_style(), ThreadPoolExecutor(1) as beside:
        # Drawing keeps only one core busy, so the timeline's counts are made meanwhile.
        breadth = beside.submit(lambda: market.breadth)
        changes = describe_changes(subject)
        clusters = describe_clusters(subject)
        timeline = describe_timeline(subject, breadth.result())
        book = portfolio and describe_book(portfolio, subject.trades)
    rest = (
        _environment()
        .get_template("report.html.jinja")
        .render(
            subject=subject,
            span=briefing.covered_span,
            active=len(subject.section),
            settings=settings,
            book_line=portfolio and book_line(portfolio),
            book=book,
            headline=briefing.headline,
            changes=changes,
            table=ticker_table(subject),
            clusters=clusters,
            timeline=timeline,
            setting_values=settings_in_words(settings),
            notes=note_lines(market, subject.today, {market.names[index] for index in briefing.indices}),
            vol_name=vol_name(settings.model.relative),
            noun=settings.clustering.noun,
            recent=RECENT,
            version=VERSION,
        )
    )
    return f"{REPORT_START}\n{rest}\n"


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("volcp_tui.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_without_control_characters,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(counted=counted, listed=listed, thousands="{:,}".format)
    return environment


def _without_control_characters(value: object) -> object:
    """A macro's own markup is a subclass of str, and is left as it is."""
    return printable(value) if type(value) is str else value


def settings_in_words(settings: Settings) -> dict[str, str]:
    """All that shape the result, and those for reading that are not the defaults."""
    values = analysis_values(settings)
    for name in names_under(Topic.READING):
        value = OPTIONS[name].value_in(settings)
        if value != OPTIONS[name].value_in(Settings()):
            values[name] = value
    return {name: _in_words(value) for name, value in values.items() if value is not None}


def _in_words(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case float():
            return f"{value:g}"
        case Path():
            return value.name
        case tuple():
            return listed(list(value), _MOST_NAMES)
    return str(value)
