"""Highs and lows, under any heading or none."""

import numpy as np
import pandas as pd
import pytest

from tests.support.bars import assert_read_as, simulated_bars, write_bars
from tests.support.cli import volcp
from tests.support.prices import load, notes_of
from volcp_tui import InputError, Replay

BARS, OTHER = simulated_bars(), simulated_bars(seed=1)
PRICES = ["Open", "High", "Low", "Close"]
RAW = BARS[PRICES].mul(np.repeat([2.04, 1.02, 1], 20), axis=0)
"""As traded, before a split and a dividend."""


def read(folder, frame, settings=None, **options):
    return load(write_bars(folder / "x.csv", frame, **options), **settings or {})


@pytest.mark.parametrize(
    "headings",
    [
        "Open,High,Low,Close",
        "o,h,l,c",
        "1. open,2. high,3. low,4. close",
        "PX_OPEN,PX_HIGH,PX_LOW,PX_LAST",
        "Eröffnung,Tageshoch,Tagestief,Schluss",
        "X.Open,X.High,X.Low,X.Close",
        "LOW.Open,LOW.High,LOW.Low,LOW.Close",
        "Open Price,High Price,Low Price,Close Price",
        "Άνοιγμα,Υψηλό,Χαμηλό,Close",
    ],
)
def test_headings(tmp_path, headings):
    frame = BARS[PRICES].set_axis(headings.split(","), axis=1)
    assert_read_as(read(tmp_path, frame).series[0], BARS)
    assert_read_as(read(tmp_path, frame, sep=";", decimal=",").series[0], BARS)


@pytest.mark.parametrize(
    ("frame", "settings"),
    [
        (RAW.assign(**{"Adj Close": BARS.Close}), {}),
        (RAW.assign(**{"Adj Close": BARS.Close}), {"price_column": "Adj Close"}),
        (RAW.join(BARS.add_prefix("Adj ")), {}),
        (RAW.assign(Close=BARS.Close, **{"Unadjusted Close": RAW.Close}), {}),
        (RAW.assign(adj_factor=BARS.Close / RAW.Close), {}),
        (BARS.assign(**{"52 Week High": 99, "52 Week Low": 9, "Prev High": BARS.High.shift()}), {}),
    ],
    ids=["adjusted close", "named", "adjusted bar", "raw twin", "factor", "other highs"],
)
def test_they_are_scaled_as_the_close_was_adjusted(tmp_path, frame, settings):
    assert_read_as(read(tmp_path, frame, settings).series[0], BARS)


@pytest.mark.parametrize(
    "frame",
    [
        RAW.drop(columns="Close").assign(**{"Adj Close": BARS.Close}),
        BARS[["Close"]].assign(Bid=BARS.Low, Ask=BARS.High),
        BARS[["Close"]].assign(**{"52 Week High": 99, "52 Week Low": 9}),
    ],
    ids=["no raw close", "quotes", "yearly"],
)
def test_what_is_no_bar_of_the_price_is_not_read(tmp_path, frame):
    dataset = read(tmp_path, frame)
    assert (dataset.series[0].bars, notes_of(dataset, "outside-bar")) == (None, [])


@pytest.mark.parametrize("shape", ["long", "two levels", "joined", "side by side"])
def test_each_ticker_of_a_table_has_its_own(tmp_path, shape):
    both = pd.concat({"AA": BARS, "BB": OTHER}, axis=1)
    if shape == "long":
        pd.concat([BARS.assign(Symbol="AA"), OTHER.assign(Symbol="BB")]).sort_index().to_csv(tmp_path / "x.csv")
    elif shape == "two levels":
        both.swaplevel(axis=1).sort_index(axis=1).to_csv(tmp_path / "x.csv")
    elif shape == "joined":
        write_bars(tmp_path / "x.csv", both.set_axis(both.columns.map("_".join), axis=1))
    else:
        tables = pd.concat([each.reset_index(names="Date") for each in (BARS, OTHER)], axis=1)
        (tmp_path / "x.csv").write_text("AA,,,,,,BB,,,,,\n" + tables.to_csv(index=False))
    for series, bars in zip(load(tmp_path).series, [BARS, OTHER], strict=True):
        assert_read_as(series, bars)


@pytest.mark.parametrize("order", ["OHLCV", "LHOCV", "OCHLV", "CVOHL", "VCHLO", "OHCLV", "HLOC", "COHL", "HLCV", "CHL"])
@pytest.mark.parametrize("direction", [1, -1])
def test_without_a_header_the_columns_may_have_any_order(tmp_path, order, direction):
    columns = [next(name for name in BARS if name[0] == initial) for initial in order]
    dataset = read(tmp_path, BARS[columns][::direction], header=False)
    assert_read_as(dataset.series[0], BARS)
    assert bool(notes_of(dataset, "assumed")) == (order != "OHLCV")


@pytest.mark.parametrize("start", ["flat", "zero opens", "no opens at all", "pinned"])
def test_without_a_header_the_first_rows_do_not_decide(tmp_path, start):
    bars = simulated_bars(600, sigmas=np.where(np.arange(600) < 30, 1e-4 if start == "pinned" else 0.02, 0.02))
    if start == "flat":
        bars.iloc[:30] = [4.3, 4.3, 4.3, 4.3, 1]
    elif start != "pinned":
        bars.iloc[: 30 if start == "zero opens" else 600, 0] = 0
    with_adjusted = bars.assign(dividend=0, split=1).join(bars.add_prefix("adjusted"))
    for frame in (bars, with_adjusted):
        assert_read_as(read(tmp_path, frame, header=False).series[0], bars)


