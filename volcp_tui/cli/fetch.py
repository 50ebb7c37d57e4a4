"""`volcp fetch`. It imports what it needs when run, so that help is instant."""

import os
from argparse import SUPPRESS
from collections import Counter
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from volcp_tui.cli.console import FAILURE, SUCCESS, say, showing_progress
from volcp_tui.cli.flags import Flag, command
from volcp_tui.cli.invocation import Invocation, Operand
from volcp_tui.errors import InputError
from volcp_tui.settings import parsers
from volcp_tui.settings.files import FILE_NAME, read_toml
from volcp_tui.settings.options import OPTIONS
from volcp_tui.support.currencies import parse_currency
from volcp_tui.support.shell import command_line
from volcp_tui.support.text import counted, listed, printable

if TYPE_CHECKING:
    from volcp_tui.fetch.update import Update

_OWN_SETTINGS = {
    "watch": "fetch the tickers of this watchlist",
    "holdings": "fetch those of your broker's export",
    "currency": "also fetch the exchange rates into this currency",
    "labels": "table of ticker and ISIN, for a file that has only ISINs",
    "encoding": "text encoding of those files, such as cp1251",
}


def _setting_flag(name: str) -> Flag:
    option = OPTIONS[name]
    return Flag(option.flag, _OWN_SETTINGS[name], option.metavar, option.parse, SUPPRESS)


@command(
    "download daily prices from Yahoo Finance, or update them",
    examples=(
        'volcp fetch AAPL MSFT "^GSPC" BTC-USD --into prices/',
        "volcp fetch --holdings positions.csv --into prices/ --currency EUR",
        "volcp fetch --into prices/         update what was fetched before",
    ),
    flags=(
        Flag("--into", "the folder that keeps the prices", "DIR", parsers.path),
        Flag("--start", "first date (default: 2005, or where the file starts)", "DATE", parsers.first_date),
        *map(_setting_flag, _OWN_SETTINGS),
    ),
    topics=(),
    everyday=(),
    operand=Operand.TICKERS,
)
def fetch(invocation: Invocation) -> int:
    if find_spec("yfinance") is None:
        raise InputError("fetch needs a library; install it beside volcp with: pip install yfinance")
    if invocation.flags.into is None:
        raise InputError("give the folder for the prices, as in: volcp fetch AAPL MSFT --into prices/")
    for name in invocation.given:
        if name not in _OWN_SETTINGS:
            raise InputError(f"fetch does not use {OPTIONS[name].flag}; see volcp fetch --help")
    from volcp_tui.fetch.folder import LABELS_FILE, Folder, fetched_symbols
    from volcp_tui.fetch.symbols import wanted_symbols
    from volcp_tui.fetch.update import Update

    into = invocation.flags.into
    wanted = wanted_symbols(invocation.flags.paths, invocation.settings, into / LABELS_FILE)
    wanted.codes = wanted.codes or dict.fromkeys(fetched_symbols(into), "")
    if not wanted.codes:
        raise InputError(f"{into}: nothing was fetched into it before; name tickers, or give --watch or --holdings")
    currency = invocation.settings.currency or _currency_setting(into)
    with showing_progress() as progress:
        update = Update(Folder(into), invocation.flags.start, progress)
        update.run(wanted, currency)
    for warning in (*wanted.warnings, *update.warnings):
        say(warning)
    for reason, symbols in update.failures.items():
        say(f"{', '.join(symbols)}: {reason}")
    if update.last_dates:
        advice = [] if currency else _currency_advice(invocation, update.labels.currencies_of(wanted.held))
        # On stdout, so that cron can drop these and still mail the failures.
        print(*map(printable, _summary(invocation, update, advice)), sep="\n", flush=True)
    return FAILURE if update.failures else SUCCESS


def _folder_settings(into: Path) -> dict[str, Any]:
    return read_toml(into / FILE_NAME) if os.path.isfile(into / FILE_NAME) else {}


def _currency_setting(into: Path) -> str | None:
    """No other setting of the folder bears on fetch. Its holdings, for one, must not narrow an update."""
    written = _folder_settings(into).get("currency")
    try:
        return None if written is None else parse_currency(written)
    except InputError as error:
        raise InputError(f"{into / FILE_NAME}: currency: {error}") from None


def _currency_advice(invocation: Invocation, held_in: Counter[str]) -> list[str]:
    if len(held_in) < 2:
        return []
    commonest = max(held_in, key=held_in.__getitem__)
    words = ["volcp", "fetch", *_list_flags(invocation), "--into", str(invocation.flags.into), "--currency", commonest]
    if invocation.settings.reading.encoding:
        words += ["--encoding", invocation.settings.reading.encoding]
    several = f"The holdings are in several currencies ({', '.join(sorted(held_in))})."
    return [several, f"To add them up, name yours, as in: {command_line(words)}"]


def _summary(invocation: Invocation, update: "Update", advice: list[str]) -> list[str]:
    fetched = f"Fetched {counted(len(update.last_dates), 'ticker')} into {invocation.flags.into}"
    failures = sum(map(len, update.failures.values()))
    failed = f"; {failures:,} failed" if failures else ""
    resting = f"; {len(update.resting):,} resting" if update.resting else ""
    return [
        *(f"{listed(symbols)}: kept {days}, which Yahoo no longer sends." for days, symbols in update.kept.items()),
        *update.remarks,
        *advice,
        f"{fetched}, up to {max(update.last_dates.values())}{failed}{resting}.",
        f"Next, run: {command_line(_next_command(invocation))}",
    ]


def _next_command(invocation: Invocation) -> list[str]:
    """It gives as flags whatever the folder's own settings lack."""
    from volcp_tui.fetch.folder import LABELS_FILE

    into = invocation.flags.into
    settled = _folder_settings(into)
    words = ["volcp", f"{into}/"]
    if not settled:
        words += ["--preset", "analyst"]
    if "labels" not in settled:
        words += ["--labels", str(into / LABELS_FILE)]
    if invocation.settings.currency and invocation.settings.currency != settled.get("currency"):
        words += ["--currency", invocation.settings.currency]
    return [*words, *_list_flags(invocation)]


def _list_flags(invocation: Invocation) -> list[str]:
    lists = {"--watch": invocation.settings.watch, "--holdings": invocation.settings.holdings}
    return [word for flag, source in lists.items() if source and source.file for word in (flag, str(source.file))]
