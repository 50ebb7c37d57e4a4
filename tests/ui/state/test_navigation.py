import datetime as dt
import random

import numpy as np
import pandas as pd
import pytest

from volcp_tui.errors import InputError
from volcp_tui.replay.market.calendar import Calendar
from volcp_tui.ui.state.navigation import Navigator

CALENDAR = Calendar([pd.bdate_range("2007-01-01", "2010-12-31").to_numpy("M8[D]").astype(np.int64)])


def at(date, **more):
    return Navigator(CALENDAR, CALENDAR.row_of(dt.date.fromisoformat(date)), **more)


def date_of(navigator):
    return str(CALENDAR.date(navigator.row))


@pytest.mark.parametrize(
    ("typed", "date"),
    [
        ("2009-07-16", "2009-07-16"),
        ("2009-07-19", "2009-07-17"),
        ("2008-11", "2008-11-03"),
        ("2008", "2008-01-01"),
        ("-20", "2008-08-15"),
        ("+9999", "2010-12-31"),
        ("2030", "2010-12-31"),
        (" Start", "2007-01-01"),
        ("end", "2010-12-31"),
    ],
)
def test_going_to_a_date(typed, date):
    navigator = at("2008-09-12")
    navigator.go_to(typed)
    assert date_of(navigator) == date


def test_any_text_leads_to_a_date_or_a_refusal():
    rng, navigator = random.Random(0), at("2008-09-12")
    for _ in range(2000):
        before = navigator.row
        try:
            navigator.go_to("".join(rng.choices(["2008", "0000", "9999", *"0139-+/ T:٣"], k=rng.randrange(7))))
        except InputError:
            assert navigator.row == before
        assert 0 <= navigator.row < len(CALENDAR)


def test_leaps_do_not_drift_over_weekends():
    navigator = at("2008-09-15")
    for _ in range(12):
        navigator.leap(months=1)
    navigator.leap(days=-7)
    assert date_of(navigator) == "2009-09-08"


def test_playback_keeps_its_pace_by_skipping_dates():
    now = [0.0]
    navigator = at("2008-01-01", clock=lambda: now[0])
    start = navigator.row
    navigator.toggle_play()
    for now[0] in (0.1, 0.2, 3.0):
        navigator.tick()
    assert navigator.row - start == 30


def test_a_date_in_the_past_is_kept_through_a_file_that_shrinks_and_regrows():
    navigator = at("2009-07-16")
    for calendar in (Calendar([CALENDAR.days[:100]]), CALENDAR):
        navigator.change_calendar(calendar)
    assert date_of(navigator) == "2009-07-16"
