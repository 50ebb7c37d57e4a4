import numpy as np
import pytest

from tests.support.posteriors import exact_levels, pack, quantiles, random_posteriors
from volcp_tui.cluster.distances import pairwise
from volcp_tui.cluster.kmeans import refine, w1_barycentre, w2_barycentre


@pytest.mark.parametrize(("barycentre", "centre"), [(w1_barycentre, np.median), (w2_barycentre, np.mean)])
def test_a_barycentre_is_the_centre_of_the_quantile_functions(barycentre, centre):
    posteriors = random_posteriors(7)
    levels, widths = exact_levels(posteriors)
    places, cdf = barycentre(np.arange(7), posteriors)
    expected = centre([quantiles(posteriors, index, levels) for index in range(7)], axis=0)
    found = places[np.minimum(np.searchsorted(cdf, levels), len(places) - 1)]
    assert np.abs(found - expected) @ widths < 1e-9


@pytest.mark.parametrize("metric", ["w1", "w2", "tv"])
def test_a_misplaced_ticker_moves_to_its_cluster(metric):
    posteriors = pack(*[{10: 0.5 + n / 20, 11: 0.5 - n / 20} for n in range(4)], *[{90: 1.0}] * 3)
    labels = refine(np.array([0, 0, 0, 1, 1, 1, 1]), posteriors, metric, pairwise(posteriors, metric))
    assert labels.tolist() == [0, 0, 0, 0, 1, 1, 1]


def test_under_w2_every_ticker_ends_nearest_to_its_own_clusters_mean():
    posteriors = random_posteriors(40)
    labels = refine(np.arange(40) % 4, posteriors, "w2", pairwise(posteriors, "w2"))
    levels, widths = exact_levels(posteriors)
    functions = np.array([quantiles(posteriors, index, levels) for index in range(40)])
    costs = [(functions - functions[labels == cluster].mean(axis=0)) ** 2 @ widths for cluster in range(4)]
    np.testing.assert_array_equal(labels, np.argmin(costs, axis=0))
