"""Sparse distributions for the clustering tests."""

import numpy as np

from volcp_tui.cluster.posteriors import Posteriors


def pack(*distributions):
    """From dictionaries of row to mass."""
    offsets = np.cumsum([0, *map(len, distributions)])
    rows = [row for one in distributions for row in sorted(one)]
    return Posteriors(
        offsets, np.array(rows), np.array([one[row] for one in distributions for row in sorted(one)], float)
    )


def random_posteriors(count, seed=0, reach=600):
    rng, distributions = np.random.default_rng(seed), []
    for _ in range(count):
        rows = np.unique(rng.integers(rng.integers(reach), reach, rng.integers(1, 30)))
        distributions.append(dict(zip(rows.tolist(), rng.dirichlet(np.full(len(rows), 0.3)), strict=True)))
    return pack(*distributions)


def quantiles(posteriors, index, levels):
    rows, masses = posteriors.one(index)
    return rows[np.minimum(np.searchsorted(np.cumsum(masses), levels), len(rows) - 1)]


def exact_levels(posteriors):
    """Midpoints and widths of the intervals on which every quantile function is constant."""
    sums = [np.cumsum(posteriors.one(index)[1]) for index in range(len(posteriors))]
    edges = np.unique(np.concatenate([[0.0], *sums]))
    return (edges[1:] + edges[:-1]) / 2, np.diff(edges)
