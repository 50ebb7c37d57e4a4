import json
import random
import shutil
import threading

import pandas as pd
import pytest

from tests.support.app import before_filtering, running
from tests.support.prices import write_directory
from volcp_tui import InputError, Replay
from volcp_tui.settings.values import ModelSettings
from volcp_tui.ui.commands import COMMANDS, VIEWS
from volcp_tui.ui.workers import frames, pipeline


def assert_shows(user, replay):
    expected = replay.at(user.date).tickers
    assert user.session.section.names == expected.index.tolist()
    assert user.session.section.vols.tolist() == expected.vol.tolist()
    assert user.session.frame.clustering.ids.tolist() == expected.cluster.tolist()


async def test_a_hundred_quick_presses_move_a_hundred_days_even_while_loading(folder, prices):
    async with running(folder, wait=False) as user:
        user.burst(*["left"] * 100)
        await user.rest()
        assert user.date == str(prices.index[-101].date())
        user.burst(*["left"] * 130, *["right"] * 30, *"g-5", "enter", "2")
        await user.rest()
        assert (user.date, user.app.explorer.status.view) == (str(prices.index[-206].date()), "ticker")
        assert_shows(user, Replay.from_prices(prices))


async def test_rows_and_progress_show_before_the_last_ticker_is_filtered(folder, prices, monkeypatch):
    gate = threading.Event()
    waits = dict.fromkeys(prices, 0.3) | {"C03": 60}
    pipeline._warm_up()
    before_filtering(monkeypatch, lambda ticker: gate.wait(waits.get(ticker, 0)))
    async with running(folder, wait=False) as user:
        await user.until(lambda: "A00" in user.text and "Filtering" in user.text)
        assert "C03" not in user.text
        gate.set()
        await user.rest()
        assert "12/12 active" in user.text


async def test_slow_clusters_are_pending_and_never_shown_under_another_date(folder, monkeypatch):
    gate, clustering = threading.Event(), frames.Clustering
    async with running(folder) as user:
        monkeypatch.setattr(frames, "Clustering", lambda *args: gate.wait(60) and clustering(*args))
        for date in ("2021-07-12", "2021-07-09"):
            user.burst("left")
            await user.until(lambda date=date: date in user.text.splitlines()[0])
            assert ("pending" in user.text, "●" in user.text) == (True, False)
        gate.set()
        await user.rest()
        assert user.session.frame.clustering.section is user.session.section


async def test_playback_stops_at_the_end(folder):
    async with running(folder, date="2021-07-01") as user:
        await user.press("+", "+", " ")
        await user.until(lambda: not user.app.explorer.status.is_playing)
        await user.rest()
        assert user.date == "2021-07-13"


async def test_the_mouse(folder):
    async with running(folder) as user:
        await user.pilot.click(offset=(5, 6))
        await user.rest()
        assert user.session.place == 2
        await user.pilot.click(offset=(5, 3))
        await user.pilot.click(offset=(6, 1))
        await user.rest()
        assert (user.session.sort, user.date) == ("Ticker", "2020-01-01")
        await user.pilot.click(offset=(user.line("4 map").index("4 map"), 0))
        await user.rest()
        assert "W1 map" in user.text


async def test_the_cut_and_the_form_change_the_result(folder, prices):
    async with running(folder) as user:
        await user.press(",", ",", ",")
        assert_shows(user, Replay.from_prices(prices, cut=7))
        await user.press("p", "down", "x", "enter")
        assert "b: 'x' is not a number" in user.text
        await user.press("backspace", *"1e-5", "enter")
        assert_shows(user, Replay.from_prices(prices, cut=7, b=1e-5))


async def test_a_newer_prior_cancels_an_older_while_the_old_result_stays_usable(folder, monkeypatch):
    gate = threading.Event()
    async with running(folder) as user:
        before_filtering(monkeypatch, lambda _: gate.wait(60))
        controller, published = user.app.explorer.controller, []
        use_market = controller.use_market
        monkeypatch.setattr(
            controller, "use_market", lambda *args: published.append(args[0].model) or use_market(*args)
        )
        for digit in "12":
            await user.pilot.press("p", digit, "enter", "left")
        await user.until(lambda: user.date == "2021-07-09")
        assert user.session.market.model == ModelSettings()
        gate.set()
        await user.rest()
        assert published == [ModelSettings(a=2)]


async def test_a_prior_fitted_in_the_form_is_flagged_on_earlier_dates(folder):
    async with running(folder) as user:
        await user.press("p", *["down"] * 4, *"0.003")
        await user.pilot.click("#fit")
        await user.until(lambda: user.session.frame.settings.fitted_until)
        await user.rest()
        assert user.session.market.model.hazard == 0.003
        assert "seen the future" not in user.text
        await user.press("left")
        assert "prior has seen the future" in user.text


