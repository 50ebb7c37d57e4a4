import re

import numpy as np
import pytest

from tests.support.app import running
from volcp_tui import Replay


async def test_rows_are_in_cluster_order_with_a_tick_where_each_group_changed(folder):
    async with running(folder, size=(120, 21), clusters=3, ascii=True) as user:
        await user.press("7")
        rows = re.findall(r"(?m)^\|  ([ABC])0\d +\* (\d) +(\S+) \|$", user.text)
        assert [(letter, cluster) for letter, cluster, _ in rows] == [
            pair for pair in zip("ABC", "123", strict=True) for _ in range(4)
        ]
        axis = user.line("now |")[-len(rows[0][2]) - 2 :]
        assert axis.index("3m") < 0.6 * len(rows[0][2]), "the last quarter has more than its share of the room"
        ticks = {letter: [strip.index("|") for own, _, strip in rows if own == letter] for letter in "ABC"}
        assert min(ticks["A"]) > max(ticks["B"]) >= min(ticks["B"]) > max(ticks["C"])
        # The tick stands in the cell whose dates hold the ticker's change.
        await user.press("home", *"H" * (len(rows[0][2]) - 1 - ticks["A"][0]))
        ticker, last_date = re.search(r"(\w+) on (\S+)  vol", user.text).groups()
        await user.press("H")
        date_before = re.search(r" on (\S+)  vol", user.text)[1]
        assert date_before < str(Replay.from_path(folder).at().tickers.since[ticker].date()) <= last_date
        for _, _, strip in rows:
            assert set(strip[strip.index("|") + 8 :][:5]) <= set("*#@")


async def test_the_cursor_reads_out_a_ticker_and_a_date_and_enter_goes_there(folder, prices):
    replay = Replay.from_prices(prices)
    async with running(folder) as user:
        await user.press("7", "down", "down", *"H" * 12)
        ticker, date, vol, ratio = re.search(r"◆ (\w+) on (\S+)  vol (\d+%), ([\d.]+) ×", user.text).groups()
        logs = np.log(replay.history(ticker).vol[:date])
        assert date < user.date
        assert vol == f"{np.exp(logs.iloc[-1]):.0%}"
        assert float(ratio) == pytest.approx(np.exp(logs - logs.ewm(alpha=0.002).mean()).iloc[-1], abs=0.051)
        await user.press("enter")
        assert (user.date, user.state.selected, user.app.main_screen.status.view_name) == (date, ticker, "ticker")


async def test_it_bins_and_zooms_as_the_map_does():
    async with running(size=(80, 24)) as user:
        await user.press("7")
        assert "15 of 34 tickers · 1 year" in user.text
        await user.press("x", "x", "x")
        assert "34 tickers · about 2.3 a row · 1 year" in user.text
        await user.press("z", "z", "(")
        assert "15 of 34 tickers · 2 years" in user.text
