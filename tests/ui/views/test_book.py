import pytest

from tests.support.app import listed, running
from tests.support.prices import write_files
from volcp_tui import Replay

BOOK = "ticker,value\nA00,3000\nB01,5000\nC02,-1000\n[red]X,1000\nCash,2000\n"


@pytest.fixture
def book(tmp_path):
    return write_files(tmp_path, {"book.csv": BOOK}) / "book.csv"


@pytest.mark.filterwarnings("ignore:.*of the book")
@pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids=["80x24", "120x36"])
async def test_it_shows_pythons_figures_as_the_date_steps(folder, book, size, snapshot):
    replay = Replay.from_path(folder)
    async with running(folder, size, holdings=book) as user:
        assert "10% of the book has no prices ([red]X)" in " ".join(user.text.split())
        await user.press("9")
        assert user.text == snapshot
        for keys in ([], ["left"], ["g", *"2020-09-01", "enter"], ["g", *"2020-02-05", "enter"]):
            await user.press(*keys)
            risk = replay.risk(book, user.date)
            assert f"{risk.book['outlook']:.0%} volatility" in user.line("Next month")
            places = [user.text.index(f"│ {ticker} ") for ticker in risk.holdings.index]
            assert places == sorted(places)
            assert "10% of the book has no prices ([red]X)" in user.text
        await user.press("down", "enter")
        assert (user.app.main_screen.status.view_name, user.state.selected) == ("ticker", risk.holdings.index[1])
        await user.press("9", "g", *"start", "enter", "down", "down", "enter")
        assert "not known" in user.line("Next month")


async def test_a_reload_takes_in_new_holdings_and_keeps_the_old_if_they_are_bad(folder, book):
    async with running(folder, holdings=book) as user:
        assert sorted(listed(user)) == ["A00", "B01", "C02"]
        book.write_text("ticker,value\nA00,3000\nA01,4000\n")
        await user.press("r")
        assert sorted(listed(user)) == ["A00", "A01"]
        book.write_text("ticker,value\nA00,lots\nA01,1\n")
        await user.press("9", "r")
        assert "worth 7,000" in user.text
        assert "A00 has 'lots'" in user.messages
