import datetime as dt
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform
from scipy.stats import wasserstein_distance

from tests.support.prices import ragged_prices, write_directory
from volcp_tui import InputError, Replay
from volcp_tui.model.paper import filtering
from volcp_tui.replay.clusters import distances

both_models = pytest.mark.parametrize("model", ["paper", "robust"])


def assert_same(first, second):
    assert first.date == second.date
    for table in ("tickers", "clusters", "distances"):
        pd.testing.assert_frame_equal(getattr(first, table), getattr(second, table), check_exact=True)
    np.testing.assert_array_equal(first.linkage, second.linkage)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"leverage": 0.7, "feedback": 0.5, "duration_shape": 2, "metric": "w2"},
        {"model": "robust"},
        {"model": "robust", "leverage": 0.7, "feedback": 0.5, "metric": "tv"},
    ],
)
@pytest.mark.many_cases
def test_nothing_depends_on_later_rows(settings):
    prices = ragged_prices()
    whole = Replay.from_prices(prices, **settings)
    for date in [*whole.dates[:8], *whole.dates[8::13], pd.Timestamp("2020-10-01")]:
        cut_short = Replay.from_prices(prices[:date], **settings)
        assert_same(whole.at(date), cut_short.at())
        sections = whole.at(date).section, cut_short.at().section
        marks = [[bool(section.suspect_note(at)) for at in range(len(section))] for section in sections]
        assert marks[0] == marks[1]


@both_models
def test_the_markets_volatility_does_not_depend_on_later_rows(prices, model):
    prices = ragged_prices().join(prices.add_prefix("X"))
    whole = Replay.from_prices(prices, model=model, relative=True)
    for date in whole.dates[[10, 25, 33, 150, 275, 276, 400]]:
        assert_same(whole.at(date), Replay.from_prices(prices[:date], model=model, relative=True).at())


@both_models
@pytest.mark.many_cases
def test_events_do_not_depend_on_later_rows(prices, model):
    whole, states = Replay.from_prices(prices, model=model), set()
    for date in prices.index[150::6]:
        events = Replay.from_prices(prices[:date], model=model).events()
        pd.testing.assert_frame_equal(whole.events(date), events)
        states.add(tuple(events.is_over))
    assert {(), (False,), (True,), (True, False), (True, True, False), (True, True, True)} <= states


def test_a_snapshot_is_the_same_by_any_path(prices):
    replay = Replay.from_prices(prices)
    for date in np.random.default_rng(0).permutation(prices.index)[:20]:
        assert len(replay.at(date, clusters=2).clusters) <= 2
    assert_same(replay.at("2021-03-01"), Replay.from_prices(prices).at("2021-03-01"))


def test_a_tickers_posterior_is_unchanged_by_the_others():
    prices = ragged_prices()
    together = Replay.from_prices(prices).at()
    for ticker in ("A00", "A02", "A03", "COIN"):
        alone = Replay.from_prices(prices[[ticker]]).at()
        pd.testing.assert_series_equal(alone.posterior(ticker), together.posterior(ticker), check_exact=True)
        assert alone.tickers.vol[ticker] == together.tickers.vol[ticker]


def test_distances_count_rows_of_the_joint_calendar():
    replay = Replay.from_prices(ragged_prices())
    snapshot = replay.at()
    first, second = snapshot.posterior("A03"), snapshot.posterior("COIN")
    rows = [replay.dates.get_indexer(posterior.index) for posterior in (first, second)]
    assert snapshot.distances.loc["A03", "COIN"] == pytest.approx(wasserstein_distance(*rows, first, second))


@pytest.mark.parametrize("method", ["average", "complete", "single"])
def test_the_linkage_is_scipys_over_the_order_of_the_tickers(prices, method):
    snapshot = Replay.from_prices(prices).at(method=method)
    np.testing.assert_array_equal(snapshot.linkage, hierarchy.linkage(squareform(snapshot.distances), method))


@both_models
@pytest.mark.parametrize("relative", [False, True])
def test_history_agrees_with_each_days_snapshot(prices, model, relative):
    prices = ragged_prices().join(prices.add_prefix("X"))
    replay = Replay.from_prices(prices, model=model, relative=relative, leverage=0.5)
    history = replay.history("a02")
    for date in history.index[::17]:
        row = replay.at(date).tickers.drop(columns="cluster").loc["A02"]
        pd.testing.assert_series_equal(history.loc[date, row.index], row, check_names=False, rtol=1e-9)


def test_a_ticker_is_active_from_its_third_price_until_ten_rows_after_its_last(prices):
    prices.iloc[:50, 0] = prices.iloc[101:, 0] = np.nan
    replay = Replay.from_prices(prices)
    assert [row for row in range(40, 130) if "A00" in replay.at(prices.index[row]).tickers.index] == [*range(52, 111)]


def test_a_weekly_ticker_stays_active_for_ten_of_its_own_steps(prices):
    prices.loc[(prices.index.day_of_week != 4) | (prices.index > "2020-06-05"), "A00"] = np.nan
    replay = Replay.from_prices(prices)
    assert ["A00" in replay.at(date).tickers.index for date in ("2020-08-14", "2020-08-17")] == [True, False]


@pytest.mark.parametrize(("frequency", "periods"), [("B", 252), ("D", 365), ("W", 52), ("MS", 12), ("QS", 4)])
def test_volatility_is_annualised_for_the_tickers_own_frequency(prices, frequency, periods):
    series = prices[["A00"]][:100].set_axis(pd.date_range("1990-01-01", periods=100, freq=frequency))
    history = Replay.from_prices(series).history("A00")[10:]
    np.testing.assert_allclose(history.vol / np.hypot(history.sigma, history.mu), periods**0.5)


