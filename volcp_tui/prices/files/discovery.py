"""Which files under the given paths are to be read."""

import os
import stat
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from volcp_tui.errors import InputError, cause
from volcp_tui.prices import limits
from volcp_tui.prices.files.formats import has_data_suffix, is_passed_over, is_unsupported
from volcp_tui.signatures import TELLING_BYTES
from volcp_tui.text import printable


class Version(NamedTuple):
    """What the file system says of a file. It differs whenever the content may."""

    size: int
    modified_ns: int
    changed_ns: int
    inode: int


@dataclass(frozen=True)
class Source:
    """A file as it was when it was found."""

    path: Path
    file: str
    """Notes call the file by this name."""
    version: Version | None
    problem: str | None = None

    def read(self) -> bytes:
        if self.problem or self.version is None:
            raise InputError(self.problem)
        if is_unsupported(self.path.name):  # its start is enough to tell whether it is an export
            with self.path.open("rb") as stream:
                return stream.read(TELLING_BYTES)
        limits.check_file_size(self.version.size)
        return self.path.read_bytes()

    def as_it_is_now(self) -> "Source":
        """Look again, since the file may have changed while others were read."""
        return self if self.problem else _examine(self.path, self.file).source

    def is_current(self) -> bool:
        return version_of(self.path) == self.version


def version_of(path: Path) -> Version | None:
    return _examine(path, path.name).source.version


def discover(paths: Sequence[Path], labels: Path | None) -> list[Source]:
    """List each file once, however many links lead to it, and leave out the labels file."""
    walker = _Walker()
    if labels:
        walker.visit(_examine(labels, labels.name))
    sources: list[Source] = []
    for root in paths:
        for source in walker.walk(root, prefix=str(root) if len(paths) > 1 else ""):
            sources.append(source)
            if len(sources) > limits.FILES:
                raise InputError(f"{root}: more than the limit of {limits.FILES:,} files")
    return sources


def require_files(paths: Sequence[Path]) -> None:
    """Refuse paths that hold nothing to read. This is quick, since it stops at each path's first file."""
    first_files = [next(_Walker().walk(root, prefix=""), None) for root in paths]
    if not any(first_files):
        place = ", ".join(map(str, paths))
        raise InputError(f"{place}: no price files found (csv, tsv, txt, gz, zip, xlsx or parquet)")


class _Entry(NamedTuple):
    source: Source
    status: os.stat_result | None

    @property
    def is_folder(self) -> bool:
        return self.status is not None and stat.S_ISDIR(self.status.st_mode)


def _examine(path: Path, file: str) -> _Entry:
    try:
        status = path.stat()
    except OSError as error:
        return _Entry(Source(path, printable(file), None, cause(error)), None)
    version = Version(status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino)
    problem = None if stat.S_ISREG(status.st_mode) else "it is not a regular file"
    return _Entry(Source(path, printable(file), version, problem), status)


class _Walker:
    """Goes through folders in the order of their names, and to nothing twice."""

    def __init__(self) -> None:
        self._visited: set[tuple[int, int]] = set()

    def visit(self, entry: _Entry) -> bool:
        """Remember the entry, and say whether it is new."""
        if entry.status is None or not entry.status.st_ino:  # some file systems have no inode numbers
            return True
        identity = (entry.status.st_dev, entry.status.st_ino)
        is_new = identity not in self._visited
        self._visited.add(identity)
        return is_new

    def walk(self, root: Path, prefix: str) -> Iterator[Source]:
        """Notes will call each file by its path from `root`, after `prefix`."""
        top = _examine(root, prefix or root.name)
        if top.status is None:
            raise InputError(f"{root}: {top.source.problem}")
        pending = [top]
        while pending:
            entry = pending.pop()
            if not self.visit(entry):
                continue
            if not entry.is_folder:
                yield entry.source
                continue
            try:
                pending += reversed(_entries_in(entry.source.path, prefix if entry is top else entry.source.file))
            except OSError as error:
                yield replace(entry.source, version=None, problem=cause(error))


def _entries_in(folder: Path, prefix: str) -> list[_Entry]:
    names = sorted(path.name for path in folder.iterdir() if not is_passed_over(path.name))
    entries = [_examine(folder / name, f"{prefix}/{name}" if prefix else name) for name in names]
    return [entry for entry in entries if entry.is_folder or has_data_suffix(entry.source.path.name)]
