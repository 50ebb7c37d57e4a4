"""What one share cost on each day, whatever was done to the prices that the model uses."""

import numpy as np
import pandas as pd
import pytest

from tests.support.prices import load, write_files
from volcp_tui.prices.assemble.dataset import Assembler, append_series
from volcp_tui.prices.extract.dataframes import dataframe_series
from volcp_tui.prices.loader import Loader
from volcp_tui.settings.values import Settings

DATES = pd.bdate_range("2024-01-01", periods=120, name="date")
ROWS = np.arange(120)
SPLIT_ROW = 80
SPLITS = pd.Series(np.where(ROWS < SPLIT_ROW, 0.5, 1), DATES)
DIVIDENDS = pd.Series(np.select([ROWS < 30, ROWS < 100], [0.9613, 0.9807], 1), DATES)
FORWARD = SPLITS * DIVIDENDS
"""The factor that leaves the last price as it was."""
BACKWARD = (FORWARD * 110.317).round(3)
RAW = (50 * np.exp(np.cumsum(0.012 * np.random.default_rng(0).standard_normal(120))) / FORWARD).round(2)
ADJUSTED = (RAW * FORWARD).round(6)
EVENTS = np.where(ROWS == SPLIT_ROW, 2.0, 0)
RETURNS = ADJUSTED.pct_change().fillna(0)
YAHOO = pd.DataFrame({"Close": RAW, "Adj Close": ADJUSTED})


def traded(series):
    return [series.traded_price(row) for row in range(len(series.days))]


def like(prices, within=1e-6):
    return pytest.approx(list(prices), rel=within, nan_ok=True)


def read(folder, columns, rows=slice(None), **settings):
    return load(write_files(folder, {"x.csv": pd.DataFrame(columns, DATES)[rows].to_csv()}), **settings).series[0]


def bar_about(closes):
    wobble = 0.004 * (-1.0) ** ROWS
    shares = {"Open": 1 + wobble, "High": 1.01 + wobble, "Low": 0.99 + wobble, "Close": 1}
    return {heading: closes * share for heading, share in shares.items()}


LAYOUTS = [
    dict(YAHOO),
    {**bar_about(RAW), "Adj Close": ADJUSTED},
    {**bar_about(RAW), **{f"adj{name}": column for name, column in bar_about(ADJUSTED).items()}},
    {"X.Close": RAW, "X.Adjusted": ADJUSTED},
    {"close": RAW * SPLITS, "closeadj": ADJUSTED, "closeunadj": RAW},
    {"Close": ADJUSTED, "Unadjusted Close": RAW},
    {"Closing Price": RAW, "Close": ADJUSTED},
    {"PX_LAST": RAW, "TOT_RETURN_INDEX_GROSS_DVDS": 7 * ADJUSTED},
    {"NAV": RAW, "Adjusted NAV": ADJUSTED},
    {"close_hfq": RAW * BACKWARD, "close": RAW, "adj_factor": BACKWARD},
    {"close": RAW, "close_hfq": (RAW * BACKWARD).round(5), "close_qfq": ADJUSTED.round(5), "adj_factor": BACKWARD},
    {"收盘价(后复权)": RAW * BACKWARD, "收盘价": RAW},
    {"后复权收盘价": RAW * BACKWARD, "不复权收盘价": RAW},
    {"close": RAW, "adj_factor": BACKWARD},
    {"close": RAW, "backAdjustFactor": BACKWARD},
    {"prccd": RAW, "ajexdi": 1 / SPLITS},
    {"PRC": RAW * (-1) ** (ROWS % 7 == 0), "CFACPR": 3 / SPLITS},
    {"close": RAW, "split_coefficient": np.maximum(EVENTS, 1)},
    {"Close": RAW, "AdjustmentFactor": 1 / np.maximum(EVENTS, 1)},
    {"Close": RAW * SPLITS, "Stock Splits": EVENTS},
    {"Close": RAW * SPLITS, "Adj Close": ADJUSTED, "Stock Splits": EVENTS},
    {"close": RAW, "adjclose": ADJUSTED, "splitFactor": np.maximum(EVENTS, 1)},
    {"close": RAW, "adjclose": ADJUSTED, "factor": FORWARD},
    {"adjclose": RAW * SPLITS, "cfacpr": 1 / SPLITS},
    {"PERMNO": 10001, "PRC": RAW * (-1) ** (ROWS % 7 == 0), "RET": RETURNS, "CFACPR": 1 / SPLITS},
]


