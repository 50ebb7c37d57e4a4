"""What one command line asks for: paths, settings and its own flags."""

import argparse
import datetime as dt
import glob
import os
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any

from volcp_tui.errors import InputError
from volcp_tui.export.formats import Format
from volcp_tui.prices.files.discovery import require_files
from volcp_tui.settings.files import read_toml, resolve, sample_directory
from volcp_tui.settings.options import OPTIONS
from volcp_tui.settings.values import Settings
from volcp_tui.support.shell import command_line

_FORMATS_BY_EXTENSION = {"csv": Format.CSV, "json": Format.JSON, "md": Format.MARKDOWN, "markdown": Format.MARKDOWN}


class Operand(Enum):
    """What a command's words are, as its usage and its help put it."""

    PRICES = "[PATH ...]", "price files or folders (default: the sample)"
    NEW_FOLDER = "DIR", "a new or empty directory"
    TICKERS = "[TICKER ...]", "as Yahoo spells them, such as BRK-B, SAP.DE or EURUSD=X"


@dataclass(frozen=True)
class Invocation:
    paths: list[Path]
    is_sample: bool
    settings: Settings
    given: dict[str, Any]
    """The settings that were given as flags."""
    flags: argparse.Namespace
    formats: Sequence[str] = ()
    """Those that the command offers."""

    @property
    def format(self) -> Format:
        """That of --format, or else that of --output's extension if the command offers it, or else a table."""
        if self.flags.format:
            return Format(self.flags.format)
        extension = self.flags.output.suffix.lower().removeprefix(".") if self.flags.output else ""
        by_extension = _FORMATS_BY_EXTENSION.get(extension, Format.TABLE)
        return by_extension if by_extension in self.formats else Format.TABLE

    def names_given(self) -> set[str]:
        """The settings that this command line names, in flags or in its --config file."""
        in_config = read_toml(self.flags.config) if self.flags.config else {}
        return {*self.given, *(key.replace("-", "_") for key in in_config)}

    def last_date(self, own_flag: dt.date | None = None) -> dt.date | None:
        """Where a command's span ends. --date ends it too, but `date` in a settings file only says where to open."""
        return own_flag or self.given.get("date")

    def span(self) -> tuple[dt.date | None, dt.date | None]:
        start, end = self.flags.start, self.flags.end
        if start and end and start > end:
            raise InputError(f"--start {start} is after --end {end}")
        return start, self.last_date(end)


def interpret(flags: argparse.Namespace, operand: Operand, method: str | None, formats: Sequence[str]) -> Invocation:
    words = [] if operand is Operand.TICKERS else flags.paths
    if "" in words:  # as from an unset shell variable; Path would make it the current directory
        raise InputError("a path is empty")
    paths = [Path(word) for word in words]
    given = {name: value for name, value in vars(flags).items() if name in OPTIONS}
    if method and given.setdefault("method", method) != method:
        raise InputError(f"--method: this command always uses {method}")
    if operand is not Operand.PRICES:
        return Invocation(paths, False, resolve([], flags.config, given), given, flags)
    refuse_tickers(words)
    sources = [path for word in words for path in _expanded(word)] or [sample_directory()]
    require_files(sources)
    return Invocation(sources, not paths, resolve(sources, flags.config, given), given, flags, formats)


def _expanded(word: str) -> list[Path]:
    """The shells of Windows leave * and ? to the program. Brackets are no pattern there."""
    if os.path.lexists(word) or not {"*", "?"}.intersection(word):
        return [Path(word)]
    if matches := sorted(glob.glob(word.replace("[", "[[]"))):  # noqa: PTH207 - Path takes no absolute pattern
        return list(map(Path, matches))
    raise InputError(f"{word}: no file matches")


def refuse_tickers(words: Sequence[str]) -> None:
    """Someone without price files may well give tickers for paths."""
    missing = [word for word in words if word.isupper() and not os.path.lexists(word)]
    if not missing:
        return
    from volcp_tui.fetch.symbols import symbol_of

    if all(symbol_of(name) for word in missing for name in word.split(",")):
        command = command_line(["volcp", "fetch", *missing, "--into", "prices/"])
        raise InputError(f"{missing[0]}: no such file or directory. To download prices, run: {command}")
