"""Times in UTC in a table of several tickers, each of which may have a zone of its own."""

from dataclasses import replace

from volcp_tui.prices.cells.zones import Moments, for_one_ticker
from volcp_tui.prices.extract.raw_series import RawSeries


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
