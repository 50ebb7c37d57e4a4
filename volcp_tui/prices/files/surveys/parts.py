"""What the surveys share: a sheet's filled cells, and the parts of a packed workbook.

XML tags are found by pattern, since a parser is slower than calamine, and stricter.
"""

import html
import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple

from volcp_tui.prices.files.archives import ZipArchive

Position = tuple[int, int]
"""A row and a column, each counted from 1."""

PREFIX = rb"(?:[\w.-]++:)?+"
_ATTRIBUTE = re.compile(rb"""([\w.-]++)\s*=\s*(["'])(.*?)\2""", re.DOTALL)


class Sheet(NamedTuple):
    title: str
    filled: Iterator[Position]
    """To be read before the next sheet is asked for."""


class Parts:
    def __init__(self, archive: ZipArchive) -> None:
        self._archive = archive
        self._members = {_plain(member.filename): member for member in archive.members}

    def read(self, path: str) -> bytes:
        """A missing part is empty."""
        member = self._members.get(_plain(path))
        return self._archive.read(member) if member else b""

    def read_in_pieces(self, path: str) -> Iterator[bytes]:
        member = self._members.get(_plain(path))
        return self._archive.read_in_pieces(member) if member else iter(())

    def paths_by_id(self, workbook: str) -> dict[str, str]:
        """Where an Excel workbook keeps its sheets, which need not be in xl/worksheets."""
        links = elements(b"Relationship", self.read(f"xl/_rels/{workbook}.rels"))
        return {link.get("Id", ""): self._path_of(link.get("Target", "")) for link in links}

    def _path_of(self, target: str) -> str:
        beside_workbook = posixpath.join("xl", target)
        return beside_workbook if _plain(beside_workbook) in self._members else target


def _plain(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()


def elements(name: bytes, xml: bytes) -> Iterator[dict[str, str]]:
    """The attributes of each element of this name."""
    tag = rb"""<%b%b\s(?:[^<>"']++|"[^"]*+"|'[^']*+')*+""" % (PREFIX, name)
    return map(attributes, re.findall(tag, xml))


def attributes(tag: bytes) -> dict[str, str]:
    """Their names are without prefixes."""
    return {name.decode(): html.unescape(value.decode(errors="replace")) for name, _, value in _ATTRIBUTE.findall(tag)}
