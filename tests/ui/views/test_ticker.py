from tests.support.app import running
from volcp_tui import Replay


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


async def test_a_plot_of_a_parameter_that_the_model_lacks_is_neither_drawn_nor_offered(folder):
    async with running(folder, model="robust") as user:
        await user.press("2")
        assert "autocorrelation" not in user.text
        assert "mean return" not in user.text
        await user.press("v")
        assert "5 [x] log sigma" in user.text
        assert "1-5 or space" in user.text
