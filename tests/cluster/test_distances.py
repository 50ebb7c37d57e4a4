from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform
from scipy.stats import wasserstein_distance

from tests.support.posteriors import exact_levels, pack, quantiles, random_posteriors
from volcp_tui.cluster.distances import between, pairwise


def dense_masses(posteriors):
    dense = np.zeros((len(posteriors), 600))
    for index, row in enumerate(dense):
        rows, masses = posteriors.one(index)
        row[rows] = masses
    return dense


@pytest.mark.parametrize("count", [2, 3, 5, 33, 46])
def test_w1_equals_scipy(count):
    posteriors = random_posteriors(count)
    pairs = combinations(map(posteriors.one, range(count)), 2)
    expected = [wasserstein_distance(a[0], b[0], a[1], b[1]) for a, b in pairs]
    np.testing.assert_allclose(pairwise(posteriors, "w1"), expected, atol=1e-9)


def test_every_metric_when_shared_among_threads():
    posteriors = random_posteriors(211)
    dense, (levels, widths) = dense_masses(posteriors), exact_levels(posteriors)
    functions = np.array([quantiles(posteriors, index, levels) for index in range(211)])
    np.testing.assert_allclose(pairwise(posteriors, "w1"), pdist(dense.cumsum(axis=1), "cityblock"), atol=1e-9)
    np.testing.assert_allclose(pairwise(posteriors, "tv"), pdist(dense, "cityblock") / 2, atol=1e-12)
    np.testing.assert_allclose(pairwise(posteriors, "w2") ** 2, pdist(functions, "sqeuclidean", w=widths), atol=1e-7)


@pytest.mark.parametrize(
    ("metric", "points", "mixtures"), [("w1", 40, 0.5 * 40), ("w2", 40, 0.5**0.5 * 40), ("tv", 1, 0.5)]
)
def test_the_papers_closed_forms_for_point_masses(metric, points, mixtures):
    assert pairwise(pack({10: 1}, {50: 1}), metric) == pytest.approx([points])
    assert pairwise(pack({10: 0.7, 50: 0.3}, {10: 0.2, 50: 0.8}), metric) == pytest.approx([mixtures])
    assert pairwise(pack({10: 0.7, 50: 0.3}, {10: 0.7, 50: 0.3}), metric) == [0]


def test_a_block_equals_that_of_the_square_matrix():
    condensed, rows, columns = np.arange(1.0, 22), np.array([6, 0, 3]), np.array([3, 6, 1, 0])
    np.testing.assert_array_equal(between(condensed, 7, rows, columns), squareform(condensed)[np.ix_(rows, columns)])


def test_an_unknown_metric_is_not_taken_for_another():
    with pytest.raises(KeyError):
        pairwise(pack({10: 1}, {50: 1}), "hellinger")
