"""A list may be no larger once it is unpacked than it may be on disk."""

import gzip
import io
import zipfile

import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.prices import GOOD, write_files, zipped

ROW = b"X,1\n"
LARGE = b"ticker,value\n" + ROW * (1 << 22)


def in_two_members():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("a.csv.gz", "b.csv.gz"):
            archive.writestr(name, gzip.compress(LARGE[: 9 << 20]))
    return buffer.getvalue()


def saved(frame, method):
    getattr(frame, method)(buffer := io.BytesIO(), index=False)
    return buffer.getvalue()


PACKINGS = {
    "gzip": lambda: gzip.compress(LARGE),
    "gzip twice": lambda: gzip.compress(gzip.compress(LARGE)),
    "zip": lambda: zipped(LARGE),
    "gzips in a zip": in_two_members,
    "workbook": lambda: saved(pd.DataFrame({"ticker": ["X"] * 600, "name": "n" * 30_000}), "to_excel"),
    "parquet": lambda: saved(pd.DataFrame({"ticker": "X", "value": [1] * 1_100_000}), "to_parquet"),
}


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.many_cases
def test_it_is_refused_by_name(tmp_path, packing):
    write_files(tmp_path, {"prices/X.csv": GOOD, "list.bin": PACKINGS[packing]()})
    for command, flag in (("risk", "--holdings"), ("changes", "--watch"), ("check", "--labels")):
        result = volcp(command, tmp_path / "prices", flag, tmp_path / "list.bin")
        assert result.code == 2
        assert "list.bin: it unpacks to more than the limit of 16 MiB" in result.err
