"""Levels are handed on untouched, and returns do not pass for prices in silence."""

import pandas as pd
import pytest

from tests.support.prices import contents, load_text, notes_of, table
from volcp_tui.prices.extract.dataframes import dataframe_series
from volcp_tui.prices.extract.file_reader import read_file
from volcp_tui.settings.values import Reading, ValueKind

DATES = pd.bdate_range("2024-01-15", periods=8)
SPREAD = [0.25, -0.5, 0.0, 0.5, -0.25, 0.75, -99.0, 0.25]
PRICES = [10.5 + row for row in range(8)]
GROSS = [1.01, 0.98, 1.02, 0.99, 1.005, 0.97, 1.03, 0.995]
FRAME = pd.DataFrame({"Curve": SPREAD, "ABC": PRICES}, DATES).rename_axis("Date")


def handed_on(series):
    return {one.ticker: (one.kind, one.values.tolist()) for raw in series for one in raw.by_ticker()}


@pytest.mark.parametrize("heading", ["Close", "PRC", "Return", "Value"])
def test_levels_are_untouched_under_any_heading(heading):
    text = table(DATES, SPREAD, header=f"Date,{heading}")
    content = read_file("x.csv", text.encode(), Reading(values=ValueKind.LEVELS))
    assert handed_on(content.series) == {"X": ("levels", SPREAD)}


@pytest.mark.parametrize("shape", ["wide", "long", "frame"])
def test_named_tickers_hold_levels_beside_prices(shape):
    reading = Reading(levels=("CURVE",))
    long = FRAME.melt(var_name="Ticker", value_name="Close", ignore_index=False)
    text = (long if shape == "long" else FRAME).to_csv().encode()
    series = dataframe_series(FRAME, reading) if shape == "frame" else read_file("x.csv", text, reading).series
    assert handed_on(series) == {"Curve": ("levels", SPREAD), "ABC": ("prices", PRICES)}


@pytest.mark.parametrize(("heading", "names_levels"), [("T10Y2Y", True), ("Return", False)])
def test_what_could_be_a_spread_is_refused_with_the_flag_for_levels(tmp_path, heading, names_levels):
    (note,) = load_text(tmp_path, table(DATES, SPREAD, header=f"Date,{heading}")).skipped
    assert ("--values levels" in note.message) == names_levels


def test_gross_returns_get_a_note_or_a_refusal_that_names_their_flag(tmp_path):
    unnamed = table(DATES, GROSS, header="Date,X")
    assert "--values gross-returns" in notes_of(load_text(tmp_path, unnamed), "assumed")[0].message
    assert "--values gross-returns" in load_text(tmp_path, unnamed, values="returns").skipped[0].message
    assert "--values gross-returns" in load_text(tmp_path, table(DATES, GROSS, header="Date,Return")).skipped[0].message
    (series,) = load_text(tmp_path, unnamed, values="gross-returns").series
    assert series.prices[:3].tolist() == pytest.approx([101, 98.98, 100.9596])


@pytest.mark.parametrize("first_price", [0.05, 50])
@pytest.mark.parametrize("odd", [0, -1])
def test_one_bad_price_does_not_make_returns_of_a_column_of_prices(tmp_path, first_price, odd):
    prices = [first_price + row / 1000 for row in range(12)]
    text = table(pd.bdate_range("2024-01-15", periods=13).strftime("%F"), [*prices, odd])
    dataset = load_text(tmp_path, text, values="returns")
    assert list(contents(dataset)["X"].values()) == prices
    assert "holds prices" in notes_of(dataset, "assumed")[0].message


def test_returns_under_the_heading_of_a_price_are_read_as_returns(tmp_path):
    text = table(pd.bdate_range("2024-01-15", periods=4).strftime("%F"), [0.01, 0.02, 0.01, -0.5])
    (series,) = load_text(tmp_path, text, values="returns").series
    assert series.prices.tolist() == pytest.approx([101, 103.02, 104.0502, 52.0251])


def test_returns_that_are_seldom_negative_are_read_as_returns(tmp_path):
    text = table(pd.bdate_range("2024-01-15", periods=60).strftime("%F"), [0.001] * 58 + [-0.001] * 2)
    (series,) = load_text(tmp_path, text, values="returns").series
    assert series.prices[-1] == pytest.approx(100 * 1.001**58 * 0.999**2)
