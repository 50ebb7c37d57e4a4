import pandas as pd
import pytest

from tests.support.prices import contents, load_text, notes_of, table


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
