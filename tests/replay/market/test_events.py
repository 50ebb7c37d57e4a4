import numpy as np
import pytest

from tests.support.prices import ragged_prices
from volcp_tui import Replay
from volcp_tui.replay.market.events import Breadth


def breadth(changed):
    return Breadth(np.full(len(changed), 100), np.array(changed), np.array(changed) // 4)


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_breadth_equals_a_count_over_each_days_snapshot(model):
    replay = Replay.from_prices(ragged_prices(), model=model)
    counts = replay.at().section.market.breadth
    for row in range(0, len(replay.dates), 3):
        tickers = replay.at(replay.dates[row]).tickers
        if model == "robust":
            has_changed, has_risen = tickers.p_recent >= 0.5, tickers.p_rise > tickers.p_recent / 2
        else:
            has_changed, has_risen = (tickers.age <= 21) & ~tickers.from_start, tickers.vol > tickers.vol_before
        expected = len(tickers), has_changed.sum(), (has_changed & has_risen).sum()
        assert (counts.active[row], counts.changed[row], counts.rose[row]) == expected


def test_a_wavering_spell_is_one_event_dated_at_its_peak_so_far():
    history = breadth([1] * 30 + [16, 13, 20, 12, 40, 30, 2, 1, 25, 1])
    assert history.events(29) == []
    assert [(e.first_row, e.row, e.is_over) for e in history.events(33)] == [(30, 32, False)]
    assert [(e.row, e.share, e.direction) for e in history.events(39)] == [(34, 0.4, "down"), (38, 0.25, "down")]


def test_where_many_are_always_young_only_what_stands_out_is_an_event():
    assert [event.row for event in breadth([0] * 5 + [50, 55] * 200 + [95, 50]).events(406)][-1] == 405
