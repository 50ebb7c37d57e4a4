"""Sizes past which input is refused. docs/input.md lists them."""

from volcp_tui.errors import InputError

MEBIBYTE = 1 << 20
FILE_BYTES = 1024 * MEBIBYTE  # on disk, and once unpacked
ARCHIVE_BYTES = 8192 * MEBIBYTE
PACKING_RATIO = 200  # prices pack about 4 to 1
PACKING_GRACE_BYTES = 64 * MEBIBYTE  # below this, any ratio will do
LIST_BYTES = 16 * MEBIBYTE  # holdings, a watchlist or labels, once unpacked
LINE_BYTES = 4 * MEBIBYTE
PARQUET_CELLS = 200_000_000
WORKBOOK_CELLS = 100_000_000  # calamine stops there, in some versions and formats
CELLS_PER_FILLED_CELL = 50  # a workbook's blank cells take memory too, but a table of short-lived tickers needs many
SPARE_CELLS = 2_000_000  # what a workbook may span beyond that
TICKERS = 50_000
FILES = 200_000
TICKER_CHARACTERS = 80


def in_mebibytes(size: int) -> str:
    return f"{size // MEBIBYTE:,} MiB"


def check_file_size(size: int) -> None:
    if size > FILE_BYTES:
        raise InputError(f"it is larger than the limit of {in_mebibytes(FILE_BYTES)}")


def check_unpacked_size(packed: int, unpacked: int, limit: int) -> None:
    if unpacked > limit:
        raise InputError(f"it unpacks to more than the limit of {in_mebibytes(limit)}")
    if unpacked > max(PACKING_GRACE_BYTES, PACKING_RATIO * packed):
        raise InputError(f"it unpacks to more than the limit of {PACKING_RATIO} times its size")


def check_cell_count(count: int, limit: int) -> None:
    if count > limit:
        raise InputError(f"it has more cells than the limit of {limit:,}")


def check_ticker_count(count: int) -> None:
    if count > TICKERS:
        raise InputError(f"{count:,} tickers are more than the limit of {TICKERS:,}")
