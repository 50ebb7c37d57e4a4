from dataclasses import replace

import pandas as pd
import pytest

from tests.support.prices import planted_prices, ragged_prices
from volcp_tui import InputError, Replay
from volcp_tui.replay.changes import feed
from volcp_tui.replay.changes.entries import Change, Kind

MODELS = ["paper", "robust"]


@pytest.mark.parametrize("settings", [{}, {"model": "robust"}, {"model": "robust", "feedback": 0.7, "hazard": 0.02}])
@pytest.mark.many_cases
def test_entries_need_no_later_row_and_adjoining_spans_add_up(settings):
    prices = ragged_prices()
    replay = Replay.from_prices(prices, **settings)
    whole = replay.changes("2019")
    assert {"possible", "stale", "resumed"} <= set(whole.kind)
    for date in prices.index[[1, 150, 246, 275, 330, 400]]:
        then = Replay.from_prices(prices[:date], **settings).changes("2019")
        pd.testing.assert_frame_equal(pd.concat([then, replay.changes(date)], ignore_index=True), whole)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.many_cases
def test_calls_and_jumps_agree_with_each_days_own_figures(model):
    replay = Replay.from_path(tickers="USD,GBP,CHF,TRY", model=model)
    changes = replay.changes("1998")
    assert set(changes.kind) == {"possible", "likely", "late", "withdrawn", "jump"}
    for ticker, own in changes.groupby("ticker"):
        history = replay.history(ticker)
        dates = {kind: set(own.date[own.kind == kind]) for kind in changes.kind.unique()}
        assert own.p_recent.tolist() == pytest.approx(history.p_recent[own.date].tolist(), abs=1e-9)
        assert own.log_return.tolist() == history.log_return[own.date].tolist()
        is_alarmed = history.p_recent >= 0.5
        follows_quiet = ~is_alarmed.shift(fill_value=False).rolling(42, min_periods=1).max().astype(bool)
        assert set(history.index[is_alarmed & follows_quiet]) <= dates["possible"] <= set(history.index[is_alarmed])
        assert dates["likely"] <= set(history.index[history.p_recent >= 0.8])
        assert dates["jump"] == set(history.index[history.is_jump]) - dates["possible"] - dates["likely"]


@pytest.mark.parametrize("model", MODELS)
def test_planted_changes_are_reported_with_their_dates_and_directions(model):
    prices = planted_prices(groups=2, size=6, days=600, factors=(4.0, 0.35))
    changes = Replay.from_prices(prices, model=model).changes(prices.index[440])
    told = changes.query("kind in ('possible', 'late')").groupby("ticker").last()
    assert list(told.index) == list(prices)
    for letter, day, has_risen in (("A", 540, True), ("B", 450, False)):
        own = told[told.index.str.startswith(letter)]
        assert (own.since - prices.index[day]).abs().median() <= pd.Timedelta(days=7)
        assert ((own.vol > own.vol_before) == has_risen).all()


def test_a_late_find_is_listed_only_if_it_moved_volatility_by_15_percent(sample, monkeypatch):
    late = Change("X", Kind.LATE, 9, 100, 50, 0.1, 1.0, 1.0, 0.0, None, 100, False, False)
    found = [replace(late, vol=vol) for vol in (0.849, 0.851, 1.149, 1.151)] + [replace(late, kind=Kind.POSSIBLE)]
    monkeypatch.setattr(feed, "describe", lambda *_: found)
    assert [change.vol for change in feed.changes_of(sample._market, 0, range(9, 10))] == [0.849, 1.151, 1.0]


def test_an_entry_has_the_cluster_of_its_own_date(sample):
    changes = sample.changes("2008-10-01", "2008-10-10")
    assert changes.date.nunique() > 1
    for entry in changes.itertuples():
        assert entry.cluster == sample.at(entry.date).tickers.cluster[entry.ticker]


def test_the_default_span_is_one_trading_day_and_a_month_lies_within_its_span(sample):
    month = sample.changes("2008-10", "2008-10")
    assert month.equals(sample.changes("2008-09-30", "2008-10-31"))
    assert sample.changes(date="2008-10-12").equals(month[month.date == "2008-10-10"].reset_index(drop=True))
    with pytest.raises(InputError, match="2009-01-02 is after the date, 2008-12-31"):
        sample.changes("2009-01-02", "2008")


def test_few_likely_calls_of_the_robust_model_are_withdrawn_within_ten_days(sp500_path):
    market = Replay.from_path(sp500_path, model="robust")._market
    changes = feed.find_changes(market, range(len(market.calendar)))
    withdrawals = {(change.ticker, change.row) for change in changes if change.kind == "withdrawn"}
    likely = [change for change in changes if change.kind == "likely"]
    withdrawn = [one for one in likely if any((one.ticker, one.row + days) in withdrawals for days in range(1, 11))]
    assert len(likely) > 1000
    assert len(withdrawn) / len(likely) <= 0.15
