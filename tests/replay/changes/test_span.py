"""What is listed when no span is given."""

import numpy as np
import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.prices import steady_prices, write_directory
from volcp_tui import Replay


def with_falls(prices, **dates):
    for ticker, date in dates.items():
        prices.loc[date:, ticker] *= 0.79
    return prices


def jumps(prices):
    changes = Replay.from_prices(prices, model="robust").changes()
    return [(row.ticker, row.kind, str(row.date.date())) for row in changes.itertuples()]


def test_a_market_that_is_a_day_ahead_hides_nothing_and_repeats_nothing(tmp_path):
    prices = with_falls(steady_prices(tickers=["NY", "TOKYO"]), NY="2024-06-10", TOKYO="2024-06-10")[:"2024-06-11"]
    prices.loc["2024-06-11", "NY"] = np.nan
    assert jumps(prices) == [("NY", "jump", "2024-06-10")]
    folder = write_directory(tmp_path / "prices", prices)
    for flags in ([], ["--state", tmp_path / "state.json"]):
        found = volcp("changes", folder, "--model", "robust", "--format", "json", *flags).json
        assert (found["since"], found["date"], len(found["changes"])) == ("2024-06-07", "2024-06-11", 1)
    assert "jump of -2" in volcp("report", folder, "--model", "robust").out


@pytest.mark.parametrize(
    ("last", "expected"),
    [
        ("2024-04-20", ["SHARE", "COIN"]),
        ("2024-04-21", ["SHARE", "COIN"]),
        ("2024-04-22", ["COIN"]),
        ("2024-04-23", []),
    ],
)
def test_the_weekend_is_covered_up_to_monday(last, expected):
    prices = steady_prices(tickers=["COIN"], calendar=pd.date_range).join(steady_prices(tickers=["SHARE"]))
    prices = with_falls(prices, SHARE="2024-04-19", COIN="2024-04-20")[:last]
    assert [ticker for ticker, _, _ in jumps(prices)] == expected


def test_a_dead_or_weekly_series_does_not_repeat_its_last_day():
    prices = with_falls(steady_prices(tickers="ABDW"), D="2024-06-05", W="2024-06-07")[:"2024-06-11"]
    prices.loc["2024-06-06":, "D"] = np.nan
    prices.loc[prices.index.day_of_week != 4, "W"] = np.nan
    assert jumps(prices) == []


def test_a_stale_notice_is_not_hidden_by_a_market_that_is_ahead():
    prices = steady_prices(tickers=["DEAD", "NY", "TOKYO"])[:"2024-06-12"]
    prices.loc["2024-06-10":, "DEAD"] = prices.loc["2024-06-12", "NY"] = np.nan
    assert jumps(prices) == [("DEAD", "stale", "2024-06-11")]
