"""The commands, and the flags that each has beside the settings."""

from dataclasses import dataclass
from typing import Any

from volcp_tui.export.formats import Format
from volcp_tui.settings import parsers


@dataclass(frozen=True)
class Flag:
    name: str
    help: str
    metavar: str | None = None
    """None for a switch."""
    parse: parsers.Parser | None = None
    default: Any = None
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Command:
    summary: str
    examples: tuple[str, ...]
    flags: tuple[Flag, ...] = ()


def _one_of(name: str, help: str, *choices: str) -> Flag:
    return Flag(name, help, "|".join(choices), parsers.choice(*choices), choices=tuple(map(str, choices)))


def _format(*choices: Format) -> Flag:
    return _one_of("--format", f"default: by the extension of --output, else {choices[0]}", *choices)


_OUTPUT = Flag("--output", "write to this file, whole or not at all, instead of stdout", "FILE", parsers.path)
_START = Flag("--start", "first date", "DATE", parsers.first_date)
_END = Flag("--end", "last date", "DATE", parsers.last_date)
_SINCE = Flag(
    "--since", "list what became known after this date (default: the newest day alone)", "DATE", parsers.since_date
)

APP = Command(
    "See which assets changed volatility regime, when, and which changed together.",
    (
        "volcp                              the app, on the bundled sample",
        "volcp prices/ --date 2008-10-10",
        "volcp prices/ --follow",
        "volcp snapshot --help",
    ),
    (
        Flag("--follow", "watch the files and take in new prices"),
        Flag("--fresh", "do not open where you left off"),
        Flag("--ascii", "draw in 7-bit characters only"),
        _one_of("--completion", "print a shell completion script", "bash", "zsh", "tcsh"),
    ),
)
COMMANDS = {
    "snapshot": Command(
        "every ticker's regime and cluster on one date",
        ("volcp snapshot prices/ --date 2009-07-16 --format json", "volcp snapshot prices/ --changed-within 5"),
        (
            _format(Format.TABLE, Format.CSV, Format.JSON),
            Flag("--changed-within", "only regimes at most N days old", "N", parsers.whole(1, 1_000_000)),
            _OUTPUT,
        ),
    ),
    "changes": Command(
        "what is new since the day before, or since a date",
        (
            "volcp changes prices/ --model robust --since 2008-10-03 --date 2008-10-10",
            "volcp changes prices/ --watch mine.txt --state morning.json --max-age 4",
        ),
        (
            _SINCE,
            _format(Format.TABLE, Format.MARKDOWN, Format.CSV, Format.JSON),
            Flag("--state", "remember here what was reported, and report only what differs", "FILE", parsers.path),
            Flag("--exit-code", "exit 3 if anything changed"),
            Flag("--max-age", "fail if the newest price is older than this", "DAYS", parsers.whole(0, 1_000_000)),
            _OUTPUT,
        ),
    ),
    "report": Command(
        "one date as a web page to open, print or mail",
        (
            "volcp report prices/ --output today.html",
            "volcp report prices/ --watch mine.txt --since 2008-10-03 --date 2008-10-10 --output week.html",
        ),
        (_SINCE, _OUTPUT),
    ),
    "regimes": Command(
        "each ticker's history cut into regimes, as known on one date",
        ("volcp regimes prices/ --watch BAC,JPM", "volcp regimes prices/ --date 2009-07-16 --format csv"),
        (_format(Format.TABLE, Format.CSV, Format.JSON), _OUTPUT),
    ),
    "distances": Command(
        "the distance matrix of one date, as CSV",
        ("volcp distances prices/ --date 2009-07-16 --output w1.csv",),
        (_OUTPUT,),
    ),
    "history": Command(
        "a CSV row for each ticker and date",
        ("volcp history prices/ --tickers AMZN,BAC --start 2008 --end 2009-06",),
        (_START, _END, Flag("--with-clusters", "add each date's cluster"), _OUTPUT),
    ),
    "events": Command(
        "the market-wide changes",
        ("volcp events prices/ --format csv",),
        (_format(Format.TABLE, Format.CSV, Format.JSON), _OUTPUT),
    ),
    "check": Command(
        "how the files are read, and what is wrong with them",
        ("volcp check prices/", "volcp check prices/ --strict --format json"),
        (
            _format(Format.TABLE, Format.JSON),
            Flag("--strict", "exit 2 if any file is skipped"),
            Flag("--all", "list every note, not the first few of each kind"),
            Flag("--suggest-corrections", "print a corrections file to edit, as CSV"),
            _OUTPUT,
        ),
    ),
    "score": Command(
        "how well the model forecasts each next return",
        ("volcp score prices/ --start 2006 --config prior.toml",),
        (_START, _END, _format(Format.TABLE, Format.JSON), _OUTPUT),
    ),
    "calibrate": Command(
        "fit one prior to all tickers; a setting given as a flag is held fixed",
        ("volcp calibrate prices/ --until 2005 --output prior.toml", "volcp calibrate prices/ --hazard 0.002"),
        (
            Flag("--until", "last date to fit to", "DATE", parsers.last_date),
            Flag("--fit-leverage", "fit --leverage too"),
            Flag("--fit-feedback", "fit --feedback too"),
            _OUTPUT,
        ),
    ),
    "simulate": Command(
        "write a price directory with planted groups",
        ("volcp simulate demo/ --count 60 --days 1000 --groups 4 --seed 1",),
        (
            Flag("--count", "tickers (default: 60)", "N", parsers.whole(1, 50_000), 60),
            Flag("--days", "prices for each (default: 1000)", "T", parsers.whole(3, 50_000), 1000),
            Flag("--groups", "groups; 0 draws each ticker from the prior (default: 4)", "G", parsers.whole(0, 50_000)),
            Flag("--seed", "(default: 0)", "S", parsers.whole(0, 2**53), 0),
        ),
    ),
}


def command_named(name: str | None) -> Command:
    """None stands for the app."""
    return COMMANDS[name] if name else APP
