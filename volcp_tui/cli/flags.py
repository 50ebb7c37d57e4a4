"""How a command and its own flags are declared, and the flags that several share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from volcp_tui.cli.invocation import Invocation, Operand
from volcp_tui.export.formats import Format
from volcp_tui.settings import parsers
from volcp_tui.settings.options import Topic
from volcp_tui.settings.trades import parse_trade

Runner = Callable[[Invocation], int | None]
"""It may return an exit code."""


@dataclass(frozen=True)
class Flag:
    name: str
    help: str
    metavar: str | None = None
    """None for a switch."""
    parse: parsers.Parser | None = None
    default: Any = None
    choices: tuple[str, ...] = ()
    is_everyday: bool = True
    """Whether --help lists it, and not only --help-all."""
    is_repeatable: bool = False


@dataclass(frozen=True)
class Command:
    run: Runner
    summary: str
    examples: tuple[str, ...]
    flags: tuple[Flag, ...]
    topics: tuple[Topic, ...]
    """The settings that it offers. It still accepts the others, as every release has."""
    everyday: tuple[str, ...]
    """The settings that --help lists, ahead of its own flags."""
    operand: Operand
    method: str | None
    """The clustering method that it always uses, if any."""

    @property
    def formats(self) -> tuple[str, ...]:
        return next((flag.choices for flag in self.flags if flag.name == "--format"), ())


def command(
    summary: str,
    examples: tuple[str, ...],
    flags: tuple[Flag, ...],
    topics: tuple[Topic, ...] = tuple(Topic),
    everyday: tuple[str, ...] = ("date", "preset", "watch", "holdings"),
    operand: Operand = Operand.PRICES,
    method: str | None = None,
) -> Callable[[Runner], Command]:
    return lambda run: Command(run, summary, examples, flags, topics, everyday, operand, method)


def one_of(name: str, help: str, *choices: str, is_everyday: bool = True) -> Flag:
    return Flag(name, help, "|".join(choices), parsers.choice(*choices), None, tuple(map(str, choices)), is_everyday)


def format_flag(*choices: Format) -> Flag:
    return one_of("--format", f"default: by the extension of --output, else {choices[0]}", *choices)


OUTPUT = Flag("--output", "write to this file, whole or not at all, instead of stdout", "FILE", parsers.path)
START = Flag("--start", "first date", "DATE", parsers.first_date)
END = Flag("--end", "last date", "DATE", parsers.last_date)
SINCE = Flag(
    "--since", "list what became known after this date (default: the newest day alone)", "DATE", parsers.since_date
)
TRADE = Flag(
    "--trade",
    "try a trade, paid from cash: NVDA=-50% of the position, SPY=-100000 in money, or SPY=+5pp of the portfolio",
    "TICKER=SIZE",
    parse_trade,
    is_repeatable=True,
)