@pytest.mark.parametrize("method", ["average", "barycentre"])
@pytest.mark.parametrize("metric", ["w1", "w2", "tv"])
@both_models
def test_nobody_one_two_and_a_constant_price(prices, metric, method, model):
    frame = prices[["A00"]].assign(FLAT=5.0)
    frame.iloc[:10, 1] = np.nan
    replay = Replay.from_prices(frame, model=model, metric=metric, method=method)
    for row, count in ((0, 0), (5, 1), (399, 2)):
        snapshot = replay.at(frame.index[row])
        assert len(snapshot.tickers) == count
        assert snapshot.distances.shape == (count, count)
        assert snapshot.linkage.shape == (max(count - 1, 0), 4)
        assert snapshot.clusters["size"].sum() == count
    flat = replay.at().tickers.loc["FLAT"]
    assert (flat.from_start, flat.age) == (True, 388)
    assert np.isnan(flat.vol_before)


def test_dates(prices):
    replay = Replay.from_prices(prices)
    for written in ("2020-05-31", "2020-05", dt.date(2020, 5, 30), np.datetime64("2020-05-29T10:00")):
        assert replay.at(written).date == dt.date(2020, 5, 29)
    assert replay.at("2099").date == prices.index[-1].date()
    with pytest.raises(InputError, match=r"before the data.*2020-01-01"):
        replay.at("2019-12-31")


def test_a_time_zone_never_moves_a_date(prices):
    assert_same(Replay.from_prices(prices.tz_localize("Asia/Tokyo")).at(), Replay.from_prices(prices).at())


def test_files_and_frames_give_the_same(tmp_path):
    prices = ragged_prices()
    assert_same(Replay.from_path(write_directory(tmp_path, prices)).at(), Replay.from_prices(prices).at())


def test_returns_give_the_same_as_the_prices_that_they_come_from(prices):
    from_returns = Replay.from_prices(100 * prices.pct_change(), values="percent-returns").at().tickers
    pd.testing.assert_frame_equal(from_returns, Replay.from_prices(prices).at().tickers, rtol=1e-8)


@both_models
def test_appending_equals_starting_afresh(model):
    prices = ragged_prices()
    replay = Replay.from_prices(prices[:100], model=model)
    earlier = replay.at()
    for start, stop in ((100, 101), (101, 101), (95, 300), (300, None)):
        replay.append(prices[start:stop])
    assert_same(replay.at(), Replay.from_prices(prices, model=model).at())
    assert_same(earlier, Replay.from_prices(prices[:100], model=model).at())

    prices.loc["2020-03-02", "B02"] *= 1.3
    replay.append(prices.loc["2020-03-02", ["B02"]].rename(str.lower))
    assert_same(replay.at(), Replay.from_prices(prices, model=model).at())


def test_appending_filters_only_the_new_days(prices, monkeypatch):
    replay, days, run = Replay.from_prices(prices[:-3]), [], filtering.run_forward
    monkeypatch.setattr(filtering, "run_forward", lambda *args: days.append(len(args[0]) - args[4]) or run(*args))
    replay.append(prices[-3:][["A00", "B00"]])
    assert days == [3, 3]


def test_changing_a_table_or_the_input_changes_nothing_else(prices):
    replay = Replay.from_prices(prices)
    snapshot, fresh = replay.at(), Replay.from_prices(prices.copy()).at()
    table = snapshot.tickers
    table.loc[:, "vol"] = snapshot.linkage[:] = prices.iloc[:] = 1.0
    assert_same(snapshot, fresh)
    assert_same(replay.at(), fresh)


def test_past_the_limit_tickers_are_listed_but_not_clustered(prices, monkeypatch):
    monkeypatch.setattr(distances, "MOST_TICKERS", 5)
    snapshot = Replay.from_prices(prices).at()
    assert len(snapshot.tickers) == 12
    with pytest.raises(InputError, match="too many to cluster"):
        _ = snapshot.distances


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda frame: Replay.from_prices(frame, hazrd=0.1), "did you mean hazard"),
        (lambda frame: Replay.from_prices(frame).history("A0O"), "unknown ticker 'A0O'; did you mean A0"),
        (lambda frame: Replay.from_prices(frame).at("2020-01-01").posterior("A00"), "not active"),
        (lambda frame: Replay.from_prices(frame).at(b=1), "takes no setting 'b'"),
        (lambda frame: Replay.from_prices(frame.reset_index(drop=True)), "index is not a date"),
        (lambda frame: Replay.from_prices(frame.assign(X="text")), "'X' is not numeric"),
        (lambda frame: Replay.from_prices(frame.pct_change()), "holds returns"),
        (lambda frame: Replay.from_prices(frame[:0]), "no prices"),
    ],
)
def test_bad_input_is_named(prices, call, message):
    with pytest.raises(InputError, match=message):
        call(prices)


@both_models
@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_ticker_with_hardly_any_prices_has_a_short_history(prices, model, count):
    prices.iloc[count:, 0] = np.nan
    replay = Replay.from_prices(prices, model=model)
    assert len(replay.history("A00")) == max(count - 2, 0)
    assert len(replay.events()) > 0


def test_a_skipped_file_gives_a_warning(folder):
    (folder / "bad.csv").touch()
    with pytest.warns(UserWarning, match=r"bad\.csv: skipped: the file is empty"):
        assert len(Replay.from_path(folder).tickers) == 12


@pytest.mark.slow
def test_the_api_does_not_import_textual():
    code = (
        "import sys, volcp_tui; volcp_tui.Replay.from_path(tickers='USD').at().tickers; print('textual' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
