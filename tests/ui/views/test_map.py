import pytest

from tests.support.app import running


async def test_the_map_opens_around_the_selection_zooms_out_and_reads_out_pairs(sample):
    distances = sample.at().distances
    async with running(size=(80, 24)) as user:
        await user.press(*"/nok", "enter", "escape", "4")
        assert "15 of 34 tickers" in user.text
        assert "◆" in user.line(" NOK ")
        await user.press("x", "x")
        assert "· 34 tickers" in user.text
        await user.press("z", "z", "j", "j", "L", "L", "L")
        assert "a row" not in user.text
        first, _, second, days = user.line("↔").split()[2:6]
        assert float(days.replace(",", "")) == pytest.approx(distances.loc[first, second], abs=0.5)
