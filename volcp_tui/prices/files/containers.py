"""From a file's bytes to its tables, going by content rather than by extension."""

import gzip
import io
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath

from volcp_tui.errors import InputError, cause
from volcp_tui.prices import limits
from volcp_tui.prices.files.discovery import is_candidate, refuse_unsupported
from volcp_tui.prices.files.spreadsheets import parquet_table, xlsx_tables
from volcp_tui.prices.files.tables import Table, text_table
from volcp_tui.prices.layout.naming import stem
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.text import printable

_MAX_NESTING = 2


def open_tables(file: str, name: str, data: bytes, encoding: str | None, depth: int = 0) -> Iterator[Table | Note]:
    """Each table in the file, or a note for each part that cannot be opened."""
    try:
        is_packed = data.startswith((b"\x1f\x8b", b"PK\x03\x04", b"PK\x05\x06"))
        if is_packed and depth > _MAX_NESTING:
            raise InputError("archives are nested too deeply")
        if data.startswith(b"\x1f\x8b"):
            yield from open_tables(file, name, _gunzip(data), encoding, depth + 1)
        elif is_packed:
            yield from _unzip(file, name, data, encoding, depth)
        elif data.startswith(b"PAR1"):
            yield parquet_table(file, name, data)
        else:
            yield text_table(file, name, data, encoding)
    except Exception as error:  # each library has exceptions of its own for a damaged file
        yield skipped(file, error)


def skipped(file: str, error: Exception) -> Note:
    reason = str(error) if isinstance(error, InputError) else f"it cannot be read: {printable(cause(error))[:200]}"
    return Note(NoteKind.SKIPPED_FILE, f"skipped: {reason}", file)


def _refuse_oversize(packed: int, unpacked: int, limit: int) -> None:
    if unpacked > limit:
        raise InputError(f"it unpacks to more than the limit of {limit // limits.MEBIBYTE:,} MiB")
    if unpacked > max(limits.PACKING_GRACE_BYTES, limits.PACKING_RATIO * packed):
        raise InputError(f"it unpacks to more than the limit of {limits.PACKING_RATIO} times its size")


def _gunzip(data: bytes) -> bytes:
    unpacked = io.BytesIO()
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        while chunk := stream.read(limits.MEBIBYTE):
            unpacked.write(chunk)
            _refuse_oversize(len(data), unpacked.tell(), limits.FILE_BYTES)
    return unpacked.getvalue()


def _unzip(file: str, name: str, data: bytes, encoding: str | None, depth: int) -> Iterator[Table | Note]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = sorted(archive.infolist(), key=lambda member: member.filename)
    unpacked = sum(member.file_size for member in members)
    if "xl/workbook.xml" in archive.namelist():
        _refuse_oversize(len(data), unpacked, limits.FILE_BYTES)
        yield from xlsx_tables(file, name, data)
        return
    _refuse_oversize(len(data), unpacked, limits.ARCHIVE_BYTES)
    members = [member for member in members if not member.is_dir() and is_candidate(PurePosixPath(member.filename))]
    if not 0 < len(members) <= limits.FILES:
        raise InputError(f"the archive holds more than {limits.FILES:,} files" if members else "it holds no price file")
    for member in members:
        label = f"{file}/{printable(member.filename)}"
        try:
            refuse_unsupported(member.filename)
            if member.flag_bits & 1:
                raise InputError("it is encrypted")
            _refuse_oversize(member.compress_size, member.file_size, limits.FILE_BYTES)
            with archive.open(member) as stream:
                content = stream.read(member.file_size + 1)
        except Exception as error:
            yield skipped(label, error)
        else:
            yield from open_tables(label, f"{stem(name)}/{member.filename}", content, encoding, depth + 1)
