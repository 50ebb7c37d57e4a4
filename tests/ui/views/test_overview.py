import numpy as np

from tests.support.app import running
from tests.support.cli import volcp
from volcp_tui import Replay
from volcp_tui.replay import clustering, columns
from volcp_tui.replay.listing import Cell, Listing


def listed(user):
    return [user.shown.section.names[position] for position in user.state.listed]


async def test_the_list_follows_the_date_and_the_cursor_stays_on_its_ticker(folder, prices):
    replay = Replay.from_prices(prices)
    async with running(folder) as user:
        await user.press(*"/b02", "enter", "escape")
        for keys in ([], ["left"], ["{"] * 5):
            await user.press(*keys)
            row = replay.at(user.date).tickers.loc["B02"]
            assert user.state.selected == "B02"
            assert [str(row.age), str(row.since.date())] == user.line("▌B02").replace("●", "").split()[3:5]


async def test_sorting_and_filtering():
    async with running(date="2008-10-24") as user:
        tickers = Replay.from_path().at("2008-10-24").tickers
        await user.press(*"sss")
        assert listed(user) == tickers.vol.sort_values(ascending=False).index.tolist()
        await user.press("s", "S")
        assert listed(user) == sorted(tickers.index, reverse=True)
        await user.press(*"/franc")
        assert listed(user) == ["CHF"]
        await user.press(*",americas", "enter")
        assert set(listed(user)) == {"CHF", "USD", "CAD", "BRL", "MXN"}
        await user.press("escape")
        assert len(listed(user)) == len(tickers)


async def test_choosing_a_cluster_marks_its_members_and_opens_it(folder):
    async with running(folder, clusters=3) as user:
        await user.press("tab", "down")
        assert user.text.count("▌B0") == 4 == user.text.count("▌")
        await user.press("enter")
        assert "Barycentre" in user.text
        assert ("B03" in user.text, "A00" in user.text) == (True, False)
        await user.press("c")
        assert user.app.clipboard == "B00,B01,B02,B03"
        await user.press("tab")
        assert "C00" in user.text


async def test_a_cluster_keeps_its_letter_and_says_who_joined():
    async with running(date="2008-10-23") as user:
        letter = user.shown.cluster_tag(user.shown.section.positions["NOK"])
        await user.press("right")
        assert user.shown.cluster_tag(user.shown.section.positions["NOK"]) == letter
        assert "+SGD" in user.text
        assert "7 of 17 Europe" in user.text
        await user.press("3")
        assert "SGD+" in user.text


async def test_past_the_limit_the_list_works_and_the_cluster_panel_says_why(folder, monkeypatch):
    monkeypatch.setattr(clustering, "MOST_TICKERS", 5)
    async with running(folder) as user:
        await user.press("left")
        assert ("C03" in user.text, "12 active tickers are too many" in user.text) == (True, True)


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
        await user.pilot.click(offset=(user.line("Was").index("Was"), 3))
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
    async with running(folder, size=(66, 20)) as user:
        headings = []
        for width in (66, 60, 52, 38):
            await user.pilot.resize_terminal(width, 20)
            await user.rest()
            headings.append([word for word in ("Age", "Since", "Recent", "Vol") if word in user.line("Cluster  Age")])
    assert headings == [["Age", "Since", "Recent", "Vol"], ["Age", "Since", "Vol"], ["Age", "Vol"], ["Age"]]
