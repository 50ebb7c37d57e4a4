import gzip
import os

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
