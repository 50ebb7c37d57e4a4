import numpy as np
import pandas as pd
import pytest

from tests.support.prices import contents, load, notes_of, write_directory, write_files
from volcp_tui import Replay
from volcp_tui.prices.notes import summary_lines


def test_clean_data_has_no_notes(folder):
    assert load(folder).notes == ()


def test_bad_prices_are_dropped_and_the_last_duplicate_wins(tmp_path):
    cells = {2: "10", 3: "0", 4: "-1", 5: "inf", 8: "abc", 9: "11", "09": "10.5", 10: "10.2"}
    text = "Date,Adj Close\n" + "".join(f"2024-01-{day:0>2},{cell}\n" for day, cell in cells.items())
    dataset = load(write_files(tmp_path, {"x.csv": text}))
    assert contents(dataset) == {"X": {"2024-01-02": 10, "2024-01-09": 10.5, "2024-01-10": 10.2}}
    found = {(note.kind, note.ticker, note.file, note.date) for note in dataset.notes}
    kinds = {"2024-01-03": "bad-price", "2024-01-08": "bad-price", "2024-01-09": "duplicate-date"}
    assert found == {(kind, "X", "x.csv", date) for date, kind in kinds.items()}


FAULTS = {
    "split": lambda prices: np.concatenate([prices[:100], prices[100:] / 2]),
    "unit-switch": lambda prices: np.concatenate([prices[:100], prices[100:] * 100]),
    "spike": lambda prices: np.concatenate([prices[:100], [1.8 * prices[100]], prices[101:]]),
    "gap": lambda prices: np.concatenate([prices[:60], [np.nan] * 40, 1.3 * prices[100:]]),
    "frozen": lambda prices: np.concatenate([prices[:100], [prices[99]] * 40, prices[140:] * prices[99] / prices[139]]),
}


@pytest.mark.parametrize("kind", FAULTS)
def test_a_suspect_price_is_kept_noted_and_marks_the_regime_that_starts_at_it(tmp_path, prices, kind):
    frame = pd.DataFrame({"X": FAULTS[kind](prices.A00.to_numpy())}, prices.index)
    replay = Replay.from_path(write_directory(tmp_path, frame))
    assert [(note.kind, note.file, note.date) for note in replay.notes] == [
        (kind, "X.csv", str(frame.index[100].date()))
    ]
    assert len(replay.dates) == frame.X.count()
    marks = [replay.at(frame.index[row]).section.suspect_note(0) for row in (59, 130 if kind == "frozen" else 101)]
    assert [mark and mark.kind for mark in marks] == [None, kind]


def test_frequencies_calendars_and_scale(tmp_path, prices):
    frame = prices[["A00", "A01", "A02"]].reindex(pd.date_range("2020-01-01", "2021-07-13"))
    frame["A01"] = frame.A01.interpolate() + np.arange(len(frame)) % 2
    frame.loc[frame.index.day_of_week != 4, "A02"] = np.nan
    write_directory(tmp_path, frame)
    assert [note.kind for note in load(tmp_path).notes] == ["frequency", "mixed-calendars"]
    assert "--b" in notes_of(load(tmp_path, b=1e-8), "scale")[0].message


def test_like_notes_are_summed_up(tmp_path):
    text = "Date,Close\n2024-01-02,10\n2024-01-03,0\n2024-01-04,10.2\n2024-01-05,10.1\n"
    dataset = load(write_files(tmp_path, {f"t{n}.csv": text for n in range(50)}))
    assert notes_of(dataset, "unadjusted")[0].message.startswith("50 series")
    assert len(summary_lines(dataset.notes, most=3)) == 5


def test_pieces_of_one_series_are_joined_and_different_series_are_kept_apart(tmp_path, prices):
    for name, part in {"old": prices.A00[:250], "new": prices.A00[200:], "other": prices.B00}.items():
        write_directory(tmp_path / name, part.to_frame("X"))
    dataset = load(tmp_path)
    assert {ticker: list(found.values()) for ticker, found in contents(dataset).items()} == {
        "X": prices.A00.tolist(),
        "X (other)": prices.B00.tolist(),
    }
    assert [(note.kind, note.file) for note in dataset.notes] == [("same-name", "other/X.csv")]


@pytest.mark.parametrize("tail", ["2024-01-09,1", "2024-01-09,105.", "2024-01-09,105.2", "2024-01-0"])
def test_a_last_line_that_was_cut_off_is_no_price(tmp_path, tail):
    text = "Date,Adj Close\n" + "".join(f"2024-01-0{day},10{day}.50\n" for day in range(2, 6)) + tail
    dataset = load(write_files(tmp_path, {"x.csv": text}))
    assert list(contents(dataset)["X"].values()) == [102.5, 103.5, 104.5, 105.5]
    assert "cut off" in notes_of(dataset, "skipped-rows")[0].message
