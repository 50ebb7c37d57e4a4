"""Sizes past which input is refused. docs/input.md lists them."""

from volcp_tui.errors import InputError

MEBIBYTE = 1 << 20
FILE_BYTES = 1024 * MEBIBYTE
"""For a file on disk, and for each file once unpacked."""
ARCHIVE_BYTES = 8192 * MEBIBYTE
PACKING_RATIO = 200
"""Prices pack about 4 to 1. Checked once a file unpacks to more than PACKING_GRACE_BYTES."""
PACKING_GRACE_BYTES = 64 * MEBIBYTE
LINE_BYTES = 4 * MEBIBYTE
CELLS = 200_000_000
"""For a sheet or a Parquet file."""
TICKERS = 50_000
FILES = 200_000
TICKER_CHARACTERS = 80


def check_ticker_count(count: int) -> None:
    if count > TICKERS:
        raise InputError(f"{count:,} tickers are more than the limit of {TICKERS:,}")
