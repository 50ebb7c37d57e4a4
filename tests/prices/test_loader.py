import gzip
import io
import pickle
import random

import pandas as pd
import pytest

from tests.support.dialects import damaged
from tests.support.prices import GOOD, contents, load, load_text, table, write_files, zipped
from volcp_tui.support.bugs import log_path


def fail(*args, **kwargs):
    raise ZeroDivisionError("planted")


def workbook():
    buffer = io.BytesIO()
    pd.read_csv(io.StringIO(GOOD)).to_excel(buffer, index=False)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("function", "content"),
    [
        ("extract.file_reader.find_layout", GOOD),
        ("files.containers.text_table", GOOD),
        ("files.containers.text_table", gzip.compress(GOOD.encode())),
        ("files.containers.text_table", zipped(GOOD)),
        ("files.binary.stored_cell", workbook()),
    ],
    ids=["layout", "text", "gzip", "zip", "xlsx"],
)
def test_a_bug_is_logged_and_not_blamed_on_the_file(tmp_path, monkeypatch, function, content):
    monkeypatch.setattr(f"volcp_tui.prices.{function}", fail)
    (note,) = load_text(tmp_path, content).notes
    assert note.message.endswith(f"(a bug in volcp; the traceback is in {log_path()})")
    assert 'raise ZeroDivisionError("planted")' in log_path().read_text()


def test_a_damaged_container_is_no_bug(tmp_path):
    rng = random.Random(0)
    parquet = pd.read_csv(io.StringIO(GOOD)).to_parquet()
    for number, data in enumerate([gzip.compress(GOOD.encode(), mtime=0), zipped(GOOD), workbook(), parquet] * 25):
        write_files(tmp_path, {f"{number}.csv": damaged(rng, data)})
    assert any("it cannot be read" in note.message for note in load(tmp_path).skipped)
    assert not log_path().exists()


def test_a_dataset_survives_pickling(tmp_path):
    dataset = load_text(tmp_path, table(prices=["10", "0", "40"]))
    copy = pickle.loads(pickle.dumps(dataset))
    assert (contents(copy), copy.notes) == ({"X": {"2024-01-15": 10, "2024-01-17": 40}}, dataset.notes)
