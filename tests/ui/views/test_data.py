from tests.support.app import running
from tests.support.prices import write_directory, write_files


async def test_a_data_note_leads_to_its_ticker_which_is_marked(tmp_path, prices):
    prices.iloc[100:, 0] /= 2
    write_files(write_directory(tmp_path, prices), {"bad.csv": ""})
    async with running(tmp_path) as user:
        assert "bad.csv" in user.messages
        await user.press("6")
        assert user.line("A01.csv").split()[1:8] == ["A01", "2020-01-01", "2021-07-13", "400", "-", "Adj", "Close"]
        await user.press("tab", "down", "enter", "1")
        assert (user.state.selected, user.date) == ("A00", str(prices.index[100].date()))
        assert "A00   !" in user.text