def test_without_a_header_some_bars_may_be_reversed(tmp_path):
    bars = BARS.copy()
    bars.iloc[::3, [1, 2]] = BARS.iloc[::3, [2, 1]]
    assert_read_as(read(tmp_path, bars, header=False).series[0], bars)


def test_without_a_header_the_adjusted_bar_is_read(tmp_path):
    (series,) = read(tmp_path, RAW.assign(dividend=0, split=1).join(BARS.add_prefix("a")), header=False).series
    assert_read_as(series, BARS)


def test_without_a_header_a_last_trade_is_no_adjusted_close(tmp_path):
    last = BARS.Close + np.random.default_rng(0).choice([-0.02, 0.02], len(BARS))
    assert_read_as(read(tmp_path, BARS.assign(last=last), header=False).series[0], BARS)


@pytest.mark.parametrize("count", [3, 4])
def test_tickers_without_a_header_are_no_bar(tmp_path, count):
    frame = pd.DataFrame({n: simulated_bars(seed=n, sigmas=0.002).Close * (1 + n / 20) for n in range(count)})
    assert "--price-column" in read(tmp_path, frame, header=False).skipped[0].message


def test_check_gives_the_share_of_usable_bars(tmp_path):
    bars = BARS.copy()
    bars.iloc[:6, 1] = [0, -1, np.nan, bars.Low.iloc[3], 1000 * bars.High.iloc[4], 10 * bars.High.iloc[5]]
    write_bars(tmp_path / "a.csv", bars)
    write_bars(tmp_path / "b.csv", bars.Close)
    assert [one["usable_bars"] for one in volcp("check", tmp_path, "--format", "json").json["series"]] == [0.9, 0]
    assert [line.split()[-1] for line in volcp("check", tmp_path).out.splitlines()[1:4]] == ["bars", "90%", "-"]


def series_of(replay):
    return replay.at().section.market.series


def test_frames_of_highs_and_lows_go_by_their_labels():
    table = pd.concat({"AA": BARS, "BB": OTHER}, axis=1).swaplevel(axis=1)
    with_bars, without = series_of(Replay.from_prices(table.Close, highs=table.High[["AA"]][::-1], lows=table.Low))
    assert_read_as(with_bars, BARS)
    assert without.bars is None
    assert_read_as(*series_of(Replay.from_prices(BARS.Close, highs=BARS.High, lows=BARS.Low)), BARS)


@pytest.mark.parametrize("is_ticker_first", [True, False])
def test_yfinances_table(is_ticker_first):
    frames = {"AA": RAW.assign(**{"Adj Close": BARS.Close}), "LOW": OTHER.assign(**{"Adj Close": np.nan})}
    table = pd.concat(frames, axis=1).tz_localize("Asia/Tokyo")
    table = table if is_ticker_first else table.swaplevel(axis=1).sort_index(axis=1)
    for series, bars in zip(series_of(Replay.from_prices(table[:40]).append(table[40:])), [BARS, OTHER], strict=True):
        assert_read_as(series, bars)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"highs": BARS[["Close"]]}, "both highs and lows"),
        ({"highs": BARS[["High"]], "lows": BARS[["Close"]]}, "highs has no column for any ticker"),
        ({"highs": BARS[["Close"]], "lows": BARS[["Close"]].shift(1, "1000D")}, "lows must have the dates"),
        ({"highs": BARS[["Close"]], "lows": [1, 2]}, "lows must be a DataFrame"),
    ],
)
def test_frames_that_do_not_fit_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Replay.from_prices(BARS[["Close"]], **arguments)


@pytest.mark.parametrize("factor", [1, 1 + 1e-9, 0.98])
@pytest.mark.parametrize("settings", [{}, {"price_column": "Adj Close"}])
def test_some_bad_bars_cost_no_others_beside_an_adjusted_close(tmp_path, factor, settings):
    spoilt = BARS.assign(High=BARS.High.mask(np.arange(len(BARS)) % 6 == 0, 0.99 * BARS.Close))
    (series,) = read(tmp_path, spoilt.assign(**{"Adj Close": factor * BARS.Close}), settings).series
    assert series.usable_bar_share == pytest.approx(5 / 6)


@pytest.mark.parametrize("frame", [RAW.drop(columns="Close"), RAW.assign(Close=np.nan)], ids=["absent", "empty"])
def test_bars_that_are_left_out_for_want_of_a_raw_close_get_a_note(tmp_path, frame):
    dataset = read(tmp_path, frame.assign(**{"Adj Close": BARS.Close}))
    assert dataset.series[0].bars is None
    assert "highs and lows are not used" in notes_of(dataset, "assumed")[0].message


@pytest.mark.parametrize("blank", [np.nan, 0])
@pytest.mark.parametrize("every", [1, 2, 15, 60])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_futures_settlement_is_read_however_often_it_traded(tmp_path, blank, every, direction):
    rows = np.arange(len(BARS))
    last = (BARS.Close * (1 + 0.003 * np.sin(rows))).where(rows % every == 0, blank)
    dataset = read(tmp_path, BARS.drop(columns="Close").assign(Last=last, Settle=BARS.Close)[::direction])
    assert_read_as(dataset.series[0], BARS)
    assert "'Settle'" in notes_of(dataset, "assumed")[0].message


def test_a_nearly_empty_column_is_no_rival(tmp_path):
    sparse = (1.01 * BARS.Close).where(np.arange(len(BARS)) < 3)
    assert_read_as(read(tmp_path, BARS.assign(Last=BARS.Close, Settle=sparse).drop(columns="Close")).series[0], BARS)
