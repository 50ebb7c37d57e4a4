"""The rules for calls, on beliefs that are written out by hand."""

import numpy as np
import pytest

from volcp_tui.recency import HORIZON
from volcp_tui.replay.changes.calls import find_calls


def calls(*spells, first=1, peers_from=np.inf):
    """Each spell is a number of steps, and the chance of each first step during them. Step 0 comes before them."""
    beliefs = [{}] + [masses for count, masses in spells for _ in range(count)]
    chances = np.zeros((len(beliefs), HORIZON + 1))
    for step, masses in enumerate(beliefs):
        for first_step, mass in masses.items():
            chances[step, step - first_step + 1 :] += mass
    found = find_calls(lambda start, stop: chances[start:stop], first, len(beliefs), peers_from)
    return [(str(finding.kind), finding.step, finding.first_step) for finding in found]


QUIET = (99, {})


def test_a_change_is_possible_at_a_half_and_likely_at_four_fifths():
    found = calls(QUIET, (2, {100: 0.49}), (2, {100: 0.5}), (2, {100: 0.79}), (300, {100: 0.8}))
    assert found == [("possible", 102, 100), ("likely", 106, 100)]


def test_a_sure_change_is_both_on_one_day_and_growing_old_withdraws_nothing():
    assert calls(QUIET, (400, {100: 1.0})) == [("possible", 100, 100), ("likely", 100, 100)]


@pytest.mark.parametrize(("low", "high", "kinds"), [(0.35, 0.55, ["possible"]), (0.7, 0.85, ["possible", "likely"])])
def test_hovering_at_a_threshold_is_reported_once(low, high, kinds):
    found = calls(QUIET, *[(1, {100: high}), (1, {100: low})] * 40)
    assert [kind for kind, _, _ in found] == kinds


def test_a_call_is_withdrawn_even_after_its_change_has_grown_old():
    assert calls(QUIET, (30, {100: 0.6}), (9, {100: 0.29})) == [("possible", 100, 100), ("withdrawn", 130, 100)]


@pytest.mark.parametrize(("peers_from", "withdrawn"), [(1, 108), (105, 103), (500, 103)])
def test_with_peers_a_call_outlasts_a_lull(peers_from, withdrawn):
    found = calls(QUIET, (3, {100: 0.6}), (5, {100: 0.11}), (5, {100: 0.09}), peers_from=peers_from)
    assert found == [("possible", 100, 100), ("withdrawn", withdrawn, 100)]


def test_with_peers_a_call_that_outlasts_a_lull_is_not_made_again():
    assert calls(QUIET, (3, {100: 0.6}), (5, {100: 0.11}), (5, {100: 0.6}), peers_from=1) == [("possible", 100, 100)]


def test_a_call_holds_if_its_change_is_only_dated_earlier():
    assert calls(QUIET, (3, {100: 0.6}), (60, {75: 0.9})) == [("possible", 100, 100)]


def test_a_change_that_is_believed_when_old_is_late_and_is_reported_once():
    found = calls(QUIET, (10, {60: 0.7}), *[(5, {60: 0.85}), (5, {60: 0.4})] * 30)
    assert found == [("late", 110, 60)]


def test_a_withdrawn_change_that_comes_back_when_old_is_late():
    found = calls(QUIET, (3, {100: 0.6}), (40, {100: 0.1}), (9, {100: 0.9}))
    assert found == [("possible", 100, 100), ("withdrawn", 103, 100), ("late", 143, 100)]


def test_a_second_change_is_called_although_the_first_is_still_recent():
    found = calls(QUIET, (15, {100: 1.0}), (50, {115: 0.6, 100: 0.4}))
    assert found[2:] == [("possible", 115, 115)]


def test_settling_down_after_a_shock_is_no_second_change():
    assert len(calls(QUIET, (6, {100: 1.0}), (200, {103: 1.0}))) == 2


@pytest.mark.parametrize(("second_start", "count"), [(110, 1), (111, 2)])
def test_a_change_is_the_called_one_if_it_begins_within_ten_days_after_the_call(second_start, count):
    found = calls(QUIET, (12, {100: 0.6}), (5, {second_start: 0.6}))
    assert [kind for kind, _, _ in found] == ["possible"] * count


@pytest.mark.parametrize("peers_from", [np.inf, 500])
@pytest.mark.parametrize("seed", range(30))
@pytest.mark.many_cases
def test_a_late_start_gives_what_a_run_from_the_first_step_gives(seed, peers_from):
    rng = np.random.default_rng(seed)
    spells, step = [QUIET], 100
    while step < 1500:
        count = int(rng.choice([2, 10, 40, 150]))
        spells.append((count, {step - int(rng.integers(90)): rng.choice([0.05, 0.2, 0.4, 0.6, 0.9])}))
        step += count
    whole = calls(*spells, peers_from=peers_from)
    assert whole
    for first in rng.integers(2, 1500, 8).tolist():
        assert calls(*spells, first=first, peers_from=peers_from) == [call for call in whole if call[1] >= first]


def test_a_late_find_does_not_hide_a_change_that_began_about_when_it_was_made():
    found = calls(QUIET, (35, {20: 0.9}), (60, {102: 0.9}))
    assert found == [("late", 100, 20), ("late", 135, 102)]
