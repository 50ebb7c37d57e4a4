import pytest

from tests.support.prices import contents, load_text, table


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
