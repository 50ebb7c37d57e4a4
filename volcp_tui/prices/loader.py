"""Paths to a dataset, rereading only the files that have changed since the last time.

Files are read one by one, except that a file too short to show its date order may borrow that of its neighbours.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices.assemble.dataset import Assembler
from volcp_tui.prices.cells.dates import DateOrder
from volcp_tui.prices.extract.cached_reader import CachedReader
from volcp_tui.prices.extract.file_reader import FileContent, HeaderWords
from volcp_tui.prices.files.discovery import Source, Version, discover, require_files, version_of
from volcp_tui.prices.files.following import FileFollower
from volcp_tui.prices.files.table import TextRow
from volcp_tui.prices.layout.structure import find_column
from volcp_tui.prices.notes import Note, NoteKind, skipped_file
from volcp_tui.prices.series import Dataset
from volcp_tui.settings.values import Reading, Settings
from volcp_tui.support.bugs import EXPECTED_ERRORS, explain
from volcp_tui.support.progress import Progress, silent
from volcp_tui.support.text import counted, printable, quoted

_ATTEMPTS = 3


@dataclass(frozen=True, eq=False)
class _LoadedFile:
    source: Source
    content: FileContent
    data: bytes = b""
    """A file that lacks a date order keeps the bytes that were read, since those on disk may be half written."""
    _by_borrowed_order: dict[DateOrder, FileContent] = field(default_factory=dict)

    @classmethod
    def from_bytes(cls, source: Source, data: bytes, reading: Reading, reader: CachedReader) -> Self:
        content = _read_or_skip(source, data, reading, reader)
        return cls(source, content, data if content.lacking_date_order else b"")

    @classmethod
    def from_error(cls, source: Source, error: Exception) -> Self:
        return cls(source, _skipped_content(source.file, error))

    @property
    def has_prices(self) -> bool:
        return bool(self.content.series or self.content.lacking_date_order)

    def content_in_order(self, order: DateOrder, reading: Reading, reader: CachedReader) -> FileContent:
        if order not in self._by_borrowed_order:
            content = _read_or_skip(self.source, self.data, replace(reading, date_format=order), reader)
            message = f"dates read as {order}, like those of its neighbours; see --date-format"
            content.notes.append(Note(NoteKind.ASSUMED, message, self.source.file))
            self._by_borrowed_order[order] = content
        return self._by_borrowed_order[order]


class Loader:
    def __init__(
        self,
        paths: Sequence[Path],
        settings: Settings,
        follower: FileFollower | None = None,
        left_out: Sequence[Path] = (),
        is_cached: bool = False,
    ) -> None:
        """With a `follower`, files that are still being written are waited for."""
        self.paths = list(paths)
        self.settings = settings
        self._follower = follower
        self._left_out = left_out
        self._is_cached = is_cached
        self._reader = CachedReader(is_cached=False)
        self._files: dict[Path, _LoadedFile] = {}
        self._side_versions: list[Version | None] = []
        self._assembler = Assembler()

    def load(self, progress: Progress = silent) -> Dataset:
        self.refresh(progress)
        return self.dataset()

    def refresh(self, progress: Progress = silent) -> bool:
        """Read what is new or changed, and say whether anything was."""
        self._reader = CachedReader(self._is_cached)
        side_files = self.settings.side_files
        files = self._current_files(discover(self.paths, [*side_files, *self._left_out]), progress)
        side_versions = [version_of(path) for path in side_files]
        has_changed = files != self._files or side_versions != self._side_versions
        self._files = files
        self._side_versions = side_versions
        return has_changed

    def dataset(self) -> Dataset:
        """Assemble the files as they were at the last refresh."""
        reading = self.settings.reading
        contents = _contents_of(self._files.values(), reading, self._reader)
        _require_named_columns([header for content in contents for header in content.headers], reading)
        series = [raw for content in contents for raw in content.series]
        notes = [note for content in contents for note in content.notes]
        exports = [file for content in contents for file in content.exports]
        folder = next((path for path in self.paths if path.is_dir()), None)
        return replace(self._assembler.build(series, notes, self.settings), exports=tuple(exports), folder=folder)

    def input_files(self) -> list[Path]:
        """List the files that were read or skipped, but not those that were passed over."""
        return [path for path, file in self._files.items() if file.content.series or file.content.notes]

    def unfinished_files(self) -> list[str]:
        """Name the files of which the follower is holding something back."""
        if self._follower is None:
            return []
        return [file.source.file for file in self._files.values() if self._follower.is_unfinished(file.source)]

    def _current_files(self, sources: list[Source], progress: Progress) -> dict[Path, _LoadedFile]:
        files = {}
        for done, source in enumerate(sources):
            file = self._files.get(source.path)
            if file is None or self._may_have_changed(file, source):
                progress("Reading", done, len(sources))
                file = self._read(source) or file or _still_being_written(source)
            files[source.path] = file
        if self._follower:
            for path in self._follower.briefly_missing(self._files.keys() - files.keys()):
                files[path] = self._files[path]
        return files

    def _may_have_changed(self, file: _LoadedFile, source: Source) -> bool:
        return file.source != source or (self._follower is not None and self._follower.is_waiting(source))

    def _read(self, source: Source) -> _LoadedFile | None:
        """Answer None while the follower waits for the file."""
        for _ in range(_ATTEMPTS):
            source = source.as_it_is_now()
            file = self._read_once(source)
            if file or source.is_current():
                return file
        return None

    def _read_once(self, source: Source) -> _LoadedFile | None:
        try:
            data = self._follower.read(source) if self._follower else source.read()
        except (InputError, OSError, MemoryError) as error:
            file = _LoadedFile.from_error(source, error)
        else:
            if data is None:
                return None
            file = _LoadedFile.from_bytes(source, data, self.settings.reading, self._reader)
        is_accepted = self._follower is None or self._follower.accepts(source, file.has_prices)
        return file if is_accepted else None


def require_usable(dataset: Dataset, paths: Sequence[Path]) -> Dataset:
    """Return the dataset if any series is long enough to filter, or else raise an InputError that says why not."""
    if any(series.is_usable for series in dataset.series):
        return dataset
    complaint = f"{', '.join(map(str, paths))}: no usable series"
    if dataset.notes:
        first, *others = dataset.notes
        more = f" ({counted(len(others), 'more note')}: volcp check)" if others else ""
        raise InputError(f"{complaint}. {first}{more}")
    if dataset.exports:
        raise InputError(f"{complaint}. {dataset.exports[0]} is one of volcp's own exports, not prices")
    require_files(paths)
    raise InputError(complaint)


def _still_being_written(source: Source) -> _LoadedFile:
    return _LoadedFile.from_error(source, InputError("it is still being written"))


def _require_named_columns(headers: list[TextRow], reading: Reading) -> None:
    """A column that only some files lack gets a note. One that all lack is misspelt."""
    for flag, name in reading.named_columns.items():
        if headers and all(find_column(header, name) is None for header in headers):
            headings = {heading for header in headers for heading in header if heading}
            raise InputError(f"{flag}: no file has a column {quoted(name)}{suggestion(name, headings)}")


def _contents_of(files: Collection[_LoadedFile], reading: Reading, reader: CachedReader) -> list[FileContent]:
    """A file too short to show its date order follows those in its folder that have its header, if they agree."""
    proven: defaultdict[tuple[Path, HeaderWords], set[DateOrder]] = defaultdict(set)
    for file in files:
        for header, order in file.content.proven_date_orders.items():
            proven[file.source.path.parent, header].add(order)
    contents = []
    for file in files:
        headers = file.content.lacking_date_order
        orders = {order for header in headers for order in proven[file.source.path.parent, header]}
        contents.append(file.content_in_order(orders.pop(), reading, reader) if len(orders) == 1 else file.content)
    return contents


def _read_or_skip(source: Source, data: bytes, reading: Reading, reader: CachedReader) -> FileContent:
    try:
        return reader.read(source, data, reading)
    except Exception as error:  # bad input has its note by now, but even a bug must not stop the other files
        return _skipped_content(source.file, error)


def _skipped_content(file: str, error: Exception) -> FileContent:
    reason = printable(explain(error))
    is_fault_of_machine = isinstance(error, EXPECTED_ERRORS) and not isinstance(error, InputError)
    return FileContent(notes=[skipped_file(file, f"it cannot be read: {reason}" if is_fault_of_machine else reason)])
