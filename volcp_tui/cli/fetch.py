"""`volcp fetch`. It imports what it needs when run, so that help is instant."""

import shlex
from argparse import SUPPRESS
from importlib.util import find_spec
from typing import TYPE_CHECKING

from volcp_tui.cli.console import FAILURE, SUCCESS, say, showing_progress
from volcp_tui.cli.flags import Flag, command
from volcp_tui.cli.invocation import Invocation, Operand
from volcp_tui.errors import InputError
from volcp_tui.settings import parsers
from volcp_tui.settings.files import FILE_NAME, read_toml
from volcp_tui.settings.options import OPTIONS
from volcp_tui.support.text import counted, printable

if TYPE_CHECKING:
    from volcp_tui.fetch.update import Update

_OWN_SETTINGS = {
    "watch": "fetch the tickers of this watchlist",
    "holdings": "fetch those of your broker's export",
    "labels": "table of ticker and ISIN, for a file that has only ISINs",
    "encoding": "text encoding of those files, such as cp1251",
}


def _setting_flag(name: str) -> Flag:
    option = OPTIONS[name]
    return Flag(option.flag, _OWN_SETTINGS[name], option.metavar, option.parse, SUPPRESS)


@command(
    "download daily prices from Yahoo Finance, or update them",
    examples=(
        "volcp fetch AAPL MSFT ^GSPC BTC-USD --into prices/",
        "volcp fetch --holdings positions.csv --into prices/",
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
    codes = wanted.codes or dict.fromkeys(fetched_symbols(into), "")
    if not codes:
        raise InputError(f"{into}: nothing was fetched into it before; name tickers, or give --watch or --holdings")
    with showing_progress() as progress:
        update = Update(Folder(into), invocation.flags.start, progress)
        update.run(codes)
    for warning in (*wanted.warnings, *update.warnings):
        say(warning)
    for reason, symbols in update.failures.items():
        say(f"{', '.join(symbols)}: {reason}")
    if update.last_dates:
        # On stdout, so that cron can drop these and still mail the failures.
        print(*map(printable, _summary(invocation, update)), sep="\n", flush=True)
    return FAILURE if update.failures else SUCCESS


def _summary(invocation: Invocation, update: "Update") -> list[str]:
    fetched = f"Fetched {counted(len(update.last_dates), 'ticker')} into {invocation.flags.into}"
    failures = sum(map(len, update.failures.values()))
    failed = f"; {failures:,} failed" if failures else ""
    return [
        *update.remarks,
        f"{fetched}, up to {max(update.last_dates.values())}{failed}.",
        f"Next, run: {shlex.join(_next_command(invocation))}",
    ]


def _next_command(invocation: Invocation) -> list[str]:
    """It gives as flags whatever the folder's own settings lack."""
    from volcp_tui.fetch.folder import LABELS_FILE

    into = invocation.flags.into
    settled = read_toml(into / FILE_NAME) if (into / FILE_NAME).is_file() else {}
    words = ["volcp", f"{into}/"]
    if not settled:
        words += ["--preset", "analyst"]
    if "labels" not in settled:
        words += ["--labels", str(into / LABELS_FILE)]
    for name, source in (("--watch", invocation.settings.watch), ("--holdings", invocation.settings.holdings)):
        if source and source.file:
            words += [name, str(source.file)]
    return words
