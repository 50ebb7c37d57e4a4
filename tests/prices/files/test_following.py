"""The loader under --follow, on a clock that the test moves."""

from pathlib import Path

import pytest

from tests.support.prices import contents, load, write_files
from volcp_tui.prices.files.following import FileFollower
from volcp_tui.prices.loader import Loader
from volcp_tui.settings.values import Settings

OLD = "Date,Adj Close\n2024-01-02,101.5\n2024-01-03,102.25\n2024-01-04,103\n"
NEW = OLD + "2024-01-05,104.75\n"


class Follower:
    def __init__(self, folder):
        self.now, self.folder = 0.0, write_files(folder, {"a.csv": OLD, "b.csv": OLD})
        self.loader = Loader([folder], Settings(), FileFollower(clock=lambda: self.now))
        self.first = self.loader.load()

    def after(self, seconds, **files):
        write_files(self.folder, {f"{name}.csv": text for name, text in files.items()})
        self.loader.refresh()
        self.now += seconds
        return contents(self.loader.load())


@pytest.fixture
def follower(tmp_path):
    return Follower(tmp_path)


def test_new_rows_come_at_once_and_other_tickers_keep_their_series(follower):
    assert not follower.loader.refresh()
    assert follower.after(0, a=NEW) == contents(load(follower.folder))
    assert follower.loader.dataset().series[1] is follower.first.series[1]


def test_a_half_written_line_is_never_a_price(follower):
    for stop in range(len(OLD) + 1, len(NEW)):
        assert follower.after(100, a=NEW[:stop]) == contents(follower.first)
    assert follower.after(0, a=NEW)["A"]["2024-01-05"] == 104.75


def test_a_file_caught_in_a_rewrite_is_waited_for(follower):
    rewritten = NEW.replace(",10", ",9")
    for stop in range(len(OLD) - 4):
        assert follower.after(0.5, a=rewritten[:stop]) == contents(follower.first)
    assert follower.after(10, a="") == contents(follower.first)
    assert follower.after(0, a=rewritten) == contents(load(follower.folder))


def test_whatever_lasts_ends_equal_to_a_fresh_start(follower):
    (follower.folder / "b.csv").unlink()
    assert "B" in follower.after(0.5)
    for seconds, files in (
        (2, {}),
        (2, {"c": NEW[:-1]}),
        (2, {"c": NEW + "2024-01-08,105.5"}),
        (2, {"a": OLD[:-15]}),
        (31, {"a": ""}),
    ):
        assert follower.after(seconds, **files) == contents(load(follower.folder))


DAY_FIRST = "Date,Adj Close\n13/02/2024,20\n14/02/2024,21\n15/02/2024,22\n"
UNCLEAR = "Date,Adj Close\n01/03/2024,150.25\n"


def test_a_file_that_borrows_its_date_order_waits_for_a_whole_line(follower):
    assert follower.after(0, c=DAY_FIRST, d=UNCLEAR)["D"] == {"2024-03-01": 150.25}
    assert follower.after(100, d=UNCLEAR + "04/03/2024,15")["D"] == {"2024-03-01": 150.25}
    assert follower.after(10, d="")["D"] == {"2024-03-01": 150.25}
    assert follower.after(0, d=UNCLEAR + "04/03/2024,151\n")["D"] == {"2024-03-01": 150.25, "2024-03-04": 151}


def test_a_file_that_borrows_its_date_order_is_not_read_again_for_each_dataset(follower):
    follower.after(0, c=DAY_FIRST, d=UNCLEAR)
    before = follower.loader.dataset()
    (follower.folder / "d.csv").unlink()
    after = follower.loader.dataset()
    assert after.series[-1] is before.series[-1]
    assert after.notes == before.notes


FOLLOWERS = {"command": lambda: None, "app": lambda: FileFollower(rest_seconds=0), "app that follows": FileFollower}


@pytest.mark.parametrize("use", FOLLOWERS)
def test_a_file_that_changes_between_discovery_and_reading_is_read_as_it_now_is(tmp_path, use):
    loader = Loader([write_files(tmp_path, {"a.csv": OLD})], Settings(), FOLLOWERS[use]())
    dataset = loader.load(lambda *_: write_files(tmp_path, {"a.csv": NEW}))
    assert contents(dataset)["A"]["2024-01-05"] == 104.75


@pytest.mark.parametrize("use", FOLLOWERS)
def test_a_file_that_is_deleted_between_discovery_and_reading_gets_a_note(tmp_path, use):
    loader = Loader([write_files(tmp_path, {"a.csv": OLD})], Settings(), FOLLOWERS[use]())
    dataset = loader.load(lambda *_: (tmp_path / "a.csv").unlink())
    assert "no such file" in dataset.skipped[0].message


@pytest.mark.parametrize("use", ["app", "app that follows"])
def test_a_file_that_changes_during_every_reading_gets_a_note_until_it_rests(tmp_path, monkeypatch, use):
    open_file = Path.open

    def open_while_it_grows(path, *args, **kwargs):
        with open_file(path, "a") as stream:
            stream.write("\n")
        return open_file(path, *args, **kwargs)

    loader = Loader([write_files(tmp_path, {"a.csv": OLD})], Settings(), FOLLOWERS[use]())
    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", open_while_it_grows)
        assert "being written" in loader.load().skipped[0].message
        assert loader.input_files() == [tmp_path / "a.csv"]
        assert not loader.refresh()
    assert loader.refresh()
    assert (list(contents(loader.dataset())), loader.dataset().notes) == (["A"], ())
