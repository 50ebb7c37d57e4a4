import numpy as np
import pandas as pd
import pytest

from tests.support.prices import steady_prices
from volcp_tui import Replay

NEW_YORK = "2023-01-16 2023-02-20 2023-04-07 2023-05-29 2023-07-04 2023-09-04 2023-11-23 2023-12-25 2024-01-15"
LONDON = "2023-04-07 2023-04-10 2023-05-01 2023-05-29 2023-08-28 2023-12-25 2023-12-26 2024-03-29 2024-04-01"
TAIPEI = "2023-02-27 2023-04-04 2023-06-22 2023-10-10 " + " ".join(
    map(str, np.arange("2024-02-05", "2024-02-15", dtype="M8[D]"))
)


def market(tickers, holidays="", calendar=pd.bdate_range):
    dates = calendar("2023-01-02", "2024-06-28").difference(pd.to_datetime(holidays.split()))
    return pd.DataFrame(dict.fromkeys(tickers.split(), 100 * np.exp(0.01 * (np.arange(len(dates)) % 2))), dates)


def world(london="L1 L2 L3"):
    markets = [market("N1 N2", NEW_YORK), market(london, LONDON), market("T", TAIPEI)]
    return market("COIN", calendar=pd.date_range).join(markets)


def gaps(prices):
    changes = Replay.from_prices(prices).changes("2022").query("kind in ('stale', 'resumed')")
    return [(row.ticker, row.kind, str(row.date.date()), str(row.last_date.date())) for row in changes.itertuples()]


def test_a_ticker_is_stale_on_its_second_missed_day_and_resumes_with_its_next_price():
    prices = steady_prices()
    prices.loc["2024-02-05", "A"] = np.nan
    prices.loc["2024-03-01":"2024-03-06", "A"] = np.nan
    assert gaps(prices) == [("A", "stale", "2024-03-04", "2024-02-29"), ("A", "resumed", "2024-03-07", "2024-02-29")]


def test_days_on_which_nobody_traded_are_not_missed():
    assert gaps(steady_prices().drop(pd.bdate_range("2024-03-01", "2024-03-08"))) == []


def test_weekends_are_missed_only_by_those_who_trade_then():
    prices = steady_prices(tickers="XY", calendar=pd.date_range).join(steady_prices(86, "A"))
    prices.loc["2024-03-02":"2024-03-03", "X"] = np.nan
    assert gaps(prices) == [("X", "stale", "2024-03-03", "2024-03-01"), ("X", "resumed", "2024-03-04", "2024-03-01")]


def test_a_weekly_ticker_is_stale_after_two_weeks():
    prices = steady_prices()
    prices.loc[(prices.index.day_of_week != 4) | (prices.index > "2024-04-05"), "A"] = np.nan
    assert gaps(prices) == [("A", "stale", "2024-04-19", "2024-04-05")]


@pytest.mark.parametrize("london", ["L1 L2 L3", "L1"])
def test_no_markets_holiday_is_stale(london):
    assert gaps(world(london)) == []
    assert not Replay.from_prices(world(london)).at("2024-04-01").tickers.is_stale.any()


def test_a_silent_ticker_misses_only_the_days_of_its_own_market():
    prices = world()
    prices.loc["2024-03-29":, "L2"] = np.nan
    assert gaps(prices) == [("L2", "stale", "2024-04-03", "2024-03-28")]
    replay = Replay.from_prices(prices)
    assert [replay.at(date).tickers.is_stale["L2"] for date in ("2024-04-02", "2024-04-03")] == [False, True]


@pytest.mark.parametrize("tickers", [["L1", "L2", "L3"], ["T"]])
def test_a_market_that_is_silent_for_longer_than_a_holiday_is_stale(tickers):
    prices = world()
    prices.loc["2024-05-04":, tickers] = np.nan
    assert gaps(prices) == [(ticker, "stale", "2024-05-16", "2024-05-03") for ticker in tickers]


def test_a_lone_coin_keeps_no_holidays():
    prices = world()
    prices.loc["2024-05-07":, "COIN"] = np.nan
    assert gaps(prices) == [("COIN", "stale", "2024-05-08", "2024-05-06")]


def test_later_dates_do_not_change_who_was_a_companion():
    """From March on, B turns out to be of another market."""
    prices = steady_prices()
    prices.loc["2024-02-05":"2024-02-07", "A"] = np.nan
    prices.loc[["2024-03-05", "2024-04-05", "2024-05-06"], "B"] = np.nan
    assert gaps(prices) == gaps(prices[:"2024-02-08"]) != []


def test_a_thinly_traded_ticker_is_judged_by_its_market():
    prices = market("A B", NEW_YORK)
    prices.loc[prices.index[:300:7], "A"] = np.nan
    prices.loc["2024-05-04":, "A"] = np.nan
    assert gaps(prices) == [("A", "stale", "2024-05-07", "2024-05-03")]


def first_months(london):
    """Neither market has had a holiday before London's two days in March."""
    return market("N1 N2").join(market(london, "2023-03-09 2023-03-10"))[:"2023-06"]


def test_a_short_pause_of_several_new_series_is_a_holiday():
    assert gaps(first_months("L1 L2 L3")) == []
    assert {kind for _, kind, *_ in gaps(first_months("L1"))} == {"stale", "resumed"}


def test_new_series_that_pause_for_a_week_are_stale():
    prices = first_months("L1 L2 L3")
    prices.loc["2023-03-09":, ["L1", "L2", "L3"]] = np.nan
    assert gaps(prices) == [(ticker, "stale", "2023-03-15", "2023-03-08") for ticker in ("L1", "L2", "L3")]


def test_several_tickers_of_a_known_market_that_pause_together_are_stale():
    prices = market("A B C D", NEW_YORK)
    prices.loc["2024-05-04":, ["A", "B", "C"]] = np.nan
    assert gaps(prices) == [(ticker, "stale", "2024-05-07", "2024-05-03") for ticker in "ABC"]
