"""The commands and their flags. Imports no numeric library, so that help is instant."""

import argparse
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

from volcp_tui import __version__
from volcp_tui.errors import InputError, suggestion
from volcp_tui.settings import parsers
from volcp_tui.settings.options import OPTIONS
from volcp_tui.settings.values import Settings
from volcp_tui.text import quoted

_GROUP_TITLES = {"model": "model", "clustering": "clusters", "reading": "input", None: "dates"}
_COMPLETE_FILES = {"bash": "_shtab_compgen_files", "zsh": "_files", "tcsh": "f"}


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


def _one_of(name: str, help: str, *choices: str, default: str | None = None) -> Flag:
    return Flag(name, help, "|".join(choices), parsers.choice(*choices), default, choices)


def _format(*choices: str) -> Flag:
    return _one_of("--format", f"default: by the extension of --output, else {choices[0]}", *choices)


_OUTPUT = Flag("--output", "write to this file, whole or not at all, instead of stdout", "FILE", parsers.path)
_START = Flag("--start", "first date", "DATE", parsers.first_day)
_END = Flag("--end", "last date", "DATE", parsers.last_day)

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
        Flag("--ascii", "draw in 7-bit characters only"),
        _one_of("--completion", "print a shell completion script", "bash", "zsh", "tcsh"),
    ),
)
COMMANDS = {
    "snapshot": Command(
        "every ticker's regime and cluster on one date",
        ("volcp snapshot prices/ --date 2009-07-16 --format json", "volcp snapshot prices/ --changed-within 5"),
        (
            _format("table", "csv", "json"),
            Flag("--changed-within", "only regimes at most N days old", "N", parsers.whole(1, 1_000_000)),
            _OUTPUT,
        ),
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
        "the market-wide changes", ("volcp events prices/ --format csv",), (_format("table", "csv", "json"), _OUTPUT)
    ),
    "check": Command(
        "how the files are read, and what is wrong with them",
        ("volcp check prices/", "volcp check prices/ --strict --format json"),
        (
            _format("table", "json"),
            Flag("--strict", "exit 2 if any file is skipped"),
            Flag("--all", "list every note, not the first few of each kind"),
            _OUTPUT,
        ),
    ),
    "score": Command(
        "how well the model forecasts each next return",
        ("volcp score prices/ --start 2006 --config prior.toml",),
        (_START, _END, _format("table", "json"), _OUTPUT),
    ),
    "calibrate": Command(
        "fit one prior to all tickers; a setting given as a flag is held fixed",
        ("volcp calibrate prices/ --until 2005 --output prior.toml", "volcp calibrate prices/ --hazard 0.002"),
        (
            Flag("--until", "last date to fit to", "DATE", parsers.last_day),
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


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message.removeprefix("argument "))


def _checked(parse: parsers.Parser) -> Callable[[str], Any]:
    def convert(word: str) -> Any:
        try:
            return parse(word)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _add(group: Any, flag: Flag, default: Any) -> None:
    if flag.parse is None:
        group.add_argument(flag.name, action="store_true", help=flag.help)
        return
    action = group.add_argument(
        flag.name,
        metavar=flag.metavar,
        type=_checked(flag.parse),
        choices=flag.choices or None,
        default=default,
        help=flag.help.replace("%", "%%"),
    )
    if flag.metavar == "FILE":
        action.complete = _COMPLETE_FILES


def _fill(parser: argparse.ArgumentParser, name: str | None) -> None:
    path: Any
    if name == "simulate":
        path = parser.add_argument("paths", nargs="*", metavar="DIR", help="a new or empty directory")
    else:
        path = parser.add_argument(
            "paths", nargs="*", metavar="PATH", help="price files or folders (default: the sample)"
        )
    path.complete = _COMPLETE_FILES
    _add_flags(parser, name)


def _add_flags(parser: argparse.ArgumentParser, name: str | None) -> None:
    for flag in (COMMANDS[name] if name else APP).flags:
        _add(parser, flag, flag.default)
    _add(parser, Flag("--config", "a settings file, laid over the folder's volcp.toml", "FILE", parsers.path), None)
    parser.add_argument("--version", action="version", version=f"volcp {__version__}")
    groups = {key: parser.add_argument_group(title) for key, title in _GROUP_TITLES.items()}
    for option in OPTIONS.values():
        default = option.value_in(Settings())
        note = f" (default: {default})" if default is not None else " (default: 21 for w1)" * (option.name == "cut")
        flag = Flag(option.flag, option.help + note, option.metavar, option.parse, choices=option.choices)
        _add(groups[option.group], flag, argparse.SUPPRESS)


def _parser(name: str | None) -> _Parser:
    command = COMMANDS[name] if name else APP
    prog = f"volcp {name}" if name else "volcp"
    usage = f"{prog} DIR [flags]" if name == "simulate" else f"{prog} [PATH ...] [flags]"
    description = command.summary[0].upper() + command.summary[1:].rstrip(".") + "."
    if name is None:
        usage += "\n       volcp COMMAND [PATH ...] [flags]"
        description += "\n\ncommands:\n" + "\n".join(f"  {word:<11}{each.summary}" for word, each in COMMANDS.items())
    description += "\n\nexamples:\n  " + "\n  ".join(command.examples)
    parser = _Parser(prog, usage, description, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
    _fill(parser, name)
    return parser


def parse(argv: Sequence[str]) -> tuple[str | None, argparse.Namespace]:
    """The command, or None for the app, and its arguments."""
    name = argv[0] if argv and argv[0] in COMMANDS else None
    arguments, unknown = _parser(name).parse_known_intermixed_args(argv[bool(name) :])
    if unknown:
        word = next((word for word in unknown if word.startswith("-")), unknown[0]).partition("=")[0]
        owners = [
            each for each, command in {"the app": APP, **COMMANDS}.items() if any(f.name == word for f in command.flags)
        ]
        if owners:
            raise InputError(f"{word} is a flag of {', '.join(owners)} only")
        flags = [flag.name for flag in (COMMANDS[name] if name else APP).flags]
        known = [*flags, *(option.flag for option in OPTIONS.values()), "--config", "--help", "--version"]
        raise InputError(f"unknown flag {quoted(word)}{suggestion(word, known)}")
    return name, arguments


def completion_script(shell: str) -> str:
    import shtab

    root = argparse.ArgumentParser("volcp")
    _add_flags(root, None)
    commands = root.add_subparsers()
    for name, command in COMMANDS.items():
        _fill(commands.add_parser(name, help=command.summary), name)
    # The first word may be a path as well as a command, which argparse cannot express.
    return re.sub(r"(?m)^complete (?=-)", "complete -o default ", shtab.complete(root, shell))