@pytest.mark.parametrize("columns", LAYOUTS, ids=",".join)
@pytest.mark.parametrize("direction", [1, -1])
def test_it_is_found_in_each_layout(tmp_path, columns, direction):
    assert traded(read(tmp_path, columns, slice(None, None, direction))) == like(RAW)


QLIB = FORWARD / ADJUSTED.iloc[0]
FACTORED = {
    "qlib": {"close": (RAW * QLIB).astype("float32"), "factor": QLIB.astype("float32")},
    "qlib from yahoo": {"close": RAW * QLIB, "adjclose": ADJUSTED, "factor": QLIB},
    "joinquant": {"close": (RAW * BACKWARD).round(2), "factor": BACKWARD},
    "tushare hfq": {"close": (RAW * BACKWARD).round(2), "adj_factor": BACKWARD},
    "baostock": {"close": RAW * BACKWARD, "foreAdjustFactor": FORWARD, "backAdjustFactor": BACKWARD},
    "sina": {"close": (RAW * FORWARD).round(5), "qfq_factor": 1 / FORWARD},
    "marked": {"close_hfq": RAW * BACKWARD, "adj_factor": BACKWARD},
    "raw beside factor": {"close": RAW, "factor": BACKWARD},
    "raw beside adj_factor": {"close": RAW, "adj_factor": BACKWARD},
}


@pytest.mark.parametrize("vendor", FACTORED)
@pytest.mark.parametrize("rows", [slice(None), slice(70), slice(35, 70)], ids=["split", "dividend", "neither"])
def test_a_factor_is_taken_out_of_adjusted_closes_and_never_applied_twice(tmp_path, vendor, rows):
    series = read(tmp_path, FACTORED[vendor], rows)
    assert traded(series) == like(RAW[rows], within=1e-5)
    assert series.log_returns() == pytest.approx(np.diff(np.log(ADJUSTED[rows])), abs=1e-4)


def test_tushares_factor_also_stands_beside_closes_that_end_as_traded(tmp_path):
    assert traded(read(tmp_path, {"close": ADJUSTED.round(2), "adj_factor": BACKWARD})) == like(RAW, within=3e-4)


@pytest.mark.parametrize("factor", [0.5, 2, 5, 110])
def test_whole_prices_are_not_taken_for_adjusted_ones(tmp_path, factor):
    yen = (ADJUSTED * 100).round()
    assert traded(read(tmp_path, {"close": yen, "adj_factor": factor})) == like(yen)


def test_of_two_adjusted_closes_the_one_that_ends_as_traded_is_taken(tmp_path):
    assert read(tmp_path, {"close_hfq": ADJUSTED * 110, "close_qfq": ADJUSTED}).traded_price(-1) == RAW.iloc[-1]


@pytest.mark.parametrize("columns", [{"Close": RAW, "Adj Close": RAW}, {"Adj Close": RAW}, {"Close": RAW, "Last": 7}])
def test_nothing_is_kept_twice(tmp_path, columns):
    series = read(tmp_path, columns)
    assert series.traded is None
    assert traded(series) == list(RAW)


@pytest.mark.parametrize("heading", ["Adj Close", "X.Adjusted"])
def test_the_adjusted_close_may_be_named(tmp_path, heading):
    columns = {heading: ADJUSTED, "X.Close" if "." in heading else "Close": RAW}
    assert traded(read(tmp_path, columns, price_column=heading)) == list(RAW)


def test_returns_have_one_only_beside_a_price_and_levels_never(tmp_path):
    assert traded(read(tmp_path, {"Return": RETURNS, "Close": RAW}, values="returns")) == list(RAW)
    assert np.isnan(traded(read(tmp_path, {"Return": RETURNS}, values="returns"))).all()
    assert np.isnan(traded(read(tmp_path, dict(YAHOO), values="levels"))).all()


def test_a_missing_one_moves_with_the_adjusted_price(tmp_path):
    gappy = RAW.mask(ROWS % 10 == 3)
    assert traded(read(tmp_path, {"Close": gappy, "Adj Close": ADJUSTED})) == like(RAW)
    crsp = read(tmp_path, {"PERMNO": 10001, "PRC": gappy.mask(ROWS == 0, 0), "RET": RETURNS})
    assert traded(crsp) == like(RAW.mask(ROWS == 0))


TWO = pd.concat({"A": YAHOO, "B": YAHOO.assign(Close=3 * RAW)}, axis=1, names=["Ticker", "Price"])
LONG = TWO.stack("Ticker", future_stack=True)


