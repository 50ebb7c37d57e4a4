"""Series that are keyed by a permanent id, and named in lists by their latest tickers."""

import pandas as pd
import pytest

from tests.support.prices import load, write_files
from volcp_tui.prices.assemble.dataset import append_series
from volcp_tui.prices.extract.dataframes import dataframe_series
from volcp_tui.prices.loader import Loader
from volcp_tui.replay.market.watched import watched_among
from volcp_tui.settings.options import override
from volcp_tui.settings.values import Settings

DATES = pd.bdate_range("2024-01-01", periods=6)
SYMBOLS = {
    10001: ["FB", "FB", "FB", "META", "META", "META"],
    10002: ["META", "META", "META"],
    10003: ["gone", "gone", "gone", ""],
    10004: ["BRK"] * 6,
    10005: ["BRK"] * 6,
}
CRSP = pd.DataFrame(
    {"PERMNO": permno, "date": date, "TICKER": symbol, "PRC": 10 + date.day, "RET": 0.01}
    for permno, symbols in SYMBOLS.items()
    for date, symbol in zip(DATES, symbols, strict=False)
)
CODES = {"META": ("10001",), "GONE": ("10003",), "BRK": ("10004", "10005")}


@pytest.mark.parametrize(
    "tables",
    [[CRSP], [CRSP[::-1]], [rows for _, rows in CRSP.groupby("date")], [rows for _, rows in CRSP.groupby("PERMNO")]],
    ids=["one file", "newest first", "by date", "by id"],
)
def test_a_ticker_belongs_to_those_that_had_it_last(tmp_path, tables):
    write_files(tmp_path, {f"{9 - number}.csv": table.to_csv(index=False) for number, table in enumerate(tables)})
    for _ in range(2):
        dataset = Loader([tmp_path], Settings(), is_cached=True).load()
        assert dataset.codes == CODES
        assert list(dataset.labels) == list(map(str, SYMBOLS))


def test_any_id_will_do_but_a_ticker_needs_no_other(tmp_path):
    compustat = CRSP.drop(columns="RET").set_axis(["gvkey", "datadate", "tic", "prccd"], axis=1)
    write_files(tmp_path, {"x.csv": compustat.to_csv(index=False)})
    assert load(tmp_path, ticker_column="gvkey").codes == CODES
    assert load(tmp_path).codes == {}


def test_labels_may_use_them_and_add_their_own_and_append_keeps_them(tmp_path):
    labels = "ticker,name,isin\nMETA,Meta,US30303M1027\n"
    write_files(tmp_path, {"x.csv": CRSP.drop(columns="RET").to_csv(index=False), "labels.csv": labels})
    dataset = load(tmp_path, labels=tmp_path / "labels.csv")
    assert dataset.labels["10001"].name == "Meta"
    assert dataset.codes == CODES | {"US30303M1027": ("10001",)}
    new_rows = dataframe_series(pd.DataFrame({"10001": [19.0]}, ["2024-01-09"]), Settings().reading)
    assert append_series(dataset, new_rows, Settings()).codes.items() >= CODES.items()


def test_a_watchlist_names_them_with_or_without_a_share_class(tmp_path):
    with_classes = CRSP.assign(SHRCLS=CRSP.PERMNO.map({10004: "A", 10005: "B"}))
    write_files(tmp_path, {"x.csv": with_classes.to_csv(index=False)})
    settings = override(Settings(), {"watch": ["meta", "BRK.B"]})
    assert watched_among(load(tmp_path), settings).tickers == {"10001", "10005"}
