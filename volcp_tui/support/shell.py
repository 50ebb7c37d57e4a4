"""Commands that are printed for the user to paste."""

import os
import re
import shlex
from collections.abc import Iterable

_IS_WINDOWS = os.name == "nt"
_PLAIN = re.compile(r"[\w./:=+-]+")
_LIVE_IN_DOUBLE_QUOTES = re.compile(r'["$`\\!]')


def command_line(words: Iterable[str]) -> str:
    """Double quotes are the only ones that a POSIX shell, cmd.exe and PowerShell all take."""
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    if _LIVE_IN_DOUBLE_QUOTES.search(word) and not _IS_WINDOWS:
        return shlex.quote(word)
    # To a Windows program, a backslash before the closing quote would escape it.
    return '"' + re.sub(r"\\+$", r"\g<0>\g<0>", word) + '"'
