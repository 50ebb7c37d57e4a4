"""One odd row among those from which the layout is judged does not change what a column is for."""

import pandas as pd
import pytest

from tests.support.prices import contents, load_text

DATES = list(pd.bdate_range("2024-01-15", periods=4).strftime("%F"))


def rows(*templates):
    return "".join(f"{template.format(date)}\n" for date in DATES for template in templates)


@pytest.mark.parametrize(
    ("text", "odd_row"),
    [
        ("Date,Symbol,Close\n" + rows("{},AA,10.5"), "2024-01-19,1.5,10.5"),
        (rows("AA,{},10.5"), "a b,2024-01-19,10.5"),
        ("Date,Time,Close\n" + rows("{},16:00,10.5", "{},09:30,9.5"), "2024-01-19,late,10.5"),
        (rows("{},10.5,90000"), "2024-01-19,10.5,90000.5"),
        ("Papier,Datum,Kurs\n" + rows("AA,{},10.5", "BB,{},20.5"), "AA,2024-01-19,11\nAA,2024-01-19,11.5"),
        ("Date,Symbol,Close\n" + rows("{},abc,10.5"), "2024-01-19,ABC,10.5"),
    ],
    ids=["ticker", "ticker without header", "time", "volume", "ticker of unknown heading", "spelling"],
)
def test_earlier_prices_stay_as_they_were(tmp_path, text, odd_row):
    before = contents(load_text(tmp_path, text))
    after = contents(load_text(tmp_path, f"{text}{odd_row}\n"))
    assert before
    for ticker, prices in before.items():
        assert list(prices) == DATES
        assert prices.items() <= after[ticker].items()
