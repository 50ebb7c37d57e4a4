import re

import numpy as np
import pytest

from tests.support.app import listed, running
from tests.support.cli import volcp
from tests.support.prices import episode_prices, planted_prices, write_directory
from tests.support.report import report
from volcp_tui import Replay
from volcp_tui.replay.clusters import distances
from volcp_tui.replay.tickers import columns
from volcp_tui.replay.tickers.listing import Cell, Listing


async def test_the_list_follows_the_date_and_the_cursor_stays_on_its_ticker(folder, prices):
    replay = Replay.from_prices(prices)
    async with running(folder) as user:
        await user.press(*"/b02", "enter", "escape")
        for keys in ([], ["left"], ["{"] * 5):
            await user.press(*keys)
            row = replay.at(user.date).tickers.loc["B02"]
            assert user.state.selected == "B02"
            assert [str(row.age), str(row.since.date())] == user.line("▌ B02").replace("●", "").split()[4:6]


async def sort_until(user, words):
    for _ in range(12):
        await user.press("s")
        if words in user.line("Tickers ·"):
            return
    raise AssertionError(user.text)


@pytest.mark.slow
async def test_each_figure_can_be_sorted_by_and_the_top_of_the_new_order_is_shown(sample):
    tickers = sample.at("2008-10-24").tickers
    orders = {
        "most volatile first": -tickers.vol,
        "before the change first": -tickers.vol_before.dropna(),
        "largest falls first": tickers.log_return,
        "jumps first": -np.expm1(tickers.log_return).abs() - tickers.is_jump,
    }
    async with running(size=(120, 24), date="2008-10-24") as user:
        for words, keys in orders.items():
            await user.press("end")
            await sort_until(user, words)
            assert listed(user)[: len(keys)] == keys.sort_values(kind="stable").index.tolist()
            assert user.state.selected == keys.idxmin()
            assert keys.idxmin() in user.text.splitlines()[7]


@pytest.mark.slow
async def test_the_list_has_the_days_move_jumps_and_stale_tickers(tmp_path, prices):
    prices.iloc[-1, 0] = prices.iloc[-2, 0] * 1.6
    prices.iloc[-1, 1] = prices.iloc[-2, 1] * 0.969
    prices.iloc[-3:, 2] = prices.iloc[-30:, 3] = None
    async with running(write_directory(tmp_path, prices), model="robust") as user:
        assert "jump +60%" in user.line("A00   ")
        assert " -3.1% " in user.line("A01")
        assert f"stale  last {prices.index[-4].date()}" in user.line("A02")
        assert f"dropped out: A03 ({prices.index[-31].date()})" in user.text
        await sort_until(user, "stalest first")
        assert listed(user)[0] == "A02"


async def test_the_days_news_comes_first_even_if_the_change_is_old(sample):
    changes = sample.changes("2009-07-16", "2009-12")
    late = changes[changes.kind == "late"].iloc[0]
    async with running(date=str(late.date.date())) as user:
        assert listed(user)[0] == user.state.selected == late.ticker
        assert "found late" in user.line(f"{late.ticker}   •")


async def test_filtering(sample):
    async with running(date="2008-10-24") as user:
        tickers = sample.at("2008-10-24").tickers
        await user.press(*"/franc")
        assert listed(user) == ["CHF"]
        await user.press(*",americas", "enter")
        assert set(listed(user)) == {"CHF", "USD", "CAD", "BRL", "MXN"}
        await user.press("escape")
        assert len(listed(user)) == len(tickers)


async def test_choosing_a_cluster_marks_its_members_and_opens_it(folder):
    async with running(folder, clusters=3) as user:
        await user.press("tab", "down")
        assert user.text.count("▌ B0") == 4 == user.text.count("▌")
        await user.press("enter")
        assert "Typical member" in user.text
        assert ("B03" in user.text, "A00" in user.text) == (True, False)
        await user.press("c")
        assert user.app.clipboard == "B00,B01,B02,B03"
        await user.press("tab")
        assert "C00" in user.text


async def test_clusters_come_newest_or_largest_first_under_the_names_that_exports_have(sample):
    clusters = sample.at("2010-05-20").clusters.query("size > 1")
    async with running(size=(200, 60), date="2010-05-20") as user:
        for expected in (clusters.index, clusters.sort_values("size", ascending=False, kind="stable").index):
            assert [int(name) for name in re.findall(r"│ ● (\d+) +(?:since|no change)", user.text)] == expected.tolist()
            await user.press("C")


