"""The figures of one date as a notebook gets them: checked, sized and titled."""

from collections.abc import Iterable

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.figures.chart import Chart
from volcp_tui.figures.dendrogram import dendrogram_chart
from volcp_tui.figures.posteriors import posteriors_chart, spread_over
from volcp_tui.figures.timeline import timeline_chart
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.settings import parsers

_WIDTH = 9.0
_TIMELINE_HEIGHT = 3.6
_ROW_HEIGHT = 0.45
_MOST_MEMBERS = 20
_MOST_TICKERS = 100


def plot_dendrogram(clustering: Clustering) -> Chart:
    section = clustering.section
    if len(section) < 2:
        raise InputError(f"a dendrogram takes two active tickers, and {_date_of(section)} has {len(section)}")
    title = f"{clustering.settings.noun.capitalize()}s ({clustering.settings.describe()})"
    return _titled(dendrogram_chart(clustering, _WIDTH), title, section)


def plot_timeline(section: CrossSection) -> Chart:
    return _titled(timeline_chart(section.market, 0, section.row, (_WIDTH, _TIMELINE_HEIGHT)), "The market", section)


def plot_cluster(clustering: Clustering, cluster_id: int | str | None) -> Chart:
    """By default, the newest cluster that is more than one ticker."""
    section = clustering.section
    clusters = clustering.clusters
    if not clusters:
        raise InputError(f"no ticker is active on {_date_of(section)}")
    if cluster_id is None:
        cluster = next((each for each in clusters if len(each.members) > 1), clusters[0])
    elif matches := [each for each in clusters if cluster_id in (each.id, each.episode and each.name)]:
        cluster = matches[0]
    else:
        raise InputError(f"no cluster has the id {cluster_id!r}; on {_date_of(section)} they are 1 to {len(clusters)}")
    shown = spread_over(section, cluster, _MOST_MEMBERS)
    part = f" ({len(shown)} of {len(cluster.members):,} tickers)" if len(shown) < len(cluster.members) else ""
    chart = posteriors_chart(section, shown, cluster, _WIDTH, _ROW_HEIGHT)
    return _titled(chart, f"{cluster.title}{part}", section)


def plot_tickers(section: CrossSection, tickers: str | Iterable[str]) -> Chart:
    positions = np.array([_active_position(section, ticker) for ticker in parsers.names(tickers)])
    if len(positions) > _MOST_TICKERS:
        raise InputError(f"{len(positions):,} tickers are too many for one figure; give up to {_MOST_TICKERS}")
    return _titled(posteriors_chart(section, positions, None, _WIDTH, _ROW_HEIGHT), "Latest changes", section)


def _active_position(section: CrossSection, ticker: str) -> int:
    name = section.market.names[section.market.index_of(ticker)]
    if name not in section.positions:
        raise InputError(f"{name} is not active on {_date_of(section)}")
    return section.positions[name]


def _date_of(section: CrossSection) -> str:
    return section.market.calendar.date(section.row).isoformat()


def _titled(chart: Chart, subject: str, section: CrossSection) -> Chart:
    chart.suptitle(f"{subject} on {_date_of(section)}, {section.market.model.describe()}")
    return chart
