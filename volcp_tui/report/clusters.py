"""The report's newest clusters, and its map of them all."""

from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.display.wording import sector_text, shown_direction, span_text, vol_change
from volcp_tui.figures.dendrogram import dendrogram_chart
from volcp_tui.figures.posteriors import posteriors_chart, spread_over
from volcp_tui.replay.clusters.clustering import Cluster, Clustering, count_changed
from volcp_tui.replay.clusters.links import NO_LINK, size_in_words
from volcp_tui.report.pictures import CARD_WIDTH, as_data_uri
from volcp_tui.report.subject import Subject
from volcp_tui.support.days import iso
from volcp_tui.support.text import listed

MOST_CLUSTERS = 6
_LARGEST_KEPT = 2
_QUARTER_ROWS = 63
_MOST_ROWS = 8
_MOST_NAMES = 30
_ROW_HEIGHT = 0.26
_MAP_WIDTH = 8.0


@dataclass(frozen=True)
class ClusterCard:
    title: str
    size: int
    when: str
    direction: int
    vol: str
    sector: str
    watched: str
    others: str
    """The members that are not watched."""
    drawn: int
    picture: str


@dataclass(frozen=True)
class Clusters:
    lead: str
    """A sentence on the young episode that matters most, if there is one."""
    cards: list[ClusterCard]
    left_out: int
    wide_map: str
    narrow_map: str
    """For a phone, on which the wide one's words would be too small."""


def describe_clusters(subject: Subject) -> Clusters | None:
    """None if there are too few tickers to cluster, or too many."""
    clustering = subject.clustering
    if clustering is None or len(subject.section) < 2:
        return None
    newest = [cluster for cluster in clustering.clusters if _is_of_interest(subject, cluster)]
    young = [cluster for cluster in newest if cluster.episode and cluster.episode.is_young_on(subject.today)]
    cards = [_card(subject, clustering, cluster) for cluster in _chosen(young or newest, subject.section.row)]
    maps = _map(clustering, _MAP_WIDTH), _map(clustering, CARD_WIDTH)
    return Clusters(_lead(subject, clustering, young), cards, len(newest) - len(cards), *maps)


def _lead(subject: Subject, clustering: Clustering, young: list[Cluster]) -> str:
    """Such as "The rise of 2023-03-09 has 8 tickers, all Financials", of the episode with most called members."""
    section = subject.section
    if not young:
        return ""
    cluster = max(young, key=lambda each: (count_changed(section, each.members), len(each.members)))
    assert cluster.episode
    size = size_in_words(_sectors(subject, cluster), clustering.lacks_link(cluster))
    return f"{cluster.episode.in_words.capitalize()} has {size}"


def _sectors(subject: Subject, cluster: Cluster) -> list[str]:
    return [subject.label(subject.section.names[member]).sector for member in cluster.members.tolist()]


def _chosen(newest: list[Cluster], row: int) -> list[Cluster]:
    """The quarter's largest are sure of a place: in a crisis, a few newer pairs would crowd out the crisis itself."""
    of_quarter = [cluster for cluster in newest if row - cluster.since_row < _QUARTER_ROWS]
    largest = sorted(of_quarter, key=lambda cluster: -len(cluster.members))[:_LARGEST_KEPT]
    chosen = list(dict.fromkeys(largest + newest))[:MOST_CLUSTERS]
    return sorted(chosen, key=lambda cluster: cluster.id)


def _map(clustering: Clustering, width: float) -> str:
    return as_data_uri(dendrogram_chart(clustering, width))


def _is_of_interest(subject: Subject, cluster: Cluster) -> bool:
    changed_together = len(cluster.members) > 1 and not cluster.from_start
    return changed_together and len(_watched_members(subject, cluster)) > 0


def _watched_members(subject: Subject, cluster: Cluster) -> Ints:
    return cluster.ranked[subject.watched[subject.section.indices[cluster.ranked]]]


def _when(subject: Subject, cluster: Cluster) -> str:
    if cluster.episode:
        return f"that mostly began {span_text(*map(iso, cluster.episode.span))}"
    return f"since about {iso(subject.market.calendar.days[cluster.since_row])}"


def _card(subject: Subject, clustering: Clustering, cluster: Cluster) -> ClusterCard:
    section = subject.section
    watched = _watched_members(subject, cluster).tolist() if subject.has_watchlist else []
    watched_first = dict.fromkeys([*watched, *spread_over(section, cluster, _MOST_ROWS).tolist()])
    drawn = np.array(list(watched_first)[:_MOST_ROWS])
    names = [section.names[member] for member in cluster.ranked.tolist()]
    watched_names = [section.names[member] for member in watched]
    return ClusterCard(
        title=cluster.title,
        size=len(names),
        when=_when(subject, cluster),
        direction=shown_direction(cluster.vol, cluster.vol_before, cluster.is_level, cluster.age_on(section.row)),
        vol=vol_change(cluster.vol_before, cluster.vol, cluster.is_level, cluster.age_on(section.row)),
        sector=NO_LINK.capitalize() if clustering.lacks_link(cluster) else sector_text(_sectors(subject, cluster)),
        watched=listed(watched_names, _MOST_NAMES),
        others=listed([name for name in names if name not in watched_names], _MOST_NAMES),
        drawn=len(drawn),
        picture=as_data_uri(posteriors_chart(section, drawn, cluster, CARD_WIDTH, _ROW_HEIGHT)),
    )
