import pytest

from tests.support.prices import contents, load_text, table


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (["01/02/2024", "02/02/2024", "13/02/2024"], "2024-02-01"),
        (["01/02/2024", "01/03/2024", "01/16/2024"], "2024-01-02"),
        (["04/01/2024", "05/01/2024", "08/01/2024", "09/01/2024"], "2024-01-04"),
        (["03/07/24", "03/08/24", "03/11/24"], "2024-03-07"),
        ([f"01/{month % 12 + 1:02}/{2020 + month // 12}" for month in range(3, 18)], "2020-04-01"),
        (["30-Dec-99", "31-Dec-99", "3-Jan-00"], "1999-12-30"),
        (["199911", "199912", "200001"], "1999-11-01"),
    ],
)
def test_the_whole_column_settles_the_order(tmp_path, dates, first):
    assert next(iter(contents(load_text(tmp_path, table(dates)))["X"])) == first
