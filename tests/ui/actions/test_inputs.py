"""The keys that switch the preset and the model."""

import re

import pandas as pd
import pytest

from tests.support.app import assert_shows, running
from tests.support.bars import shifting_bars, simulated_bars, write_bars
from tests.support.prices import write_directory
from volcp_tui import Replay


def title(user):
    return user.text.splitlines()[0]


@pytest.mark.slow
async def test_m_switches_presets_at_the_same_date_and_selection(folder, prices):
    async with running(folder, b=1e-4) as user:
        await user.press(*"/b02", "enter", "escape", "{", ",", "m")
        assert (user.date, user.state.selected, " analyst " in title(user)) == ("2021-06-11", "B02", True)
        assert_shows(user, Replay.from_prices(prices, preset="analyst"))
        await user.press("2", "V")
        assert ("log sigma" in user.text, "alpha" in user.text) == (True, False)
        await user.press("p")
        assert ("change_size" in user.text, "delta0" in user.text) == (True, False)
        await user.press("escape", "m")
        assert (" paper " in title(user), "alpha" in user.text) == (True, True)
        assert_shows(user, Replay.from_prices(prices, b=1e-4, cut=15))


async def test_only_a_first_launch_under_the_papers_model_offers_m(folder, tmp_path):
    for path, settings, is_offered in [
        (folder, {}, True),
        (folder, {}, False),
        (tmp_path, {"preset": "analyst"}, False),
    ]:
        async with running(path, fresh=False, **settings) as user:
            assert ("Press m for the analyst preset" in user.messages) == is_offered


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
@pytest.mark.many_cases
async def test_each_ticker_says_whether_its_ranges_are_in_use(tmp_path, prices, size):
    write_bars(write_directory(tmp_path, prices[["A00"]]) / "BAR.csv", simulated_bars(400, start="2020-01-01"))
    async with running(tmp_path, size=size, preset="analyst") as user:
        await user.press(*"/bar", "enter", "2")
        assert re.search(r"by +ranges", user.text)
        await user.press(*"1/a00", "enter", "2")
        assert re.search(r"by +closes alone", user.text)
        await user.press("m")
        assert (" paper " in title(user), "closes alone" in user.text) == (True, False)
        assert user.shown.settings.clustering.method == "average"


async def test_a_fitted_prior_stays_with_its_own_model(folder):
    async with running(folder, hazard=0.3, fitted_until="2020-06") as user:
        hazards = []
        for _ in range(2):
            await user.press("m")
            hazards.append(user.shown.market.model.hazard)
        assert hazards == [0.001, 0.3]


async def test_relative_is_named_in_the_title_and_labels_vol(folder, prices):
    async with running(folder) as user:
        await user.press("R", "m")
        assert "analyst, relative" in title(user)
        assert "Rel vol" in user.text
        assert_shows(user, Replay.from_prices(prices, preset="analyst", relative=True))
        await user.press("R")
        assert "elative" not in title(user)


async def test_relative_is_refused_for_a_handful_of_tickers(folder):
    async with running(folder, tickers="A00,B00") as user:
        await user.press("R")
        assert "at least 10 tickers" in user.messages
        await user.press("m")
        assert " analyst " in title(user)


@pytest.mark.slow
async def test_every_view_works_under_the_robust_model_even_for_a_constant_price(tmp_path, prices):
    folder = write_directory(tmp_path, prices.assign(FLAT=5.0))
    async with running(folder, model="robust", relative=True, date="2021-06") as user:
        await user.press(*"/flat", "enter", "2", "V")
        assert "no move so far" in user.text
        for key in "V3456781l":
            await user.press(key)
            assert "nan" not in user.text
        assert "bug" not in user.messages


async def test_following_takes_in_new_bars(tmp_path):
    bars = shifting_bars()
    path = write_bars(tmp_path / "X.csv", bars[:250])
    async with running(tmp_path, follow=True, preset="analyst") as user:
        write_bars(path, bars[:265])
        await user.until(lambda: len(user.shown.market.series[0].days) == 265)
        await user.rest()
        assert "Changed regime: X" in user.messages
        assert_shows(user, Replay.from_prices(pd.concat({"X": bars[:265]}, axis=1), preset="analyst"))


async def test_following_under_the_robust_model(tmp_path, prices):
    async with running(write_directory(tmp_path, prices[:338]), follow=True, model="robust") as user:
        write_directory(tmp_path, prices[:360])
        await user.until(lambda: all(len(one.days) == 360 for one in user.shown.market.series))
        await user.rest()
        assert "Changed regime: A0" in user.messages
        assert_shows(user, Replay.from_prices(prices[:360], model="robust"))
