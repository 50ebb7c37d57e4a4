"""Unpacking gzip and zip files, within the size limits."""

import gzip
import io
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO
from zipfile import ZipFile, ZipInfo

from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.files.formats import has_data_suffix, is_passed_over
from volcp_tui.prices.files.libraries import blaming_the_file

_ENCRYPTED_FLAG = 0x1


def gunzip(data: bytes) -> bytes:
    unpacked = io.BytesIO()
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        while True:
            with blaming_the_file():
                chunk = stream.read(limits.MEBIBYTE)
            if not chunk:
                return unpacked.getvalue()
            unpacked.write(chunk)
            limits.check_unpacked_size(len(data), unpacked.tell(), limits.FILE_BYTES)


class ZipArchive:
    def __init__(self, data: bytes) -> None:
        with blaming_the_file():
            self._zip = ZipFile(io.BytesIO(data))
        self._packed_size = len(data)
        files = [member for member in self._zip.infolist() if not member.filename.endswith("/")]
        self.members = sorted(files, key=lambda member: member.filename)

    def holds(self, name: str) -> bool:
        return any(member.filename == name for member in self.members)

    def check_size(self, limit: int) -> None:
        unpacked_size = sum(member.file_size for member in self.members)
        limits.check_unpacked_size(self._packed_size, unpacked_size, limit)

    def data_members(self) -> list[ZipInfo]:
        """List the members that would be read if they lay in a folder."""
        members = [member for member in self.members if _may_hold_prices(member.filename)]
        if len(members) > limits.FILES:
            raise InputError(f"the archive holds more than {limits.FILES:,} files")
        return members

    def read(self, member: ZipInfo) -> bytes:
        limits.check_unpacked_size(member.compress_size, member.file_size, limits.FILE_BYTES)
        return self.read_start(member, member.file_size + 1)  # reading past the end has the checksum tested

    def read_start(self, member: ZipInfo, size: int) -> bytes:
        with self._open(member) as stream, blaming_the_file():
            return stream.read(size)

    def read_in_pieces(self, member: ZipInfo) -> Iterator[bytes]:
        with self._open(member) as stream:
            while True:
                with blaming_the_file():
                    piece = stream.read(limits.MEBIBYTE)
                if not piece:
                    return
                yield piece

    def _open(self, member: ZipInfo) -> IO[bytes]:
        if member.flag_bits & _ENCRYPTED_FLAG:
            raise InputError("it is encrypted")
        with blaming_the_file():
            return self._zip.open(member)


def _may_hold_prices(name: str) -> bool:
    path = PurePosixPath(name)
    is_in_hidden_folder = any(is_passed_over(folder, is_folder=True) for folder in path.parent.parts)
    return has_data_suffix(name) and not is_in_hidden_folder and not is_passed_over(path.name, is_folder=False)
