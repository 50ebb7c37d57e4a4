"""A ticker's history is worked out off the main thread, and the screen is right while it is on its way."""

import threading

import pytest

from tests.support.app import running
from volcp_tui.replay.tickers.history import History


class SlowHistories:
    """Histories are built only while `gate` is set, and `threads` records where."""

    def __init__(self):
        self.gate = threading.Event()
        self.gate.set()
        self.threads = set()


@pytest.fixture
def histories(monkeypatch):
    slow = SlowHistories()
    build = History.__init__

    def held(*args):
        slow.threads.add(threading.current_thread())
        if threading.current_thread() is not threading.main_thread():
            slow.gate.wait(60)
        build(*args)

    monkeypatch.setattr(History, "__init__", held)
    yield slow
    slow.gate.set()


async def test_no_history_is_built_on_the_main_thread(folder, histories):
    async with running(folder) as user:
        await user.press("down", "2", "down", "N")
    assert histories.threads
    assert threading.main_thread() not in histories.threads


async def test_a_ticker_is_never_shown_with_the_history_of_another(folder, prices, histories):
    async with running(folder) as user:
        await user.press(*"/b01", "enter", "escape", "2")
        assert f"Price  {prices.B01.iloc[-1]:.6g}" in user.text
        histories.gate.clear()
        user.burst("1", *"/c02", "enter", "escape", "2")
        await user.until(lambda: "history of C02" in user.text)
        assert "Price" not in user.text
        assert "% so far" not in user.text
        histories.gate.set()
        await user.rest()
        assert f"Price  {prices.C02.iloc[-1]:.6g}" in user.text


@pytest.mark.slow
async def test_a_new_prior_is_never_shown_with_the_history_of_the_old(folder, histories):
    async with running(folder) as user:
        await user.press("2")
        histories.gate.clear()
        await user.pilot.press("p", "2", "enter")
        await user.until(lambda: "Working out" in user.text, limit=20)
        assert "Price" not in user.text
        histories.gate.set()
        await user.rest()
        assert "Price" in user.text


@pytest.mark.slow
async def test_keys_after_n_wait_their_turn_behind_the_history(folder, histories):
    keys = [*"/c02", "enter", "escape", *"g2020", "enter", "2", "n", "left", *"g-3", "enter", "1", *"/q", "enter"]
    async with running(folder) as user:
        await user.press(*keys)
        date_when_unhurried = user.date
    async with running(folder) as user:
        histories.gate.clear()
        user.burst(*keys)
        await user.until(lambda: user.date == "2020-01-01", limit=20)
        histories.gate.set()
        await user.rest()
        assert user.date == date_when_unhurried > "2020-07"
        assert "0 tickers · match “q”" in user.text