async def test_a_cluster_has_one_name_whatever_the_path_keeps_its_colour_and_says_who_joined(sample):
    async with running(date="2008-10-23") as user:
        _, colour = user.shown.cluster_tag(user.shown.section.positions["NOK"])
        await user.press("right")
        tickers = sample.at("2008-10-24").tickers
        members = tickers[tickers.cluster == tickers.cluster.NOK]
        assert user.shown.cluster_tag(user.shown.section.positions["NOK"]) == (f"● {tickers.cluster.NOK}", colour)
        assert (
            f"{(members.vol > members.vol_before).sum()} rose, {(members.vol < members.vol_before).sum()} fell"
            in user.text
        )
        assert "+SGD" in user.text
        assert "7 of 17 Europe" in user.text
        await user.press("3")
        await user.press("end")
        assert "SGD+" in user.text


async def test_past_the_limit_the_list_works_and_the_cluster_panel_says_why(folder, monkeypatch):
    monkeypatch.setattr(distances, "MOST_TICKERS", 5)
    async with running(folder) as user:
        await user.press("left")
        assert ("C03" in user.text, "12 active tickers are too many" in user.text) == (True, True)


@pytest.mark.slow
async def test_one_entry_in_the_table_gives_a_column_its_order_its_help_and_the_exports(folder, monkeypatch):
    listing = Listing(
        heading="Was",
        width=6,
        cell=lambda rows, position: Cell(f"{rows.vols_before[position]:.4f}"),
        sort_key=lambda rows: rows.vols_before,
        order="once calmest first",
        reversed_order="once wildest first",
        help="The volatility of the regime before.",
    )
    column = columns.TickerColumn("was", lambda rows: rows.vols_before, listing)
    monkeypatch.setattr(columns, "TICKER_COLUMNS", (*columns.TICKER_COLUMNS, column))
    replay = Replay.from_path(folder)
    expected = replay.at().tickers.vol_before

    async with running(folder, size=(160, 48)) as user:
        assert f"{expected.B02:.4f}" in user.line("B02  ")
        await user.pilot.click(offset=(user.line("Was").index("Was"), user.text.splitlines().index(user.line("Was"))))
        await user.rest()
        assert "once calmest first" in user.text
        assert listed(user) == expected.sort_values().index.tolist()
        await user.press("?")
        assert "Was" in user.line("The volatility of the regime before.")

    exported = volcp("snapshot", folder, "--format", "json").json["tickers"]
    np.testing.assert_allclose([ticker["was"] for ticker in exported], expected)
    assert volcp("snapshot", folder, "--format", "csv").out.splitlines()[0].endswith(",was")
    assert replay.history("B02").columns[-1] == "was"


async def test_a_narrow_list_drops_columns_by_their_priority(folder):
    async with running(folder, size=(100, 20)) as user:
        counts = []
        by_priority = ["Volatility", "New change", "Next month", "Age", "Today", "Since"]
        for width in (104, 92, 80, 74, 60, 50):
            await user.pilot.resize_terminal(width, 20)
            await user.rest()
            headings = [heading for heading in by_priority if heading in user.line("Ticker  Cluster")]
            assert headings == by_priority[: len(headings)]
            counts.append(len(headings))
    assert counts == [6, 5, 4, 3, 2, 1]


async def test_small_new_clusters_do_not_push_a_large_one_out_of_sight(tmp_path):
    prices = planted_prices(groups=5, size=12, days=600, factors=(5.0,))
    prices = prices[[ticker for ticker in prices if ticker[0] == "E" or ticker[1:] < "02"]]
    async with running(write_directory(tmp_path, prices), size=(80, 24), model="robust", clusters=5) as user:
        assert "newest 2 and largest of 5" in user.text
        await user.pilot.click(offset=(5, user.text.splitlines().index(user.line("12 rose"))))
        await user.press("enter")
        assert "E07" in user.text


@pytest.mark.slow
async def test_only_young_changes_have_an_arrow_here_and_in_the_report(sample):
    tickers = sample.at("2015-01-15").tickers
    page = report("--date", "2015-01-15", "--watch", ",".join(tickers.index))
    in_report = {row[0].split()[0]: row[3] for row in page.table("tickers") if len(row) > 3}
    async with running(size=(120, 80), date="2015-01-15") as user:
        for ticker, age in tickers.age[~tickers.from_start].items():
            for text in (user.line(f" {ticker}  "), in_report[ticker]):
                assert ("→" in text, "%?" in text) == (age <= 63, age < 5)
                assert age <= 63 or not set(text) & set("▲▼")


async def test_a_narrow_list_shows_the_days_jumps_first_and_largest_first(tmp_path):
    prices = episode_prices()
    prices.iloc[-1, prices.columns.get_indexer(["OIL1", "OIL2"])] = prices[["OIL1", "OIL2"]].iloc[-2] * [1.15, 0.75]
    prices.to_csv(tmp_path / "prices.csv", index_label="date")
    async with running(tmp_path, size=(80, 24), model="robust", method="episodes") as user:
        assert listed(user)[:2] == ["OIL2", "OIL1"]
        assert "jump -25%" in user.line("OIL2  •")
