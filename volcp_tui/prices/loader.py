"""Paths to a dataset, rereading only the files that changed since the last time."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from volcp_tui.errors import InputError, cause, suggestion
from volcp_tui.prices.assemble.dataset import Assembler
from volcp_tui.prices.extract.file_reader import FileContent, read_file
from volcp_tui.prices.files.discovery import Source, discover, require_files, version_of
from volcp_tui.prices.files.following import FileFollower
from volcp_tui.prices.layout.structure import find_column
from volcp_tui.prices.notes import Note, NoteKind, skipped_file
from volcp_tui.prices.series import Dataset
from volcp_tui.progress import Progress, silent
from volcp_tui.settings.values import Reading, Settings
from volcp_tui.text import counted, quoted


class Loader:
    def __init__(self, paths: Sequence[Path], settings: Settings, follower: FileFollower | None = None) -> None:
        """With `follower`, files that are still being written are waited for."""
        self.paths, self.settings = list(paths), settings
        self._follower = follower
        self._files: dict[Path, tuple[Source, FileContent]] = {}
        self._labels: object = None
        self._assembler = Assembler()

    def load(self, progress: Progress = silent) -> Dataset:
        self.refresh(progress)
        return self.dataset()

    def refresh(self, progress: Progress = silent) -> bool:
        """Read what is new or changed, and say whether anything was."""
        sources = discover(self.paths, self.settings.reading.labels)
        known, files = self._files, {}
        for done, source in enumerate(sources):
            entry = known.get(source.path)
            if entry is None or entry[0] != source or (self._follower and self._follower.is_waiting(source)):
                progress("Reading", done, len(sources))
                if (content := self._read(source, self.settings.reading)) is not None:
                    entry = source, content
            if entry:
                files[source.path] = entry
        if self._follower:
            files |= {path: known[path] for path in self._follower.briefly_missing(known.keys() - files.keys())}
        self._files = files
        labels = self.settings.reading.labels
        labels_before, self._labels = self._labels, labels and version_of(labels)
        return (
            self._labels != labels_before
            or files.keys() != known.keys()
            or any(files[path] is not known[path] for path in files)
        )

    def _read(self, source: Source, reading: Reading) -> FileContent | None:
        """None while a followed file is being written."""
        try:
            data: bytes | None = self._follower.read(source) if self._follower else source.read()
            content = None if data is None else read_file(source.file, data, reading)
        except Exception as error:  # whatever one file does, the rest are read
            content = FileContent(
                notes=[
                    skipped_file(
                        source.file, error if isinstance(error, InputError) else f"it cannot be read: {cause(error)}"
                    )
                ]
            )
        if self._follower and content and not self._follower.accepts(source, has_prices=bool(content.series)):
            return None
        return content

    def unfinished_files(self) -> list[str]:
        return [
            source.file for source, _ in self._files.values() if self._follower and self._follower.is_unfinished(source)
        ]

    def input_files(self) -> list[Path]:
        """Those that were read or skipped, but not those passed over."""
        return [path for path, (_, content) in self._files.items() if content.series or content.notes]

    def dataset(self) -> Dataset:
        contents = self._with_borrowed_date_orders()
        headers = [header for content in contents for header in content.headers]
        for flag, name in self.settings.reading.named_columns.items():
            if headers and all(find_column(header, name) is None for header in headers):
                known = {cell for header in headers for cell in header if cell}
                raise InputError(f"{flag}: no file has a column {quoted(name)}{suggestion(name, known)}")
        notes = [note for content in contents for note in content.notes]
        dataset = self._assembler.build((raw for content in contents for raw in content.series), notes, self.settings)
        return replace(dataset, exports=tuple(file for content in contents for file in content.exports))

    def _with_borrowed_date_orders(self) -> list[FileContent]:
        """A file too short to show whether it is day-first follows its neighbours of the same header, if they agree."""
        proven: defaultdict[tuple[Path, tuple[str, ...]], set[str]] = defaultdict(set)
        for source, content in self._files.values():
            for header, order in content.proven_date_orders.items():
                if order:
                    proven[source.path.parent, header].add(order)
        contents = []
        for source, content in self._files.values():
            unsettled = content.lacking_date_order
            orders = {order for header in unsettled for order in proven[source.path.parent, header]}
            if len(orders) == 1:
                reading = replace(self.settings.reading, date_format=orders.pop())
                try:
                    content = read_file(source.file, source.read(), reading)
                except (OSError, InputError) as error:
                    content = FileContent(
                        notes=[
                            skipped_file(
                                source.file,
                                error if isinstance(error, InputError) else f"it cannot be read: {cause(error)}",
                            )
                        ]
                    )
                message = f"dates read as {reading.date_format}, like those of its neighbours; see --date-format"
                content.notes.append(Note(NoteKind.ASSUMED, message, source.file))
            contents.append(content)
        return contents


def require_usable(dataset: Dataset, paths: Sequence[Path]) -> Dataset:
    if any(series.is_usable for series in dataset.series):
        return dataset
    place = ", ".join(map(str, paths))
    if dataset.exports and not dataset.notes:
        raise InputError(f"{place}: no usable series. {dataset.exports[0]} is one of volcp's own exports, not prices")
    if not dataset.notes:
        require_files(paths)
        raise InputError(f"{place}: no usable series")
    others = len(dataset.notes) - 1
    more = f" ({counted(others, 'more note')}: volcp check)" if others else ""
    raise InputError(f"{place}: no usable series. {dataset.notes[0]}{more}")
