import gzip

import pytest

from tests.support.prices import GOOD, load, write_files, zipped
from volcp_tui.errors import InputError
from volcp_tui.prices import limits


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("FILE_BYTES", GOOD * 9),
        ("FILE_BYTES", gzip.compress(GOOD.encode() * 99)),
        ("ARCHIVE_BYTES", zipped(GOOD * 99)),
        ("PACKING_GRACE_BYTES", gzip.compress(b"1" * 10**6)),
        ("LINE_BYTES", GOOD + "1" * 500),
        ("TICKERS", "Date," + ",".join(f"T{n}" for n in range(201)) + "\n2024-01-02" + ",1" * 201),
    ],
    ids=range(6),
)
def test_limits(tmp_path, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 200)
    assert "limit of" in load(write_files(tmp_path, {"x.csv": content})).skipped[0].message


@pytest.mark.parametrize("limit", ["FILE_BYTES", "LINE_BYTES"])
def test_the_labels_file_has_the_same_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 200)
    write_files(tmp_path, {"x.csv": GOOD, "names.csv": "X," + "long " * 100})
    with pytest.raises(InputError, match=r"names\.csv: .* than the limit of"):
        load(tmp_path, labels=tmp_path / "names.csv")
