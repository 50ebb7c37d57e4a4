import numpy as np
import pandas as pd

from tests.support.prices import load, notes_of, write_directory


def test_frequencies_calendars_and_scale(tmp_path, prices):
    frame = prices[["A00", "A01", "A02"]].reindex(pd.date_range("2020-01-01", "2021-07-13"))
    frame["A01"] = frame.A01.interpolate() + np.arange(len(frame)) % 2
    frame.loc[frame.index.day_of_week != 4, "A02"] = np.nan
    write_directory(tmp_path, frame)
    assert [note.kind for note in load(tmp_path).notes] == ["frequency", "mixed-calendars"]
    assert "--b" in notes_of(load(tmp_path, b=1e-8), "scale")[0].message
