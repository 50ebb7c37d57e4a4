"""Every view under the method that finds episodes."""

import re

import pytest

from tests.support.app import assert_shows, running
from tests.support.prices import FALL_DAY, OLD_RISE_DAY, RISE_DAY, episode_prices, write_episode_folder
from volcp_tui import Replay
from volcp_tui.replay.clusters import distances, past

RISE = f"rise {RISE_DAY}"


@pytest.fixture
def folder(tmp_path):
    return write_episode_folder(tmp_path / "prices")


async def test_every_view_gives_the_name_and_none_needs_the_matrix(folder, monkeypatch):
    monkeypatch.setattr(distances, "MOST_TICKERS", 5)
    async with running(folder, size=(140, 40)) as user:
        assert_shows(user, Replay.from_path(folder))
        assert RISE in user.line("BANK3 ")
        assert "3 episodes" in user.text
        assert "6 of 6 Financials  Jun 9 to Jun 14" in user.line(f"{RISE}   6 tickers")
        await user.press("2")
        assert RISE in user.line("Episode  ")
        assert "100% (6 tickers)" in user.line("Belongs")
        assert re.findall(r"(\w+)\d +100% rise", user.text) == ["BANK"] * 5
        await user.press("3")
        assert "6 tickers · most began Jun 9 to Jun 14" in user.line(f"Episode {RISE}")
        assert "tab next episode" in user.text
        await user.press("7")
        labels = [line for line in user.text.splitlines() if "BANK5" in line or "TEL2" in line or "QUIET" in line]
        assert [RISE in labels[0], f"fall {FALL_DAY}" in labels[1], "QUIET" in labels[2]] == [True] * 3
        await user.press("8")
        assert "now 6 tickers" in user.line(f"join the rise of {RISE_DAY}")
        await user.press("4")
        assert f"100% chance of the same episode  both in {RISE}" in user.text
        assert "apart" not in user.text


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
async def test_old_episodes_are_one_quiet_line_until_their_list_is_entered(folder, size):
    """The oils calmed down in August 2020, ten months before."""
    async with running(folder, size=size) as user:
        [old] = [cluster for cluster in user.state.listed_clusters if cluster.episode.name < "fall 2021"]
        summary = f"{old.name}   6 tickers"
        assert "1 episode of over half a year · tab opens it" in user.text
        assert summary not in user.text
        assert user.shown.cluster_tag(old.members[0]) == (old.name, "dim")
        assert user.shown.cluster_tag(user.shown.section.positions["BANK0"])[1] != "dim"
        await user.press("tab", "end")
        assert summary in user.text
        await user.press("tab")
        assert summary not in user.text


async def test_a_small_screen_gives_its_room_to_the_tickers(folder):
    async with running(folder, size=(80, 24)) as user:
        assert "1-10 of 16" in user.text


@pytest.mark.parametrize("size", [(24, 8), (40, 12), (80, 24)])
@pytest.mark.many_cases
async def test_small_screens_and_the_first_dates(folder, size):
    async with running(folder, size=size) as user:
        for keys in ("", "gstart"):
            await user.press(*keys, *(["enter"] if keys else []))
            for view in "123457881":
                await user.press(view)
                assert not user.messages


async def test_a_narrow_list_tells_of_the_selected_line_beneath_it(folder):
    async with running(folder, size=(80, 24)) as user:
        await user.press("8")
        assert len(re.findall(rf"next month \d+%, that day \S+ · join the rise of {RISE_DAY}", user.text)) == 1
        await user.press("5")
        assert user.line("6 of 6 Financials").startswith("╰")


async def test_the_cut_keys_join_and_part_episodes(folder):
    async with running(folder) as user:
        await user.press(*"." * 10)
        assert "2 episodes" in user.line("cut 756 days")
        await user.press(*"," * 10)
        assert "3 episodes" in user.line("cut 21 days")


