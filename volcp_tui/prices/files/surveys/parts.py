"""The parts of a packed workbook."""

import posixpath
from collections.abc import Iterator

from volcp_tui.prices.files.archives import ZipArchive
from volcp_tui.prices.files.surveys.markup import elements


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