async def test_exports_say_where_they_went_and_overwrite_nothing(folder, monkeypatch):
    monkeypatch.chdir(folder)
    async with running(folder) as user:
        for key, name in (
            ("j", "snapshot-2021-07-13.json"),
            ("c", "snapshot-2021-07-13.csv"),
            ("c", "snapshot-2021-07-13-2.csv"),
            ("s", "overview-2021-07-13.svg"),
        ):
            await user.press("e", key)
            await user.until(lambda name=name: f"Saved {folder / f'volcp-{name}'}" in user.messages)
        await user.press("r")
        assert "no file has changed" in user.messages
    assert len(json.loads((folder / "volcp-snapshot-2021-07-13.json").read_text())["tickers"]) == 12
    assert len(pd.read_csv(folder / "volcp-snapshot-2021-07-13.csv")) == 12
    assert "Saved" not in (picture := (folder / "volcp-overview-2021-07-13.svg").read_text())
    assert "B02" in picture


async def test_following_moves_a_user_on_the_last_date_and_leaves_one_in_the_past(tmp_path, prices):
    write_directory(tmp_path, prices[:338])
    async with running(tmp_path, follow=True) as user:
        write_directory(tmp_path, prices[:355])
        await user.until(lambda: all(len(one.days) == 355 for one in user.session.market.series))
        assert user.date == str(prices.index[354].date())
        assert "Changed regime: A0" in user.messages

        await user.press("left")
        changed = prices.drop(columns="B00").assign(NEW=prices.A00 * prices.B00, C00=prices.C01 / 2)
        write_directory(tmp_path, changed)
        (tmp_path / "B00.csv").unlink()
        await user.until(lambda: "B00" not in user.session.market.names)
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


async def test_help_and_the_palette(folder):
    async with running(folder, size=(120, 100)) as user:
        await user.press("?")
        assert all(command.title in user.text for command in COMMANDS.values())
        await user.press("escape", ":", *"reverse the sort")
        await user.until(lambda: "Reverse the sort" in user.text and "Quit" not in user.text)
        await user.press("enter")
        await user.until(lambda: user.session.is_reversed)


async def test_keys_can_be_remapped_and_the_theme_is_remembered(folder, config_home):
    config_home.mkdir()
    (config_home / "keys.toml").write_text('previous_day = ["s", "f5"]')
    async with running(folder) as user:
        await user.press("s", "f5", "left", "t")
        assert (user.date, user.session.sort) == ("2021-07-09", "Age")
        assert "s→ day" in user.text
    async with running(folder) as user:
        assert user.app.theme == "volcp-light"


async def test_a_bad_keys_file_is_named(folder, config_home):
    config_home.mkdir()
    (config_home / "keys.toml").write_text('next_dya = "x"')
    with pytest.raises(InputError, match=r"keys\.toml: unknown action 'next_dya'; did you mean next_day"):
        async with running(folder):
            pass


async def test_ascii_and_no_colour(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with running(ascii=True) as user:
        for keys in [*"123456", ["?"], ["escape", "p"], ["escape", ":"]]:
            await user.press(*keys)
            assert user.text.isascii()
            colours = {
                colour
                for strip in user.strips
                for _, style, _ in strip
                if style
                for colour in (style.color, style.bgcolor)
            }
            assert all(colour is None or colour.is_default for colour in colours)


@pytest.mark.parametrize("seed", range(2))
async def test_random_keys_clicks_and_sizes_raise_nothing(tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    rng, troubles = random.Random(seed), []
    keys = [
        key.replace("space", " ")
        for id, command in COMMANDS.items()
        for key in command.keys
        if id not in ("quit", "palette")
    ]
    keys += ["escape"] * 8 + [str(number + 1) for number in range(len(VIEWS))] * 2
    async with running(wait=False) as user:
        monkeypatch.setattr(type(user.app.explorer), "on_trouble", lambda _, message: troubles.append(message.error))
        for step in range(300):
            user.burst(rng.choice(keys))
            if step % 12 == 0:
                await user.pilot.resize_terminal(
                    rng.choice([1, 9, 20, 37, 60, 80, 121, 200]), rng.choice([1, 4, 7, 15, 24, 40])
                )
            if step % 20 == 0:
                await user.pilot.click(offset=(rng.randrange(user.app.size.width), rng.randrange(user.app.size.height)))
            await (user.until(lambda: user.app.explorer.is_ready) if step == 30 else user.pilot.pause(0))
        assert user.app.is_running
    assert all(isinstance(error, InputError) for error in troubles)
