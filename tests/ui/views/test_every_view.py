import numpy as np
import pytest

from tests.support.app import colours, running
from tests.support.prices import write_directory
from volcp_tui.ui.views.registry import VIEWS


@pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids=["80x24", "120x36"])
@pytest.mark.many_cases
async def test_every_view_looks_as_it_did(size, snapshot):
    async with running(size=size, date="2008-10-24") as user:
        for view in VIEWS.values():
            await user.press(view.key)
            assert user.text == snapshot(name=view.name)


@pytest.mark.parametrize("theme_keys", ["", "t"], ids=["dark", "light"])
@pytest.mark.many_cases
async def test_the_heat_views_keep_their_colours(theme_keys, snapshot):
    async with running(size=(80, 24), date="2008-10-24") as user:
        await user.press(*theme_keys)
        for name in ("map", "history"):
            await user.press(VIEWS[name].key)
            assert "\n".join(colours(user)) == snapshot(name=name)


@pytest.mark.slow
async def test_no_view_shows_anything_of_later_prices(tmp_path, folder, prices):
    screens = []
    for path in (folder, write_directory(tmp_path / "short", prices[:"2021-01-05"])):
        async with running(path, date="2021-01-05") as user:
            screens.append([])
            for key in "1234578":
                await user.press(key)
                screens[-1].append(user.text.splitlines()[2:])
                screens[-1].append(colours(user)[2:])
            assert set(user.line("┃").partition("┃")[2].split("20")[0]) <= {"·", " "}
    assert screens[0] == screens[1]


@pytest.mark.parametrize("settings", [{"metric": "w2"}, {"metric": "tv", "method": "barycentre"}, {"method": "single"}])
@pytest.mark.slow
async def test_every_view_works_with_other_distances_and_with_hardly_anyone(tmp_path, prices, settings):
    frame = prices[["A00"]].assign(**{"[red]FLAT[/]": np.where(np.arange(400) < 30, np.nan, 5.0)})
    frame.to_csv(tmp_path / "wide.csv", index_label="Date")
    async with running(tmp_path, **settings) as user:
        assert "[red]FLAT[/]" in user.text
        await user.press("4")
        assert f"by {settings['metric']}" in user.text if "metric" in settings else "days apart" in user.text
        for date in ("end", "2020-01-20", "start"):
            await user.press("g", *date, "enter")
            for key in "987654321":
                await user.press(key, "down")
        assert "No ticker is active" in user.text
