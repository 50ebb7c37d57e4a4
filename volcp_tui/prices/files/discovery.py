"""Which files under the given paths are to be read, and their bytes.

Standard input and named pipes count as files, but can be read only once.
"""

import os
import stat
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from posixpath import basename
from typing import BinaryIO, NamedTuple

from volcp_tui.errors import InputError, cause
from volcp_tui.prices import limits
from volcp_tui.prices.files.formats import has_data_suffix, is_passed_over, is_unsupported, named_for_tickers
from volcp_tui.support.signatures import TELLING_BYTES
from volcp_tui.support.text import printable

_STANDARD_INPUT = Path("/dev/stdin")
_NAMES_OF_STANDARD_INPUT = (Path("-"), _STANDARD_INPUT)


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
    is_pipe: bool = False
    """A pipe has no version, so that it never seems to have changed."""
    is_named_for_ticker: bool = False
    """Its name is a generic one, but its neighbours show that it is a ticker."""

    @property
    def name(self) -> str:
        """A ticker may be taken from this path."""
        return basename(self.file) if self.is_named_for_ticker else self.file

    def read(self) -> bytes:
        if self.is_pipe:
            return _read_pipe(self.path)
        if self.problem or self.version is None:
            raise InputError(self.problem)
        if is_unsupported(self.path.name):  # its start is enough to tell whether it is an export
            with self.path.open("rb") as stream:
                return stream.read(TELLING_BYTES)
        limits.check_file_size(self.version.size)
        return self.path.read_bytes()

    def as_it_is_now(self) -> "Source":
        """Look again, since the file may have changed while others were read."""
        if self.problem or self.is_pipe:
            return self
        return replace(_examine(self.path, self.file).source, is_named_for_ticker=self.is_named_for_ticker)

    def is_current(self) -> bool:
        return version_of(self.path) == self.version


def version_of(path: Path) -> Version | None:
    return _examine(path, path.name).source.version


def discover(paths: Sequence[Path], left_out: Iterable[Path]) -> list[Source]:
    """List each file once, however many links lead to it."""
    walker = _Walker()
    for path in left_out:
        walker.visit(_examine(path, path.name))
    sources: list[Source] = []
    for root in paths:
        for source in walker.walk(root, prefix=root.as_posix() if len(paths) > 1 else ""):
            sources.append(source)
            if len(sources) > limits.FILES:
                raise InputError(f"{root}: more than the limit of {limits.FILES:,} files")
    named = named_for_tickers(source.file for source in sources)
    return [replace(source, is_named_for_ticker=True) if source.file in named else source for source in sources]


def require_files(paths: Sequence[Path]) -> None:
    """Refuse paths that hold nothing to read. This is quick, since it stops at each path's first file."""
    first_files = [next(_Walker().walk(root, prefix=""), None) for root in paths]
    if not any(first_files):
        place = ", ".join(map(str, paths))
        raise InputError(f"{place}: no price files found (csv, tsv, txt, gz, zip, spreadsheets or parquet)")


def is_pipe(path: Path) -> bool:
    try:
        return _is_standard_input(path) or path.is_fifo()
    except OSError:  # whoever opens the path will report this
        return False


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
        if is_pipe(root):  # only one that is named itself, since one in a folder may have no writer
            yield from self._pipe(root)
            return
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

    def _pipe(self, root: Path) -> Iterator[Source]:
        path = _STANDARD_INPUT if _is_standard_input(root) else root
        if self.visit(_examine(path, path.name)):
            yield Source(path, printable(_name_of_pipe(root)), version=None, is_pipe=True)


def _entries_in(folder: Path, prefix: str) -> list[_Entry]:
    names = sorted(path.name for path in folder.iterdir())
    entries = [_examine(folder / name, f"{prefix}/{name}" if prefix else name) for name in names]
    return list(filter(_may_hold_prices, entries))


def _may_hold_prices(entry: _Entry) -> bool:
    name = entry.source.path.name
    return (entry.is_folder or has_data_suffix(name)) and not is_passed_over(name, entry.is_folder)


def _is_standard_input(path: Path) -> bool:
    return path in _NAMES_OF_STANDARD_INPUT


def _name_of_pipe(path: Path) -> str:
    """The shell numbers the pipe of <(...), and a bare number would pass for a share's code."""
    if _is_standard_input(path):
        return "stdin"
    return f"pipe{path.name}" if path.parent.name == "fd" else path.name


def _read_pipe(path: Path) -> bytes:
    if not _is_standard_input(path):
        with path.open("rb") as stream:
            return _read_to_end(stream)
    if sys.stdin is None or sys.stdin.isatty() or not hasattr(sys.stdin, "buffer"):
        raise InputError("nothing is piped in")
    return _read_to_end(sys.stdin.buffer)


def _read_to_end(stream: BinaryIO) -> bytes:
    data = bytearray()
    while chunk := stream.read(limits.MEBIBYTE):
        data += chunk
        limits.check_file_size(len(data))
    return bytes(data)
