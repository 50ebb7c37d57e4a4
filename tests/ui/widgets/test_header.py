import re

import pytest

from tests.support.app import running
from tests.support.prices import write_directory


async def test_a_click_opens_a_tab_but_not_a_title_that_reads_like_one(tmp_path, prices):
    async with running(write_directory(tmp_path / "price data", prices), size=(190, 36)) as user:
        top_line = user.text.splitlines()[0]
        await user.pilot.click(offset=(top_line.index("price data"), 0))
        await user.rest()
        assert "newest first" in user.text
        await user.pilot.click(offset=(top_line.index("6 data"), 0))
        await user.rest()
        assert "12 series" in user.text


async def test_a_tab_whose_key_was_given_away_can_still_be_clicked(folder, config_home):
    config_home.mkdir()
    (config_home / "keys.toml").write_text('next_day = "4"')
    async with running(folder, size=(190, 36)) as user:
        await user.pilot.click(offset=(user.text.index(" map ") + 1, 0))
        await user.rest()
        assert "Who changed together" in user.text


async def test_every_tab_and_the_days_count_are_in_sight_at_80_by_24(sample):
    entries = sample.changes(date="2016-06-24")
    new = entries.ticker[entries.kind.isin(["possible", "likely"])].nunique()
    jumps = sample.at("2016-06-24").tickers.is_jump.sum()
    async with running(size=(80, 24), date="2016-06-24") as user:
        top, _, tabs = user.text.splitlines()[:3]
        assert f"today: {new} new, {jumps} jumps" in top
        assert tabs.split()[1::2] == [
            "overview",
            "ticker",
            "cluster",
            "map",
            "events",
            "data",
            "history",
            "changes",
            "book",
        ]


@pytest.mark.slow
async def test_the_jumps_counted_are_those_that_either_list_marks():
    async with running(size=(120, 50), date="2016-06-24") as user:
        count = int(re.search(r"(\d+) jumps", user.text)[1])
        assert len(re.findall(r"jump [+-]\d", user.text.partition("returns")[0])) == count
        await user.press("8")
        for _ in range(count):  # this opens each group, and steps past it
            is_group = user.app.main_screen.controller.views.view.ticker_at_cursor is None
            await user.press(*(["enter", "down"] if is_group else ["down"]))
        assert re.split(r"\w{3} 2016-", user.text.partition("Known on")[2])[1].count("jump of") == count
