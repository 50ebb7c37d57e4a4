"""A file's bytes to its tables, going by content rather than by suffix.

volcp's own exports may lie among the prices under any name, and are passed over.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, islice
from posixpath import basename
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.files.binary import (
    ZipArchive,
    gunzip,
    gunzip_start,
    is_workbook,
    parquet_cell_count,
    parquet_table,
    workbook_tables,
)
from volcp_tui.prices.files.decoding import to_utf8
from volcp_tui.prices.files.delimited import text_table
from volcp_tui.prices.files.formats import (
    Format,
    format_of,
    is_unsupported,
    named_for_tickers,
    refuse_unsupported,
    stem,
)
from volcp_tui.prices.files.sheet_sizes import check_packed_sheets, check_xls_sheets
from volcp_tui.prices.files.table import Table
from volcp_tui.prices.notes import Note, skipped_file
from volcp_tui.support.signatures import TELLING_BYTES, is_export
from volcp_tui.support.text import printable

_DEEPEST_NESTING = 2
_BYTES_PER_CELL = 8


class Export(NamedTuple):
    """A file, or a part of one, that is passed over."""

    file: str


Part = Table | Export | Note


@dataclass(frozen=True)
class _Content:
    """The bytes of a file on disk or in an archive. `file` and `name` are as in Table."""

    file: str
    name: str
    data: bytes
    encoding: str | None
    depth: int = 0


def open_tables(file: str, name: str, data: bytes, encoding: str | None) -> Iterator[Part]:
    """Yield a table for each part of the file, unless that part is an export or is skipped with a note."""
    try:
        yield from _open(_Content(file, name, data, encoding))
    except InputError as error:
        yield skipped_file(file, error)


def open_small_tables(data: bytes, encoding: str | None, limit: int) -> list[Part]:
    """Refuse a file that is larger than `limit` once it is unpacked, before much time goes into it."""
    too_large = InputError(f"it unpacks to more than the limit of {limits.in_mebibytes(limit)}")
    if unpacked_size(data, limit) > limit:
        raise too_large
    parts = list(open_tables("", "", data, encoding))
    # A workbook stores a text or a row once, however often it repeats.
    rows = (row for part in parts if isinstance(part, Table) and part.text is None for row in part.text_rows())
    if any(size > limit for size in accumulate(sum(map(len, row)) + any(row) * len(row) for row in rows)):
        raise too_large
    return parts


def unpacked_size(data: bytes, limit: int, depth: int = 0) -> int:
    """Count the bytes that would be read, and stop soon after `limit`."""
    match format_of(data):
        case Format.GZIP if depth <= _DEEPEST_NESTING:
            start = gunzip_start(data, limit + 1)
            return len(start) if len(start) > limit else unpacked_size(start, limit, depth + 1)
        case Format.ZIP if depth <= _DEEPEST_NESTING:
            return _size_of_members(ZipArchive(data), limit, depth + 1)
        case Format.PARQUET:
            return _BYTES_PER_CELL * parquet_cell_count(data)
    return len(data)


def _size_of_members(archive: ZipArchive, limit: int, depth: int) -> int:
    if is_workbook(archive):
        return sum(member.file_size for member in archive.members)
    total = 0
    for member in archive.data_members():
        room = limit - total
        if member.file_size > room:
            return total + member.file_size
        total += max(member.file_size, unpacked_size(archive.read(member), room, depth))
    return total


def _open(content: _Content) -> Iterator[Part]:
    # An export may have any suffix, and is UTF-8 whatever encoding was given for the prices.
    if (is_unsupported(content.name) or content.encoding) and _starts_as_export(content.data):
        yield Export(content.file)
        return
    refuse_unsupported(content.name)
    match format_of(content.data):
        case Format.GZIP | Format.ZIP if content.depth > _DEEPEST_NESTING:
            raise InputError("archives are nested too deeply")
        case Format.GZIP:
            yield from _open(replace(content, data=gunzip(content.data), depth=content.depth + 1))
        case Format.ZIP:
            yield from _open_zip(content)
        case Format.XLS:
            check_xls_sheets(content.data)
            yield from _open_workbook(content)
        case Format.PARQUET:
            yield _unless_export(parquet_table(content.file, content.name, content.data))
        case Format.TEXT:
            yield _open_text(content)


def _open_text(content: _Content) -> Part:
    decoded = to_utf8(content.data, content.encoding)
    if is_export(decoded.text):
        return Export(content.file)
    table = text_table(content.file, content.name, decoded)
    was_unwrapped = table.text != decoded.text
    return _unless_export(table) if was_unwrapped else table


def _unless_export(table: Table) -> Part:
    return Export(table.file) if _is_resaved_export(table) else table


def _open_workbook(content: _Content) -> Iterator[Part]:
    return map(_unless_export, workbook_tables(content.file, content.name, content.data))


def _open_zip(content: _Content) -> Iterator[Part]:
    archive = ZipArchive(content.data)
    if is_workbook(archive):
        archive.check_size(limits.FILE_BYTES)
        check_packed_sheets(archive)
        yield from _open_workbook(content)
    else:
        archive.check_size(limits.ARCHIVE_BYTES)
        yield from _open_members(archive, content)


def _open_members(archive: ZipArchive, outer: _Content) -> Iterator[Part]:
    members = archive.data_members()
    if not members:
        if not _holds_only_exports(archive):
            raise InputError("it holds no price file")
        yield Export(outer.file)
    named = named_for_tickers(member.filename for member in members)
    for member in members:
        file = f"{outer.file}/{printable(member.filename)}"
        name = basename(member.filename) if member.filename in named else f"{stem(outer.name)}/{member.filename}"
        try:
            data = archive.read_start(member, TELLING_BYTES) if is_unsupported(name) else archive.read(member)
            yield from _open(_Content(file, name, data, outer.encoding, outer.depth + 1))
        except InputError as error:
            yield skipped_file(file, error)


def _holds_only_exports(archive: ZipArchive) -> bool:
    starts = (archive.read_start(member, TELLING_BYTES) for member in archive.members)
    return bool(archive.members) and all(map(_starts_as_export, starts))


def _starts_as_export(data: bytes) -> bool:
    """Judge bytes that may be in any encoding, or no text at all."""
    try:
        return is_export(to_utf8(data[:TELLING_BYTES], given_encoding=None).text)
    except InputError:
        return False


def _is_resaved_export(table: Table) -> bool:
    """A spreadsheet may have made a workbook of an export, or put each of its lines in quotes."""
    if table.text is not None:
        return is_export(table.text)
    lines = [",".join(row) for row in islice(table.text_rows(), 2)]
    return is_export("\n".join(lines).encode(errors="replace"))
