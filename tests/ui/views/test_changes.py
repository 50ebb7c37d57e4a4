import re

import numpy as np
import pandas as pd
import pytest

from tests.support.app import running
from tests.support.cli import volcp


@pytest.mark.slow
async def test_the_feed_is_that_of_the_command_newest_first_and_enter_goes_there(sample):
    changes = sample.changes("1998", "2008-10-24").query("ticker == 'USD' and kind != 'likely'")
    async with running(size=(120, 80), date="2008-10-24") as user:
        await user.press("8", *"/usd", "enter")
        dates = re.findall(r"(?m)^│ \w\w\w (\S+) ", user.text)
        assert dates == sorted(set(dates), reverse=True)
        assert {str(date.date()) for date in changes.date} <= set(dates)
        await user.press("down", "down", "enter")
        assert (user.date, user.state.selected) == (dates[2], "USD")
        await user.press("escape")
        assert re.findall(r"(?m)^│ \w\w\w (\S+) ", user.text) == dates[2:]


@pytest.mark.slow
async def test_a_crisis_is_grouped_as_the_command_groups_it():
    printed = volcp("changes", "--date", "2015-01-15").out.splitlines()[2:]
    groups = [re.match(r"\S+  (\d+ [\w-]+), (.*?)  +([A-Z].*?)(  |$)", line) for line in printed]
    assert any(groups)
    async with running(size=(140, 50), date="2015-01-15") as user:
        await user.press("8")
        for subject, news, members, _ in (group.groups() for group in groups if group):
            assert re.search(rf"{subject} +\S {re.escape(news)}", user.text.replace("%?", "%"))
            assert members.replace(",", "") in user.text


@pytest.mark.slow
async def test_the_star_goes_to_the_ticker_under_the_cursor(sample):
    async with running(date="2015-01-15") as user:
        await user.press("8")
        assert "likely since Jan 15" in user.text.splitlines()[5]
        await user.press("down", "*")
        assert not user.state.picks.watched, "a group is no ticker"
        await user.press("enter", "down", "*", "W")
        [ticker] = user.state.picks.watched
        assert set(re.findall(r"\*([A-Z]{3}) ", user.text)) == {ticker} != {"CHF"}
        assert "CHF" not in user.text


@pytest.mark.slow
async def test_with_holdings_a_day_has_the_order_and_the_weights_of_that_days_command(tmp_path):
    book = tmp_path / "book.csv"
    book.write_text("ticker,quantity\nAUD,100\nGBP,900\n")
    printed = volcp("changes", "--preset", "analyst", "--holdings", book, "--date", "2008-09-19").out
    expected = re.findall(r"(\w+) \((\d+% of the book)\)", printed)
    assert [ticker for ticker, _ in expected] == ["GBP", "AUD"]
    async with running(size=(160, 50), date="2008-09-30", preset="analyst", holdings=book) as user:
        await user.press("8")
        assert re.findall(r"\*(\w+) .* since Sep 19, .* · (\d+% of the book)", user.text) == expected


@pytest.mark.slow
async def test_at_80_columns_a_shared_call_is_not_cut_off():
    async with running(size=(80, 24), date="2008-09-19", preset="analyst") as user:
        await user.press("8")
        assert re.search(r"CAD +▲ possible since Sep 19, 13→27%\? \(75%\), shared +[│·]", user.text)


async def test_a_months_late_falls_are_one_line_that_opens(tmp_path):
    dates = pd.bdate_range("2020-01-01", "2021-03-31")
    signs = np.random.default_rng(1).choice([-1, 1], (len(dates), 8))
    sizes = np.where(np.arange(len(dates))[:, None] < 220 + np.arange(8), 0.02, 0.012)
    prices = pd.DataFrame(100 * np.exp((signs * sizes).cumsum(axis=0)), dates, [f"T{number}" for number in range(8)])
    prices.to_csv(tmp_path / "prices.csv", index_label="date")
    late = volcp("changes", tmp_path, "--since", "2020", "--model", "robust", "--format", "csv").csv.query(
        "kind == 'late'"
    )
    month = late.date.str[:7].mode()[0]
    of_month = late[late.date.str.startswith(month)]
    assert len(of_month) >= 5
    async with running(tmp_path, date=of_month.date.max(), model="robust") as user:
        await user.press("8")
        folded = user.line(f"{len(of_month)} tickers ▼")
        assert "found late from" in folded
        assert all(ticker in folded and user.text.count(ticker) == 1 for ticker in of_month.ticker)
        await user.press("enter")
        for fall in of_month.itertuples():
            assert "found late, since" in user.line(f" {fall.ticker}     ▼")
