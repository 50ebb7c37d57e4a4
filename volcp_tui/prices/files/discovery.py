"""Which files under the given paths are to be read."""

import os
import re
import stat
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

from volcp_tui.errors import InputError, cause
from volcp_tui.prices import limits
from volcp_tui.text import printable

READABLE = (".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ".psv", ".gz", ".zip", ".xlsx", ".xlsm", ".parquet", ".pq")
_UNSUPPORTED = (".xls", ".xlsb", ".ods", ".json", ".jsonl", ".bz2", ".xz", ".zst", ".7z", ".rar", ".tar", ".feather")
_PASSED_OVER = re.compile(
    r"[.~#]|__|volcp[-.]|(read[-_ ]?me|licen[cs]e|notice|changelog|requirements)(\b|_)", re.IGNORECASE
)


@dataclass(frozen=True)
class Source:
    path: Path
    file: str
    """How notes name it."""
    version: tuple[int, ...]
    """Differs whenever the content may."""
    problem: str | None = None

    def read(self) -> bytes:
        if self.problem:
            raise InputError(self.problem)
        refuse_unsupported(self.path.name)
        if self.version[0] > limits.FILE_BYTES:
            raise InputError(f"it is larger than the limit of {limits.FILE_BYTES // limits.MEBIBYTE:,} MiB")
        return self.path.read_bytes()

    def is_current(self) -> bool:
        return version_of(self.path) == self.version


def is_candidate(path: PurePath) -> bool:
    return path.suffix.lower() in READABLE + _UNSUPPORTED and not any(map(_PASSED_OVER.match, path.parts))


def refuse_unsupported(name: str) -> None:
    if name.lower().endswith(_UNSUPPORTED):
        raise InputError(f"volcp does not read {PurePath(name).suffix} files; save it as CSV or xlsx")


def _examine(path: Path, file: str) -> tuple[Source, os.stat_result | None]:
    try:
        status = path.stat()
    except OSError as error:
        return Source(path, printable(file), (), cause(error)), None
    problem = None if stat.S_ISREG(status.st_mode) else "it is not a regular file"
    version = (status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino)
    return Source(path, printable(file), version, problem), status


def version_of(path: Path) -> tuple[int, ...]:
    return _examine(path, "")[0].version


def discover(paths: Sequence[Path], labels: Path | None) -> list[Source]:
    """Each file once, however many links lead to it."""
    labels_status = _examine(labels, "")[1] if labels else None
    seen = {(labels_status.st_dev, labels_status.st_ino)} if labels_status else set()
    sources: list[Source] = []
    for root in paths:
        for source in _walk(root, seen, with_root=len(paths) > 1):
            sources.append(source)
            if len(sources) > limits.FILES:
                raise InputError(f"{root}: more than the limit of {limits.FILES:,} files")
    return sources


def require_files(paths: Sequence[Path]) -> None:
    """A quick look, which stops at each path's first file."""
    found = [next(_walk(root, set(), with_root=False), None) for root in paths]
    if not any(found):
        place = ", ".join(map(str, paths))
        raise InputError(f"{place}: no price files found (csv, tsv, txt, gz, zip, xlsx or parquet)")


def _walk(root: Path, seen: set[tuple[int, int]], with_root: bool) -> Iterator[Source]:
    pending = [(root, str(root) if with_root else "")]
    while pending:
        path, file = pending.pop()
        source, status = _examine(path, file or path.name)
        if status is None and path is root:
            raise InputError(f"{root}: {source.problem}")
        is_folder = status is not None and stat.S_ISDIR(status.st_mode)
        if not (is_folder or path is root or path.suffix.lower() in READABLE + _UNSUPPORTED):
            continue
        if status and status.st_ino:
            if (status.st_dev, status.st_ino) in seen:
                continue
            seen.add((status.st_dev, status.st_ino))
        if not is_folder:
            yield source
            continue
        try:
            names = sorted((entry.name for entry in path.iterdir()), reverse=True)
        except OSError as error:
            yield Source(path, source.file, (), cause(error))
            continue
        pending += [(path / name, f"{file}/{name}" if file else name) for name in names if not _PASSED_OVER.match(name)]
