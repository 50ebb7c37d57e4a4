import re

import pytest

from tests.support.app import running
from tests.support.prices import EARNINGS_DAY, crisis_prices, write_directory
from volcp_tui import Replay
from volcp_tui.ui.drawing.palette import DARK, Palette


async def test_it_opens_on_three_charts_with_the_regimes_dated_and_listed(folder, prices):
    replay = Replay.from_prices(prices)
    start = replay.regimes("B01").start.iloc[-1]
    async with running(folder, size=(120, 36)) as user:
        await user.press(*"/b01", "enter", "enter")
        assert re.findall(r"(?m)^│ {9}(\w+)  ", user.text)[:3] == ["Price", "Returns", "Volatility"]
        assert f"▲{start:%b} {start.day}" in user.text
        assert f"realised {replay.at().tickers.realised_vol.B01:.0%}" in user.line("── regime")
        outlook = f"{replay.at().tickers.outlook.B01:.0%}"
        assert f"━{outlook}" in user.text
        assert f"Next month   {outlook} (" in user.text
        for regime in replay.regimes("B01").itertuples():
            assert re.search(rf"{regime.start.date()} +{regime.length} days +{regime.vol:.0%}", user.text)
        await user.press("V")
        assert ("MAP age" in user.text, "alpha" in user.text, "Price" in user.text) == (True, True, False)
        await user.press("V")
        assert "Price" in user.text


async def test_a_jump_is_marked_with_its_size(tmp_path, prices):
    prices.iloc[300:, 4] *= 0.55
    move = prices.B00.pct_change().iloc[300]
    async with running(write_directory(tmp_path, prices), model="robust") as user:
        await user.press(*"/b00", "enter", "enter")
        assert f"{move:.0%}◆" in user.text


@pytest.mark.slow
async def test_up_to_four_marked_tickers_are_drawn_over_the_selected_one(folder, prices):
    vols = Replay.from_prices(prices).at().tickers.vol
    async with running(folder, size=(160, 48)) as user:
        for ticker in ("a00", "a01", "b00", "c00", "c01"):
            await user.press("/", *ticker, "enter", "a")
        assert "4 tickers are marked already" in user.messages
        await user.press("2")
        drawn = ["C01", "A00", "A01", "B00", "C00"]
        assert "  ".join(f"{ticker} {vols[ticker]:.0%}" for ticker in drawn) in user.text
        assert re.findall(r"(?m)^│ +([ABC]0\d) [│◀‹]", user.text) == drawn
        await user.press("A")
        assert "by regime" in user.text


async def test_a_small_screen_has_the_figures_a_key_away(folder, prices):
    snapshot = Replay.from_prices(prices).at()
    async with running(folder, size=(80, 24)) as user:
        await user.press(*"/c01", "enter", "enter")
        assert all(title in user.text for title in ("Price", "Returns", "Volatility", "began"))
        await user.press("tab")
        posterior = snapshot.posterior("C01")
        assert re.search(rf"{posterior.idxmax().date()} +{posterior.max():.0%}", user.text)
        assert re.findall(r"([ABC]0\d) +[\d.]+ ", user.text)[0] == snapshot.distances.C01.drop("C01").idxmin()
        await user.press("tab", "v", "1", "6", "enter", *"zzzzz")
        assert ("alpha" in user.text, "Price" in user.text, "1 month" in user.text) == (True, False, True)
        await user.press(*"g2020", "enter", "n")
        assert 160 <= prices.index.get_loc(user.date) < 175


async def test_a_plot_of_a_parameter_that_the_model_lacks_is_neither_drawn_nor_offered(folder):
    async with running(folder, model="robust") as user:
        await user.press("2", "V")
        assert "autocorrelation" not in user.text
        assert "mean return" not in user.text
        await user.press("v")
        assert "5 [x] log sigma" in user.text
        assert "1-6 or space" in user.text


async def test_a_regime_of_one_day_is_listed_by_its_move(tmp_path, prices):
    prices.iloc[200:, 0] *= 0.5
    move = prices.A00.pct_change().iloc[200]
    async with running(write_directory(tmp_path, prices), size=(120, 36)) as user:
        await user.press(*"/a00", "enter", "enter")
        assert re.search(rf"{prices.index[200].date()} +one move +{move:.0%}", user.text)


async def test_a_regime_is_shaded_only_while_its_arrow_is_in_view(folder):
    def is_shaded():
        risen = Palette(DARK, has_colour=True).style("text on risen").bgcolor
        return any(style.bgcolor == risen for strip in user.strips for _, style, _ in strip)

    async with running(folder) as user:
        await user.press(*"/c01", "enter", "enter")
        assert is_shaded()
        await user.press(*"zzz")
        assert not is_shaded()


async def test_it_names_the_near_peers_and_says_whose_move_it_was(tmp_path):
    folder = write_directory(tmp_path, crisis_prices())
    async with running(folder, preset="analyst", date=EARNINGS_DAY) as user:
        assert re.search(r"OIL0 .* jump -25% own", user.text)
        await user.press(*"/OIL0", "enter", "2")
        assert "-25%, a jump, own move" in user.text
        assert sorted(re.search(r"Near peers +([\w ]+)", user.text)[1].split()) == ["OIL1", "OIL2", "OIL3", "OIL4"]
        await user.press("1", "escape", *"/LONE0", "enter", "2")
        assert re.search(r"Near peers +none", user.text)
