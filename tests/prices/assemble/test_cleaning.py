"""Bad values, intraday bars to one for each session, and weekend rows that are no trading days."""

import numpy as np
import pandas as pd
import pytest

from tests.support.bars import assert_read_as, daily_bars, simulated_bars, write_bars
from tests.support.prices import contents, load, notes_of, write_files
from volcp_tui import InputError, Replay


def test_bad_prices_are_dropped_and_the_last_duplicate_wins(tmp_path):
    cells = {2: "10", 3: "0", 4: "-1", 5: "inf", 8: "abc", 9: "11", "09": "10.5", 10: "10.2"}
    text = "Date,Adj Close\n" + "".join(f"2024-01-{day:0>2},{cell}\n" for day, cell in cells.items())
    dataset = load(write_files(tmp_path, {"x.csv": text}))
    assert contents(dataset) == {"X": {"2024-01-02": 10, "2024-01-09": 10.5, "2024-01-10": 10.2}}
    found = {(note.kind, note.ticker, note.file, note.date) for note in dataset.notes}
    kinds = {"2024-01-03": "bad-price", "2024-01-08": "bad-price", "2024-01-09": "duplicate-date"}
    assert found == {(kind, "X", "x.csv", date) for date, kind in kinds.items()}


DATES = pd.bdate_range("2024-02-26", "2024-04-12")
"""New York's and Sydney's clocks change within them."""


def intraday(hours, zone=None, dates=DATES):
    """The bars, and the daily ones that they make. An hour below zero lies on the evening before."""
    sessions = dates.repeat(len(hours))
    times = sessions + pd.to_timedelta(np.tile(hours, len(dates)), "h")
    bars = simulated_bars(index=times.tz_localize(zone), sigmas=0.005)
    return bars, daily_bars(bars, sessions)


def read(folder, bars, settings=None, **options):
    return load(write_bars(folder / "x.csv", bars, **options), **settings or {})


@pytest.mark.parametrize("pattern", ["%F %I-%p", "%F %I%p", "%m/%d/%Y %I %p", "%F %H", "%FT%Hh%M", "%F %H-%M-%S"])
@pytest.mark.parametrize("direction", [1, -1])
def test_the_spelling_of_the_hour(tmp_path, pattern, direction):
    bars, daily = intraday(range(0, 24, 2), dates=pd.date_range("2024-03-10", periods=14))
    assert_read_as(read(tmp_path, bars[::direction], date_format=pattern).series[0], daily)


@pytest.mark.parametrize("pattern", ["%H:%M", "%H%M", "%H%M%S", "%H", "%I %p"])
@pytest.mark.parametrize("has_header", [True, False])
def test_a_column_of_times_follows_the_zone_and_the_session(tmp_path, pattern, has_header):
    bars, _ = intraday(range(7, 20), "America/New_York")
    regular = bars.between_time("09:00", "15:00")
    utc = bars.index.tz_convert("UTC")
    frame = bars.set_index([utc.strftime("%F"), utc.strftime(pattern)])[::-1]
    settings = {"timezone": "America/New_York", "session": "09:00-16:00"}
    dataset = read(tmp_path, frame, settings, index_label=["Date", "Time"], header=has_header)
    assert_read_as(dataset.series[0], daily_bars(regular, regular.index.date))


@pytest.mark.parametrize(
    ("hours", "zone", "written_in"),
    [
        (range(10, 16), "Australia/Sydney", "UTC"),
        (range(10, 17), "Pacific/Auckland", "UTC"),
        (np.arange(9.5, 16), "America/New_York", "Asia/Shanghai"),
        (range(10, 16), "Australia/Sydney", "America/Chicago"),
        (range(10, 16), "America/New_York", "Australia/Sydney"),
        (range(9, 15), "Asia/Tokyo", "Europe/Paris"),
        (range(-6, 17), "America/New_York", "America/New_York"),
        (range(-7, 16), "America/Chicago", "UTC"),
    ],
)
@pytest.mark.parametrize("is_named", [True, False])
def test_a_session_has_one_date_in_whatever_zone_it_is_written(tmp_path, hours, zone, written_in, is_named):
    bars, daily = intraday(hours, zone)
    settings = {"timezone": zone} if is_named else {}
    written = bars.tz_convert(written_in)
    dataset = read(tmp_path, written, settings)
    assert_read_as(dataset.series[0], daily)
    assert not notes_of(dataset, "after-hours")
    replay = Replay.from_prices(written.Close, highs=written.High, lows=written.Low, **settings)
    assert_read_as(replay.at().section.market.series[0], daily)


def test_after_hours_get_a_note_and_the_flag_spares_daily_files(tmp_path):
    bars, _ = intraday(range(4, 20))
    write_bars(tmp_path / "daily.csv", simulated_bars().shift(16, "h"))
    write_bars(tmp_path / "x.csv", bars)
    (note,) = notes_of(load(tmp_path), "after-hours")
    assert (note.ticker, "04:00 to 19:00" in note.message, "--session" in note.message) == ("X", True, True)
    dataset = load(tmp_path, session="09:30-16:00")
    regular = bars.between_time("10:00", "15:00")
    assert_read_as(dataset.series[1], daily_bars(regular, regular.index.date))
    assert (len(dataset.series[0].days), notes_of(dataset, "after-hours")) == (60, [])
    assert "no bar starts within" in notes_of(load(tmp_path, session="21:00-23:00"), "skipped-rows")[0].message


