"""Archives and workbooks are opened, and what volcp wrote is never read as prices."""

import gzip
import os
from pathlib import Path

import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.platforms import posix_only
from tests.support.prices import GOOD, contents, load, load_text, table, write_files, zipped
from volcp_tui import Replay
from volcp_tui.errors import InputError
from volcp_tui.prices.files import binary
from volcp_tui.prices.loader import Loader
from volcp_tui.settings.values import Settings


@posix_only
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
    monkeypatch.setattr(binary, "find_spec", lambda _: None)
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


RELEASED = sorted((Path(__file__).parents[2] / "promises/release_1_0/outputs").iterdir())

DISGUISES = {
    "as csv": lambda name, data: {"out.csv": data},
    "as json": lambda name, data: {"out.json": data},
    "as xls": lambda name, data: {"out.xls": data},
    "marked": lambda name, data: {"out.txt": data.decode().replace("\n", "\r\n").encode("utf-8-sig")},
    "utf-16": lambda name, data: {"out.txt": data.decode().encode("utf-16")},
    "gzipped": lambda name, data: {f"{name}.gz": gzip.compress(data)},
    "zipped": lambda name, data: {"out.zip": zipped(data, name)},
    "zipped as the app names it": lambda name, data: {"out.zip": zipped(data, f"volcp-{name}")},
}


def assert_only_x_is_input(folder):
    loader = Loader([write_files(folder, {"x.csv": GOOD})], Settings())
    dataset = loader.load()
    assert (list(contents(dataset)), dataset.notes) == (["X"], ())
    assert loader.input_files() == [folder / "x.csv"]


@pytest.mark.parametrize("disguise", DISGUISES)
def test_every_export_of_the_first_release_is_passed_over(tmp_path, disguise):
    assert RELEASED
    for export in RELEASED:
        files = DISGUISES[disguise](export.name, export.read_bytes())
        assert_only_x_is_input(write_files(tmp_path / export.name, files))


@pytest.mark.parametrize("export", [path for path in RELEASED if path.suffix == ".csv"], ids=lambda path: path.name)
def test_an_export_that_a_spreadsheet_saved_again_is_passed_over(tmp_path, export):
    frame = pd.read_csv(export)
    frame.to_csv(tmp_path / "semicolons.csv", sep=";", decimal=",", index=False)
    frame.to_excel(tmp_path / "book.xlsx", index=False)
    assert_only_x_is_input(tmp_path)


@pytest.mark.parametrize(
    "command",
    [
        *(f"{command} --format {style}" for command in ("snapshot", "events") for style in ("csv", "json", "table")),
        *(f"{command} --format {style}" for command in ("check", "score") for style in ("json", "table")),
        *(f"changes --since 2019 --format {style}" for style in ("csv", "json", "table", "markdown")),
        *(f"regimes --format {style}" for style in ("csv", "json", "table")),
        "distances",
        "history --tickers A00",
    ],
)
@pytest.mark.many_cases
def test_a_second_run_replaces_the_export_of_the_first(folder, command):
    name, *flags = command.split()
    before = contents(load(folder))
    for _ in range(2):
        result = volcp(name, *flags, folder, "--output", folder / "out.csv")
        assert result.code == 0, result.err
    assert volcp("check", "--strict", folder).code == 0
    assert contents(load(folder)) == before


def test_an_export_is_known_whatever_encoding_is_given_for_the_prices(tmp_path):
    write_files(tmp_path, {"x.csv": GOOD.encode("utf-16-le"), "out.csv": RELEASED[0].read_bytes()})
    assert load(tmp_path, encoding="utf-16-le").notes == ()


def test_an_export_alone_is_refused_as_one(tmp_path):
    for export in RELEASED:
        with pytest.raises(InputError, match=f"{export.name} is one of volcp's own exports"):
            Replay.from_path(export)


def test_the_users_own_json_is_skipped_and_is_input(tmp_path):
    loader = Loader([write_files(tmp_path, {"own.json": '{"date": "2024-01-02", "close": 10}'})], Settings())
    assert "does not read .json" in loader.load().skipped[0].message
    assert loader.input_files() == [tmp_path / "own.json"]


@pytest.mark.parametrize(
    ("text", "tickers"),
    [
        (table(prices=["A,7,10", "A,8,11", "A,9,12"], header="date,ticker,age,close"), ["A"]),
        (table(prices=["1,2,3"] * 3, header="date,share,active,rose"), ["active", "rose", "share"]),
        ("ticker,2024-01-15,2024-01-16,2024-01-17\nA,10,11,12\nB,20,21,22\n", ["A", "B"]),
    ],
)
def test_prices_under_similar_headings_are_read(tmp_path, text, tickers):
    assert list(contents(load_text(tmp_path, text))) == tickers
