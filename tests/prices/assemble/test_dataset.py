import pytest

from tests.support.prices import contents, load
from volcp_tui.errors import InputError


def test_clean_data_has_no_notes(folder):
    assert load(folder).notes == ()


def test_an_unknown_ticker_names_the_nearest(folder):
    assert list(contents(load(folder, tickers="b01,A00"))) == ["A00", "B01"]
    with pytest.raises(InputError, match="unknown ticker 'C033'; did you mean C03"):
        load(folder, tickers="C033")