async def test_the_form_switches_the_method(folder):
    async with running(folder, method="average") as user:
        assert "● 1" in user.line("BANK3 ")
        await user.press("5", "p")
        next(field for field in user.app.screen.query("Input") if field.name == "method").value = "episodes"
        await user.press("enter")
        assert "3 episodes, " in user.text


@pytest.mark.slow
async def test_the_events_view_lists_what_the_command_does(folder):
    expected = Replay.from_path(folder).episodes()
    async with running(folder, size=(120, 40)) as user:
        await user.press("5")
        for episode in expected.itertuples():
            assert user.line(episode.episode).split()[1] == str(episode.date.date())
        assert "3 months" in user.line(f"rise {OLD_RISE_DAY}")
        assert "6 of 6 Energy" in user.line(f"rise {OLD_RISE_DAY}")

        await user.press(*"g2020-07", "enter")
        assert "so far" in user.line(f"rise {OLD_RISE_DAY}")
        assert RISE not in user.text
        await user.press("enter")
        assert user.date == str(expected.date[0].date())
        assert f"Episode rise {OLD_RISE_DAY}" in user.text


@pytest.mark.slow
async def test_a_crisis_is_one_row_and_one_stop(folder):
    """Each planted change is an event. The three telecoms are too few for a listed episode."""
    replay = Replay.from_path(folder)
    telecoms = replay.events().query("changed == 3").index
    peaks = sorted(str(date.date()) for date in [*replay.episodes().date, *telecoms])
    async with running(folder, size=(120, 40)) as user:
        await user.press("5")
        assert "3 episodes, 4 market-wide" in user.text
        assert re.findall(r"(\S+) market-wide +3 +19%", user.text) == [peaks[2]]
        assert user.text.count("market-wide") == 2
        assert user.line(RISE).split()[4:7] == ["6", "6", "38%"]  # 6 of 16 tickers
        for peak in reversed(peaks):
            await user.press("N")
            assert user.date == peak


async def test_an_event_keeps_its_row_if_the_watchlist_hides_its_episode(folder):
    async with running(folder, size=(120, 40), watch="OIL4") as user:
        await user.press("5")
        assert RISE not in user.text
        assert "38%" in user.line("from 2021-06")
        assert "6 of 6 Energy  OIL4 " in user.line(f"rise {OLD_RISE_DAY}")


async def test_members_with_only_a_date_in_common_are_marked(tmp_path):
    prices = episode_prices()
    others = {f"Q{n}": n * prices.QUIET for n in range(2, 27)}  # so that six are not the whole market
    prices.assign(**others).to_csv(tmp_path / "prices.csv", index_label="Date")
    async with running(tmp_path, size=(140, 40), model="robust", method="episodes") as user:
        assert "no clear link" in user.line(f"{RISE}   6 tickers")
        for view in "345":
            await user.press(view)
            assert "no clear link" in user.text
        assert f"{RISE}?" in user.text


async def test_the_event_keys_stop_at_episodes_that_are_no_market_event(folder, monkeypatch):
    monkeypatch.setattr("volcp_tui.replay.market.events.LEAST_SHARE", 0.9)
    peaks = [str(date.date()) for date in Replay.from_path(folder).episodes().date]
    async with running(folder) as user:
        user.burst("N", "N", "N")
        await user.until(lambda: user.date == peaks[0])
        await user.press("N")
        assert "No earlier event or episode" in user.messages
        await user.press("n")
        assert user.date == peaks[1]


async def test_the_event_keys_keep_to_the_watchlist_as_the_list_does(folder, monkeypatch):
    monkeypatch.setattr("volcp_tui.replay.market.events.LEAST_SHARE", 0.9)
    async with running(folder, watch="OIL1") as user:
        await user.press("5", "N")
        assert "2 episodes with a watched ticker" in user.text
        assert user.line("fall 2020-08-24").split()[1] == user.date


async def test_keys_go_on_after_a_search_fails(folder, monkeypatch):
    monkeypatch.setattr(past, "sightings_on", lambda *_: 1 / 0)
    async with running(folder) as user:
        await user.press("N", "2")
        assert "Regimes" in user.text
