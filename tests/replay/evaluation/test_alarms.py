import numpy as np
import pytest

from volcp_tui.replay.evaluation.alarms import judge_alarms

STEPS = 600


def judge(sizes, on, is_rise=True, first_step=2):
    """`sizes` gives the size of the returns from each step on, and `on` the steps at which an alarm is in force."""
    returns = np.zeros(STEPS)
    for step, size in sizes.items():
        returns[step:] = size
    returns[::2] *= -1
    p_recent = np.where(np.isin(np.arange(STEPS), on), 0.6, 0.1)
    return judge_alarms(returns, p_recent, p_recent * (0.9 if is_rise else 0.1), np.full(STEPS, 252), first_step)


@pytest.mark.parametrize(
    ("after", "is_rise", "borne_out", "wrong_way"),
    [(1.3, True, 1, 0), (1.2, True, 0, 0), (0.9, True, 0, 1), (0.7, False, 1, 0), (1.1, False, 0, 1), (0, False, 1, 0)],
)
def test_an_alarm_is_judged_by_the_month_after_it(after, is_rise, borne_out, wrong_way):
    counts = judge({0: 1, 280: 9, 301: after, 322: 9}, on=[300], is_rise=is_rise)
    assert (counts.alarms, counts.borne_out, counts.wrong_way) == (1, borne_out, wrong_way)


def test_one_jump_bears_nothing_out():
    assert judge({0: 1, 305: 50, 306: 1}, on=[300]).borne_out == 0


def test_an_alarm_needs_a_quiet_month_before_it_and_room_to_be_judged():
    assert judge({0: 1}, on=[200, 201, 222, 244]).alarms == 2
    assert judge({0: 1}, on=[149, STEPS - 22]).alarms == 0
    assert judge({0: 1}, on=[150, STEPS - 23]).alarms == 2
    assert judge({0: 1}, on=[150, 400], first_step=151).alarms == 1
    assert judge({0: 1}, on=[]).years == pytest.approx((STEPS - 150 - 22) / 252)


@pytest.mark.parametrize(
    ("alarm", "caught", "early"), [(269, 0, 0), (270, 1, 1), (285, 1, 1), (286, 1, 0), (301, 1, 0), (302, 0, 0)]
)
def test_a_large_rise_is_caught_by_an_alarm_near_it(alarm, caught, early):
    """The median of the next 42 returns has tripled from step 280, when 22 of them lie past the change."""
    counts = judge({0: 1, 300: 3}, on=[alarm])
    assert (counts.large_rises, counts.caught, counts.caught_early) == (1, caught, early)


def test_a_modest_rise_and_the_end_of_a_freeze_are_no_large_rises():
    assert judge({0: 1, 300: 2.4}, on=[]).large_rises == judge({0: 0, 300: 1}, on=[]).large_rises == 0
