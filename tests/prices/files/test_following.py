"""The loader under --follow, on a clock that the test moves."""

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
