import pandas as pd
import pytest

from tests.support.prices import contents, load_text, notes_of, table


@pytest.mark.parametrize(
    ("text", "prices"),
    [
        (table(prices=['"1.200"', '"1.210"', '"998,5"']), [1200, 1210, 998.5]),
        (
            table(prices=['1.200,"0,5%"', '1.210,"0,8%"', '1.190,"-1,6%"'], header="Date,Close,Change"),
            [1200, 1210, 1190],
        ),
        (table(prices=['"1,002"', "998", '"1,010"']), [1002, 998, 1010]),
        (table(prices=["1.200,1.000.500"] * 3, header="Date,Close,Volume"), [1200] * 3),
        (table(prices=["1.200", "1.210", "1.190"]), [1.2, 1.21, 1.19]),
    ],
)
def test_the_whole_table_settles_the_decimal_mark(tmp_path, text, prices):
    assert list(contents(load_text(tmp_path, text))["X"].values()) == prices


@pytest.mark.parametrize("odd", ["998", '"998,5"', '"1,234"'])
def test_one_odd_price_does_not_make_thousands_of_the_others(tmp_path, odd):
    dates = pd.bdate_range("2024-01-15", periods=7).strftime("%F")
    dataset = load_text(tmp_path, table(dates, [*(f'"1.20{digit}"' for digit in range(6)), odd]))
    assert list(contents(dataset)["X"].values())[:6] == [1.2, 1.201, 1.202, 1.203, 1.204, 1.205]
    assert "--decimal" in notes_of(dataset, "assumed")[0].message


def test_one_price_with_the_other_mark_is_dropped_and_the_file_is_not(tmp_path):
    dates = pd.bdate_range("2024-01-15", periods=4).strftime("%F")
    dataset = load_text(tmp_path, table(dates, ["10.5", "10.6", "10.7", '"10,8"']))
    assert list(contents(dataset)["X"].values()) == [10.5, 10.6, 10.7]
    assert "'10,8'" in notes_of(dataset, "bad-price")[0].message


@pytest.mark.parametrize(("usual", "odd"), [("1.205", "998,5"), ("51", "1,234"), ("10.5", "10,8")])
def test_an_odd_row_of_a_wide_table_counts_once(tmp_path, usual, odd):
    dates = pd.bdate_range("2024-01-15", periods=4).strftime("%F")
    text = table(dates, [f'"{cell}","{cell}"' for cell in (usual, usual, usual, odd)], header="Date,AA,BB")
    found = contents(load_text(tmp_path, text))
    assert [list(found[ticker].values())[:3] for ticker in ("AA", "BB")] == [[float(usual)] * 3] * 2


def test_one_price_settles_the_mark_where_nothing_else_does(tmp_path):
    dates = pd.bdate_range("2024-01-15", periods=4).strftime("%F")
    text = table(dates, ["1.020", "1.010", "1.005", "998,5"], header="Date;Close", separator=";")
    assert list(contents(load_text(tmp_path, text))["X"].values()) == [1020, 1010, 1005, 998.5]
