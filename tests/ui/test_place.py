"""The watchlist, and opening where the user left off."""

import json

import pytest

from tests.support.app import listed, running
from tests.support.prices import write_directory, write_files
from tests.support.terminal import VOLCP, Terminal
from volcp_tui.ui.place import Place, PlaceFile


def where(user):
    return user.shown.market.model.name, user.app.main_screen.status.view_name, user.state.selected, user.date


async def leave_off(folder):
    async with running(folder, fresh=False) as user:
        await user.press(*"/b02", "enter", "escape", "*", "W", "m", *"g2021-03-01", "enter", "2")


@pytest.mark.slow
async def test_the_next_launch_opens_where_the_last_one_ended(folder):
    await leave_off(folder)
    async with running(folder, fresh=False) as user:
        assert where(user) == ("robust", "ticker", "B02", "2021-03-01")
        assert user.shown.settings.preset == "analyst"
        await user.press("1")
        assert (listed(user), "*B02" in user.text) == (["B02"], True)
        await user.press("W")
        assert len(listed(user)) == 12


@pytest.mark.slow
async def test_flags_win_and_the_stars_outlast_them_and_a_fresh_start(folder):
    await leave_off(folder)
    async with running(folder, fresh=False, b=1e-4, date="2020-06-01", watch="A00,NONE") as user:
        assert where(user) == ("paper", "ticker", "A00", "2020-06-01")
        assert (listed(user), "unknown ticker 'NONE'" in user.messages) == (["A00"], True)
    async with running(folder, fresh=True) as user:
        assert (user.app.main_screen.status.view_name, user.date, user.state.picks.watched) == (
            "overview",
            "2021-07-13",
            set(),
        )
    async with running(folder, fresh=False) as user:
        assert user.state.picks.watched == {"B02"}


async def test_left_on_the_last_date_it_opens_on_the_newest(tmp_path, prices):
    write_files(tmp_path, {"volcp.toml": 'date = "2020-06-01"'})
    async with running(write_directory(tmp_path, prices[:300]), fresh=False) as user:
        await user.press(*"gend", "enter")
    async with running(write_directory(tmp_path, prices), fresh=False) as user:
        assert user.date == "2021-07-13"


async def test_a_settings_file_that_was_edited_since_wins(folder):
    async with running(folder, fresh=False) as user:
        await user.press(*"/c00", "enter", "*")
    write_files(folder, {"volcp.toml": 'model = "robust"\nwatch = ["A00"]'})
    async with running(folder, fresh=False) as user:
        assert (user.shown.market.model.name, sorted(listed(user))) == ("robust", ["A00", "C00"])


@pytest.mark.parametrize(
    "content",
    [
        b"\xff{",
        b'{"schema": 1, "stars": ["A00"]}',
        b'{"schema": 1, "view": "gone", "selected": "X", "date": "1900-01-01"}',
    ],
    ids=["bytes", "types", "outdated"],
)
@pytest.mark.many_cases
async def test_a_damaged_file_never_blocks_a_launch(folder, content):
    path = PlaceFile([folder]).path
    write_files(path.parent, {path.name: content})
    async with running(folder, fresh=False) as user:
        assert (user.app.main_screen.status.view_name, user.date) == ("overview", "2021-07-13")
        is_set_aside = str(path) in user.messages
    assert is_set_aside == (b"gone" not in content) == path.with_suffix(".damaged").exists()
    assert json.loads(path.read_text())["view"] == "overview"


def test_two_windows_keep_each_others_stars_and_a_later_format_is_left_alone(folder):
    file = PlaceFile([folder])
    file.write(Place(), {"A": True, "B": True})
    file.write(Place(), {"B": None, "C": True})
    assert file.read().stars == {"A": True, "C": True}
    file.path.write_text('{"schema": 2}')
    file.write(Place(), {"D": True})
    assert file.path.read_text() == '{"schema": 2}'


@pytest.mark.slow
def test_a_dropped_connection_loses_nothing(folder):
    with Terminal([*VOLCP, folder]) as terminal:
        terminal.wait_for("% changed")
        terminal.send("/b02\r*7")
        terminal.wait_for("History")
        terminal.settle(1.5)
        terminal.hang_up()
        terminal.exit_code()
    place = PlaceFile([folder]).read()
    assert (place.view, place.selected, place.stars) == ("history", "B02", {"B02": True})
