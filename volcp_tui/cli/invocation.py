"""What one command line asks for: paths, settings and its own flags."""

import argparse
import os
from dataclasses import dataclass
from pathlib import Path

from volcp_tui.cli.arguments import COMMANDS
from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices.files.discovery import require_files
from volcp_tui.settings.files import resolve, sample_directory
from volcp_tui.settings.options import OPTIONS
from volcp_tui.settings.values import Settings


@dataclass(frozen=True)
class Invocation:
    paths: list[Path]
    is_sample: bool
    settings: Settings
    flags: argparse.Namespace


def interpret(command: str | None, flags: argparse.Namespace) -> Invocation:
    if "" in flags.paths:  # as from an unset shell variable; Path would make it the current directory
        raise InputError("a path is empty")
    paths = [Path(word) for word in flags.paths]
    given = {name: value for name, value in vars(flags).items() if name in OPTIONS}
    if command == "simulate":
        if len(paths) != 1:
            raise InputError("simulate takes one directory to write, as in: volcp simulate demo/")
        return Invocation(paths, False, resolve([], flags.config, given), flags)
    if command is None and paths and not os.path.lexists(paths[0]):
        if flags.paths[0] in COMMANDS:
            raise InputError(f"the command comes first, as in: volcp {flags.paths[0]} PATH [flags]")
        raise InputError(f"{paths[0]}: no such file or directory{suggestion(flags.paths[0], COMMANDS, cutoff=0.7)}")
    sources = paths or [sample_directory()]
    require_files(sources)
    return Invocation(sources, not paths, resolve(sources, flags.config, given), flags)
