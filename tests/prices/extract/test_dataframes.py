import numpy as np
import pandas as pd
import pytest

from tests.support.prices import contents
from volcp_tui.errors import InputError
from volcp_tui.prices.assemble.dataset import Assembler
from volcp_tui.prices.extract.dataframes import dataframe_series
from volcp_tui.settings.values import Reading, Settings

DATES = pd.bdate_range("2024-01-15", periods=3)
NOT_NUMBERS = {
    "datetime": DATES,
    "zoned datetime": DATES.tz_localize("Asia/Tokyo"),
    "timedelta": DATES - pd.Timestamp("2024-01-01"),
    "period": DATES.to_period("D"),
    "date": DATES.date,
    "bool": [True, False, True],
    "bool with a blank": [True, None, True],
    "nullable bool": pd.array([True, None, True], "boolean"),
    "category of bool": pd.Categorical([True, False, True]),
    "bool among numbers": [10.5, True, 10.6],
    "complex": [1 + 1j, 2, 3],
    "words": ["a", "b", "c"],
}
NUMBERS = {
    "integers": [10, 11, 12],
    "nullable": pd.array([10, 11, 12], "Int64"),
    "objects": np.array([10, 11.0, 12], object),
    "digits": ["10", "11", "12"],
}


def read(frame):
    return contents(Assembler().build(dataframe_series(frame, Reading()), [], Settings()))


@pytest.mark.parametrize("kind", NOT_NUMBERS)
def test_a_column_that_is_not_numbers_is_refused_by_name(kind):
    with pytest.raises(InputError, match="the column 'odd' is not numeric"):
        read(pd.DataFrame({"X": [10.0, 11.0, 12.0], "odd": NOT_NUMBERS[kind]}, DATES))


@pytest.mark.parametrize("kind", NUMBERS)
def test_numbers_of_any_type_are_read(kind):
    assert read(pd.DataFrame({"X": NUMBERS[kind]}, DATES)) == {
        "X": {"2024-01-15": 10, "2024-01-16": 11, "2024-01-17": 12}
    }


@pytest.mark.parametrize(
    "index",
    [
        DATES.tz_localize("Asia/Tokyo"),
        (DATES + pd.Timedelta(hours=23)).tz_localize("America/New_York"),
        DATES.as_unit("s"),
        DATES.date,
        DATES.to_period("D"),
        DATES.strftime("%d/%m/%Y"),
        [20240115, 20240116, 20240117],
    ],
)
def test_an_index_of_any_type_gives_the_local_dates(index):
    assert list(read(pd.DataFrame({"X": [10, 11, 12]}, index))["X"]) == ["2024-01-15", "2024-01-16", "2024-01-17"]


def test_a_missing_date_is_refused():
    with pytest.raises(InputError, match="'NaT' in the index is not a date"):
        read(pd.DataFrame({"X": [10, 11, 12]}, DATES[:2].append(pd.DatetimeIndex([pd.NaT]))))
