"""Times moved to their market's zone, where only the rows of each ticker show that they need it."""

from dataclasses import replace

from volcp_tui.arrays import Floats
from volcp_tui.prices.cells.zones import Moments, for_one_ticker, in_zone
from volcp_tui.prices.extract.raw_series import RawSeries


def in_given_zone(series: RawSeries, offsets: Floats | float, zone: str) -> RawSeries:
    """`offsets` are those of the times as they are written, in seconds east of UTC."""
    local = in_zone(Moments(series.days, series.seconds_or_zeros()), zone, offsets)
    return replace(series, days=local.days, seconds=local.seconds)


def with_local_dates(series: RawSeries) -> tuple[RawSeries, str | None]:
    """Move the dates of those tickers whose week shows that they need it, and remark on that."""
    if series.seconds is None:
        return series, None
    days = series.days.copy()
    remark = None
    for rows in series.rows_by_ticker():
        local = for_one_ticker(Moments(days[rows], series.seconds[rows]))
        days[rows] = local.days
        remark = remark or local.remark
    return replace(series, days=days) if remark else series, remark
