import numpy as np
import pandas as pd
import pytest

from tests.support.prices import GOOD, contents, load, load_text, notes_of, table, write_directory


def test_frequencies_calendars_and_scale(tmp_path, prices):
    frame = prices[["A00", "A01", "A02"]].reindex(pd.date_range("2020-01-01", "2021-07-13"))
    frame["A01"] = frame.A01.interpolate() + np.arange(len(frame)) % 2
    frame.loc[frame.index.day_of_week != 4, "A02"] = np.nan
    write_directory(tmp_path, frame)
    assert [note.kind for note in load(tmp_path).notes] == ["frequency", "mixed-calendars"]
    assert "--b" in notes_of(load(tmp_path, b=1e-8), "scale")[0].message


@pytest.mark.parametrize("strays", [["1900-01-01"], ["1970-01-01"], ["2124-01-05"], ["1899-12-30", "1900-01-01"]])
def test_a_stray_date_is_kept_and_noted(tmp_path, strays):
    dataset = load_text(tmp_path, GOOD + "".join(f"{date},10.3\n" for date in strays))
    assert set(strays) < contents(dataset)["X"].keys()
    assert [(note.ticker, note.date) for note in notes_of(dataset, "stray-date")] == [("X", strays[0])]


def test_yearly_prices_are_not_strays(tmp_path):
    dataset = load_text(tmp_path, table([f"{year}-12-31" for year in (2010, 2012, 2013, 2014, 2015, 2017)]))
    assert [note.kind for note in dataset.notes] == ["frequency", "unadjusted"]
