"""What a survey finds."""

from collections.abc import Iterator
from typing import NamedTuple

Position = tuple[int, int]
"""A row and a column, each counted from 1."""


class Sheet(NamedTuple):
    title: str
    filled: Iterator[Position]
    """To be read before the next sheet is asked for."""
