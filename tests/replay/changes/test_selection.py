import pytest

from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.changes.selection import first_standing_calls

START = 100


def entry(kind, row):
    return Change("A", Kind(kind), row, row, row, 0.9, 0.9, 0.3, 0.0, None, row, False, False)


@pytest.mark.parametrize(
    ("entries", "called"),
    [
        ([("possible", 85), ("possible", 103)], 103),
        ([("possible", 97), ("likely", 103)], 97),
        ([("possible", 101), ("possible", 120)], 101),
        ([("late", 103), ("possible", 104)], 104),
        ([("late", 118)], 118),
        ([("late", 121), ("possible", 150)], 121),
    ],
)
def test_a_call_from_before_the_regime_counts_only_if_there_is_no_later_one(entries, called):
    assert first_standing_calls([entry(*each) for each in entries], {"A": START})["A"].row == called
