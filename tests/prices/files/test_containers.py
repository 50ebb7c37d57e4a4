import gzip
import os
from pathlib import Path

import pandas as pd
import pytest

from tests.support.prices import GOOD, contents, load, write_files, zipped
from volcp_tui.prices.files import libraries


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


def test_a_missing_extra_gives_the_install_command(tmp_path, monkeypatch):
    monkeypatch.setattr(libraries, "find_spec", lambda _: None)
    assert "pip install pyarrow" in load(write_files(tmp_path, {"x.parquet": "PAR1"})).skipped[0].message


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
def test_stored_numbers_and_dates_are_not_open_to_another_reading(tmp_path, suffix):
    frame = pd.DataFrame(
        {"Date": pd.to_datetime(["2024-01-02", "2024-02-03", "2024-03-04"]), "Close": [1.234, 998, 1.5]}
    )
    save = frame.to_excel if suffix == "xlsx" else frame.to_parquet
    save(tmp_path / f"x.{suffix}", index=False)
    found = contents(load(tmp_path, decimal="comma", date_format="%Y-%d-%mT%H:%M:%S"))
    assert found == {"X": {"2024-01-02": 1.234, "2024-02-03": 998, "2024-03-04": 1.5}}


@pytest.mark.parametrize("suffix", ["xls", "xlsb", "ods"])
def test_other_spreadsheets_keep_their_types_too(suffix):
    found = contents(load(Path(__file__).parent / "workbooks" / f"typed.{suffix}", decimal="comma", date_format="mdy"))
    assert found == {"7203": {"2024-01-02": 1.234, "2024-02-03": 998, "2024-03-04": 1.5}}


def test_text_that_is_called_xls_is_read_as_text(tmp_path):
    assert list(contents(load(write_files(tmp_path, {"x.xls": GOOD.replace(",", "\t")})))) == ["X"]


def test_a_damaged_workbook_is_called_so(tmp_path):
    start = (Path(__file__).parent / "workbooks" / "typed.xls").read_bytes()[:600]
    assert "damaged" in load(write_files(tmp_path, {"x.xls": start})).skipped[0].message
