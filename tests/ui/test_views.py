import numpy as np
import pytest

from tests.support.app import running
from tests.support.prices import write_directory, write_files
from volcp_tui import Replay
from volcp_tui.replay import clustering
from volcp_tui.ui.commands import VIEWS


def listed(user):
    return [user.session.section.names[position] for position in user.session.order]


@pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids=["80x24", "120x36"])
async def test_every_view_looks_as_it_did(size, snapshot):
    async with running(size=size, date="2008-10-24") as user:
        for number, view in enumerate(VIEWS, 1):
            await user.press(str(number))
            assert user.text == snapshot(name=view)


async def test_no_view_shows_anything_of_later_prices(tmp_path, folder, prices):
    screens = []
    for path in (folder, write_directory(tmp_path / "short", prices[:"2021-01-05"])):
        async with running(path, date="2021-01-05") as user:
            screens.append([])
            for key in "12345":
                await user.press(key)
                screens[-1].append(user.text.splitlines()[2:])
            assert set(user.line("┃").partition("┃")[2].split("20")[0]) <= {"·", " "}
    assert screens[0] == screens[1]


async def test_the_list_follows_the_date_and_the_cursor_stays_on_its_ticker(folder, prices):
    replay = Replay.from_prices(prices)
    async with running(folder) as user:
        await user.press(*"/b02", "enter", "escape")
        for keys in ([], ["left"], ["{"] * 5):
            await user.press(*keys)
            row = replay.at(user.date).tickers.loc["B02"]
            assert user.session.selected == "B02"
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


async def test_a_group_keeps_its_letter_and_says_who_joined():
    async with running(date="2008-10-23") as user:
        letter = user.session.badge(user.session.section.positions["NOK"])
        await user.press("right")
        assert user.session.badge(user.session.section.positions["NOK"]) == letter
        assert "+SGD" in user.text
        assert "7 of 17 Europe" in user.text
        await user.press("3")
        assert "SGD+" in user.text


async def test_the_ticker_view(folder, prices):
    snapshot = Replay.from_prices(prices).at()
    async with running(folder, size=(80, 24)) as user:
        await user.press(*"/c01", "enter", "enter")
        posterior = snapshot.posterior("C01")
        assert f"{posterior.idxmax().date()} {posterior.max():.0%}" in user.line("Began")
        assert user.line("Nearest").split()[2] == snapshot.distances.C01.drop("C01").idxmin()
        assert "alpha" not in user.text
        await user.press("v", "1", "6", "enter", *"zzzzz")
        assert ("alpha" in user.text, "Price" in user.text, "1 month" in user.text) == (True, False, True)
        await user.press(*"g2020", "enter", "n")
        assert 160 <= prices.index.get_loc(user.date) < 175


async def test_the_map_reads_out_pairs_and_zooms_to_single_tickers(sample):
    distances = sample.at().distances
    async with running(size=(80, 24)) as user:
        await user.press("4")
        assert "all 34 tickers" in user.text
        await user.press("z", "z", "j", "j", "L", "L", "L")
        assert "a row" not in user.text
        first, _, second, days = user.line("↔").split()[2:6]
        assert float(days) == pytest.approx(distances.loc[first, second], abs=0.5)


async def test_events_are_listed_up_to_the_date_and_enter_goes_there():
    async with running() as user:
        await user.press("5")
        assert ("2007-08-16" in user.text, "2008-10-16" in user.text) == (True, False)
        await user.press("down", "enter")
        assert (user.date, user.app.explorer.status.view) == ("2002-01-02", "overview")
        await user.press("n", "n", "n", "N")
        assert user.date == "2008-10-16"


async def test_a_data_note_leads_to_its_ticker_which_is_marked(tmp_path, prices):
    prices.iloc[100:, 0] /= 2
    write_files(write_directory(tmp_path, prices), {"bad.csv": ""})
    async with running(tmp_path) as user:
        assert "bad.csv" in user.messages
        await user.press("6")
        assert user.line("A01.csv").split()[1:7] == ["A01", "2020-01-01", "2021-07-13", "400", "Adj", "Close"]
        await user.press("tab", "down", "enter", "1")
        assert (user.session.selected, user.date) == ("A00", str(prices.index[100].date()))
        assert "A00   !" in user.text


@pytest.mark.parametrize("settings", [{"metric": "w2"}, {"metric": "tv", "method": "barycentre"}, {"method": "single"}])
async def test_every_view_works_with_other_distances_and_with_hardly_anyone(tmp_path, prices, settings):
    frame = prices[["A00"]].assign(**{"[red]FLAT[/]": np.where(np.arange(400) < 30, np.nan, 5.0)})
    frame.to_csv(tmp_path / "wide.csv", index_label="Date")
    async with running(tmp_path, **settings) as user:
        assert "[red]FLAT[/]" in user.text
        await user.press("4")
        assert f"{settings.get('metric', 'w1').upper()} map" in user.text
        for date in ("end", "2020-01-20", "start"):
            await user.press("g", *date, "enter")
            for key in "654321":
                await user.press(key, "down")
        assert "No ticker is active" in user.text


async def test_past_the_limit_the_list_works_and_the_cluster_panel_says_why(folder, monkeypatch):
    monkeypatch.setattr(clustering, "MOST_TICKERS", 5)
    async with running(folder) as user:
        await user.press("left")
        assert ("C03" in user.text, "12 active tickers are too many" in user.text) == (True, True)


async def test_the_cluster_view_opens_on_the_largest_cluster_unless_a_ticker_was_picked():
    async with running() as user:
        await user.press("3")
        assert "6 tickers" in user.text
        await user.press("1", *"/pln", "enter", "3")
        assert "Alone at this cut" in user.text
