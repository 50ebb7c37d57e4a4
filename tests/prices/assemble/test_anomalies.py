import numpy as np
import pandas as pd
import pytest

from tests.support.prices import write_directory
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