@pytest.mark.parametrize(
    "text",
    [
        TWO.to_csv(),
        TWO.swaplevel(axis=1).sort_index(axis=1).to_csv(),
        TWO.set_axis(map("_".join, TWO.columns), axis=1).to_csv(),
        LONG.to_csv(),
        LONG.stack().rename("value").rename_axis(["date", "ticker", "field"]).to_csv(),
    ],
    ids=["by ticker", "by field", "joined", "long", "melted"],
)
def test_each_ticker_of_a_table_has_its_own_also_from_the_cache(tmp_path, text):
    write_files(tmp_path, {"x.csv": text})
    for _ in range(2):
        first, second = Loader([tmp_path], Settings(), is_cached=True).load().series
        assert (traded(first), traded(second)) == (like(RAW), like(3 * RAW))


def test_without_a_header(tmp_path):
    bars = pd.concat([pd.DataFrame(bar_about(closes)).assign(volume=1000 + ROWS) for closes in (RAW, ADJUSTED)], axis=1)
    (series,) = load(write_files(tmp_path, {"x.csv": bars[::-1].to_csv(header=False)})).series
    assert (list(series.prices), traded(series)) == (like(ADJUSTED), list(RAW))


def test_quandls_files(rough_path):
    folder = rough_path / "wiki"
    for series in load(folder).series:
        closes = pd.read_csv(folder / series.file, header=None, index_col=0, parse_dates=True)[4]
        assert traded(series) == like(closes[series.days.astype("datetime64[D]")])


def test_repairs_and_corrections_leave_it_as_the_file_has_it(tmp_path):
    in_pence_at_first = RAW * np.where(ROWS < 40, 100, 1)
    repaired = read(tmp_path, {"Close": in_pence_at_first}, repair=True)
    assert np.abs(repaired.log_returns()).max() < 0.1
    assert traded(repaired) == like(in_pence_at_first)
    fixes = write_files(tmp_path, {"fixes.csv": f"X,{DATES[5]:%F},drop\nX,{DATES[9]:%F},split 2\n"}) / "fixes.csv"
    assert traded(read(tmp_path, dict(YAHOO), corrections=fixes)) == like(RAW.drop(DATES[5]))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (YAHOO[:70], YAHOO[70:]),
        (YAHOO[:70].assign(Close=RAW, **{"Adj Close": 2 * ADJUSTED}), YAHOO[20:].assign(Close=RAW * SPLITS)),
        (YAHOO[:70].assign(Close=RAW, **{"Adj Close": 2 * ADJUSTED}), YAHOO.assign(Close=RAW * SPLITS)),
        (YAHOO, YAHOO[["Adj Close"]][50:]),
        (3 * YAHOO[["Adj Close"]][:70], YAHOO),
    ],
    ids=["end to end", "readjusted", "downloaded anew", "adjusted copy", "older adjusted copy"],
)
def test_joined_downloads_keep_the_price_of_each_date(tmp_path, old, new):
    (series,) = load(write_files(tmp_path, {"X.csv": old.to_csv(), "X (1).csv": new.to_csv()})).series
    rows = (ROWS < 70) | (ROWS >= SPLIT_ROW)  # between these, only a download from after the split may tell
    assert list(np.array(traded(series))[rows]) == like(RAW[rows])


def test_a_later_split_does_not_reach_the_older_downloads_closes(tmp_path):
    closes = RAW.rename("Close")
    files = {"X.csv": closes[:SPLIT_ROW].to_csv(), "X (1).csv": (closes * SPLITS).rename("Close")[40:].to_csv()}
    (series,) = load(write_files(tmp_path, files)).series
    assert (list(series.prices), traded(series)) == (like(RAW * SPLITS), like(RAW))


def from_frames(first, *later):
    settings = Settings()
    dataset = Assembler().build(dataframe_series(first, settings.reading), [], settings)
    for frame in later:
        dataset = append_series(dataset, dataframe_series(frame, settings.reading), settings)
    return traded(dataset.series[0])


def test_frames_and_appended_rows():
    assert from_frames(TWO) == from_frames(TWO[:60], TWO[50:100], TWO[100:]) == list(RAW)
    with_splits = pd.concat({"A": YAHOO.assign(Close=RAW * SPLITS, **{"Stock Splits": EVENTS})}, axis=1)
    assert from_frames(with_splits) == like(RAW)


def test_rows_that_are_appended_without_one_are_on_the_adjusted_scale():
    first = pd.concat({"A": YAHOO.assign(**{"Adj Close": 110 * ADJUSTED})}, axis=1)[:110]
    restated = (110 * ADJUSTED).to_frame("A")
    restated.iloc[109] *= 1.01
    assert from_frames(first, restated) == like(RAW * np.where(ROWS == 109, 1.01, 1))
