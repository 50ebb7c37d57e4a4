import pytest

from tests.support.app import running


async def test_the_map_reads_out_pairs_and_zooms_to_single_tickers(sample):
    distances = sample.at().distances
    async with running(size=(80, 24)) as user:
        await user.press("4")
        assert "· 34 tickers" in user.text
        await user.press("z", "z", "j", "j", "L", "L", "L")
        assert "a row" not in user.text
        first, _, second, days = user.line("↔").split()[2:6]
        assert float(days) == pytest.approx(distances.loc[first, second], abs=0.5)