def test_hours_without_volume_look_like_after_hours(tmp_path):
    bars, _ = intraday(range(10, 18))
    assert not notes_of(read(tmp_path, bars), "after-hours")
    assert notes_of(read(tmp_path, bars.assign(Volume=bars.Volume * (bars.index.hour < 16))), "after-hours")


@pytest.mark.parametrize("overlap", [0, 3])
def test_a_session_may_lie_across_two_files(tmp_path, overlap):
    bars, daily = intraday(range(10, 16), "Australia/Sydney")
    for number, first in enumerate(range(0, len(bars), 43)):
        write_bars(tmp_path / f"x_part{number}.csv", bars[first : first + 43 + overlap].tz_convert("UTC"))
    dataset = load(tmp_path)
    assert_read_as(*dataset.series, daily)
    assert not notes_of(dataset, "duplicate-date")


def test_without_a_header_hours_may_run_against_the_days(tmp_path):
    bars, daily = intraday(range(10, 16))
    days_reversed = bars.iloc[np.lexsort((bars.index.hour, -bars.index.day_of_year))]
    assert_read_as(read(tmp_path, days_reversed, header=False).series[0], daily)


def test_a_column_of_epoch_times_only_orders_the_rows(tmp_path):
    bars, daily = intraday(range(10, 16))
    frame = bars.assign(Time=[int(time.timestamp()) for time in bars.index])[::-1]
    assert_read_as(read(tmp_path, frame, {"timezone": "America/New_York"}, date_format="%F").series[0], daily)


def test_a_session_may_run_past_midnight(tmp_path):
    bars, _ = intraday(range(-6, 18))
    is_kept = bars.index.hour != 17
    dataset = read(tmp_path, bars, {"session": "18:00-17:00"})
    assert_read_as(dataset.series[0], daily_bars(bars[is_kept], DATES.repeat(24)[is_kept]))


@pytest.mark.parametrize("hours", ["9-16", "09:30", "25:00-26:00", "09:60-16:00", 930])
def test_hours_that_make_no_sense_are_refused(tmp_path, hours):
    with pytest.raises(InputError, match="such as 09:30-16:00"):
        load(tmp_path, session=hours)


def test_a_wild_intraday_bar_counts_by_its_close(tmp_path):
    bars, _ = intraday(range(10, 16))
    sound = bars.copy()
    sound.iloc[[8, 20], 1:3] = np.transpose([sound.Close.iloc[[8, 20]]] * 2)
    bars.iloc[8, 1] *= 100
    bars.iloc[20, 2] = 0
    assert_read_as(read(tmp_path, bars).series[0], daily_bars(sound, DATES.repeat(6)))


@pytest.mark.parametrize("first_hour", [-2, -7, 6])
def test_a_currencys_weekend_hours_belong_to_its_weekdays(tmp_path, first_hour):
    bars, _ = intraday(range(first_hour, first_hour + 24))
    written = bars.index.normalize()
    dates = written + pd.to_timedelta(written.day_of_week.map({5: -1, 6: 1}).fillna(0), "D")
    assert_read_as(read(tmp_path, bars).series[0], daily_bars(bars, dates))


@pytest.mark.parametrize(("week", "hours"), [("1111111", range(24)), ("1111001", range(10, 15)), ("1111101", [13, 15])])
def test_a_market_that_trades_on_sundays_keeps_them(tmp_path, week, hours):
    bars, daily = intraday(hours, dates=pd.bdate_range("2024-01-07", periods=120, freq="C", weekmask=week))
    assert_read_as(read(tmp_path, bars).series[0], daily)
    assert_read_as(read(tmp_path, daily, date_format="%F %R").series[0], daily)


def test_daily_sunday_stubs_are_merged_if_cut_by_the_clock_or_on_request(tmp_path):
    hourly, _ = intraday(range(-2, 22))
    written = daily_bars(hourly, hourly.index.date)
    merged = daily_bars(written, written.index + pd.to_timedelta(1 * (written.index.day_of_week == 6), "D"))
    assert_read_as(read(tmp_path, written, date_format="%F %R").series[0], merged)
    assert_read_as(read(tmp_path, written, {"repair": True}).series[0], merged)
    dataset = read(tmp_path, written)
    assert_read_as(dataset.series[0], written)
    assert "--repair" in notes_of(dataset, "weekend")[0].message


@pytest.mark.parametrize(("week", "fill"), [("1111100", "ffill"), ("1111100", "bfill"), ("1111001", "ffill")])
def test_filled_weekends_are_left_out_also_as_rows_are_appended(tmp_path, week, fill):
    share = simulated_bars(index=pd.bdate_range("2024-01-08", periods=61, freq="C", weekmask=week)).Close
    days = pd.date_range(*share.index[[0, -1]])
    frame = pd.DataFrame(
        {"COIN": simulated_bars(index=days).Close, "PEG": 1.0, "SHARE": share.reindex(days, method=fill)}
    )
    dataset = read(tmp_path, frame)
    assert list(contents(dataset)["SHARE"].items()) == list(zip(share.index.strftime("%F"), share, strict=True))
    assert [len(series.days) for series in dataset.series[:2]] == [len(days)] * 2
    assert [note.ticker for note in notes_of(dataset, "weekend")] == ["SHARE"]
    grown = Replay.from_prices(frame[:-9]).append(frame[-9:])
    assert grown.history("SHARE").price.tolist() == share[2:].tolist()
    assert [note.kind for note in grown.notes].count("weekend") == 1
