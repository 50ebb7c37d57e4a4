"""Epoch times and serial numbers, whose unit and zone one odd row must not turn."""

import pandas as pd
import pytest

from tests.support.prices import contents, load_text, notes_of, table


def epoch(date, zone, hour=0):
    return int((pd.Timestamp(date) + pd.Timedelta(hours=hour)).tz_localize(zone).timestamp())


def dates_read(tmp_path, counts):
    dataset = load_text(tmp_path, table(counts))
    return list(contents(dataset)["X"]), [note.message for note in notes_of(dataset, "assumed")]


@pytest.mark.parametrize(
    ("zone", "hour", "is_noted"),
    [("Asia/Kolkata", 0, True), ("America/New_York", 21, True), ("America/New_York", 16, False), ("UTC", 0, False)],
)
@pytest.mark.parametrize("weeks", [1, 2, 8])
@pytest.mark.parametrize("days_after_friday", [1, 2])
def test_one_weekend_row_moves_no_earlier_date(tmp_path, zone, hour, is_noted, weeks, days_after_friday):
    weekdays = pd.bdate_range("2024-03-04", periods=5 * weeks)
    dates = [str(date.date()) for date in [*weekdays, weekdays[-1] + pd.Timedelta(days=days_after_friday)]]
    found, remarks = dates_read(tmp_path, [epoch(date, zone, hour) for date in dates])
    assert found == dates
    assert bool(remarks) == is_noted


def test_a_live_quote_after_the_last_midnight_moves_no_earlier_date(tmp_path):
    dates = [str(date.date()) for date in pd.bdate_range("2024-03-04", periods=10)]
    counts = [*(epoch(date, "Asia/Tokyo") for date in dates), epoch(dates[-1], "Asia/Tokyo", 14)]
    assert dates_read(tmp_path, counts)[0] == dates


@pytest.mark.parametrize(("zone", "hour"), [("Europe/London", 0), ("UTC", 23), ("UTC", 0)])
@pytest.mark.parametrize("odd_hour", [0, 3, 14])
def test_one_row_at_another_hour_moves_no_date_of_a_seven_day_week(tmp_path, zone, hour, odd_hour):
    dates = [str(date.date()) for date in pd.date_range("2024-03-20", periods=21)]
    counts = [*(epoch(date, zone, hour) for date in dates), epoch("2024-04-15", "UTC", odd_hour)]
    assert dates_read(tmp_path, counts)[0][:21] == dates


@pytest.mark.parametrize("first", [1_709_510_400, 45_355])
def test_one_huge_count_does_not_change_the_unit(tmp_path, first):
    step = 86_400 if first > 1e9 else 1
    counts = [*(first + step * day for day in range(4)), 1_909_856_000_000]
    assert dates_read(tmp_path, counts)[0] == ["2024-03-04", "2024-03-05", "2024-03-06", "2024-03-07"]


def test_one_sunday_moves_no_date_of_a_weekly_series(tmp_path):
    dates = [*pd.date_range("2024-01-04", periods=20, freq="7D").strftime("%F"), "2024-05-19"]
    assert dates_read(tmp_path, [epoch(date, "UTC", 21) for date in dates])[0] == dates


def test_a_footer_does_not_hide_epoch_times_without_a_header(tmp_path):
    text = "".join(f"{epoch(f'2024-01-{day}', 'UTC')},10.5\n" for day in (15, 16, 17)) + "Total,3\n"
    assert list(contents(load_text(tmp_path, text))["X"]) == ["2024-01-15", "2024-01-16", "2024-01-17"]


@pytest.mark.parametrize(
    ("first", "rows", "step", "zone", "hour"),
    [
        ("2018-12-02", 6, "D", "America/New_York", 16),
        ("2010-09-25", 4, "D", "UTC", 21),
        ("2010-10-31", 4, "ME", "America/New_York", 16),
        ("1995-04-01", 4, "MS", "America/New_York", 0),
        ("2011-02-28", 5, "BME", "Europe/London", 0),
        ("1997-10-31", 12, "BME", "Asia/Tokyo", 0),
    ],
)
def test_short_monthly_and_seven_day_files_keep_their_dates(tmp_path, first, rows, step, zone, hour):
    dates = list(pd.date_range(first, periods=rows, freq=step).strftime("%F"))
    assert dates_read(tmp_path, [epoch(date, zone, hour) for date in dates])[0] == dates
