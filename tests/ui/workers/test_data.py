import gc
import shutil
import threading
import weakref

import pytest

from tests.support.app import assert_shows, before_filtering, running
from tests.support.prices import write_directory
from volcp_tui import Replay
from volcp_tui.model.interface import Model
from volcp_tui.settings.values import ModelSettings


async def test_rows_and_progress_show_before_the_last_ticker_is_filtered(folder, prices, monkeypatch):
    monkeypatch.setattr("volcp_tui.replay.market.market._FIRST_PARTIAL_SECONDS", 0.3)
    gate = threading.Event()
    waits = dict.fromkeys(prices, 0.3) | {"C03": 60}
    async with running(folder):
        pass  # after this, no import or compilation holds the first rows back
    before_filtering(monkeypatch, lambda ticker: gate.wait(waits.get(ticker, 0)))
    async with running(folder, wait=False) as user:
        await user.until(lambda: "A00" in user.text and "Filtering" in user.text)
        assert "C03" not in user.text
        gate.set()
        await user.rest()
        assert "12/12 active" in user.text


@pytest.mark.slow
async def test_a_newer_prior_cancels_an_older_while_the_old_result_stays_usable(folder, monkeypatch):
    gate = threading.Event()
    async with running(folder) as user:
        run_filter = Model.filter
        monkeypatch.setattr(Model, "filter", lambda *args: gate.wait(60) and run_filter(*args))
        pipeline, published = user.app.main_screen.pipeline, []
        use_market = pipeline.use_market
        monkeypatch.setattr(
            pipeline, "use_market", lambda *args: published.append(args[0].market.model) or use_market(*args)
        )
        for digit in "12":
            await user.pilot.press("p", digit, "enter", "left")
        await user.until(lambda: user.date == "2021-07-09")
        assert user.shown.market.model == ModelSettings()
        gate.set()
        await user.rest()
        assert published == [ModelSettings(a=2)]


@pytest.mark.slow
async def test_following_moves_a_user_on_the_last_date_and_leaves_one_in_the_past(tmp_path, prices):
    write_directory(tmp_path, prices[:338])
    async with running(tmp_path, follow=True) as user:
        write_directory(tmp_path, prices[:355])
        await user.until(lambda: all(len(one.days) == 355 for one in user.shown.market.series))
        assert user.date == str(prices.index[354].date())
        assert "Changed regime: A0" in user.messages

        await user.press("left")
        changed = prices.drop(columns="B00").assign(NEW=prices.A00 * prices.B00, C00=prices.C01 / 2)
        write_directory(tmp_path, changed)
        (tmp_path / "B00.csv").unlink()
        await user.until(lambda: "B00" not in user.shown.market.names)
        await user.rest()
        assert user.date == str(prices.index[353].date())
        assert_shows(user, Replay.from_path(tmp_path))


async def test_news_of_a_change_outlasts_later_files_and_a_chosen_ticker_may_go(tmp_path, prices):
    async with running(write_directory(tmp_path, prices[:338]), tickers="A00,B00,C00") as user:
        write_directory(tmp_path, prices[["A00"]][:355])
        await user.press("r")
        (tmp_path / "B00.csv").unlink()
        with (tmp_path / "C00.csv").open("a") as file:
            file.write("2021-04-19,1")
        await user.press("r")
        assert "Changed regime: A00. Gone: B00" in user.messages
        await user.press("r")
        assert "Waiting for a last line end, or for prices, in C00.csv" in user.messages


async def test_reloading_and_a_deleted_folder(folder, prices):
    async with running(write_directory(folder, prices[:-1])) as user:
        write_directory(folder, prices)
        await user.press("r")
        assert user.date == "2021-07-13"
        shutil.rmtree(folder)
        await user.press("r", "left")
        assert ("no such file or directory" in user.messages, user.date) == (True, "2021-07-12")
        assert "stale" in user.text


@pytest.mark.parametrize("settings", [{}, {"preset": "analyst"}, {"holdings": {"A00": 1}}])
@pytest.mark.many_cases
async def test_a_market_is_freed_as_soon_as_it_is_replaced(folder, settings):
    """Without the collector, which the app runs too seldom to free a hundred megabytes in time."""
    gc.disable()
    try:
        async with running(folder, **settings) as user:
            await user.press(*"23798", "left", "5")
            first = weakref.ref(user.shown.market)
            await user.press("m", "left")
            assert first() is None
    finally:
        gc.enable()
