import pytest

from tests.support.bars import shifting_bars, simulated_bars, write_bars
from tests.support.prices import load, notes_of
from volcp_tui import Replay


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
