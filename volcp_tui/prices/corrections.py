"""What can be done about a faulty price, in the words of a corrections file."""

import math
import re
from dataclasses import dataclass
from enum import StrEnum

from volcp_tui.errors import InputError, suggestion
from volcp_tui.support.text import quoted

_NUMBER = r"\d+(?:[.,]\d+)?(?:e[+-]?\d+)?"
_SPLIT = re.compile(rf"(?:split[ :=]*)?(?P<new>{_NUMBER})(?:[ -]*(?::|/|for)[ -]*(?P<old>{_NUMBER}))?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2},\d{3}")
_LARGEST_RATIO = 1e12


class Action(StrEnum):
    SPLIT = "split"
    DROP = "drop"
    IGNORE = "ignore"
    KEEP = "keep"


_WORDINGS = {
    "drop": Action.DROP,
    "drop price": Action.DROP,
    "drop the price": Action.DROP,
    "ignore": Action.IGNORE,
    "ignore move": Action.IGNORE,
    "ignore the move": Action.IGNORE,
    "keep": Action.KEEP,
}


@dataclass(frozen=True)
class Remedy:
    action: Action
    ratio: float = 1.0
    """New shares for each old one, which is what a split divides the price by."""

    def __str__(self) -> str:
        if self.action is not Action.SPLIT:
            return self.action
        return f"split {self.ratio:.12g}" if self.ratio >= 1 else f"split 1:{1 / self.ratio:.12g}"


@dataclass(frozen=True)
class Correction:
    """One row of a corrections file."""

    ticker: str
    day: int
    remedy: Remedy
    reason: str
    file: str
    line: int

    @property
    def place(self) -> str:
        return f"{self.file}: line {self.line}"


def parse_remedy(text: str) -> Remedy:
    """Read "drop", "ignore", "keep", or a split such as "split 2", "3:2" or "1-for-10"."""
    words = " ".join(text.lower().split())
    if words in _WORDINGS:
        return Remedy(_WORDINGS[words])
    if words == Action.SPLIT:
        raise InputError("a split needs its ratio, such as 'split 2' or 'split 1:10'")
    match = _SPLIT.fullmatch(words)
    if match is None:
        raise InputError(f"{quoted(text)} is not one of split RATIO, drop, ignore, keep{suggestion(words, Action)}")
    new = _number(match["new"])
    old = _number(match["old"] or "1")
    ratio = new / old if old else math.inf
    if not 1 / _LARGEST_RATIO <= ratio <= _LARGEST_RATIO:
        raise InputError(f"{quoted(text)} is not a possible split ratio")
    return Remedy(Action.SPLIT, ratio)


def _number(text: str) -> float:
    if _THOUSANDS_OR_DECIMALS.fullmatch(text):
        raise InputError(f"the comma in {quoted(text)} may mark thousands or decimals; write it without one")
    return float(text.replace(",", "."))
