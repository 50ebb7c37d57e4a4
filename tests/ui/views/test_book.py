import pytest

from tests.support.app import listed, running
from tests.support.prices import EARNINGS_DAY, crisis_prices, write_directory, write_files
from volcp_tui import Replay

CRASH_DAY = "2021-06-15"
BOOK = "ticker,value\nA00,3000\nB01,5000\nC02,-1000\n[red]X,1000\nCash,2000\n"


@pytest.fixture
def book(tmp_path):
    return write_files(tmp_path, {"book.csv": BOOK}) / "book.csv"


@pytest.mark.filterwarnings("ignore:.*of the book")
@pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids=["80x24", "120x36"])
@pytest.mark.many_cases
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


@pytest.fixture
def crisis(tmp_path):
    write_files(tmp_path, {"book.csv": "ticker,value\nBANK0,5000\nOIL0,3000\nLONE0,-1000\n"})
    return write_directory(tmp_path / "crisis", crisis_prices()), tmp_path / "book.csv"


@pytest.mark.slow
async def test_a_breach_leads_the_news_and_is_marked_in_the_backtest(crisis):
    prices, book = crisis
    risk = Replay.from_path(prices).risk(book, CRASH_DAY).book
    async with running(prices, (80, 24), holdings=book, date=CRASH_DAY) as user:
        assert "book breach" in user.line("today:")
        assert user.line("Your book").startswith(f" Your book lost {-risk['day_return']:.1%}")
        await user.press("8")
        assert user.text.index("Your book ◆ lost") < user.text.index("*BANK0")
        assert "Your book ◆ lost" in user.line(f"Wed {EARNINGS_DAY}")
        await user.press("enter", "tab")
        backtest = risk["backtest"]
        assert f"{backtest['zone']} zone: {backtest['breaches']} breaches in 250 days" in user.line("Backtest")
        assert user.text.partition("x breach")[2].partition("250 days to")[0].count("x") == backtest["breaches"]


@pytest.mark.slow
async def test_keys_try_trades_and_a_crisis_leads_to_its_trough(crisis):
    prices, book = crisis
    replay = Replay.from_path(prices, model="robust", holdings=book)
    async with running(prices, holdings=book, model="robust") as user:
        for keys, trade in ((["9", "d", "d"], "-50%"), (["left"], "-50%"), (["u"], "-25%"), ("ddddd", "-100%")):
            await user.press(*keys)
            tried = replay.risk(date=user.date, trades=f"BANK0={trade}")
            assert "TRIAL" in user.text and f"BANK0 {trade}" in user.line("Trial")
            assert f"({tried.book['var_99_value']:.0f})" in user.line("Next day")
            assert f"volatility {tried.before['outlook']:.0%}" in user.line("Before")
        await user.press("U", "tab", "tab")
        worst = replay.stress(date=user.date).iloc[0]
        assert "TRIAL" not in user.text and f"{worst.loss:.0%}" in user.line(worst.name)
        await user.press("enter")
        assert user.date == str(worst.end.date())
