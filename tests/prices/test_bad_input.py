import gzip
import io
import os
import zipfile

import pytest

from tests.support.prices import contents, load, write_files
from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.files import libraries

GOOD = "Date,Adj Close\n2024-01-02,10\n2024-01-03,10.1\n2024-01-04,10.2\n"


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("x.csv", content)
    return buffer.getvalue()


def test_bad_files_are_each_named_and_never_stop_the_rest(tmp_path):
    bad = {
        "empty.csv": "",
        "header.csv": "Date,Close\n",
        "binary.csv": bytes(range(256)),
        "cut.csv.gz": gzip.compress(GOOD.encode())[:-9],
        "cut.zip": zipped(GOOD)[:40],
        "fake.parquet": "PAR1 and no more",
        "old.xls": "anything",
        "prose.txt": "Dear diary,\nno prices\ntoday.\n",
    }
    write_files(tmp_path, bad | {"good.csv": GOOD})
    os.mkfifo(tmp_path / "pipe.csv")
    (tmp_path / "self.csv").symlink_to("self.csv")
    (tmp_path / "loop").symlink_to(tmp_path)
    dataset = load(tmp_path)
    assert list(contents(dataset)) == ["GOOD"]
    assert sorted(note.file for note in dataset.skipped) == sorted([*bad, "pipe.csv", "self.csv"])


def test_what_is_not_prices_is_passed_over(tmp_path):
    others = [".hidden.csv", ".git/x.csv", "~$book.xlsx", "README.txt", "volcp.toml", "volcp-snapshot.csv", "plot.py"]
    write_files(
        tmp_path, dict.fromkeys(others, "#") | {"x.csv": GOOD, "names.csv": "Symbol;Sector;Name\nx;Tech;Ex, Inc"}
    )
    dataset = load(tmp_path, tmp_path / "x.csv", labels=tmp_path / "names.csv")
    assert dataset.notes == ()
    assert (dataset.labels["X"].name, dataset.labels["X"].sector) == ("Ex, Inc", "Tech")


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


def test_a_missing_extra_gives_the_install_command(tmp_path, monkeypatch):
    monkeypatch.setattr(libraries, "find_spec", lambda _: None)
    assert "pip install pyarrow" in load(write_files(tmp_path, {"x.parquet": "PAR1"})).skipped[0].message


def test_control_characters_in_names_are_spelt_out(tmp_path):
    files = {"\x1b[31m.csv": GOOD, "wide.csv": GOOD.replace("Adj Close", "A\x1b]0;x\x07"), os.fsdecode(b"\xff.csv"): ""}
    dataset = load(write_files(tmp_path, files))
    assert list(contents(dataset)) == ["A\\x1b]0;x\\x07", "\\X1B[31M"]
    assert all(text.isprintable() for text in [*map(str, dataset.notes), *(one.file for one in dataset.series)])


def test_an_unknown_ticker_names_the_nearest(folder):
    assert list(contents(load(folder, tickers="b01,A00"))) == ["A00", "B01"]
    with pytest.raises(InputError, match="unknown ticker 'C033'; did you mean C03"):
        load(folder, tickers="C033")
