"""When each of some tickers' regimes may have begun: a row of bars for each, over one axis of dates."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from volcp_tui.arrays import Floats, Ints
from volcp_tui.display.wording import chance
from volcp_tui.figures.chart import (
    BLUE,
    GRID,
    INK,
    MUTED,
    Chart,
    date_numbers,
    draw_bars,
    literal_style,
    shortened,
    show_dates,
    tidy,
)
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.replay.market.calendar import Calendar
from volcp_tui.replay.tickers.point_in_time import CrossSection

_MOST_BARS = 160
_WEEK = 7

_INCHES_FOR_LABELS = 0.8
_TALLEST_BAR = 0.85
_FEWEST_DAYS = 35
_LEFT_OUT_MASS = 0.3
"""The axis starts where no row has more than this before it: a tail may reach back for years."""
_LEAD_IN = 0.4
_LEAST_MENTIONED = 0.05
_LONGEST_NAME = 14


@dataclass(frozen=True)
class Bins:
    """Bars over calendar days, few enough to be seen. Bar i runs from after `edge_days[i]` to `edge_days[i + 1]`."""

    edge_days: Ints
    width: int

    @classmethod
    def covering(cls, first_day: int, last_day: int) -> "Bins":
        """Wider bars are whole weeks, so that each holds as many trading days."""
        days = last_day - first_day + 1
        width = 1 if days <= _MOST_BARS else _WEEK * math.ceil(days / _WEEK / _MOST_BARS)
        return cls(last_day - width * np.arange(math.ceil(days / width), -1, -1), width)

    @property
    def edges(self) -> Floats:
        return date_numbers(self.edge_days) + 0.5

    @property
    def period(self) -> str:
        if self.width == 1:
            return "day"
        return "week" if self.width == _WEEK else f"{self.width // _WEEK} weeks"

    def edge_rows(self, calendar: Calendar) -> Ints:
        return np.searchsorted(calendar.days, self.edge_days, side="right") - 1


def spread_over(section: CrossSection, cluster: Cluster, most: int) -> Ints:
    """Members from the earliest change to the latest, evenly thinned, so that a few show the range of all."""
    by_date = cluster.members[np.argsort(section.posteriors.median_rows()[cluster.members], kind="stable")]
    places: Ints = np.linspace(0, len(by_date) - 1, min(most, len(by_date))).round().astype(np.int64)
    return by_date[places]


def posteriors_chart(
    section: CrossSection, positions: Ints, cluster: Cluster | None, width: float, row_height: float
) -> Chart:
    """The typical member of `cluster`, which is its barycentre, comes above the tickers at `positions`."""
    bins = _bins_for(section, positions)
    edge_rows = bins.edge_rows(section.market.calendar)
    cdfs = list(section.posteriors.cdfs(positions, edge_rows))
    names = [shortened(section.names[position], _LONGEST_NAME) for position in positions.tolist()]
    colours = [BLUE] * len(names)
    if cluster is not None and len(cluster.members) > 1:
        cdfs.insert(0, section.posteriors.barycentre_cdf(cluster.members, edge_rows))
        names.insert(0, "Typical")
        colours.insert(0, INK)

    chart = Chart((width, _INCHES_FOR_LABELS + row_height * len(names)), layout="tight")
    axes = chart.subplots()
    tidy(axes)
    show_dates(axes, int(bins.edge_days[0]), int(bins.edge_days[-1]))
    baselines = np.arange(len(names))[::-1]
    for cdf, baseline, colour in zip(cdfs, baselines.tolist(), colours, strict=True):
        _draw_row(axes, bins, cdf, baseline, colour)
    axes.set_ylim(0, len(names))
    axes.set_yticks(baselines + _TALLEST_BAR / 2, names, **literal_style())
    axes.tick_params(axis="y", length=0)
    axes.yaxis.grid(False)
    axes.spines["left"].set_visible(False)
    title = f"When the regime began, by {bins.period}; peak chance at right"
    axes.set_title(title, loc="right", fontsize="small", y=1.0, pad=4)
    return chart


def _bins_for(section: CrossSection, positions: Ints) -> Bins:
    days = section.market.calendar.days
    posteriors = section.posteriors
    first_row = section.row
    for position in positions.tolist():
        span = posteriors.span(position)
        entry = np.searchsorted(posteriors.masses[span].cumsum(), _LEFT_OUT_MASS)
        first_row = min(first_row, int(posteriors.rows[span][entry]))
    today = int(days[section.row])
    length = max(round((today - int(days[first_row])) * (1 + _LEAD_IN)), _FEWEST_DAYS)
    return Bins.covering(today - length, today)


def _draw_row(axes: Axes, bins: Bins, cdf: Floats, baseline: int, colour: str) -> None:
    """Each row has its own scale, or a sure date would flatten every other row."""
    masses = np.diff(cdf)
    peak = float(masses.max())
    tops = baseline + _TALLEST_BAR * masses / (peak or 1)
    axes.axhline(baseline, color=GRID, linewidth=0.8, zorder=0)
    draw_bars(axes, bins.edges, tops, colour, baseline)
    middle = baseline + _TALLEST_BAR / 2
    across = axes.get_yaxis_transform()
    axes.text(1.01, middle, chance(peak), transform=across, va="center", fontsize="small", color=MUTED)
    if cdf[0] >= _LEAST_MENTIONED:
        axes.text(0, middle, f"← {chance(cdf[0])}", transform=across, va="center", fontsize="x-small", color=MUTED)
