"""Lloyd's algorithm with barycentres for means. It starts from given groups, so nothing is random."""

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.distances import between
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.cluster.transport import fill_costs

_MOST_ROUNDS = 100


def refine(labels: Ints, posteriors: Posteriors, metric: str, condensed: Floats) -> Ints:
    """`labels` count from 0. No group is left empty, so their number stays."""
    count, labels = len(labels), labels.copy()
    costs = np.empty((int(labels.max()) + 1, count))
    stale = set(range(len(costs)))
    for _ in range(_MOST_ROUNDS):
        for group in stale:
            costs[group] = _costs_to_centre(np.flatnonzero(labels == group), posteriors, metric, condensed)
        nearest, sizes, stale = costs.argmin(axis=0), np.bincount(labels), set()
        # The margin keeps rounding errors from moving a ticker to and fro between two equal centres.
        for ticker in np.flatnonzero(costs.min(axis=0) < costs[labels, np.arange(count)] - 1e-9).tolist():
            old, new = int(labels[ticker]), int(nearest[ticker])
            if sizes[old] > 1:
                labels[ticker] = new
                sizes[old] -= 1
                sizes[new] += 1
                stale |= {old, new}
        if not stale:
            break
    return labels


def _costs_to_centre(members: Ints, posteriors: Posteriors, metric: str, condensed: Floats) -> Floats:
    count = len(posteriors)
    if metric == "tv" or len(members) == 1:
        # Total variation has no Wasserstein barycentre, so its centre is the most central member.
        totals = [between(condensed, count, members[at : at + 1], members).sum() for at in range(len(members))]
        distances: Floats = between(condensed, count, members[[np.argmin(totals)]], np.arange(count))[0]
        return distances**2 if metric == "w2" else distances
    places, levels = w2_barycentre(members, posteriors) if metric == "w2" else w1_barycentre(members, posteriors)
    costs = np.empty(count)
    rows = posteriors.rows.astype(np.float64)
    fill_costs(posteriors.offsets, rows, posteriors.cumulative, places, levels, metric == "w2", costs)
    return costs


def w1_barycentre(members: Ints, posteriors: Posteriors) -> tuple[Floats, Floats]:
    """Places, and the CDF at each: the median of the quantile functions."""
    rows = posteriors.support(members)
    return rows.astype(np.float64), posteriors.barycentre_cdf(members, rows)


def w2_barycentre(members: Ints, posteriors: Posteriors) -> tuple[Floats, Floats]:
    """Places, and the CDF at each: the mean of the quantile functions, which steps wherever one of them does."""
    spans = [slice(posteriors.offsets[member], posteriors.offsets[member + 1]) for member in members.tolist()]
    levels = np.concatenate([posteriors.cumulative[span][:-1] for span in spans])
    steps = np.concatenate([np.diff(posteriors.rows[span]) for span in spans])
    order = np.argsort(levels, kind="stable")
    start = posteriors.rows[posteriors.offsets[members]].sum()
    return (start + np.concatenate([[0], np.cumsum(steps[order])])) / len(members), np.append(levels[order], 1.0)
