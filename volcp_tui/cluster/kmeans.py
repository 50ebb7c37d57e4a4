"""Lloyd's algorithm with barycentres for means. It starts from given clusters, so nothing is random."""

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.catalogue import METRICS, Metric, function_named
from volcp_tui.cluster.distances import between, fill_transport_costs
from volcp_tui.cluster.posteriors import Posteriors

_MOST_ROUNDS = 100
_LEAST_GAIN = 1e-9
"""Keeps rounding errors from moving a ticker to and fro between two equal centres."""


def refine(labels: Ints, posteriors: Posteriors, metric: str, condensed: Floats) -> Ints:
    """`labels` count from 0. No cluster is left empty, so their number stays."""
    labels = labels.copy()
    costs = np.empty((int(labels.max()) + 1, len(labels)))
    changed = set(range(len(costs)))
    for _ in range(_MOST_ROUNDS):
        for label in changed:
            costs[label] = _costs_to_centre(np.flatnonzero(labels == label), posteriors, METRICS[metric], condensed)
        changed = _move_to_nearest(labels, costs)
        if not changed:
            break
    return labels


def _move_to_nearest(labels: Ints, costs: Floats) -> set[int]:
    """Changes `labels` in place, and returns the clusters that gained or lost a member."""
    nearest = costs.argmin(axis=0)
    present_costs = costs[labels, np.arange(len(labels))]
    sizes = np.bincount(labels)
    changed = set()
    for ticker in np.flatnonzero(costs.min(axis=0) < present_costs - _LEAST_GAIN).tolist():
        old = int(labels[ticker])
        new = int(nearest[ticker])
        if sizes[old] > 1:
            labels[ticker] = new
            sizes[old] -= 1
            sizes[new] += 1
            changed |= {old, new}
    return changed


def _costs_to_centre(members: Ints, posteriors: Posteriors, metric: Metric, condensed: Floats) -> Floats:
    if metric.centre is None or len(members) == 1:
        return _distances_to_medoid(members, len(posteriors), condensed) ** metric.power
    costs: Floats = function_named(metric.centre)(members, posteriors)
    return costs


def w1_costs(members: Ints, posteriors: Posteriors) -> Floats:
    return _costs_to(*w1_barycentre(members, posteriors), posteriors, is_squared=False)


def w2_costs(members: Ints, posteriors: Posteriors) -> Floats:
    return _costs_to(*w2_barycentre(members, posteriors), posteriors, is_squared=True)


def _costs_to(places: Floats, cdf: Floats, posteriors: Posteriors, is_squared: bool) -> Floats:
    costs = np.empty(len(posteriors))
    rows = posteriors.rows.astype(np.float64)
    fill_transport_costs(posteriors.offsets, rows, posteriors.cumulative, places, cdf, is_squared, costs)
    return costs


def _distances_to_medoid(members: Ints, count: int, condensed: Floats) -> Floats:
    totals = [between(condensed, count, np.array([member]), members).sum() for member in members.tolist()]
    medoid = members[np.argmin(totals)]
    distances: Floats = between(condensed, count, np.array([medoid]), np.arange(count))[0]
    return distances


def w1_barycentre(members: Ints, posteriors: Posteriors) -> tuple[Floats, Floats]:
    """Places, and the CDF at each: the median of the quantile functions."""
    rows = posteriors.support(members)
    return rows.astype(np.float64), posteriors.barycentre_cdf(members, rows)


def w2_barycentre(members: Ints, posteriors: Posteriors) -> tuple[Floats, Floats]:
    """Places, and the CDF at each: the mean of the quantile functions, which steps wherever one of them does."""
    spans = [posteriors.span(member) for member in members.tolist()]
    cdf = np.concatenate([posteriors.cumulative[span][:-1] for span in spans])
    rises = np.concatenate([np.diff(posteriors.rows[span]) for span in spans])
    order = np.argsort(cdf, kind="stable")
    first_rows = posteriors.rows[posteriors.offsets[members]]
    sums_of_rows = first_rows.sum() + np.concatenate([[0], np.cumsum(rises[order])])
    return sums_of_rows / len(members), np.append(cdf[order], 1.0)
