import numpy as np
import pandas as pd
import pytest

from tests.support.bars import shifting_bars, simulated_bars, write_bars
from tests.support.prices import GOOD, contents, load, load_text, notes_of, table, write_directory
from volcp_tui import Replay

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


@pytest.mark.parametrize(("still_before", "known_after"), [(1, 4), (2, 15)])
def test_a_freeze_is_known_sooner_in_a_price_that_seldom_stood_still(prices, still_before, known_after):
    moves = np.diff(np.log(prices.A00.to_numpy()[:131]))
    moves[[70, 80][:still_before]] = 0
    moves[100:] = 0
    frame = pd.DataFrame({"X": np.exp(moves.cumsum())}, prices.index[:130])
    counts = [len(Replay.from_prices(frame[: 100 + rows]).notes) for rows in (known_after - 1, known_after)]
    assert counts == [0, 1]


def test_a_close_outside_its_bar_is_suspect_from_that_day(tmp_path):
    bars = simulated_bars(120, sigmas=0.01)
    bars.iloc[-1, 3] *= 1.15
    replay = Replay.from_path(write_bars(tmp_path / "x.csv", bars))
    (note,) = [note for note in replay.notes if note.kind == "outside-bar"]
    assert note.date == str(bars.index[-1].date())
    assert replay.history("X").suspect.tolist() == [False] * 117 + [True]


def test_a_column_of_lows_under_the_heading_close_gets_one_note(tmp_path):
    bars = simulated_bars().rename(columns={"High": "Low", "Low": "Close", "Close": "High"})
    (note,) = notes_of(load(write_bars(tmp_path / "x.csv", bars)), "outside-bar")
    assert "--price-column" in note.message


@pytest.mark.parametrize("noise", [1, 1.00002])
def test_opens_under_the_heading_close_get_a_note_and_no_ranges(tmp_path, noise):
    bars = shifting_bars()
    path = write_bars(tmp_path / "x.csv", bars.assign(Close=bars.Open * noise))
    replay = Replay.from_path(path, model="robust", ranges=True)
    assert ["a day late" in note.message for note in replay.notes if note.kind == "late-close"] == [True]
    assert replay.history("X").equals(replay.with_settings(ranges=False).history("X"))


def test_a_vendor_may_start_to_give_opens(tmp_path):
    bars = simulated_bars(900)
    bars.iloc[600:, 3] = bars.Open[600:]
    whole, part = (
        Replay.from_path(write_bars(tmp_path / "x.csv", each), preset="analyst") for each in (bars, bars[:650])
    )
    assert whole.history("X").uses_ranges.iloc[[500, -1]].tolist() == [True, False]
    assert whole.history("X")[:648].equals(part.history("X"))
    assert [note.date > str(bars.index[600]) for note in whole.notes if note.kind == "late-close"] == [True]


@pytest.mark.parametrize("rows", [5, 12, 25, 60])
def test_honest_bars_get_neither_note(tmp_path, rows):
    for seed in range(30):
        bars = simulated_bars(rows, seed)
        bars.iloc[2, 3] = bars.High.iloc[2] + 0.01  # as a closing auction may be
        write_bars(tmp_path / f"a{seed}.csv", bars)
        write_bars(tmp_path / f"b{seed}.csv", bars.assign(Open=bars.Close))
    assert not {note.kind for note in load(tmp_path).notes} & {"outside-bar", "late-close"}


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
